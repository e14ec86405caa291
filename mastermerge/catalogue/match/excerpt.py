"""A private copy of the few rows of a store that some records touch. The engine can then run on it as on the store.

Rows are copied just before a stage needs them, and none is copied twice. So what the engine has changed or deleted in
the copy stays that way, provided that it was copied first.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from operator import itemgetter
from typing import Any

from sqlalchemy import Column, ColumnElement, Table, select

from mastermerge.engine.candidates import left_by_dividers
from mastermerge.engine.context import Context
from mastermerge.engine.intake.entries import Entry
from mastermerge.engine.intake.oai_items import spare_ids
from mastermerge.engine.stages.neighbourhoods import gather
from mastermerge.store import queue
from mastermerge.store.authorities import IS_TITLE, NO_INDEX_SET, authorities_changed, records_behind
from mastermerge.store.big_groups import filed_groups
from mastermerge.store.bulk import BulkWriter
from mastermerge.store.decisions import any_decision, involving, rulings_where
from mastermerge.store.handles import handle_rows, unpack_handles
from mastermerge.store.packing import digest, unpack_claims, unpack_keys
from mastermerge.store.queue import Stage
from mastermerge.store.schema.authorities import authorities
from mastermerge.store.schema.big_groups import big_groups, partners
from mastermerge.store.schema.catalogue import (
    aliases,
    candidate_keys,
    decisions,
    descriptions,
    handles,
    links,
    masters,
    originals,
    records,
    sources,
    superseded,
)
from mastermerge.store.schema.decisions import decision_members, earlier_clusters, edits
from mastermerge.store.schema.deliveries import suspensions
from mastermerge.store.transaction import Reading, Writing

_OF_A_RECORD = (originals.c.record, superseded.c.record, authorities.c.record)
_OF_AN_INDEX_SET = (descriptions.c.id, links.c.newer, links.c.older)
_OF_A_MASTER = (masters.c.id, masters.c.successor)
_OF_A_DECISION = (decisions.c.id, *(own.c.decision for own in (decision_members, earlier_clusters, edits, suspensions)))


class Excerpt:
    """Each method takes a transaction of the copy."""

    def __init__(self, store: Reading) -> None:
        self._store = store
        self._asked: dict[Column[Any], set[int]] = defaultdict(set)
        self._copied: dict[Table, set[object]] = defaultdict(set)

    def begin(self, tx: Writing) -> None:
        """With the store's counters, so that whatever is new in the copy has a number that the store lacks."""
        tx.state.update(self._store.state)
        self._copy_where(tx, sources)

    def for_intake(self, tx: Writing, source: int, entries: Sequence[Entry]) -> None:
        """The records that these entries may replace, and those with the very same indices."""
        store = self._store
        ids = {id for entry in entries for id in (entry.id, entry.own_id, entry.stored_id) if id}
        if identifiers := {alias for entry in entries for alias in entry.aliases}:
            known = (
                aliases.c.source == source,
                store.among(aliases.c.alias, [digest(a.encode()) for a in identifiers]),
            )
            ids.update(row.control_number for row in self._copy_where(tx, aliases, *known))
            ids.update(id for identifier in identifiers for id in spare_ids(identifier))
        query = select(records.c.id).where(records.c.source == source, store.among(records.c.control_number, ids))
        named = set(store.column(query))
        self._neighbourhoods(tx, named)
        against = [entry.against for entry in entries if entry.against and not entry.stored_id]
        self.for_indexing(tx, named - {one.record for one in against if one.unchanged})
        claims = [entry.against.former_claims or () for entry in entries if entry.against]
        self._copy(tx, _OF_A_MASTER, {old for own in claims for old in own})
        self._neighbourhoods(tx, self._authorities([entry.indexed.handles for entry in entries if entry.indexed]))
        alike = store.among(descriptions.c.digest, {entry.indexed.digest for entry in entries if entry.indexed})
        self.neighbourhoods(tx, store.column(select(descriptions.c.id).where(alike)))

    def for_indexing(self, tx: Writing, numbers: Collection[int]) -> None:
        """These records may give up their index sets, which then leave their candidate groups."""
        if not numbers:
            return
        index_sets = tx.column(select(records.c.description).where(tx.among(records.c.id, numbers), IS_TITLE))
        store, keys = self._store, _by_key(tx, index_sets)
        self._copy(tx, [big_groups.c.key], keys)
        for table in (candidate_keys, partners):
            self._copy_where(tx, table, store.among(table.c.key, keys), store.among(table.c.description, index_sets))

    def for_linking(self, tx: Writing, context: Context, index_sets: Collection[int]) -> None:
        """Their candidate groups. Of a big one that is filed, only as much as the link stage reads."""
        store, newcomers = self._store, _by_key(tx, index_sets)
        self._copy(tx, [big_groups.c.key], newcomers)
        filed = {row.key: row for row in filed_groups(tx, newcomers, context.profile_fingerprint)}
        left: dict[int, set[int]] = {}
        if filed:
            with_partners = select(partners.c.key).where(store.among(partners.c.description, index_sets))
            filed = {key: filed[key] for key in filed.keys() - store.column(with_partners)}
            left = left_by_dividers(context, tx, {key: newcomers[key] for key in filed}, filed)
        for key, numbers in left.items():
            later = (candidate_keys.c.key == key, candidate_keys.c.description > filed[key].through)
            unfiled = [row.description for row in self._copy_where(tx, candidate_keys, *later)]
            self._copy(tx, [descriptions.c.id], numbers.union(unfiled))
        self._whole_groups(tx, newcomers.keys() - left.keys())

    def for_dividing(self, tx: Writing, groups: Collection[int]) -> None:
        self._whole_groups(tx, tx.column(select(big_groups.c.key).where(tx.among(big_groups.c.id, groups))))

    def _whole_groups(self, tx: Writing, keys: Collection[int]) -> None:
        members = self._copy(tx, [candidate_keys.c.key], keys)
        self._copy(tx, [descriptions.c.id], {row.description for row in members})
        self._copy(tx, [partners.c.key], keys)

    def neighbourhoods(self, tx: Writing, index_sets: Collection[int]) -> None:
        store = self._store
        if new := self._not_yet_asked(records.c.description, index_sets):
            self._neighbourhoods(tx, store.column(select(records.c.id).where(store.among(records.c.description, new))))

    def _neighbourhoods(self, tx: Writing, start: Collection[int]) -> None:
        """With every decision on their records, also a suspended one, and the neighbourhoods that those lead to."""
        store = self._store
        while start := set(start) - self._asked[records.c.id]:
            found = gather(store, start)
            numbers = found.records.keys() - self._asked[records.c.id]
            index_sets = found.by_index_set.keys() - self._asked[links.c.newer]
            self._asked[records.c.description].update(index_sets)
            rows = self._copy(tx, [records.c.id], {*start, *numbers})
            self._copy(tx, _OF_A_RECORD, numbers)
            own = [one for row in rows if row.description == NO_INDEX_SET for one in handle_rows(row.id, row.handles)]
            tx.insert(handles, own)
            self._copy(tx, _OF_AN_INDEX_SET, index_sets)
            claimed = {old for one in found.records.values() for old in unpack_claims(one.claims, one.master)}
            self._copy(tx, _OF_A_MASTER, {*claimed, *found.by_master})
            # A load would finish the work that waits, too.
            for stage, items in ((Stage.DESCRIBE, numbers), (Stage.LINK, index_sets), (Stage.CLUSTER, numbers)):
                queue.enqueue(tx, stage, queue.queued(store, stage, items))
            rulings = rulings_where(store, involving(store, numbers), lost_too=True) if any_decision(store) else []
            self._copy(tx, _OF_A_DECISION, {ruling.id for ruling in rulings})
            start = {number for ruling in rulings for number in ruling.involved}
            start |= self._authorities([row.handles for row in rows])

    def _authorities(self, packed_handles: Sequence[bytes]) -> set[int]:
        """The authority records that give these titles the names under which they are matched."""
        if not authorities_changed(self._store):
            return set()
        return records_behind(self._store, {key for own in packed_handles for key in unpack_handles(own).headings})

    def _copy(self, tx: Writing, columns: Sequence[Column[Any]], values: Collection[int]) -> list[Any]:
        """The rows that have one of the values in one of the columns."""
        rows: list[Any] = []
        for column in columns:
            if new := self._not_yet_asked(column, values):
                rows += self._copy_where(tx, column.table, self._store.among(column, new))
        return rows

    def _not_yet_asked(self, column: Column[Any], values: Collection[int]) -> list[int]:
        new = sorted(set(values) - self._asked[column])
        self._asked[column].update(new)
        return new

    def _copy_where(self, tx: Writing, table: Table, *conditions: ColumnElement[bool]) -> Sequence[Any]:
        names, copied = table.c.keys(), self._copied[table]
        key = itemgetter(*(names.index(column.name) for column in table.primary_key))
        rows = self._store.rows(select(table).where(*conditions))
        if new := [tuple(row) for row in rows if key(row) not in copied]:
            copied.update(map(key, new))
            BulkWriter(tx.connection, table, names).insert(new)
        return rows


def _by_key(tx: Reading, index_sets: Collection[int]) -> dict[int, list[int]]:
    found = defaultdict(list)
    query = select(descriptions.c.id, descriptions.c["keys"]).where(tx.among(descriptions.c.id, index_sets))
    for number, packed in tx.tuples(query):
        for key in {key for own in unpack_keys(packed).values() for key in own}:
            found[key].append(number)
    return found
