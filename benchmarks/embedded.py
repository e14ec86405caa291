"""The cases that need no server."""

import sys
from statistics import median

from benchmarks.bench import Bench
from benchmarks.inputs import Inputs, as_xml, crowd, grown, real_books, update_of
from benchmarks.measuring import MASTERMERGE, Run, mastermerge, measure

USUAL, LARGE = 100_000, 1_000_000
_LIBRARIES = "import gc; gc.disable(); import sqlalchemy, typer, yaml; from pydantic import TypeAdapter; gc.freeze()"


def _against_baseline(bench: Bench, work: str, inputs: Inputs, rounds: int = 1) -> None:
    runs = [(bench.baseline(inputs), bench.merge(inputs)) for _ in range(rounds)]
    bench.result(work, median(run.seconds / baseline.seconds for baseline, run in runs), 1.0, "times the baseline")


def merge(bench: Bench) -> None:
    _against_baseline(bench, "merge, ISO 2709, 100,000 records", grown(USUAL), rounds=3)


def xml(bench: Bench) -> None:
    _against_baseline(bench, "merge, MARCXML, 100,000 records", as_xml(grown(USUAL)))


def real(bench: Bench) -> None:
    _against_baseline(bench, "merge, ISO 2709, 250,000 real records", real_books(), rounds=3)


def real_store(bench: Bench) -> None:
    _disk(bench, "the store of the real records", real_books())


def crowds(bench: Bench) -> None:
    usual = bench.merge(grown(USUAL)).seconds / USUAL
    for kind, size in (("one-title", 20_000), ("one-isbn", 20_000), ("one-cluster", 2000)):
        cost = bench.merge(crowd(kind, size)).seconds / size
        bench.result(f"{size:,} records with {kind.replace('-', ' ')}", cost / usual, 5, "times the usual cost")


def unchanged(bench: Bench) -> None:
    inputs = grown(USUAL)
    again = mastermerge("load", *inputs.files, "--full", "--db", bench.store(inputs))
    ratio = bench.tell("load again", inputs, again).seconds / bench.first_load(inputs).seconds
    bench.result("a full delivery in which nothing changed", ratio, 0.3, "times the first load")
    _disk(bench, "the store of 100,000 records", inputs)


def remerge(bench: Bench) -> None:
    inputs = grown(USUAL)
    store = bench.store(inputs)
    again = bench.tell("remerge", inputs, mastermerge("remerge", "--all", "--db", store))
    bench.check_store(inputs, str(store))
    bench.result("remerge --all", again.seconds / bench.first_load(inputs).seconds, None, "times the first load")


def updates(bench: Bench) -> None:
    # Runs this short are at the mercy of the machine, so each is made three times, in turns.
    rounds = [[_update(bench, grown(size), 1000).seconds for size in (20_000, 200_000)] for _ in range(3)]
    small, large = map(median, zip(*rounds, strict=True))
    bench.result("an update of 1,000 records to 200,000", large / small, 2, "times that to 20,000")


def million(bench: Bench) -> None:
    inputs = grown(LARGE)
    usual, run = bench.merge(grown(USUAL)), bench.merge(inputs)
    bench.result("merge, 1,000,000 records", run.seconds / LARGE / (usual.seconds / USUAL), 1.3, "times the usual cost")
    bench.result("its memory", run.megabytes, 1024, "MB")


def largest_store(bench: Bench) -> None:
    inputs = grown(LARGE)
    cost = _update(bench, inputs, 10_000).seconds / 10_000 / (bench.first_load(inputs).seconds / LARGE)
    bench.result("an update of 10,000 records to 1,000,000", cost, 3, "times a first load's cost")
    bench.result("the first load's memory", bench.first_load(inputs).megabytes, 1024, "MB")
    store = _disk(bench, "the store of 1,000,000 records", inputs)
    for work, command, target in (
        ("--help", [*MASTERMERGE, "--help"], 0.5),
        ("show", [*MASTERMERGE, "show", "M000400000", "--db", store], 0.5),
        ("importing its libraries alone", [sys.executable, "-c", _LIBRARIES], None),
    ):
        bench.result(work, median(measure(*command).seconds for _ in range(15)), target, "s")


def _update(bench: Bench, inputs: Inputs, size: int) -> Run:
    update = update_of(inputs, size)
    return bench.tell("update", update, mastermerge("load", *update.files, "--db", bench.store(inputs)))


def _disk(bench: Bench, work: str, inputs: Inputs) -> str:
    store = bench.store(inputs)
    bench.result(work, store.stat().st_size / 2**20 / inputs.megabytes, 2, "times the input")
    return str(store)
