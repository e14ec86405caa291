"""For how much of a first load PostgreSQL's write lock is held.

The times are the server's own, from its log of statements: by the clock, from the statement that is granted the lock to
the end of that transaction, for every holder. The processor times are those that Linux tells.
"""

import os
import re
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.embedded import USUAL
from benchmarks.inputs import Inputs, grown
from benchmarks.measuring import mastermerge
from mastermerge.store.lock_holders import GATE, WRITE_LOCK
from tests.servers import PostgreSQL, running_postgresql
from tests.service.processes import Service
from tests.service.servers import running_redis

_WORKERS = 4
# The first two are as in docker-compose.yml.
_OPTIONS = (
    "-c shared_buffers=512MB -c max_wal_size=4GB "
    "-c log_min_duration_statement=0 -c log_parameter_max_length=0 -c log_line_prefix=%n/%p/"
)
_LOG_LINE = re.compile(r"^([\d.]+)/(\d+)/(?:(ERROR|FATAL)|LOG: .*? ms  (?:statement|execute \S+): (.*))", re.MULTILINE)


def with_load(bench: Bench, size: int = USUAL) -> None:
    inputs = grown(size)
    with running_postgresql(durable=True, options=_OPTIONS) as server:
        location = server.new_database()
        with _measuring(bench, "load", server, inputs):
            mastermerge("load", *inputs.files, "--db", location)
        bench.check_store(inputs, location)


def with_workers(bench: Bench, size: int = USUAL) -> None:
    """Here several writers really meet."""
    inputs = grown(size)
    with running_postgresql(durable=True, options=_OPTIONS) as server, running_redis() as redis:
        service = Service(bench.folder, server.new_database(), workers={"broker": redis.url})
        try:
            workers = [worker.popen.pid for worker in service.start_workers(_WORKERS)]
            with _measuring(bench, f"{_WORKERS} workers", server, inputs, workers):
                mastermerge("load", *inputs.files, "--queue", "--config", service.config)
                while not service.is_settled():
                    time.sleep(0.5)
        finally:
            with redirect_stdout(None):  # It prints the workers' logs.
                service.__exit__()
        bench.check_store(inputs, service.location)


@contextmanager
def _measuring(
    bench: Bench, how: str, server: PostgreSQL, inputs: Inputs, workers: Iterable[int] = ()
) -> Iterator[None]:
    postmaster = int((server.folder / "data/postmaster.pid").read_text().split()[0])

    def our_seconds() -> float:
        ended = os.times()
        return ended.children_user + ended.children_system + sum(map(_processor_seconds, workers))

    began, ours, theirs = time.time(), -our_seconds(), -_processor_seconds(postmaster)
    yield
    ours, theirs = ours + our_seconds(), theirs + _processor_seconds(postmaster)
    log = (server.folder / "log").read_text()
    turns = list(_turns(log, began, f"pg_advisory_xact_lock({WRITE_LOCK})"))
    held, drafts = sum(turns), list(_turns(log, began, f"pg_advisory_xact_lock_shared({GATE})"))
    print(
        f"    {how}, {inputs.folder.name}: {time.time() - began:.1f} s; processor time {ours:.1f} s, and PostgreSQL's "
        f"{theirs:.1f} s; the lock was taken {len(turns):,} times, for {held:.2f} s, at most {max(turns):.2f} s"
    )
    print(f"    {len(drafts):,} drafts, which can be written side by side, were open for {sum(drafts):.1f} s in all")
    bench.result(f"the write lock, with {how}", 100 * held / (ours + theirs), 5, "% of all processor time")
    bench.result("the same, without PostgreSQL's own time", 100 * held / ours, 5, "%")


def _turns(log: str, since: float, taking: str) -> Iterator[float]:
    """The seconds for which each holder had the lock that `taking` takes. A statement is logged when it ends."""
    taken: dict[str, float] = {}
    for moment, backend, failure, statement in _LOG_LINE.findall(log):
        if taking in statement and float(moment) >= since:
            taken.setdefault(backend, float(moment))
        elif (failure or statement in ("COMMIT", "ROLLBACK")) and backend in taken:
            yield float(moment) - taken.pop(backend)


def _processor_seconds(pid: int) -> float:
    """Of a process and all its descendants, living or ended."""
    try:
        ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]
        children = [
            child for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
        ]
    except OSError:
        return 0
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + sum(_processor_seconds(int(child)) for child in children)
