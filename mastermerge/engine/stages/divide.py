"""Dividing a big candidate group: filing its index sets under its dividers, and finding its crowd.

The link stage asks for this when an index set has as many older candidates as make a crowd. The newest member of any
crowd has, so none is overlooked. Deleting a member asks for it too. Whoever gets other partners is linked again.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec.structs import replace
from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.engine.group_index import GroupIndex
from mastermerge.indices.values import IndexSet
from mastermerge.matching import crowds
from mastermerge.store import queue
from mastermerge.store.big_groups import PARTNERS, BigGroupRow, FiledGroupRow, PartnersRow, filed_groups
from mastermerge.store.links import IndexSets
from mastermerge.store.packing import pack
from mastermerge.store.queue import Stage
from mastermerge.store.schema.big_groups import big_groups, partners
from mastermerge.store.schema.catalogue import candidate_keys, descriptions, links, records
from mastermerge.store.transaction import Reading, Writing


@dataclass
class _DividedGroup:
    id: int
    filed: FiledGroupRow | None = None
    changed: list[PartnersRow] = field(default_factory=list)
    relies_on: list[int] = field(default_factory=list)
    """The index sets without which the result is wrong."""


class Divided(NamedTuple):
    revision: int
    """Of the snapshot."""
    groups: list[_DividedGroup]


def prepare(context: Context, items: Sequence[int]) -> Divided:
    with context.database.read() as tx:
        groups = tx.fetch(BigGroupRow.select(big_groups).where(tx.among(big_groups.c.id, items)))
        return Divided(tx.revision, [_divide(context, tx, group) for group in groups])


def _divide(context: Context, tx: Reading, group: BigGroupRow) -> _DividedGroup:
    stored = {row.description: row for row in tx.fetch(PARTNERS.where(partners.c.key == group.key))}
    if group.key_name not in context.rules.matcher.key_names:
        # The key is of earlier rules. Nobody may wait for it.
        return _DividedGroup(group.id, changed=[PartnersRow(number, group.key, False, pack([])) for number in stored])
    may_have_crowd = any(row.crowded or row.older is None for row in stored.values())
    # A group that has doubled is filed afresh. That drops the deleted, and other dividers may be sharper by now.
    filed = filed_groups(tx, [group.key], context.profile_fingerprint)
    before = next((row for row in filed if row.filed <= 2 * row.filed_at_first), None)
    members = _members(tx, group.key, after=before.through if before and not may_have_crowd else 0)
    divided = _DividedGroup(group.id)
    if not context.database.scratch:
        divided.filed = _filed(context, group, before, members)
    if may_have_crowd:
        key_dividers, size = context.rules.matcher.dividers(group.key_name), context.rules.profile.clustering.crowd
        found = crowds.partners(key_dividers, members, size, also=stored)
        rows = [PartnersRow(number, group.key, own.crowded, pack(own.older)) for number, own in found.items()]
        divided.changed = [row for row in rows if row != stored.get(row.description)]
        divided.relies_on = list(found)
    return divided


def _members(tx: Reading, key: int, after: int) -> dict[int, IndexSet]:
    number = candidate_keys.c.description
    numbers = tx.column(select(number).where(candidate_keys.c.key == key, number > after).order_by(number))
    index_sets = IndexSets(tx, numbers)
    return {number: index_sets[number] for number in numbers}


def _filed(
    context: Context, group: BigGroupRow, before: FiledGroupRow | None, members: dict[int, IndexSet]
) -> FiledGroupRow:
    key_dividers = context.rules.matcher.dividers(group.key_name)
    if before is None:
        entries, size = GroupIndex.of(key_dividers, members).packed(), len(members)
        rules, through = context.profile_fingerprint, max(members, default=0)
        return FiledGroupRow(group.id, group.key, group.key_name, rules, through, size, size, entries)
    added = {number: index_set for number, index_set in members.items() if number > before.through}
    index = GroupIndex.unpacked(key_dividers, before.entries)
    index.add(added)
    through = max(added, default=before.through)
    return replace(before, through=through, filed=before.filed + len(added), entries=index.packed())


def commit(tx: Writing, divided: Divided) -> None:
    if any(group.changed for group in divided.groups):
        tx.require_lock()  # A draft may be linking or clustering with the earlier partners.
    causes = queue.still_due(tx, Stage.DIVIDE, [group.id for group in divided.groups], divided.revision)
    due = [group for group in divided.groups if group.id in causes and _all_exist(tx, group.relies_on)]
    tx.update(big_groups, [group.filed for group in due if group.filed])
    for group in due:
        tx.upsert(partners, group.changed)
        _link_again(tx, [row.description for row in group.changed], causes[group.id])
    queue.dequeue(tx, Stage.DIVIDE, [group.id for group in due], divided.revision)


def _all_exist(tx: Reading, index_sets: Sequence[int]) -> bool:
    query = select(descriptions.c.id).where(tx.among(descriptions.c.id, index_sets))
    return not index_sets or len(tx.column(query)) == len(index_sets)


def _link_again(tx: Writing, index_sets: Sequence[int], cause: int) -> None:
    """A link that is lost may leave its other end in a neighbourhood of its own, so that is clustered again too."""
    if not index_sets:
        return
    queue.enqueue(tx, Stage.LINK, dict.fromkeys(index_sets, cause))
    linked = tx.column(select(links.c.older).where(tx.among(links.c.newer, index_sets), links.c.merges))
    holders = tx.column(select(records.c.id).where(tx.among(records.c.description, sorted({*index_sets, *linked}))))
    # A record that waits already keeps its own cause, which its master's history names and an undo relies on.
    queue.enqueue(tx, Stage.CLUSTER, dict.fromkeys(holders, cause) | queue.queued(tx, Stage.CLUSTER, holders))
