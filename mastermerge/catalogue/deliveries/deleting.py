"""Deleting records: those that a full delivery lacks, or those that an operator names."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Table, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.lookup import find_record
from mastermerge.engine.intake.delivery import Intake, begin_intake
from mastermerge.engine.intake.tally import Tally
from mastermerge.store.deliveries import DeliveryKind, DeliveryState
from mastermerge.store.packing import batches
from mastermerge.store.schema.catalogue import holdings, records
from mastermerge.store.sources import note_wholly_matched

BATCH = 2000
# A small source may lose this many records in a full delivery, whatever share that is, up to half of it.
_NEVER_SUSPICIOUS = 5


def delete_absent(catalogue: Catalogue, intake: Intake, *, force: bool = False) -> str | None:
    """The delivery was a full one: delete what the source had besides. If that looks wrong, returns why."""
    source, tally, writer = intake.sender, intake.tally, intake.writer
    # A record that another delivery has brought since this one began is not deleted.
    present = (records.c.description.is_not(None), records.c.delivered <= intake.started)
    absent = _absent(catalogue, intake, records, *present)
    absent_holdings = _absent(catalogue, intake, holdings) if tally.holdings else []
    if not force and (refusal := deletion_refusal(catalogue, source.name, tally, len(absent), len(absent_holdings))):
        return refusal
    for numbers, delete in ((absent, writer.delete_records), (absent_holdings, writer.delete_holdings)):
        for batch in batches(numbers, BATCH):
            with catalogue.database.write() as tx:
                delete(tx, batch)
                writer.save(tx)
    if not tally.unchanged and not intake.protected:
        with catalogue.database.write() as tx:
            note_wholly_matched(tx, {source.number: catalogue.context.fingerprint(source.name)})
    return None


def deletion_refusal(
    catalogue: Catalogue, source: str, tally: Tally, absent: int, absent_holdings: int = 0
) -> str | None:
    """Why a full delivery with these counts must not delete: it may have been cut off."""
    refusal = f"Nothing was deleted from {source}, because"
    remedy = "check the export, or add --force"
    if tally.rejected:
        return f"{refusal} {tally.rejected:,} of the delivery's records could not be read; {remedy}."
    for gone, kept in ((absent, tally.changed + tally.unchanged), (absent_holdings, tally.holdings)):
        had = gone + kept
        if is_suspicious_loss(catalogue, gone, had):
            return f"{refusal} the delivery lacks {gone:,} of its {had:,} records; {remedy}."
    return None


def is_suspicious_loss(catalogue: Catalogue, gone: int, had: int) -> bool:
    return gone > max(catalogue.config.settings.suspicious_share * had, min(_NEVER_SUSPICIOUS, had // 2))


def _absent(catalogue: Catalogue, intake: Intake, table: Table, *conditions: Any) -> list[int]:
    with catalogue.database.read() as tx:
        query = select(table.c.id).where(table.c.source == intake.sender.number, *conditions)
        unnamed = [row.id for rows in tx.stream(query) for row in rows if row.id not in intake.seen]
    return [number for number in unnamed if number not in intake.protected]


def delete_named(catalogue: Catalogue, names: Sequence[str], who: str) -> int:
    """Delete records by name: all of them, or none if one is unknown. For each source, this is one delivery."""
    deleted = 0
    with catalogue.database.write() as tx:
        by_source = defaultdict(set)
        for record in [find_record(tx, name, deleted_too=True, master_too=False, authority_too=True) for name in names]:
            if not record.deleted:
                by_source[record.source].add(record.number)
        writers = [
            begin_intake(catalogue.context, tx, source, f"deletion by {who}", DeliveryKind.DELETION).writer
            for source in by_source
        ]
        for writer in writers:
            writer.delete_records(tx, by_source[writer.source_name])
            writer.save(tx, DeliveryState.APPLIED)
            deleted += writer.tally.deleted
    return deleted
