"""The work that is still to do. An item leaves the queue in the transaction that commits its result."""

from collections.abc import Collection, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from sqlalchemy import Select, func, select

from mastermerge.store.schema.catalogue import queue
from mastermerge.store.transaction import Reading, Row, Writing, storable

MOST_ATTEMPTS = 3
"""After this many failures an item is set aside, and holds up nothing else."""


class Stage(IntEnum):
    SCAN = -1
    """A record that was stored before the first authority record, to look for its linked headings."""
    DESCRIBE = 0
    """A record, to index again from its original."""
    LINK = 1
    """An index set, to compare with its candidates."""
    DIVIDE = 5
    """A big candidate group, to file and to search for a crowd. The stages run in the order of this list."""
    CLUSTER = 2
    """A record, whose neighbourhood is to be clustered."""
    RELATE = 3
    """A master, whose work is to be found."""
    BUILD = 4
    """A master, to build and publish."""


class Failure(NamedTuple):
    error: str
    """In one line."""
    traceback: str = ""
    is_ours: bool = False
    """Whether it is known to be a mistake in our code."""


class FailedItem(Row, frozen=True):
    stage: int
    item: int
    error: str | None
    traceback: str | None


class _QueueRow(Row, frozen=True):
    stage: int
    item: int
    revision: int
    cause: int
    attempts: int = 0
    leased_until: int = 0


def enqueue(tx: Writing, stage: Stage, causes: Mapping[int, int]) -> None:
    """Queue items, each with the cause that the history will name."""
    code, revision = int(stage), tx.revision
    tx.upsert(queue, [_QueueRow(code, item, revision, causes[item]) for item in sorted(causes)])


def dequeue(tx: Writing, stage: Stage, items: Collection[int], as_of: int) -> None:
    """Remove items that were done as of revision `as_of`. One that was queued again since then stays."""
    if items:
        done = (queue.c.stage == stage, tx.among(queue.c.item, items), queue.c.revision <= as_of)
        tx.execute(queue.delete().where(*done))


def queued(tx: Reading, stage: Stage, items: Collection[int]) -> dict[int, int]:
    """Those of the items that wait in a stage, with their causes."""
    if not waiting(tx, stage, limit=1):
        return {}
    return tx.mapping(_active(stage, queue.c.item, queue.c.cause).where(tx.among(queue.c.item, items)))


def still_due(tx: Writing, stage: Stage, items: Collection[int], as_of: int) -> dict[int, int]:
    """As `queued`, but for those that were queued again after revision `as_of`. The answer holds until the commit."""
    query = _active(stage, queue.c.item, queue.c.cause).where(tx.among(queue.c.item, items), queue.c.revision <= as_of)
    return tx.mapping(tx.holding(query))


def waiting(tx: Reading, stage: Stage, limit: int, after: int = 0) -> Sequence[int]:
    return tx.column(_active(stage, queue.c.item).where(queue.c.item > after).order_by(queue.c.item).limit(limit))


def count(tx: Reading, stage: Stage) -> int:
    return int(tx.scalar(_active(stage, func.count())))


def any_caused_by(tx: Reading, revision: int) -> bool:
    """Whether work remains from changes up to that revision."""
    query = select(queue.c.item).where(queue.c.cause <= revision, queue.c.attempts < MOST_ATTEMPTS).limit(1)
    return tx.first(query) is not None


def fail(tx: Writing, stage: Stage, failures: Mapping[int, Failure]) -> None:
    for item, failure in failures.items():
        failed = queue.update().where(queue.c.stage == stage, queue.c.item == item)
        tx.execute(failed.values(leased_until=0, **one_more_attempt(failure)))


def one_more_attempt(failure: Failure) -> dict[str, object]:
    """The columns to set for an item that has failed."""
    traceback = storable(failure.traceback) or None
    return {"attempts": queue.c.attempts + 1, "error": storable(failure.error), "traceback": traceback}


def set_aside(tx: Reading) -> list[FailedItem]:
    return tx.fetch(FailedItem.select(queue).where(queue.c.attempts >= MOST_ATTEMPTS).order_by(*queue.primary_key))


def retry(tx: Writing) -> int:
    return tx.execute(queue.update().where(queue.c.attempts >= MOST_ATTEMPTS).values(attempts=0, leased_until=0))


def _active(stage: Stage, *columns: object) -> Select[tuple[object, ...]]:
    return select(*columns).where(queue.c.stage == stage, queue.c.attempts < MOST_ATTEMPTS)  # type: ignore
