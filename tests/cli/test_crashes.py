"""Real processes that are killed, run side by side, or run out of room."""

import itertools
import os
import random
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from mastermerge.catalogue.deliveries.listing import show_delivery
from mastermerge.catalogue.remerge.differences import against_rebuild
from mastermerge.catalogue.status import status
from tests.catalogues import Library, book, write

pytestmark = pytest.mark.slow

SIZE = 240

# Small batches, so that a load has many commits; it kills itself just before or after the one asked for.
PROGRAM = """
import os, sys
from contextlib import contextmanager
from mastermerge import cli
from mastermerge.catalogue.deliveries import load
from mastermerge.catalogue.deliveries import undo
from mastermerge.engine import settle
from mastermerge.store import drafts
from mastermerge.store.database import Database

load._BATCH_RECORDS = settle.BATCH = undo.BATCH = 40
moments = iter(range(int(sys.argv.pop()), -10**6, -1))

def fatal(write):
    @contextmanager
    def dying(database):
        with write(database) as tx:
            yield tx
            next(moments) or os.kill(os.getpid(), 9)
        next(moments) or os.kill(os.getpid(), 9)
    return dying

Database.write, drafts._drafting = fatal(Database.write), fatal(drafts._drafting)
cli.main()
"""


def shelf(source, seed=1):
    dice = random.Random(seed)
    words = ["".join(dice.choices("bdgklmnprstaeiou", k=8)) for _ in range(3 * SIZE)]
    books = [book(n, title=" ".join(words[3 * n : 3 * n + 3]), author=f"{words[3 * n]}, Ann") for n in range(SIZE)]
    return write(f"{source}.mrc", *books)


PAIRS = sorted(f"a:{n} b:{n}" for n in range(SIZE))


def start(*arguments, killed_at=-1, **options):
    command = [sys.executable, "-c", PROGRAM, *arguments, str(killed_at)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)


def finish(process):
    """This returns only when every process of the pool has ended too, since they all hold standard error."""
    told = process.communicate(timeout=300)[1]
    return process.returncode, told


def assert_whole(location):
    with Library(location) as library:
        assert library.clusters() == PAIRS
        assert len(library.published()) == SIZE
        assert not against_rebuild(library.catalogue)


def test_a_load_that_is_killed_again_and_again_ends_in_the_same_catalogue(location):
    arguments = ("load", shelf("a"), shelf("b"), "--db", location)
    stored = 0
    for moment in itertools.chain([6, 17], itertools.count(43, 7)):
        code, told = finish(start(*arguments, killed_at=moment))
        if code != -signal.SIGKILL:
            break
        with Library(location) as library:
            now = sum(source.records for source in status(library.catalogue).sources)
        assert now >= max(stored, 40)
        stored = now
    assert (code, moment > 43) == (0, True), told
    assert_whole(location)


def kill_until_it_ends(location, arguments, moments):
    """The queue is worked through after each kill, as a worker would."""
    for kills, moment in enumerate(moments):
        code, told = finish(start(*arguments, "--db", location, killed_at=moment))
        if code != -signal.SIGKILL:
            assert (code, kills > 1) == (0, True), told
            return
        with Library(location) as library:
            library.catalogue.settle()
            if show_delivery(library.catalogue, 3).state in ("undone", "applied") and kills > 1:
                return


def test_an_acceptance_and_an_undo_that_are_killed_again_and_again_lose_nothing(location, run):
    run("load", shelf("a"), shelf("b"), "--db", location)
    with Library(location) as library:
        library.decide("split", "a:5", "b:5")
        library.decide("join", "a:6", "a:200")
        before = library.ids(), library.decisions()
    assert run("load", f"a={shelf('wrong', seed=2)}", "--db", location).code == 1
    kill_until_it_ends(location, ("deliveries", "accept", "3"), itertools.count(4, 5))
    with Library(location) as library:
        assert len(library.clusters()) == 2 * SIZE
    kill_until_it_ends(location, ("deliveries", "undo", "3"), itertools.count(3, 3))
    with Library(location) as library:
        assert (library.ids(), library.decisions()) == before
        assert not against_rebuild(library.catalogue)


def test_two_loads_at_once_end_in_the_same_catalogue(location):
    a, b = shelf("a"), shelf("b")
    loads = [start("load", *files, "--db", location) for files in ((a, b), (b, a))]
    assert [finish(load)[0] for load in loads] == [0, 0]
    assert_whole(location)


def test_a_full_disk_gives_a_clear_error_and_a_sound_store():
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (900_000, 900_000))

    arguments = ("load", shelf("a"), shelf("b"))
    code, told = finish(start(*arguments, preexec_fn=limit_files))
    assert (code, told.count("\n"), "free some disk space" in told) == (1, 1, True), told
    assert finish(start(*arguments))[0] == 0
    assert_whole("mastermerge.db")


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_merge_leaves_the_earlier_output_and_nothing_else(interruption, tmp_path):
    Path("out.xml").write_text("earlier")
    Path("work").mkdir()
    options = {"stdin": subprocess.PIPE, "env": os.environ | {"TMPDIR": str(tmp_path / "work")}}
    merge = start("merge", "-", "-o", "out.xml", preexec_fn=lambda: signal.signal(2, signal.SIG_DFL), **options)
    while not list(Path("work").glob("*/scratch.db-wal")) and merge.poll() is None:
        time.sleep(0.05)
    merge.send_signal(interruption)
    merge.wait(timeout=60)
    code, told = finish(merge)
    assert (code != 0, "Traceback" in told) == (True, False)
    assert (Path("out.xml").read_text(), sorted(map(str, Path().rglob("*")))) == ("earlier", ["out.xml", "work"])
