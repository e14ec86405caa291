"""What authority records cost, for titles whose every main entry is linked."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.inputs import Inputs, cached, grown, write_sources
from benchmarks.measuring import mastermerge
from mastermerge.marc.record import DELIMITER, Record, values
from mastermerge.store.packing import digest

SIZE = 20_000


def authorities(bench: Bench) -> None:
    titles = cached(f"linked-{SIZE}", SIZE, lambda folder: write_sources(folder, _linked_titles()))
    first = bench.first_load(titles).seconds
    for work, every in (("one authority record in 100", 100), ("an authority record for each author", 1)):
        persons = _persons(titles, every)
        run = bench.tell("load", persons, mastermerge("load", *persons.files, "--db", bench.store(titles)))
        bench.result(f"{work}, as the store's first", run.seconds / first, None, "times the first load")


def _number(heading: str) -> str:
    return f"(DE-588){digest(''.join(values(heading, 'a')).encode()) % 10**12}"


def _linked_titles() -> Iterator[tuple[str, Record]]:
    for source, record in grown(SIZE).records():
        link = {text: f"{DELIMITER}0{_number(text)}" for text in record.all("100")}
        record.fields = [(tag, text + link[text] if tag == "100" else text) for tag, text in record.fields]
        yield source, record


def _persons(titles: Inputs, every: int) -> Inputs:
    """Each gives its person dates, so that all the linked masters change."""

    def make(folder: Path) -> None:
        headings = {_number(text): text for _, record in titles.records() for text in record.all("100")}
        write_sources(folder, (("gnd", _person(*pair)) for pair in list(headings.items())[::every]))

    return cached(f"persons-{SIZE}-{every}", SIZE // every, make)


def _person(number: str, heading: str) -> Record:
    name = f"1 {DELIMITER}a{''.join(values(heading, 'a'))}{DELIMITER}d1901-1999"
    return Record("00000nz  a2200000n  4500", [("001", number[8:]), ("035", f"  {DELIMITER}a{number}"), ("100", name)])
