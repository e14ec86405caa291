"""Taking a source's delivery into the store, a batch at a time."""

from collections.abc import Callable, Collection, Sequence
from itertools import takewhile

from msgspec import Struct
from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.engine.intake.aliases import DELETIONS, remember_aliases
from mastermerge.engine.intake.changes import Addition, RecordUpdate, Stored, stored_by_id
from mastermerge.engine.intake.entries import Entry, Reject, Sender, prepare_entries
from mastermerge.engine.intake.holdings import HoldingsRow, holdings_by_id, ids_of_rows, with_further_titles
from mastermerge.engine.intake.oai_items import place_items
from mastermerge.engine.intake.tally import MOST_EXAMPLES, NumberSet
from mastermerge.engine.intake.writer import DeliveryWriter
from mastermerge.reading.formats.xml.cut import OAI_NAME
from mastermerge.reading.piece import Piece, RecordKind
from mastermerge.store.deliveries import DeliveryKind, DeliveryState, add_delivery, find_delivery
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.names import COPY_MARK
from mastermerge.store.originals import Original
from mastermerge.store.packing import compress, digest
from mastermerge.store.schema.catalogue import holdings, records, rejects, sources
from mastermerge.store.sources import ensure_source
from mastermerge.store.transaction import Writing, storable

_OF_HOLDINGS = (RecordKind.HOLDINGS, RecordKind.DELETED_HOLDINGS)


class _Arrival(Struct):
    piece: Piece
    entry: Entry


class Intake:
    """One delivery. When an id comes twice the later record wins, unless `keep_repeats` keeps both."""

    def __init__(
        self, context: Context, tx: Writing, number: int, *, keep_repeats: bool = False, protected: Collection[int] = ()
    ) -> None:
        """Begin with a stored delivery. `protected` are records and holdings that it must not change or delete."""
        self.context = context
        self.keep_repeats = keep_repeats
        self.protected = protected
        self.started = tx.stamp
        self.seen = NumberSet()
        """The records and holdings that the delivery has named."""
        self.renumbered: Collection[str] = ()
        """The new ids that the delivery's survey has found for stored records."""
        self.writer = DeliveryWriter(context, tx, number)
        self.tally = self.writer.tally
        source = self.writer.source
        self.is_new_source = not any(
            tx.first(select(table.c.id).where(table.c.source == source).limit(1)) for table in (records, holdings)
        )
        encoding = find_delivery(tx, number).encoding
        self.sender = Sender(self.writer.source_name, source, encoding, not self.is_new_source and not keep_repeats)

    def store(
        self,
        pieces: Sequence[Piece],
        prepared: Sequence[Entry | Reject],
        also: Callable[[Writing], None] = lambda _: None,
    ) -> int:
        """Commit a batch that `prepare_entries` has been through, together with what `also` writes.

        Returns the highest record number that is given out.
        """
        seen, rewind_writer = self.seen.copy(), self.writer.bookmark()

        def write(tx: Writing) -> int:
            # Two deliveries from one source take turns, because each must see the other's ids.
            tx.first(tx.holding(select(sources.c.id).where(sources.c.id == self.sender.number)))
            most = sum(_most_numbers(entry) for entry in prepared if isinstance(entry, Entry))
            tx.reserve(record=most, description=most)
            self._write(tx, pieces, prepared)
            also(tx)
            return int(tx.state["last_record"])

        def rewind() -> None:
            self.seen = seen.copy()
            rewind_writer()

        return write_as_draft(self.context.database, write, rewind=rewind)

    def _write(self, tx: Writing, pieces: Sequence[Piece], prepared: Sequence[Entry | Reject]) -> None:
        first_new = tx.state["last_record"] + 1
        batch = []
        for piece, entry in zip(pieces, prepared, strict=True):
            if isinstance(entry, Reject):
                self._reject(tx, piece, entry)
            else:
                batch.append(_Arrival(piece, entry))
                if entry.repairs:
                    self.tally.repairs.update(set(entry.repairs))
                self.tally.suppressed += entry.suppressed
                self.tally.authorities += entry.kind is RecordKind.AUTHORITY
        self.tally.read += len(pieces)
        self._place_items(tx, batch)
        self._take_records(tx, [one for one in batch if one.entry.kind not in _OF_HOLDINGS])
        self._take_holdings(tx, [one for one in batch if one.entry.kind in _OF_HOLDINGS])
        self.writer.note_new_numbers(tx, range(first_new, tx.state["last_record"] + 1))
        self.writer.save(tx)

    def _place_items(self, tx: Writing, batch: list[_Arrival]) -> None:
        items = [one for one in batch if one.entry.aliases]
        if not items:
            return
        entries = [one.entry for one in items]
        new_ids = place_items(self.context, tx, self.sender, entries, seen=self.seen, renumbered=self.renumbered)
        self.writer.rename_records(tx, {number: id for number, id in new_ids.items() if number not in self.protected})
        remember_aliases(tx, self.sender.number, entries)
        for one in items:
            self.tally.count_shared_id(one.piece, one.entry)

    def _take_records(self, tx: Writing, batch: list[_Arrival]) -> None:
        source, tally = self.sender.number, self.tally
        stored = stored_by_id(tx, source, {one.entry.id for one in batch})
        came_earlier = {id for id, row in stored.items() if row.id in self.seen and row.index_set}
        additions, changes = [], []
        for id, arrival in self._last_of_each_id(batch, came_earlier).items():
            entry, before = arrival.entry, stored.get(id)
            if before:
                self.seen.add(before.id)
                if before.id in self.protected:
                    tally.outdated += 1
                    continue
            if entry.kind is RecordKind.DELETION:
                if before and before.index_set:
                    changes.append(RecordUpdate(before))
                    tally.deleted += 1
                else:
                    tally.idle_deletions += not entry.suppressed
                continue
            if before and before.digest == entry.digest:
                tally.unchanged += 1
                continue
            if not entry.indexed:  # It was unchanged when it was prepared, but the store has changed since.
                entry = self._prepared_again(arrival.piece)
            assert entry.indexed
            number = before.id if before else tx.next_number("record")
            original = Original(number, entry.format, self.sender.encoding, entry.data)
            if before:
                changes.append(_change(before, entry, original))
                tally.overwritten += bool(before.index_set and changes[-1].another_book)
            else:
                additions.append(Addition(source, id, entry.digest, entry.indexed, original))
                self.seen.add(number)
            if before and before.index_set:
                tally.changed += 1
            else:
                tally.new += 1
        if changes or any(new.indexed.is_authority for new in additions):
            tx.require_lock()  # Writing these would ask for it too, but only after much work.
        self.writer.add_records(tx, additions)
        self.writer.change_records(tx, changes)

    def _take_holdings(self, tx: Writing, batch: list[_Arrival]) -> None:
        if not batch:
            return
        source = self.sender.number
        stored = with_further_titles(tx, source, holdings_by_id(tx, source, {one.entry.id for one in batch}))
        came_earlier = {id for id, row in stored.items() if row.id in self.seen}
        rows, gone = [], []
        for id, arrival in self._last_of_each_id(batch, came_earlier).items():
            entry = arrival.entry
            if id in stored and stored[id].id in self.protected:
                self.tally.outdated += 1
                continue
            parents = [entry.parent or "", *entry.bound_with] if entry.kind is RecordKind.HOLDINGS else []
            self.tally.holdings += bool(parents)
            row_ids = ids_of_rows(id)
            for parent, row_id in zip(parents, row_ids, strict=False):
                before, encoding = stored.get(row_id), self.sender.encoding
                number = before.id if before else tx.next_number("record")
                self.seen.add(number)
                if not before or before.digest != entry.digest:
                    rows.append(
                        HoldingsRow(number, source, row_id, parent, entry.digest, entry.format, encoding, entry.data)
                    )
            gone += [stored[row_id].id for row_id in takewhile(stored.__contains__, row_ids)]
        self.writer.put_holdings(tx, rows)
        self.writer.delete_holdings(tx, gone)

    def _last_of_each_id(self, batch: list[_Arrival], came_earlier: set[str]) -> dict[str, _Arrival]:
        """Also counts the repeated ids. `came_earlier` are the ids in this delivery's earlier batches."""
        last = {}
        for arrival in batch:
            id = arrival.entry.id
            if arrival.entry.kind in DELETIONS:
                came_earlier.discard(id)
            # An OAI item comes twice if it changes during a harvest, or is in two sets. That is no fault.
            elif id in came_earlier and arrival.piece.format != OAI_NAME:
                self.tally.repeated_ids += 1
                if len(self.tally.repeat_examples) < MOST_EXAMPLES:
                    self.tally.repeat_examples.append(f"{arrival.piece.file}, record {arrival.piece.position}: id {id}")
                if self.keep_repeats:
                    id += f"{COPY_MARK}{self.tally.repeated_ids}"
            else:
                came_earlier.add(id)
            last[id] = arrival
        return last

    def _prepared_again(self, piece: Piece) -> Entry:
        (entry,) = prepare_entries(self.context, self.sender._replace(has_records=False), [piece])
        assert isinstance(entry, Entry)
        return entry

    def _reject(self, tx: Writing, piece: Piece, reject: Reject) -> None:
        self.tally.count_reject(piece, reject)
        keep_reject(tx, self.sender.number, piece, reject)


def begin_intake(
    context: Context,
    tx: Writing,
    source: str,
    origin: str,
    kind: DeliveryKind = DeliveryKind.UPDATE,
    *,
    encoding: str | None = None,
    keep_repeats: bool = False,
) -> Intake:
    """Note a new delivery, and its source if that is new too."""
    source_number = ensure_source(tx, source, context.fingerprint(source))
    number = add_delivery(tx, source_number, kind, DeliveryState.ARRIVING, origin, encoding)
    return Intake(context, tx, number, keep_repeats=keep_repeats)


def _most_numbers(entry: Entry) -> int:
    """A holdings record has a row for each of its titles."""
    return 1 + len(entry.bound_with) if entry.indexed or entry.kind is RecordKind.HOLDINGS else 0


def _change(before: Stored, entry: Entry, original: Original) -> RecordUpdate:
    change, against = RecordUpdate(before, entry.digest, entry.indexed, original), entry.against
    if against and (against.record, against.delivered) == (before.id, before.delivered):
        change.another_book, change.claims = against.another_book, against.former_claims
    return change


def keep_reject(tx: Writing, source: int, piece: Piece, reject: Reject) -> None:
    """The same bytes in the same place of the same file are kept once, however often they are delivered."""
    file = storable(piece.file)
    content = digest(f"{file} {piece.position} ".encode() + piece.data)
    if tx.first(select(rejects.c.id).where(rejects.c.source == source, rejects.c.digest == content)) is None:
        tx.add(
            rejects,
            source=source,
            digest=content,
            at=tx.stamp,
            file=file,
            position=piece.position,
            cause=storable(reject.cause),
            data=compress(piece.data),
            traceback=reject.traceback and storable(reject.traceback),
        )
