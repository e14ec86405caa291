"""Saying what deliveries would change, without changing anything."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decision
from mastermerge.catalogue.deliveries.listing import ChangedRecord, show_delivery
from mastermerge.catalogue.deliveries.load import Delivery
from mastermerge.catalogue.deliveries.receive import Terms, apply, sender_of
from mastermerge.catalogue.deliveries.survey import Survey
from mastermerge.catalogue.deliveries.wording import MasterChanges
from mastermerge.store import queue
from mastermerge.store.authorities import authorities_changed
from mastermerge.store.deliveries import DeliveryState, Overwrite, add_delivery
from mastermerge.store.sources import ensure_source

MOST_REHEARSED = 5000
"""Up to so many records are really matched, in a transaction that is taken back. Other writers wait meanwhile."""


@dataclass
class Forecast:
    source: str
    is_new_source: bool
    counts: dict[str, int]
    reject_examples: list[str]
    held_because: str | None
    overwrites: list[Overwrite]
    refusal: str | None
    masters: MasterChanges | None = None
    """This and the rest are known only for a small delivery that would not be held."""
    records: list[ChangedRecord] = field(default_factory=list)
    more_records: bool = False
    suspended: list[Decision] = field(default_factory=list)


def dry_run(catalogue: Catalogue, deliveries: Sequence[Delivery], terms: Terms, examples: int = 10) -> list[Forecast]:
    forecasts, to_rehearse = [], []
    with ExitStack() as surveys:
        for delivery in deliveries:
            sender = sender_of(catalogue, delivery.source, terms.encoding)
            survey = surveys.enter_context(Survey(catalogue, sender, full=terms.full))
            survey.read(delivery.pieces, force=terms.force)
            if survey.broke_off:
                raise survey.broke_off
            findings = survey.findings()
            held_because = None if terms.force else findings.held_because
            if held_because:
                survey.count_as_accepted()
            forecast = Forecast(
                source=sender.name,
                is_new_source=not sender.number,
                counts=survey.tally.counts(),
                reject_examples=survey.tally.reject_examples,
                held_because=held_because,
                overwrites=findings.overwrites if held_because else [],
                refusal=survey.refusal,
            )
            forecasts.append(forecast)
            to_rehearse += [] if held_because else [(forecast, survey)]
        with catalogue.database.read() as tx:
            size = sum(queue.count(tx, stage) for stage in queue.Stage)
            if not authorities_changed(tx) and any(survey.tally.authorities for _, survey in to_rehearse):
                size += tx.state["last_record"]  # Every title would be searched for its links.
        size += sum(survey.tally.read + survey.tally.deleted for _, survey in to_rehearse)
        if to_rehearse and size <= MOST_REHEARSED:
            with catalogue.rehearsal() as trial:
                for forecast, survey in to_rehearse:
                    _rehearse(trial, forecast, survey, terms, examples)
    return forecasts


def _rehearse(trial: Catalogue, forecast: Forecast, survey: Survey, terms: Terms, examples: int) -> None:
    with trial.database.write() as tx:
        source = ensure_source(tx, forecast.source, trial.context.fingerprint(forecast.source))
        number = add_delivery(tx, source, terms.kind, DeliveryState.ARRIVING, "dry run", terms.encoding)
    apply(trial, number, survey, force=terms.force)
    with trial.database.read() as tx:
        # One authority record may have any number of titles.
        is_small = queue.count(tx, queue.Stage.DESCRIBE) <= MOST_REHEARSED
    if is_small:
        trial.settle()
    shown = show_delivery(trial, number, examples)
    forecast.counts, forecast.refusal = shown.counts, shown.refusal
    forecast.masters = shown.masters if is_small else None
    forecast.records, forecast.more_records, forecast.suspended = shown.records, shown.more_records, shown.suspended
