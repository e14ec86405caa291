"""Opening the store, and its two kinds of transaction.

Writers take turns, on PostgreSQL as on SQLite. So numbers and datestamps rise in the order of commits: a reader that
can see one of them can see all the lower ones. The costly work is done between transactions, with no lock held.
On PostgreSQL, most batches are also written with no lock held, and take turns only to commit: see `drafts`.

On PostgreSQL, a process that falls silent loses its locks, and with them its open transaction.
"""

import re
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from mastermerge.errors import StoreError, UsageError
from mastermerge.store import postgresql
from mastermerge.store.lock_holders import GATE, WRITE_LOCK, LockHolder, Waiting, postgresql_holder, sqlite_writer
from mastermerge.store.schema.catalogue import state
from mastermerge.store.transaction import Reading, Writing

MOST_CONNECTIONS = 45
# A busy machine can leave a sound process without a turn for some seconds.
LEAST_SILENCE_SECONDS = 5.0
_LOOKS_IN_A_LEASE = 5
_PATIENCE_SECONDS = 600
_DATABASE_CLOCK = "SELECT (extract(epoch FROM clock_timestamp()) * 1000000)::bigint"


class Database:
    is_rehearsal = False

    def __init__(self, location: str, *, scratch: bool = False, most_connections: int = MOST_CONNECTIONS) -> None:
        """`location` is a path or a postgresql:// URL. A scratch store need not survive a power cut."""
        self.location = location
        self.scratch = scratch
        self.url = _url(location)
        self.is_postgresql = self.url.get_backend_name() == "postgresql"
        self.path = None if self.is_postgresql else Path(self.url.database or "")
        self.name = str(self.path or self.url.set(drivername="postgresql", query={}).render_as_string())
        self.engine = _sqlite(self.url, scratch) if self.path else postgresql.new_engine(self.url, most_connections)
        self.lease_seconds = 20.0
        self.job_locks: dict[Callable[[], object], int] = {}
        """What confirms each named lock that is held, and the thread that holds it."""

    @property
    def silence(self) -> float:
        """For how many seconds the holder of a lock may give no sign of life."""
        return max(self.lease_seconds, LEAST_SILENCE_SECONDS)

    def close(self) -> None:
        """Close the idle connections. The store can still be used, and will open new ones."""
        self.engine.dispose()

    @contextmanager
    def read(self) -> Iterator[Reading]:
        with self.connect() as connection:
            if self.is_postgresql:
                snapshot = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
                connection.exec_driver_sql(f"{snapshot}; {postgresql.settings(connection)}")
            else:
                connection.exec_driver_sql("BEGIN")
            yield Reading(connection)

    @contextmanager
    def write(self) -> Iterator[Writing]:
        with self.locked() as connection:
            writing = Writing(connection, self.clock(connection))
            yield writing
            writing.execute(state.update().values(writing.state))

    @contextmanager
    def locked(self) -> Iterator[Connection]:
        with self.connect() as connection:
            waiting = Waiting("the store's write lock")
            (self._lock_postgresql if self.is_postgresql else self._lock_sqlite)(connection, waiting)
            with postgresql.showing_life(connection, self.silence) if self.is_postgresql else nullcontext():
                self.confirm_job_locks()
                yield connection
            connection.commit()

    def confirm_job_locks(self) -> None:
        """A job that has lost its lock must not write: its successor may have stored newer records since."""
        for confirm, thread in self.job_locks.copy().items():
            if thread == threading.get_ident():
                confirm()

    def write_lock_holder(self) -> LockHolder | None:
        if self.path:
            return sqlite_writer(self.path)
        with self.connect() as connection:
            return _postgresql_writer(connection)

    def try_locks(self, connection: Connection, statements: str) -> bool:
        """Begin a transaction on PostgreSQL with these statements. False if their locks are not granted soon."""
        try:
            connection.exec_driver_sql(
                f"{postgresql.settings(connection, self.silence)}; "
                f"SET LOCAL lock_timeout = {int(self.silence * 1000 / _LOOKS_IN_A_LEASE)}; "
                f"{statements}; SET LOCAL lock_timeout = DEFAULT"
            )
        except DBAPIError as error:
            if postgresql.error_code(error) != postgresql.LOCK_NOT_AVAILABLE:
                raise
            connection.rollback()
            return False
        return True

    def _lock_postgresql(self, connection: Connection, waiting: Waiting) -> None:
        """The wait is made of short ones. So a waiter that freezes has left the line before its turn comes."""
        both = f"SELECT pg_advisory_xact_lock({GATE}); SELECT pg_advisory_xact_lock({WRITE_LOCK})"
        while not self.try_locks(connection, both):
            if holder := _postgresql_writer(connection):
                waiting.tell(holder)
                waiting.end_if_silent(connection, holder, self.silence)
            connection.rollback()

    def _lock_sqlite(self, connection: Connection, waiting: Waiting) -> None:
        """Nothing can take this lock from a process that lives."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not _begin_writing(connection, self.silence / _LOOKS_IN_A_LEASE):
            holder = self.write_lock_holder() or LockHolder("another program")
            if time.monotonic() > deadline:
                raise StoreError(f"The store {self.name} is kept locked by {holder}; try again when that has finished.")
            waiting.tell(holder)

    @contextmanager
    def rehearse(self) -> Iterator["Rehearsal"]:
        with self.locked() as connection:
            yield Rehearsal(self, connection)
            connection.rollback()

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        with self.explaining(), self.engine.connect() as connection:
            yield connection

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, self.engine.dialect.loaded_dbapi.Error) as error:
            raise StoreError(self._explained(getattr(error, "orig", error))) from error
        except PoolTimeout as error:
            raise StoreError(f"All this process's connections to {self.name} are busy; try again shortly.") from error

    def horizon(self, *, wait: bool = True) -> int:
        """A time from which a harvester can safely go on: no later commit will have an earlier datestamp.

        It is the present time. But if a writer is at work and does not finish soon, it is the time of the last commit.
        """
        with self.connect() as connection:
            for _ in range(50):
                now = self.clock(connection)
                idle = self._no_writer(connection)
                last: int = connection.execute(select(state.c.stamp)).scalar_one()
                connection.rollback()
                if idle:
                    return max(now, last)
                if not wait:
                    break
                time.sleep(0.01)
            return last

    def _no_writer(self, connection: Connection) -> bool:
        if not self.is_postgresql:
            try:
                return _begin_writing(connection, 0)
            except DBAPIError:  # The store may be read-only for this user.
                return False
        connection.exec_driver_sql(postgresql.settings(connection, self.silence))
        return postgresql_holder(connection, GATE) is None

    def clock(self, connection: Connection) -> int:
        """Workers' clocks differ, so PostgreSQL's own is used."""
        if self.is_postgresql:
            return int(connection.exec_driver_sql(_DATABASE_CLOCK).scalar_one())
        return time.time_ns() // 1000

    def _explained(self, error: BaseException) -> str:
        cause = " ".join(str(error).split("\n")[0].split())
        for secret in (self.url.password, self.url.query.get("password")):
            if isinstance(secret, str) and secret:
                cause = cause.replace(secret, "***")
        if re.search("disk is full|No space left|disk I/O error", cause):
            if self.scratch:
                return f"Cannot write the working files in {self.name} ({cause}); free some space, or set TMPDIR."
            return f"Cannot write to the store {self.name} ({cause}); free some disk space and run the command again."
        if "idle-in-transaction timeout" in cause:
            return f"This process was frozen or cut off, and lost its lock on {self.name}; run the command again."
        if "not a database" in cause:
            return f"{self.name} is not a mastermerge store; name another with --db."
        if "database is locked" in cause:
            return f"The store {self.name} is kept locked by another program; try again when that has finished."
        return f"Cannot use the store {self.name}: {cause.rstrip('.')}."


class Rehearsal(Database):
    """The store as seen from inside one transaction that is never committed. It shows what a change would do."""

    is_rehearsal = True

    def __init__(self, database: Database, connection: Connection) -> None:
        vars(self).update(vars(database), scratch=True)
        self._connection = connection

    @contextmanager
    def read(self) -> Iterator[Reading]:
        yield Reading(self._connection)

    @contextmanager
    def locked(self) -> Iterator[Connection]:
        yield self._connection

    def close(self) -> None:
        pass


def _postgresql_writer(connection: Connection) -> LockHolder | None:
    """The holder of the write lock, or else of the oldest draft."""
    return postgresql_holder(connection, WRITE_LOCK) or postgresql_holder(connection, GATE)


def _url(location: str) -> URL:
    if not re.match(r"[A-Za-z][\w+]+://", location):
        if re.search(r"\b(password|dbname|host)=|postgres(ql)?:", location):
            raise UsageError("A PostgreSQL store is named by a URL, as postgresql://USER:PASSWORD@HOST/DATABASE.")
        return URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = make_url(location)
        if location.count("@") > 1 and "@" in unquote(url.host or ""):
            raise ValueError
    except (ArgumentError, ValueError):
        raise UsageError("The store's URL is malformed; in a password, write @ as %40 and / as %2F.") from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database:
        return url.set(drivername="sqlite")
    raise UsageError(f"The store must be a path or a postgresql:// URL, not a {url.drivername}:// URL.")


def _sqlite(url: URL, scratch: bool) -> Engine:
    # We begin transactions ourselves, because the driver begins none for a read or a migration.
    arguments = {"timeout": _PATIENCE_SECONDS, "isolation_level": None, "check_same_thread": False}
    engine = create_engine(url, connect_args=arguments, max_overflow=-1)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        connection.execute(f"PRAGMA synchronous = {'OFF' if scratch else 'FULL'}")
        connection.execute("PRAGMA cache_size = -32768")
        connection.execute("PRAGMA wal_autocheckpoint = 20000")
        connection.execute("PRAGMA journal_size_limit = 268435456")

    return engine


def _begin_writing(connection: Connection, seconds: float) -> bool:
    """False if SQLite's write lock is still another's after so long."""
    driver: Any = connection.connection.driver_connection
    driver.execute(f"PRAGMA busy_timeout = {int(seconds * 1000)}")
    try:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    except DBAPIError as error:
        if "locked" not in str(error.orig):
            raise
        return False
    finally:
        driver.execute(f"PRAGMA busy_timeout = {_PATIENCE_SECONDS * 1000}")
    return True
