"""The masters that a decision or an undo would give. Nothing is changed."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from sqlalchemy import func, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Proposal, find_decision, make_decision, undo_decision
from mastermerge.catalogue.decisions.undo_notes import undo_notes
from mastermerge.catalogue.lookup import find_master, find_record, known_records
from mastermerge.catalogue.remerge.differences import Differences, preview
from mastermerge.catalogue.show import ShownMaster, show_master
from mastermerge.errors import NotFound
from mastermerge.marc.field_text import field_text
from mastermerge.marc.record import values
from mastermerge.store import queue
from mastermerge.store.authorities import titles_of_redirect
from mastermerge.store.names import master_id
from mastermerge.store.schema.catalogue import decisions
from mastermerge.store.transaction import Reading

_MOST_TITLES_TRIED = 20


@dataclass
class Preview:
    before: list[str]
    """The masters that the named records have now."""
    masters: list[ShownMaster]
    seen: int
    """The number of the latest decision. It shows later whether someone else has decided since."""
    warnings: list[str] = field(default_factory=list)
    differences: Differences | None = None
    notes: list[str] = field(default_factory=list)
    """Why an undo would not bring back the earlier clusters."""
    dropped: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    """These two are the fields that an edit, or its undo, would change."""
    linked_titles: int | None = None
    """If a person is redirected: how many records have a heading that changes. `masters` are those of the first few."""


def preview_decision(catalogue: Catalogue, proposal: Proposal) -> Preview:
    """A redirect that is put off is shown as it would be carried out."""
    warnings: list[str] = []

    def decide(trial: Catalogue) -> None:
        decided = make_decision(trial, proposal._replace(later=False))
        warnings.extend(decided.warnings if decided.is_new else [f"{decided.decision} says so already"])

    found = _preview_persons(catalogue, proposal.names, decide) or preview_change(catalogue, proposal.names, decide)
    found.warnings = warnings
    return _with_fields(catalogue, found) if proposal.changes else found


def preview_undo(catalogue: Catalogue, number: int, who: str) -> Preview:
    with catalogue.database.read() as tx:
        decision = find_decision(tx, number)
        names = _with_master(tx, decision.involved)
    notes: list[str] = []

    def undo(trial: Catalogue) -> None:
        undo_decision(trial, number, who)
        if names:
            trial.settle()
            notes.extend(undo_notes(trial, number))

    found = _preview_persons(catalogue, decision.records, undo) or preview_change(catalogue, names, undo)
    found.notes = notes
    return _with_fields(catalogue, found) if decision.changes else found


def _preview_persons(
    catalogue: Catalogue, names: Sequence[str], change: Callable[[Catalogue], object]
) -> Preview | None:
    """None unless an authority record is named. Other writers wait, so only a few of the linked titles are tried."""
    with catalogue.database.read() as tx:
        named = []
        for name in names:
            with suppress(NotFound):
                named.append(find_record(tx, name, deleted_too=True, authority_too=True))
        if not any(record.is_authority for record in named):
            return None
        titles = sorted(titles_of_redirect(tx, named[0].number, named[-1].number))
        tried = [record.name for record in known_records(tx, titles[:_MOST_TITLES_TRIED]).values() if record.master]

    def change_for_a_few(trial: Catalogue) -> None:
        change(trial)
        with trial.database.write() as tx:
            queue.dequeue(tx, queue.Stage.DESCRIBE, titles[_MOST_TITLES_TRIED:], tx.revision)

    found = preview_change(catalogue, tried, change_for_a_few)
    old, new = (
        dict.fromkeys(field_text(one) for shown in side for one in shown.record.fields if values(one[1], "01"))
        for side in ([show_master(catalogue, id) for id in found.before], found.masters)
    )
    found.dropped, found.added = [one for one in old if one not in new], [one for one in new if one not in old]
    found.linked_titles = len(titles)
    return found


def _with_fields(catalogue: Catalogue, found: Preview) -> Preview:
    for after in found.masters:
        old, new = (
            Counter(field_text(field) for field in shown.record.fields if field[0] != "005")
            for shown in (show_master(catalogue, after.id), after)
        )
        found.dropped += (old - new).elements()
        found.added += (new - old).elements()
    return found


def preview_change(catalogue: Catalogue, names: Sequence[str], change: Callable[[Catalogue], object]) -> Preview:
    with catalogue.database.read() as tx:
        before, seen = masters_of(tx, names), latest_decision(tx)
    return Preview(before, preview(catalogue, names, change), seen)


def latest_decision(tx: Reading) -> int:
    return int(tx.scalar(select(func.max(decisions.c.id))) or 0)


def masters_of(tx: Reading, names: Sequence[str]) -> list[str]:
    return [master_id(number) for number in dict.fromkeys(find_master(tx, name) for name in _with_master(tx, names))]


def _with_master(tx: Reading, names: Sequence[str]) -> list[str]:
    """The names that still have a master. A decision may name a record that has been deleted."""
    living = []
    for name in names:
        with suppress(NotFound):
            find_master(tx, name)
            living.append(name)
    return living
