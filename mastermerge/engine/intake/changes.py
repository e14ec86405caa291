"""Writing new, changed and deleted records, and queueing the work that they need.

Nothing here is noted in the journal. A delivery writes through its `DeliveryWriter`.
"""

from collections.abc import Collection, Sequence
from operator import attrgetter

from msgspec import Struct
from sqlalchemy import select

from mastermerge.clustering.ids import Claims
from mastermerge.engine.intake.authority_changes import follow_authorities
from mastermerge.engine.intake.index_sets import delete_unused, linked_records, store_index_sets
from mastermerge.engine.intake.indexing import Indexed
from mastermerge.store import queue
from mastermerge.store.authorities import NO_INDEX_SET
from mastermerge.store.handles import NO_HANDLES, HandleRow, Role, handle_rows, masters_pointing_to
from mastermerge.store.originals import Original
from mastermerge.store.packing import pack_claims
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import handles, originals, records, superseded
from mastermerge.store.transaction import Reading, Row, Writing


class Stored(Row, frozen=True):
    """A record's row, before the change."""

    id: int
    control_number: str
    digest: int | None
    index_set: int | None
    """None if the record is deleted."""
    master: int | None
    claims: bytes | None
    handles: bytes
    delivered: int


STORED = Stored.select(records, index_set=records.c.description)


class Addition(Struct):
    source: int
    control_number: str
    digest: int
    indexed: Indexed
    original: Original
    """It also has the new record's number."""


class RecordUpdate(Struct):
    before: Stored
    digest: int | None = None
    indexed: Indexed | None = None
    """None deletes the record."""
    original: Original | None = None
    """None keeps the stored one."""
    another_book: bool | None = None
    """None if that is not known yet."""
    claims: Claims | None = None
    """The master ids that it may have back, if it returns to an earlier version."""


class _NewRecordRow(Row, frozen=True):
    id: int
    source: int
    control_number: str
    digest: int
    description: int
    handles: bytes
    delivered: int
    revision: int


class _ChangedRecordRow(Row, frozen=True):
    id: int
    digest: int | None
    description: int | None
    handles: bytes
    delivered: int
    revision: int


class _ClaimsRow(Row, frozen=True):
    id: int
    claims: bytes | None


def stored_records(tx: Reading, numbers: Collection[int]) -> list[Stored]:
    return tx.fetch(STORED.where(tx.among(records.c.id, numbers)))


def stored_by_id(tx: Reading, source: int, ids: Collection[str]) -> dict[str, Stored]:
    rows = tx.fetch(STORED.where(records.c.source == source, tx.among(records.c.control_number, ids)))
    return {row.control_number: row for row in rows}


def add_records(tx: Writing, additions: Sequence[Addition], cause: int) -> None:
    index_sets = store_index_sets(tx, [new.indexed for new in additions], cause)
    stamp, revision = tx.stamp, tx.revision
    rows = [
        _NewRecordRow(
            id=new.original.record,
            source=new.source,
            control_number=new.control_number,
            digest=new.digest,
            description=index_set,
            handles=new.indexed.handles,
            delivered=stamp,
            revision=revision,
        )
        for new, index_set in zip(additions, index_sets, strict=True)
    ]
    tx.insert(records, rows)
    tx.insert(originals, [new.original for new in additions])
    tx.insert(handles, _in_table_order([own for row in rows for own in handle_rows(row.id, row.handles)]))
    queue.enqueue(tx, Stage.CLUSTER, {row.id: cause for row in rows if row.description != NO_INDEX_SET})
    follow_authorities(tx, {new.original.record: new.indexed for new in additions}, (), cause)


def change_records(tx: Writing, changes: Sequence[RecordUpdate], cause: int) -> list[int]:
    """Returns the index sets that the records have now."""
    if not changes:
        return []
    tx.require_lock()  # A draft may be sharing an index set that is deleted here.
    index_sets = store_index_sets(tx, [change.indexed for change in changes if change.indexed], cause)
    next_index_set = iter(index_sets).__next__
    rows = []
    reindexed: list[RecordUpdate] = []
    to_relate, to_build = set[int](), set[int]()
    for change in changes:
        before, indexed = change.before, change.indexed
        row = _ChangedRecordRow(
            id=before.id,
            digest=change.digest,
            description=next_index_set() if indexed else None,
            handles=indexed.handles if indexed else NO_HANDLES,
            delivered=tx.stamp if change.original or not indexed else before.delivered,
            revision=tx.revision,
        )
        rows.append(row)
        if row.description != before.index_set:
            reindexed.append(change)
        elif before.master is not None:
            (to_build if row.handles == before.handles else to_relate).add(before.master)
    _keep_superseded(tx, [one.before.id for one in reindexed if one.original and one.another_book is not False])
    returning = _give_back_claims(tx, changes)
    tx.update(records, rows)
    tx.upsert(originals, [change.original for change in changes if change.original])
    to_build |= _change_handles(tx, changes)
    given_up = {change.before.index_set for change in reindexed if change.before.index_set} - {NO_INDEX_SET}
    # A record that leaves may have kept its neighbours together or apart, so they are clustered again too.
    to_cluster = {change.before.id for change in reindexed}.union(returning, linked_records(tx, given_up))
    for stage, items in ((Stage.CLUSTER, to_cluster), (Stage.RELATE, to_relate), (Stage.BUILD, to_build)):
        queue.enqueue(tx, stage, dict.fromkeys(items, cause))
    delete_unused(tx, given_up, cause)
    were_authorities = [one.before.id for one in changes if one.before.index_set == NO_INDEX_SET]
    follow_authorities(tx, {one.before.id: one.indexed for one in changes if one.indexed}, were_authorities, cause)
    return [number for number in index_sets if number != NO_INDEX_SET]


def delete_records(tx: Writing, numbers: Collection[int], cause: int) -> int:
    """Returns how many of them were not deleted already."""
    changes = [RecordUpdate(row) for row in stored_records(tx, numbers) if row.index_set]
    change_records(tx, changes, cause)
    return len(changes)


def _keep_superseded(tx: Writing, numbers: Collection[int]) -> None:
    """Keep the version that was last clustered, so that clustering can see whether the new one is the same book."""
    if numbers:
        kept = tx.column(select(superseded.c.record).where(tx.among(superseded.c.record, numbers)))
        earlier = select(originals).where(tx.among(originals.c.record, set(numbers) - set(kept)))
        tx.execute(superseded.insert().from_select(originals.c.keys(), earlier))


def _give_back_claims(tx: Writing, changes: Sequence[RecordUpdate]) -> list[int]:
    rows = [_ClaimsRow(one.before.id, pack_claims(one.claims, one.before.master)) for one in changes if one.claims]
    tx.update(records, rows)
    # These claims belong to the new version, so clustering must not take them away as those of another book.
    tx.delete_among(superseded.c.record, [row.id for row in rows])
    return [row.id for row in rows]


def _change_handles(tx: Writing, changes: Sequence[RecordUpdate]) -> set[int]:
    """Returns the masters that point to a name which a record gained or lost."""
    old, new = set[HandleRow](), set[HandleRow]()
    for change in changes:
        before, packed = change.before, change.indexed.handles if change.indexed else NO_HANDLES
        if packed != before.handles:
            old.update(handle_rows(before.id, before.handles))
            new.update(handle_rows(before.id, packed))
    tx.delete(handles, _in_table_order(old - new))
    tx.insert(handles, _in_table_order(new - old))
    return masters_pointing_to(tx, (row.handle for row in old ^ new if row.role == Role.NAME))


def _in_table_order(rows: Collection[HandleRow]) -> list[HandleRow]:
    return sorted(rows, key=attrgetter("handle"))
