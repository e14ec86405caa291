"""Comparing a delivery's records with the stored ones of the same id, before anything is written."""

from collections.abc import Sequence

from msgspec import Struct

from mastermerge.engine.context import Context
from mastermerge.engine.intake.entries import AgainstStored, Entry, Reject, Sender, prepare_entries
from mastermerge.engine.intake.listed_ids import respell_listed_ids
from mastermerge.engine.intake.new_id_field import find_under_001
from mastermerge.engine.intake.oai_items import place_items
from mastermerge.engine.same_book import Versions, are_other_books
from mastermerge.reading.piece import INDEXED_KINDS, Piece, RecordKind
from mastermerge.store.journal import EarlierRecord, RecordChange
from mastermerge.store.originals import Original
from mastermerge.store.packing import unpack_claims
from mastermerge.store.schema.catalogue import descriptions, originals, records
from mastermerge.store.schema.deliveries import earlier_records
from mastermerge.store.transaction import Row


class _StoredVersion(Row, frozen=True):
    id: int
    control_number: str
    digest: int | None
    delivered: int
    index_set_digest: int | None


class _Replacement(Struct):
    """A new version of a stored record, whose indices differ."""

    against: AgainstStored
    original: Original


_STORED_VERSIONS = _StoredVersion.select(records, index_set_digest=descriptions.c.digest).select_from(
    records.outerjoin(descriptions, descriptions.c.id == records.c.description)
)


def prepare_and_compare(context: Context, sender: Sender, pieces: Sequence[Piece], full: bool) -> list[Entry | Reject]:
    """As `prepare_entries`, and each entry whose id the source has also gets its `against`."""
    prepared = prepare_entries(context, sender, pieces)
    kinds = (*INDEXED_KINDS, RecordKind.DELETION)
    entries = [entry for entry in prepared if isinstance(entry, Entry)]
    replacements = []
    with context.database.read() as tx:
        respell_listed_ids(tx, sender, entries)
        place_items(context, tx, sender, entries)
        entries = [entry for entry in entries if entry.kind in kinds]
        if not full:  # A full delivery is searched for new ids as a whole.
            find_under_001(context, tx, sender, entries)
        named = tx.among(records.c.control_number, {entry.stored_id or entry.id for entry in entries})
        rows = tx.fetch(_STORED_VERSIONS.where(records.c.source == sender.number, named))
        by_id = {row.control_number: row for row in rows}
        for entry in entries:
            if stored := by_id.get(entry.stored_id or entry.id):
                live, unchanged = stored.digest is not None, stored.digest == entry.digest
                entry.against = AgainstStored(stored.id, stored.delivered, live, unchanged)
                if entry.indexed and entry.indexed.digest != stored.index_set_digest:
                    new = Original(stored.id, entry.format, sender.encoding, entry.data)
                    replacements.append(_Replacement(entry.against, new))
        wanted = tx.among(originals.c.record, [one.original.record for one in replacements])
        old = {row.record: row for row in tx.fetch(Original.select(originals).where(wanted))} if replacements else {}
    versions = [Versions(sender.name, old[one.original.record], one.original) for one in replacements]
    for one, differs in zip(replacements, are_other_books(context, versions), strict=True):
        one.against.another_book = differs
    _find_returning_books(context, sender, [one for one in replacements if one.against.another_book])
    return prepared


def _find_returning_books(context: Context, sender: Sender, replacements: Sequence[_Replacement]) -> None:
    """If a record becomes again the book that it was before it was overwritten, it may have its old master id back."""
    if not replacements:
        return
    by_record = {one.original.record: one for one in replacements}
    query = EarlierRecord.select(earlier_records).where(earlier_records.c.change == RecordChange.OVERWRITTEN.value)
    with context.database.read() as tx:
        rows = tx.fetch(query.where(tx.among(earlier_records.c.record, by_record)).order_by(earlier_records.c.revision))
    versions = [Versions(sender.name, row, by_record[row.record].original) for row in rows]
    for row, differs in zip(rows, are_other_books(context, versions, if_unreadable=True), strict=True):
        if not differs:
            by_record[row.record].against.former_claims = unpack_claims(row.claims, row.master) or None
