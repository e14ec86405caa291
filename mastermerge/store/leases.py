"""Sharing the queue among workers. A lease only keeps two workers from doing the same work; no result depends on it.

An item's `leased_until` has three meanings:

- 0: the item is free.
- Above 0: the time at which its lease ends. That time, in microseconds, also identifies the lease.
- Below 0: the item is a suspect, and the number identifies its group of suspects.

A lease that runs out means that its worker died, perhaps because of one of the items. Those items become suspects, in
smaller groups that are leased one at a time. A death counts against an item only if it was alone in its lease.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Update, or_, select

from mastermerge.store.database import Database
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.packing import batches
from mastermerge.store.queue import MOST_ATTEMPTS, Failure, Stage, one_more_attempt
from mastermerge.store.schema.catalogue import queue
from mastermerge.store.schema.service import IS_LEASED
from mastermerge.store.transaction import Reading, Writing

WORKER_DIED = Failure("the worker died on it")
_PARTS = 16
_ACTIVE = queue.c.attempts < MOST_ATTEMPTS


@dataclass
class Lease:
    stage: Stage
    items: Sequence[int]
    until: int


def stages_on_offer(database: Database) -> set[Stage]:
    """The stages in which there is something to lease. This takes no lock."""
    with database.read() as tx:
        free = (_ACTIVE, queue.c.leased_until <= database.clock(tx.connection))
        firsts = [
            select(queue.c.item).where(queue.c.stage == stage, *free).order_by(queue.c.item).limit(1).scalar_subquery()
            for stage in Stage
        ]
        (found,) = tx.rows(select(*firsts))
    return {stage for stage, item in zip(Stage, found, strict=True) if item is not None}


def take(database: Database, stage: Stage, size: int, seconds: float, after: int = 0) -> Lease | None:
    """Lease a group of suspects if there is one. Otherwise lease free items, first those after `after`."""

    def write(tx: Writing) -> Lease | None:
        now = database.clock(tx.connection)
        leases = select(queue.c.leased_until).where(IS_LEASED, queue.c.stage == stage).distinct()
        for until in tx.column(leases.where(queue.c.leased_until.between(1, now))):
            _suspect(tx, stage, until, WORKER_DIED)
        items = _suspects(tx, stage) or _free(tx, stage, size, after) or _free(tx, stage, size, 0)
        if not items:
            return None
        lease = Lease(stage, items, _unused(tx, now + int(seconds * 1e6)))
        tx.execute(_change(tx, stage, items).values(leased_until=lease.until))
        return lease

    return write_as_draft(database, write, aside=True)


def renew(database: Database, lease: Lease, seconds: float) -> None:
    def write(tx: Writing) -> int:
        until = _unused(tx, database.clock(tx.connection) + int(seconds * 1e6))
        renewed = tx.execute(queue.update().where(*_under(lease.stage, lease.until)).values(leased_until=until))
        return until if renewed else lease.until

    lease.until = write_as_draft(database, write, aside=True)


def release(database: Database, lease: Lease) -> int:
    """Free the items that were not done, and return their number."""
    with database.read() as tx:
        left = or_(queue.c.leased_until == lease.until, queue.c.leased_until == -lease.until)
        if not tx.first(select(queue.c.item).where(IS_LEASED, left).limit(1)):
            return 0

    def write(tx: Writing) -> int:
        if len(lease.items) == 1:
            # If this worker was thought dead, it had only lost the store for a while. Take back the attempt.
            charged = queue.update().where(*_under(lease.stage, -lease.until))
            if tx.execute(charged.values(leased_until=0, attempts=queue.c.attempts - 1)):
                return 1
        return tx.execute(queue.update().where(*_under(lease.stage, lease.until)).values(leased_until=0))

    return write_as_draft(database, write, aside=True)


def give_up(database: Database, lease: Lease, failure: Failure) -> None:
    """The batch failed as a whole, and it is not known which item is at fault."""
    with database.write() as tx:
        _suspect(tx, lease.stage, lease.until, failure)


def _suspect(tx: Writing, stage: Stage, until: int, failure: Failure) -> None:
    tx.require_lock()
    items = _items(tx, stage, until)
    if len(items) == 1:
        tx.execute(_change(tx, stage, items).values(leased_until=-until, **one_more_attempt(failure)))
    elif items:
        for part in batches(items, -(-len(items) // _PARTS)):
            tx.execute(_change(tx, stage, part).values(leased_until=-_unused(tx, until + 1)))


def _suspects(tx: Writing, stage: Stage) -> Sequence[int]:
    groups = select(queue.c.leased_until).where(IS_LEASED, queue.c.leased_until < 0, queue.c.stage == stage, _ACTIVE)
    # The oldest group goes first, so that sound items need not wait until the faulty one is found.
    group = tx.scalar(groups.order_by(queue.c.leased_until.desc()).limit(1))
    if not group:
        return ()
    tx.require_lock()
    return _items(tx, stage, group)


def _free(tx: Writing, stage: Stage, size: int, after: int) -> Sequence[int]:
    free = select(queue.c.item).where(queue.c.stage == stage, queue.c.item > after, queue.c.leased_until == 0, _ACTIVE)
    return tx.column(tx.holding(free.order_by(queue.c.item).limit(size), only_free=True))


def _items(tx: Reading, stage: Stage, until: int) -> Sequence[int]:
    return sorted(tx.column(select(queue.c.item).where(*_under(stage, until))))


def _unused(tx: Reading, moment: int) -> int:
    """The first number from `moment` on that no lease and no group of suspects has."""
    while tx.first(select(queue.c.item).where(IS_LEASED, queue.c.leased_until.in_([moment, -moment])).limit(1)):
        moment += 1
    return moment


def _under(stage: Stage, until: int) -> tuple[ColumnElement[bool], ...]:
    return IS_LEASED, queue.c.leased_until == until, queue.c.stage == stage


def _change(tx: Reading, stage: Stage, items: Sequence[int]) -> Update:
    return queue.update().where(queue.c.stage == stage, tx.among(queue.c.item, items))
