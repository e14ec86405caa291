"""Storing index sets with their candidate keys. Records with equal indices share one."""

from collections.abc import Collection, Sequence
from operator import attrgetter

from sqlalchemy import func, select

from mastermerge.engine.intake.indexing import Indexed
from mastermerge.store import queue
from mastermerge.store.authorities import NO_INDEX_SET
from mastermerge.store.big_groups import leave_crowds
from mastermerge.store.candidates import KeyRow
from mastermerge.store.packing import unpack_keys
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import candidate_keys, descriptions, links, records
from mastermerge.store.transaction import Row, Writing


class IndexSetRow(Row, frozen=True):
    id: int
    digest: int
    keys: bytes
    body: bytes


def store_index_sets(tx: Writing, indexed: Sequence[Indexed], cause: int) -> list[int]:
    """Returns the number of each. Those that the store lacks are added, and queued for linking."""
    newest = tx.scalar(select(func.max(descriptions.c.id))) or 0
    alike = tx.among(descriptions.c.digest, sorted({one.digest for one in indexed}))
    known = {(row.digest, row.body): row.id for row in tx.fetch(IndexSetRow.select(descriptions).where(alike))}
    new, numbers = [], []
    for one in indexed:
        number = NO_INDEX_SET if one.is_authority else known.get((one.digest, one.body))
        if number is None:
            number = known[one.digest, one.body] = tx.next_number("description")
            new.append(IndexSetRow(number, one.digest, one.keys, one.body))
        numbers.append(number)
    if new:
        # A draft ahead may be adding an equal index set, which must then be shared.
        meanwhile = select(descriptions.c.digest).where(descriptions.c.id.between(newest + 1, new[0].id - 1))
        digests = {row.digest for row in new}
        tx.assume(lambda: digests.isdisjoint(tx.column(meanwhile)))
    tx.insert(descriptions, new)
    tx.insert(candidate_keys, _key_rows(new))
    queue.enqueue(tx, Stage.LINK, {row.id: cause for row in new})
    return numbers


def linked_records(tx: Writing, index_sets: Collection[int]) -> Sequence[int]:
    """One record for each of these index sets, and for each index set that merges with one of them."""
    if not index_sets:
        return []
    linked = set(index_sets)
    for near, far in ((links.c.newer, links.c.older), (links.c.older, links.c.newer)):
        linked.update(tx.column(select(far).where(tx.among(near, index_sets), links.c.merges)))
    query = select(func.min(records.c.id)).where(tx.among(records.c.description, linked))
    return tx.column(query.group_by(records.c.description))


def delete_unused(tx: Writing, index_sets: set[int], cause: int) -> None:
    """Delete those that no record has any more, with their keys and links."""
    if not index_sets:
        return
    used = tx.column(select(records.c.description).where(tx.among(records.c.description, index_sets)))
    unused = index_sets.difference(used)
    rows = tx.fetch(IndexSetRow.select(descriptions).where(tx.among(descriptions.c.id, unused)))
    tx.delete(candidate_keys, _key_rows(rows))
    for column in (descriptions.c.id, links.c.newer, links.c.older):
        tx.delete_among(column, unused)
    queue.dequeue(tx, Stage.LINK, unused, tx.revision)
    leave_crowds(tx, unused, cause)


def _key_rows(index_sets: Sequence[IndexSetRow]) -> list[KeyRow]:
    """In the order of the table, in which they are quickest to write."""
    rows = [
        KeyRow(key, row.id)
        for row in index_sets
        for key in {key for own in unpack_keys(row.keys).values() for key in own}
    ]
    return sorted(rows, key=attrgetter("key"))
