"""Who holds a lock, and what those who wait for it do about that."""

import logging
import os
import time
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, text

log = logging.getLogger(__name__)

WRITE_LOCK = int.from_bytes(b"mmwriter", "big")
GATE = int.from_bytes(b"mmdrafts", "big")
"""Drafts share this lock while they are open. Any other writer takes it for itself alone, before the write lock."""
_SECONDS_BETWEEN_REPEATS = 60
# The byte of SQLite's -shm file that its writer locks.
_WRITERS_BYTE = "120"

_HOLDER = text("""
    SELECT pid, application_name, host(client_addr) AS address,
        extract(epoch FROM clock_timestamp() - xact_start) AS seconds,
        CASE WHEN wait_event_type = 'Client' THEN state_change::text END AS awaited_since
    FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND database = datid AND datname = current_database()
        AND classid::bigint = :high AND objid::bigint = :low AND objsubid = :parts
    ORDER BY xact_start LIMIT 1
""")


@dataclass(frozen=True)
class LockHolder:
    name: str
    seconds: float | None = None
    """How long it has had the lock. SQLite does not tell."""
    backend: int | None = None
    """The process of PostgreSQL that serves it."""
    awaited_since: str | None = None
    """Set while PostgreSQL waits for the holder. It changes with each of the holder's statements."""

    def __str__(self) -> str:
        return self.name if self.seconds is None else f"{self.name}, for {self.seconds:,.0f} s"


def postgresql_holder(connection: Connection, lock: int, *, in_two_parts: bool = False) -> LockHolder | None:
    """If several share the lock, the one whose transaction is the oldest."""
    high, low = divmod(lock % 2**64, 2**32)
    if not (row := connection.execute(_HOLDER, {"high": high, "low": low, "parts": 1 + in_two_parts}).first()):
        return None
    name = row.application_name or f"a program at {row.address or 'an unknown address'}"
    return LockHolder(name, None if row.seconds is None else float(row.seconds), row.pid, row.awaited_since)


def sqlite_writer(store: Path) -> LockHolder | None:
    """Only Linux tells. The file must not be opened: closing it would end this process's own locks on it."""
    try:
        status = os.stat(f"{store.resolve()}-shm")
        locks = [line.split() for line in Path("/proc/locks").read_text().splitlines()]
    except OSError:
        return None
    for *_, kind, process, file, first, _last in locks:
        if kind == "WRITE" and file.endswith(f":{status.st_ino}") and first == _WRITERS_BYTE:
            return LockHolder(f"process {process}")
    return None


class Waiting:
    """One wait for a lock."""

    def __init__(self, lock: str) -> None:
        self._lock = lock
        self._told: tuple[str, float] | None = None
        self._silent: tuple[int | None, str | None] | None = None
        self._silent_since = 0.0

    def tell(self, holder: LockHolder) -> None:
        now = time.monotonic()
        if not self._told or self._told[0] != holder.name or now - self._told[1] > _SECONDS_BETWEEN_REPEATS:
            self._told = holder.name, now
            log.warning("Waiting for %s, which is held by %s.", self._lock, holder)

    def end_if_silent(self, connection: Connection, holder: LockHolder, silence: float) -> None:
        """PostgreSQL itself ends a holder that is silent between two statements, but not one that stops within one."""
        seen, now = (holder.backend, holder.awaited_since), time.monotonic()
        if seen != self._silent or not holder.awaited_since:
            self._silent, self._silent_since = seen, now
        elif holder.backend and now - self._silent_since >= silence:
            log.warning(
                "Taking %s from %s, which no longer answers.",
                self._lock,
                holder.name,
            )
            connection.exec_driver_sql(f"SELECT pg_terminate_backend({holder.backend})")
