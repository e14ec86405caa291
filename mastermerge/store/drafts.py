"""Writing batches side by side on PostgreSQL. The write lock is taken only to commit.

A draft takes a place in line, which gives it its revision, its stamp and its numbers. It writes its rows in an open
transaction, waits for the drafts ahead of it, and commits under the write lock. So all numbers still rise in the order
of commits, and nobody sees half a batch. A draft that cannot go on gives way: it is rolled back and written again, in
the end under the lock.

No draft is open while another kind of writer is at work. But a draft does not see the drafts ahead of it until they
commit. So the code that writes one must guard all that it reads and that another draft could change: with `holding`,
`changed_since` or `assume`, or else with `require_lock`.
"""

import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, Table, select

from mastermerge.store import postgresql
from mastermerge.store.database import Database
from mastermerge.store.line import Place, take_place, wait_for_turn
from mastermerge.store.lock_holders import GATE, WRITE_LOCK, postgresql_holder
from mastermerge.store.schema.catalogue import state
from mastermerge.store.side_writes import writing_aside
from mastermerge.store.transaction import Reading, Writing

log = logging.getLogger(__name__)

T = TypeVar("T")

_ATTEMPTS = 3
# The row's holder may be behind us in the line, and so be waiting for us.
_MILLISECONDS_FOR_A_ROW = 500


class _Conflict(Exception):
    """The draft has met another. It is written again, at the end of the line."""


class _NeedsLock(Exception):
    """The draft's work must be done under the lock."""


def write_as_draft(
    database: Database, write: Callable[[Writing], T], *, rewind: Callable[[], None] = lambda: None, aside: bool = False
) -> T:
    """Call `write` in a transaction, and commit. If the draft gives way, `rewind` is called, and then `write` again.

    A draft that is `aside` changes nothing in the catalogue and uses no revision. It needs neither a turn nor the lock.
    """
    for _ in range(_ATTEMPTS if database.is_postgresql and not database.is_rehearsal else 0):
        try:
            with _drafting(database) as draft:
                result = write(draft)
                if not aside:
                    draft.publish()
            return result
        except (_Conflict, _NeedsLock) as reason:
            log.debug("A batch is written again, because %s.", reason)
            rewind()
            if isinstance(reason, _NeedsLock):
                break
    with writing_aside(database) if aside else database.write() as tx:
        return write(tx)


@contextmanager
def _drafting(database: Database) -> Iterator["_DraftWriting"]:
    with database.connect() as connection:
        if not database.try_locks(connection, f"SELECT pg_advisory_xact_lock_shared({GATE})"):
            raise _NeedsLock("another writer is taking long")
        try:
            with postgresql.showing_life(connection, database.silence):
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = {_MILLISECONDS_FOR_A_ROW}")
                # Drafts pass over the rows that a frozen one holds. Only waiting for the lock puts an end to it.
                oldest = postgresql_holder(connection, GATE)
                if oldest and (oldest.seconds or 0) > database.silence / 2:
                    raise _NeedsLock(f"a draft is kept open by {oldest}")
                yield _DraftWriting(connection, database)
                database.confirm_job_locks()
            connection.commit()
        except Exception as error:
            if postgresql.error_code(error) in postgresql.CONFLICTS:
                raise _Conflict("another draft has one of its rows") from error
            raise


class _DraftWriting(Writing):
    def __init__(self, connection: Connection, database: Database) -> None:
        Reading.__init__(self, connection)
        self._database = database
        self._counts: dict[str, int] = {}
        self._assumptions: list[Callable[[], bool]] = []

    @cached_property
    def _place(self) -> Place:
        """It is taken as late as can be, because all who come after must wait for this draft."""
        return take_place(self.connection, self._counts, self._database.clock(self.connection))

    @cached_property
    def state(self) -> dict[str, Any]:
        return dict(self._place.state)

    def reserve(self, **counts: int) -> None:
        assert "_place" not in vars(self), "Numbers must be reserved before the revision or the stamp is used."
        self._counts = {f"last_{counter}": count for counter, count in counts.items() if count}

    def next_number(self, counter: str) -> int:
        number, column = super().next_number(counter), f"last_{counter}"
        if number > self._place.state[column] + self._counts.get(column, 0):
            raise _NeedsLock(f"it needs more {counter} numbers than it has reserved")
        return number

    def require_lock(self) -> None:
        raise _NeedsLock("it changes what other drafts rely on")

    def assume(self, holds: Callable[[], bool]) -> None:
        self._assumptions.append(holds)

    def holding(self, query: Select[Any], *, only_free: bool = False) -> Select[Any]:
        return query.with_for_update(skip_locked=only_free)

    def changed_since(self, table: Table, numbers: Collection[int], revision: int) -> set[int]:
        unchanged = select(table.c.id).where(self.among(table.c.id, numbers), table.c.revision <= revision)
        return set(numbers).difference(self.column(self.holding(unchanged, only_free=True)))

    def publish(self) -> None:
        """Take the lock, and raise the store's counters. Only the commit is left after this."""
        began, used = self._place.state, [name for name in self._counts if self.state[name] > self._place.state[name]]
        # The line only spares work. These conditions are what keeps the numbers in the order of the commits.
        in_order = [state.c.revision < self.revision, state.c.stamp < self.stamp]
        in_order += [state.c[name] <= began[name] for name in used]
        values = {name: self.state[name] for name in ("revision", "stamp", *used)}
        values["merges"] = state.c.merges + (self.state["merges"] - began["merges"])
        if any(self.state[name] != began[name] for name in began.keys() - values.keys()):
            self.require_lock()
        raising = state.update().where(*in_order).values(values)
        wait_for_turn(self.connection, self._place, self._database.silence)
        self.connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITE_LOCK})")
        if not all(holds() for holds in self._assumptions):
            raise _Conflict("a draft ahead of it has changed what it read")
        if not self.execute(raising):
            raise _Conflict("it was overtaken")
