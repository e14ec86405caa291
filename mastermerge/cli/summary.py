"""The lines that close a long command."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import typer

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.wording import records_in_words
from mastermerge.catalogue.status import set_aside, totals
from mastermerge.catalogue.unused_tables import table_warnings
from mastermerge.cli.printing import counted, note
from mastermerge.engine.intake.tally import Tally
from mastermerge.errors import Refused
from mastermerge.store.sources import source_names

if TYPE_CHECKING:
    from mastermerge.catalogue.deliveries.receive import Received

SOME_REJECTED = 3


def bring_up_to_date(catalogue: Catalogue, queued: bool = False) -> None:
    if not queued:
        catalogue.settle()
        return
    from mastermerge.service.broker import wake_workers

    if not wake_workers(catalogue.config):
        note("Note: the workers could not be woken. The work is stored, and they take it up when they next look.")


def warn_of_source_names(catalogue: Catalogue, names: Iterable[str]) -> None:
    """Call this before the sources are stored."""
    from mastermerge.catalogue.deliveries.source_names import name_warnings

    with catalogue.database.read() as tx:
        stored = list(source_names(tx).values())
    for warning in name_warnings(names, catalogue.config.settings.sources, stored):
        note(f"Warning: {warning}")


def close_deliveries(
    catalogue: Catalogue, received: Sequence["Received"], queued: bool, failures: Sequence[str] = ()
) -> None:
    """Bring the masters up to date, say what the deliveries changed, and end with the exit code that fits."""
    bring_up_to_date(catalogue, queued)
    tally = Tally()
    applied = [one for one in received if not one.held]
    for one in applied:
        new = ", a new source" if one.is_new_source else ""
        note(f"Delivery {one.number} from {one.source}{new}: {records_in_words(one.tally.counts())}.")
        tally.add(one.tally)
    if applied:
        tell_delivery(tally, stored=True)
    for warning in filter(None, (one.overwrite_warning for one in applied)):
        note(f"Warning: {warning}")
    tell_decisions(tally)
    if tally.rejected:
        note("The rejected records are kept in the store; 'mastermerge rejects' lists them.")
    if not queued:
        tell_totals(catalogue)
    if problems := [*failures, *filter(None, (one.problem for one in received))]:
        raise Refused("\n".join(problems))
    stop_if_any_set_aside(catalogue)
    if tally.rejected:
        raise typer.Exit(SOME_REJECTED)


def tell_decisions(tally: Tally) -> None:
    if tally.suspended:
        note(f"{counted(tally.suspended, 'decision')} suspended; 'mastermerge decisions --suspended' says why.")
    if tally.resumed:
        note(f"{counted(tally.resumed, 'suspended decision')} in force again.")


def tell_delivery(tally: Tally, *, stored: bool) -> None:
    for example in tally.reject_examples:
        note(f"Rejected: {example}")
    _tell_tracebacks(tally.tracebacks)
    for example in tally.repeat_examples:
        note(f"Repeated id: {example}")
    tell_kinds("Repaired", tally.repairs)
    if tally.repeated_ids:
        fate = "the later record was kept" if stored else "both records were kept"
        note(f"{counted(tally.repeated_ids, 'id')} came twice in one delivery; {fate}.")
    if tally.shared_ids:
        items = counted(tally.shared_ids, "OAI item")
        note(f"{items} had the id of another record; both were kept. Set the source's system or id_field.")
    if tally.suppressed:
        note(f"Left out: {counted(tally.suppressed, 'record')} that the library has suppressed.")
    if tally.authorities:
        note(f"Taken for the linked headings, and not for masters: {counted(tally.authorities, 'authority record')}.")
    if tally.idle_deletions:
        marked = counted(tally.idle_deletions, "record")
        note(
            f"Passed over: {marked} marked as deleted (by Leader/05 d, a tombstone or a list), with nothing to delete."
        )
    parts = {"new": tally.new, "changed": tally.changed, "unchanged": tally.unchanged} if stored else {}
    parts |= {name: number for name, number in (("deleted", tally.deleted), ("holdings", tally.holdings)) if number}
    details = "".join(f", {number:,} {name}" for name, number in parts.items())
    note(f"{counted(tally.read, 'record')} read, {tally.rejected:,} rejected{details}.")


def tell_kinds(heading: str, kinds: Mapping[str, int]) -> None:
    for kind, number in sorted(kinds.items()):
        note(f"{heading}: {kind} ({number:,})")


def tell_totals(catalogue: Catalogue) -> None:
    with catalogue.database.read() as tx:
        found = totals(tx)
        for warning in table_warnings(tx, catalogue.rules):
            note(f"Warning: {warning}")
    duplicates, pairs = counted(found.duplicates, "duplicate"), counted(found.to_review, "pair")
    note(f"{counted(found.masters, 'master')}, {duplicates} found, {pairs} to review.")


def stop_if_any_set_aside(catalogue: Catalogue, code: int = SOME_REJECTED) -> None:
    with catalogue.database.read() as tx:
        failing = set_aside(tx)
    for one in failing[:10]:
        note(f"Set aside: {one.name} keeps failing in the stage '{one.stage}' ({one.error}).")
    _tell_tracebacks([one.traceback for one in failing[:10] if one.traceback])
    if failing:
        raise typer.Exit(code)


def _tell_tracebacks(tracebacks: Sequence[str]) -> None:
    if "--debug" in sys.argv:
        for traceback in tracebacks:
            note(traceback)
    elif tracebacks:
        note("Note: a record made a step of mastermerge fail. --debug shows the traceback; please report it.")
