"""A process that is frozen or cut off while it holds a lock."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest
from sqlalchemy import select

from mastermerge.errors import StoreError
from mastermerge.store import database as module
from mastermerge.store import locks
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.locks import exclusive
from mastermerge.store.schema.catalogue import causes
from mastermerge.store.upgrade import open_database
from tests.service.servers import wait_for
from tests.store.relay import Relay
from tests.store.test_postgresql import execute

pytestmark = pytest.mark.servers

LEASE = 3


@contextmanager
def opened(location, monkeypatch, lease=LEASE):
    with closing(open_database(location, create=True)) as database:
        monkeypatch.setattr(module, "LEAST_SILENCE_SECONDS", 0)
        database.lease_seconds = lease
        yield database


@contextmanager
def holder(location, place, lease=LEASE):
    command = [sys.executable, Path(__file__).with_name("holder.py"), location, place, str(lease)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "holding\n", process.stderr.read()
            yield process
        finally:
            process.kill()


def store(database, text):
    with database.write() as tx:
        tx.cause(text)


def stored(database):
    with database.read() as tx:
        return tx.column(select(causes.c.text).order_by(causes.c.revision))


@pytest.mark.parametrize("place", ["between_statements", "within_a_statement", "in_a_job"])
@pytest.mark.parametrize("fault", ["frozen", "cut off"])
def test_the_lock_passes_on_and_the_woken_holder_stores_nothing(postgresql, monkeypatch, fault, place):
    location = postgresql.new_database()
    with opened(location, monkeypatch) as database, ThreadPoolExecutor() as threads, ExitStack() as stack:
        relay = stack.enter_context(Relay(postgresql.port))
        process = stack.enter_context(holder(location.replace(f":{postgresql.port}/", f":{relay.port}/"), place))
        relay.cut() if fault == "cut off" else process.send_signal(signal.SIGSTOP)
        with exclusive(database, "job", patience=120) as held:
            assert held
        threads.submit(store, database, "fresh").result(timeout=120)
        relay.mend()
        process.send_signal(signal.SIGCONT)
        assert process.communicate("\n", timeout=120)[1].startswith("StoreError: ")
        assert stored(database) == ["fresh"]


@pytest.mark.parametrize(
    ("fault", "place"),
    [("cut off", "in_a_draft"), ("frozen", "within_a_statement_of_a_draft"), ("frozen", "before_its_draft_is_in_line")],
)
def test_other_drafts_put_an_end_to_a_silent_one(postgresql, monkeypatch, fault, place):
    def is_gone():
        write_as_draft(database, lambda tx: tx.cause("fresh"))
        return database.write_lock_holder() is None

    location = postgresql.new_database()
    with opened(location, monkeypatch) as database, ExitStack() as stack:
        relay = stack.enter_context(Relay(postgresql.port))
        process = stack.enter_context(holder(location.replace(f":{postgresql.port}/", f":{relay.port}/"), place))
        relay.cut() if fault == "cut off" else process.send_signal(signal.SIGSTOP)
        assert f"process {process.pid}" in database.write_lock_holder().name
        wait_for(is_gone, "the silent draft to be ended", pause=0.2)
        relay.mend()
        process.send_signal(signal.SIGCONT)
        assert process.communicate("\n", timeout=120)[1].startswith("StoreError: ")
        assert set(stored(database)) == {"fresh"}


def test_a_job_that_has_lost_its_lock_commits_no_draft(postgresql, monkeypatch):
    with opened(postgresql.new_database(), monkeypatch) as database, exclusive(database, "job"):
        execute(database.location, "SELECT pg_terminate_backend(pid, 60000) FROM pg_locks WHERE locktype = 'advisory'")
        with pytest.raises(StoreError):
            write_as_draft(database, lambda tx: tx.cause("stale"))
        assert stored(database) == []


def test_whoever_waits_says_for_whom(location, monkeypatch, caplog):
    with (
        opened(location, monkeypatch, lease=600) as impatient,
        ThreadPoolExecutor() as threads,
        holder(location, "between_statements", lease=600) as process,
    ):
        # It looks often, but neither takes the lock away nor is quick to lose its own.
        monkeypatch.setattr(module, "_LOOKS_IN_A_LEASE", 6000)
        waiter = threads.submit(store, impatient, "second")
        wait_for(lambda: "Waiting for the store's write lock" in caplog.text, "the waiter to speak")
        assert f"process {process.pid}" in caplog.text
        process.communicate("\n", timeout=120)
        waiter.result(timeout=120)
        assert stored(impatient) == ["stale", "second"]


def test_whoever_waits_for_a_job_says_for_whom(postgresql, monkeypatch, caplog):
    location = postgresql.new_database()
    monkeypatch.setattr(locks, "_SECONDS_BETWEEN_LOOKS", 0)

    def wait():
        with exclusive(database, "job", patience=120) as held:
            return bool(held)

    with opened(location, monkeypatch, lease=600) as database, ThreadPoolExecutor() as threads:
        with holder(location, "in_a_job", lease=600) as process:
            waiter = threads.submit(wait)
            said = f"Waiting for the lock 'job', which is held by mastermerge process {process.pid} on "
            wait_for(lambda: said in caplog.text, "the waiter to speak")
        assert waiter.result(timeout=120)


def test_a_holder_that_is_only_slow_keeps_its_locks(postgresql, monkeypatch):
    with (
        opened(postgresql.new_database(), monkeypatch, lease=4) as database,
        ThreadPoolExecutor() as threads,
    ):
        with exclusive(database, "job") as confirm:
            with database.write() as tx:
                waiter = threads.submit(store, database, "second")
                wait_for(lambda: database.write_lock_holder().seconds > 7, "nearly two leases to pass", pause=0.2)
                tx.cause("slow")
            assert confirm()
        waiter.result(timeout=120)
        assert stored(database) == ["slow", "second"]
