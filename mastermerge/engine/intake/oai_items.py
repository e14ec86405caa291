"""Which record an OAI item is.

An item keeps its record when its 001 changes, and two items never share a record. A record belongs to the item whose
identifier is in its stored original. A record that came in a plain file belongs to no item, so one may take it over.
"""

import re
from collections.abc import Collection, Container, Sequence
from dataclasses import dataclass

from mastermerge.engine.context import Context
from mastermerge.engine.intake.aliases import DELETIONS, known_aliases
from mastermerge.engine.intake.entries import Entry, Sender
from mastermerge.engine.intake.holdings import holdings_by_id
from mastermerge.engine.intake.indexing import NamedFields, index_records
from mastermerge.engine.intake.tally import NumberSet
from mastermerge.engine.same_book import Versions, are_other_books
from mastermerge.engine.stages.describe import LIVE_ORIGINALS
from mastermerge.reading.formats.xml.documents import identifier_in, local_part
from mastermerge.reading.piece import INDEXED_KINDS, RecordKind
from mastermerge.store.names import COPY_MARK
from mastermerge.store.originals import HasOriginal, Original, decode_original
from mastermerge.store.packing import decompress, digest
from mastermerge.store.schema.catalogue import records
from mastermerge.store.transaction import Reading

_REPOSITORY = re.compile(r"oai:[^:]*|\w+://[^/]*|")
_NO_RECORD = COPY_MARK
"""The id for a tombstone that deletes nothing."""


@dataclass
class _Occupant:
    """What has an id at the moment."""

    identifier: str | None
    original: HasOriginal
    is_from_this_delivery: bool
    number: int | None = None
    stored_id: str | None = None
    """With `number`, the record as it is in the store. Both are None for one that is new in this batch."""


def place_items(
    context: Context,
    tx: Reading,
    sender: Sender,
    entries: Sequence[Entry],
    *,
    seen: NumberSet | None = None,
    renumbered: Container[str] = (),
) -> dict[int, str]:
    """Set the id of each entry that is an OAI item. Returns the new ids that stored records need, by their numbers.

    `seen` are the records that this delivery has named already, and `renumbered` the ids that it has just given them.
    """
    items = [entry for entry in entries if entry.aliases]
    if not items:
        return {}
    known = known_aliases(tx, sender.number, {entry.aliases[0] for entry in items})
    of_holdings = {identifier for identifier, row in known.items() if row.of_holdings}
    for entry in items:
        if entry.kind is RecordKind.HOLDINGS:
            of_holdings.add(entry.aliases[0])
        elif entry.kind in INDEXED_KINDS:
            of_holdings.discard(entry.aliases[0])
        elif entry.kind is RecordKind.DELETION and entry.aliases[0] in of_holdings:
            entry.kind = RecordKind.DELETED_HOLDINGS
    new_ids: dict[int, str] = {}
    for are_holdings in (False, True):
        own = [one for one in items if (one.kind in (RecordKind.HOLDINGS, RecordKind.DELETED_HOLDINGS)) == are_holdings]
        homes = {identifier: row.control_number for identifier, row in known.items() if row.of_holdings == are_holdings}
        placer = _Placer(context, sender, homes, are_holdings, renumbered)
        placer.load(tx, own, seen or NumberSet())
        new_ids |= placer.place_all(own)
    return new_ids


class _Placer:
    """Goes through one batch in order: either its bibliographic items, or its holdings."""

    def __init__(
        self, context: Context, sender: Sender, homes: dict[str, str], are_holdings: bool, renumbered: Container[str]
    ) -> None:
        self._context = context
        self._sender = sender
        self._homes = homes
        """The id under which each item was stored last."""
        self._are_holdings = are_holdings
        self._renumbered = renumbered
        self._holders: dict[str, _Occupant] = {}
        self._placed: dict[str, list[Entry]] = {}
        """The entries of this batch that the holder of each id has had."""
        self._new_ids: dict[int, str] = {}

    def load(self, tx: Reading, entries: Sequence[Entry], seen: NumberSet) -> None:
        ids = {id for entry in entries for id in (entry.id, entry.own_id, *spare_ids(entry.aliases[0]))}
        if not ids:
            return
        ids.update(self._homes.values())
        rows: Collection[tuple[int, str, HasOriginal]]
        if self._are_holdings:
            rows = [(row.id, id, row) for id, row in holdings_by_id(tx, self._sender.number, ids).items()]
        else:
            query = LIVE_ORIGINALS.where(
                records.c.source == self._sender.number, tx.among(records.c.control_number, ids)
            )
            rows = [(row.record, row.control_number, row) for row in tx.fetch(query)]
        for number, id, original in rows:
            identifier = identifier_in(original.format, decompress(original.data))
            self._holders[id] = _Occupant(identifier, original, number in seen, number, id)

    def place_all(self, entries: Sequence[Entry]) -> dict[int, str]:
        for entry in entries:
            if entry.kind in DELETIONS:
                self._place_tombstone(entry)
            else:
                self._place(entry)
        return self._new_ids

    def _place_tombstone(self, entry: Entry) -> None:
        identifier = entry.aliases[0]
        id = self._homes.get(identifier, entry.own_id)
        holder = self._holders.get(id)
        if holder and holder.identifier not in (None, identifier):
            has_moved = identifier not in self._homes and local_part(holder.identifier or "") == local_part(identifier)
            id = id if has_moved and self._is_same_repository_renamed(holder, entry) else _NO_RECORD
        self._holders.pop(id, None)
        self._placed.pop(id, None)
        entry.id = id

    def _place(self, entry: Entry) -> None:
        identifier, wanted = entry.aliases[0], entry.own_id
        home = self._home_of(entry)
        if entry.id in self._renumbered and not self._has_come(entry.id):
            id = entry.id
        elif home is None:
            free = (id for id in spare_ids(identifier) if self._holder_is(id, identifier) or id not in self._holders)
            id = wanted if self._may_take(wanted, entry) else next(free)
        elif wanted in self._holders or self._are_holdings:
            id = home
        else:
            id = wanted
            self._move(home, id)
        original = Original(0, entry.format, self._sender.encoding, entry.data)
        before = self._holders.get(id)
        holder = self._holders[id] = _Occupant(identifier, original, True)
        if before:
            holder.number, holder.stored_id = before.number, before.stored_id
        self._homes[identifier] = id
        self._placed.setdefault(id, []).append(entry)
        entry.stored_id = holder.stored_id
        self._give(entry, id)

    def _home_of(self, entry: Entry) -> str | None:
        """The id of the live record that the item has now."""
        identifier = entry.aliases[0]
        if self._holder_is(entry.own_id, identifier):
            return entry.own_id
        home = self._homes.get(identifier, "")
        holder = self._holders.get(home)
        if holder is None or holder.identifier not in (None, identifier):
            return None
        # A faulty repository may send different books under one identifier. None of them must be lost.
        is_another_book = holder.is_from_this_delivery and home != entry.own_id and self._differs(holder, entry)
        return None if is_another_book else home

    def _may_take(self, id: str, entry: Entry) -> bool:
        holder = self._holders.get(id)
        if holder is None or holder.identifier is None:
            return True
        return self._is_same_repository_renamed(holder, entry) and not self._differs(holder, entry)

    def _is_same_repository_renamed(self, holder: _Occupant, entry: Entry) -> bool:
        """A repository that gets a new name changes all its identifiers, and then sends none of the old ones."""
        old, new = (_REPOSITORY.match(identifier or "") for identifier in (holder.identifier, entry.aliases[0]))
        return bool(old and new and old[0] != new[0]) and not holder.is_from_this_delivery

    def _holder_is(self, id: str, identifier: str) -> bool:
        return id in self._holders and self._holders[id].identifier == identifier

    def _has_come(self, id: str) -> bool:
        return id in self._holders and self._holders[id].is_from_this_delivery

    def _differs(self, holder: _Occupant, entry: Entry) -> bool:
        new = Original(0, entry.format, self._sender.encoding, entry.data)
        return are_other_books(self._context, [Versions(self._sender.name, holder.original, new)])[0]

    def _move(self, old_id: str, new_id: str) -> None:
        holder = self._holders[new_id] = self._holders.pop(old_id)
        if holder.number is not None:
            self._new_ids[holder.number] = new_id
        self._placed[new_id] = self._placed.pop(old_id, [])
        for earlier in self._placed[new_id]:
            self._give(earlier, new_id)

    def _give(self, entry: Entry, id: str) -> None:
        """A record's id is among its handles, and may be among its indices."""
        if id != entry.id and entry.indexed:
            original = Original(0, entry.format, self._sender.encoding, entry.data)
            fields = decode_original(self._context.rules, self._sender.name, original).record.by_tag()
            (entry.indexed,) = index_records(self._context, [NamedFields(fields, self._sender.name, id)])
        entry.id = id


def spare_ids(identifier: str) -> tuple[str, ...]:
    """For an item whose own id belongs to another item."""
    return local_part(identifier)[:400], identifier[:400], f"oai-{digest(identifier.encode()) % 2**64:016x}"
