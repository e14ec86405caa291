"""The way in for every delivery to a stored catalogue: check it, and then hold it or apply it.

The masters follow when the catalogue is settled.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.deleting import delete_absent
from mastermerge.catalogue.deliveries.load import Delivery, commit_batches, store_deliveries
from mastermerge.catalogue.deliveries.survey import Survey
from mastermerge.catalogue.deliveries.suspended import resume_decisions
from mastermerge.catalogue.deliveries.twins import rename_and_unite
from mastermerge.engine.intake.delivery import Intake
from mastermerge.engine.intake.entries import Sender
from mastermerge.engine.intake.tally import Tally
from mastermerge.store import deliveries as stored
from mastermerge.store import journal
from mastermerge.store.deliveries import DeliveryKind, DeliveryState, Findings
from mastermerge.store.schema.catalogue import records
from mastermerge.store.schema.deliveries import deliveries
from mastermerge.store.sources import source_number


class Terms(NamedTuple):
    """How a delivery is to be taken."""

    full: bool = False
    """The source's records that it lacks are deleted."""
    force: bool = False
    """It is never held, and a full one deletes however much it lacks."""
    encoding: str | None = None

    @property
    def kind(self) -> DeliveryKind:
        return DeliveryKind.FULL if self.full else DeliveryKind.UPDATE


PLAIN = Terms()


@dataclass
class Received:
    """What came of a delivery."""

    number: int
    source: str
    tally: Tally
    """What it changed. If it is held, what it would change."""
    findings: Findings = field(default_factory=Findings)
    is_new_source: bool = False

    @property
    def held(self) -> bool:
        return self.findings.held_because is not None

    @property
    def changes(self) -> Tally:
        """What it has really changed."""
        return Tally(read=self.tally.read) if self.held else self.tally

    @property
    def overwrite_warning(self) -> str | None:
        """A few overwritten records are not held, but they may still be a mistake."""
        if not (overwritten := self.changes.overwritten):
            return None
        return (
            f"Delivery {self.number} has put {self.tally.overwriters} in the place of {overwritten:,} of "
            f"{self.source}'s records. 'mastermerge deliveries show {self.number}' lists them, and 'undo' takes the "
            "delivery back."
        )

    @property
    def problem(self) -> str | None:
        """Why it was held, or why a full one deleted nothing."""
        if not self.held:
            return self.findings.refusal
        return (
            f"Delivery {self.number} from {self.source} is held and has changed nothing, because "
            f"{self.findings.held_because}; see 'mastermerge deliveries show {self.number}', "
            "and then accept or discard it."
        )


def receive_all(catalogue: Catalogue, arriving: Sequence[Delivery], terms: Terms = PLAIN) -> Iterator[Received]:
    """Each is from another source. If one breaks off, its records so far are taken, and then its error is raised."""
    senders = {one.source: sender_of(catalogue, one.source, terms.encoding) for one in arriving}
    for needs_checking, group in groupby(arriving, key=lambda one: senders[one.source].has_records):
        if needs_checking:
            for delivery in group:
                yield from _check_and_take(catalogue, senders[delivery.source], delivery, terms)
        else:
            # A source without records has nothing to lose, so a first load goes straight into the store.
            for intake in store_deliveries(catalogue, group, kind=terms.kind, encoding=terms.encoding):
                yield finish(catalogue, intake, full=terms.full, force=terms.force)


def sender_of(catalogue: Catalogue, source: str, encoding: str | None = None) -> Sender:
    """Its `has_records` counts only live records. A source that the store lacks has the number 0."""
    with catalogue.database.read() as tx:
        number = source_number(tx, source) or 0
        live = select(records.c.id).where(records.c.source == number, records.c.digest.is_not(None))
        return Sender(source, number, encoding, has_records=tx.first(live.limit(1)) is not None)


def _check_and_take(catalogue: Catalogue, sender: Sender, delivery: Delivery, terms: Terms) -> Iterator[Received]:
    with Survey(catalogue, sender, full=terms.full) as survey:
        survey.read(delivery.pieces, force=terms.force)
        findings = Findings() if terms.force else survey.findings()
        kind = terms._replace(full=survey.full).kind
        with catalogue.database.write() as tx:
            number = stored.add_delivery(
                tx, sender.number, kind, DeliveryState.ARRIVING, delivery.origin, terms.encoding
            )
        if findings.held_because:
            for batch in survey.batches():
                packed = stored.pack_pieces(batch.pieces)
                with catalogue.database.write() as tx:
                    stored.keep_batch(tx, number, packed)
            yield hold(catalogue, number, survey, findings)
        else:
            yield apply(catalogue, number, survey, force=terms.force)
        if survey.broke_off:
            raise survey.broke_off


def hold(catalogue: Catalogue, number: int, survey: Survey, findings: Findings) -> Received:
    """The delivery's pieces must be in the store already."""
    survey.count_as_accepted()
    with catalogue.database.write() as tx:
        tx.change(deliveries, id=number, state=DeliveryState.HELD.value, counts=json.dumps(survey.tally.counts()))
        stored.note_findings(tx, number, findings)
    return Received(number, survey.sender.name, survey.tally, findings)


def apply(catalogue: Catalogue, number: int, survey: Survey, *, force: bool) -> Received:
    """Store the records of a delivery that has been surveyed."""
    with catalogue.database.write() as tx:
        with_newer_twins = [record for record, twin in survey.twins.items() if twin in survey.protected]
        intake = Intake(catalogue.context, tx, number, protected={*survey.protected, *with_newer_twins})
        rename_and_unite(catalogue, tx, intake.writer, survey.new_ids, survey.twins)
        intake.renumbered = set(survey.new_ids.values())
        intake.writer.save(tx)
    catalogue.progress.begin("Storing", survey.tally.read)
    commit_batches(intake, survey.batches(), catalogue.progress.advance)
    return finish(catalogue, intake, full=survey.full, force=force)


def finish(catalogue: Catalogue, intake: Intake, *, full: bool, force: bool) -> Received:
    """All the delivery's records are stored. Do what is left."""
    number, findings = intake.writer.number, Findings()
    if full:
        findings.refusal = delete_absent(catalogue, intake, force=force)
    intake.tally.resumed += resume_decisions(catalogue, intake.sender.number, intake.writer.cause)
    with catalogue.database.write() as tx:
        intake.writer.save(tx, DeliveryState.APPLIED)
        stored.drop_kept_pieces(tx, number)
        if findings.refusal:
            stored.note_findings(tx, number, findings)
    drop_expired_journals(catalogue)
    return Received(number, intake.sender.name, intake.tally, findings, intake.is_new_source)


def drop_expired_journals(catalogue: Catalogue) -> None:
    """Free the space of what is too old to be undone."""
    database = catalogue.database
    if database.scratch:
        return
    with database.read() as tx:
        days = catalogue.config.settings.deliveries.undo_days
        expired = journal.expired_deliveries(tx, database.clock(tx.connection), days)
    for number in expired:
        with database.write() as tx:
            journal.drop_journal(tx, number)
