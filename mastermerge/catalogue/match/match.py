"""The masters that deliveries' records would join or resemble. Nothing is stored."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.load import Delivery
from mastermerge.catalogue.deliveries.receive import sender_of
from mastermerge.catalogue.match.answers import Matches
from mastermerge.catalogue.match.reasons import TrialReader
from mastermerge.catalogue.match.trial import MATCHING_STAGES, TrialLoad, TrialSurvey
from mastermerge.store import queue
from mastermerge.store.database import Database
from mastermerge.store.transaction import Reading


def match_records(
    catalogue: Catalogue,
    deliveries: Sequence[Delivery],
    bench: Database,
    *,
    encoding: str | None = None,
    private: bool = False,
) -> Matches:
    """As if they were all loaded together. Without `private`, no reason quotes a private field."""
    with ExitStack() as stack:
        surveys = []
        for delivery in deliveries:
            sender = sender_of(catalogue, delivery.source, encoding)
            survey = stack.enter_context(TrialSurvey(catalogue, sender, full=False))
            survey.read(delivery.pieces)
            if survey.broke_off:
                raise survey.broke_off
            surveys.append(survey)
        warnings = list(_doubts_about(surveys))
        store = stack.enter_context(catalogue.database.read())
        trial = TrialLoad(catalogue, store, stack.enter_context(bench.rehearse()))
        catalogue.progress.begin("Matching", None)
        for survey in surveys:
            trial.take_in(survey)
        trial.settle()
        reader = TrialReader(trial, private=private)
        return Matches([one for survey in surveys for one in reader.answers(survey)], [*warnings, *_unsettled(store)])


def _doubts_about(surveys: Sequence[TrialSurvey]) -> Iterator[str]:
    if any(survey.tally.authorities for survey in surveys):
        yield "The authority records in these files were left out; load them first if the titles depend on them."
    for survey in surveys:
        if because := survey.findings().held_because:
            yield (
                f"A load of {survey.sender.name} would be held, because {because}. "
                "The answers say what would happen if it were accepted."
            )


def _unsettled(store: Reading) -> Iterator[str]:
    if any(queue.waiting(store, stage, 1) for stage in MATCHING_STAGES):
        yield "Other records still wait to be matched, so some masters may yet change."
