"""The big candidate groups, and the partners of the index sets in their crowds."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.store import queue
from mastermerge.store.queue import Stage
from mastermerge.store.schema.big_groups import big_groups, partners
from mastermerge.store.schema.catalogue import candidate_keys
from mastermerge.store.transaction import Reading, Row, Writing


class BigGroupRow(Row, frozen=True):
    id: int
    key: int
    key_name: str


class FiledGroupRow(BigGroupRow, frozen=True):
    rules: int
    through: int
    filed: int
    filed_at_first: int
    entries: bytes


class PartnersRow(Row, frozen=True):
    description: int
    key: int
    crowded: bool = False
    older: bytes | None = None
    """None asks for the group to be divided."""


class GroupToDivide(NamedTuple):
    key_name: str
    cause: int
    for_crowd: bool
    """If not, it is only to be filed."""


PARTNERS = PartnersRow.select(partners)


def filed_groups(tx: Reading, keys: Collection[int], rules: int) -> list[FiledGroupRow]:
    """Those that were filed under the profile with this fingerprint."""
    if not tx.first(select(big_groups.c.id).limit(1)):
        return []
    return tx.fetch(
        FiledGroupRow.select(big_groups).where(tx.among(big_groups.c.key, keys), big_groups.c.rules == rules)
    )


def not_yet_filed(tx: Reading, groups: Collection[int]) -> dict[int, list[int]]:
    """By key, the index sets that have come since these groups were filed."""
    found: dict[int, list[int]] = {}
    later = (candidate_keys.c.key == big_groups.c.key, candidate_keys.c.description > big_groups.c.through)
    query = select(big_groups.c.key, candidate_keys.c.description).where(tx.among(big_groups.c.id, groups), *later)
    for key, number in tx.tuples(query) if groups else ():
        found.setdefault(key, []).append(number)
    return found


def ask_to_divide(tx: Writing, by_key: Mapping[int, GroupToDivide]) -> None:
    rows = [BigGroupRow(key % 2**63 or 1, key, by_key[key].key_name) for key in sorted(by_key)]
    # Queueing a group again makes a result that is under way void. For filing, that is not worth it.
    waiting = queue.queued(tx, Stage.DIVIDE, [row.id for row in rows])
    rows = [row for row in rows if by_key[row.key].for_crowd or row.id not in waiting]
    tx.upsert(big_groups, rows)
    queue.enqueue(tx, Stage.DIVIDE, {row.id: by_key[row.key].cause for row in rows})


def leave_crowds(tx: Writing, index_sets: Collection[int], cause: int) -> None:
    """For index sets that are being deleted. Their crowds are divided again, since others now stand side by side."""
    own = tx.among(partners.c.description, index_sets)
    crowds = select(big_groups.c.id).where(big_groups.c.key == partners.c.key, own, partners.c.crowded).distinct()
    queue.enqueue(tx, Stage.DIVIDE, dict.fromkeys(tx.column(crowds), cause))
    tx.delete_among(partners.c.description, index_sets)


def awaiting_partners(tx: Reading, index_sets: Collection[int]) -> set[int]:
    """Those whose partners may be about to change."""
    if not queue.waiting(tx, Stage.DIVIDE, limit=1):
        return set()
    query = select(partners.c.description, big_groups.c.id).where(big_groups.c.key == partners.c.key)
    rows = tx.tuples(query.where(tx.among(partners.c.description, index_sets)))
    queued = queue.queued(tx, Stage.DIVIDE, {group for _, group in rows})
    return {number for number, group in rows if group in queued}
