"""What a cataloguer can do, by form or by JSON: decisions, undoing and re-merging, each with a preview."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock

from sqlalchemy import select

from mastermerge.catalogue.authorities import names_an_authority
from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions import previews
from mastermerge.catalogue.decisions.decide import (
    Decided,
    Decision,
    Proposal,
    keep_edit,
    list_decisions,
    make_decision,
    undo_decision,
)
from mastermerge.catalogue.decisions.previews import Preview as Preview
from mastermerge.catalogue.decisions.previews import latest_decision as latest_decision
from mastermerge.catalogue.decisions.previews import masters_of as masters_of
from mastermerge.catalogue.deliveries.suppressed import delete_suppressed, suppressed_records
from mastermerge.catalogue.lookup import find_master, members_of
from mastermerge.catalogue.remerge.differences import try_remerge
from mastermerge.catalogue.remerge.remerge import RemergeScope, request_remerge
from mastermerge.catalogue.review import sorting
from mastermerge.catalogue.review.sorting import Sorted, Sorting
from mastermerge.errors import Refused
from mastermerge.store.decisions import State
from mastermerge.store.schema.catalogue import decisions, queue
from mastermerge.store.transaction import Reading

# The most work that a web request may do. Larger jobs are for the commands and the workers.
MOST_WAITING = 5000
MOST_REMERGED = 20_000

# The server's threads share one catalogue, and only one of them may use its engine at a time.
engine_lock = Lock()


def preview_decision(catalogue: Catalogue, proposal: Proposal) -> Preview:
    with _previewing(catalogue):
        return previews.preview_decision(catalogue, proposal)


def preview_undo(catalogue: Catalogue, number: int, who: str) -> Preview:
    with _previewing(catalogue):
        return previews.preview_undo(catalogue, number, who)


def preview_remerge(catalogue: Catalogue, selection: RemergeScope, who: str) -> Preview:
    _refuse_long_remerge(catalogue, selection)
    names = selection.names
    with _previewing(catalogue):
        found = previews.preview_change(
            catalogue, names, lambda trial: names and request_remerge(trial, selection, who)
        )
        found.differences = try_remerge(catalogue, selection)
        for source, numbers in ({} if names else suppressed_records(catalogue, selection.source)).items():
            found.warnings.append(f"it also deletes the suppressed records of {source} ({len(numbers):,})")
    return found


def decide(catalogue: Catalogue, proposal: Proposal, seen: int | None = None) -> Decided:
    """With `seen`, it is refused if a later decision has dealt with the same records' masters."""
    with changing(catalogue):
        if seen is not None:
            with catalogue.database.read() as tx:
                _refuse_if_decided_since(tx, proposal.names, seen)
        return make_decision(catalogue, proposal)


def preview_sorting(catalogue: Catalogue, wanted: Sorting) -> Preview:
    with _previewing(catalogue):
        return sorting.preview_sorting(catalogue, wanted)


def sort(catalogue: Catalogue, wanted: Sorting, seen: int | None = None) -> Sorted:
    """A sorting is tried out before it is stored, so it waits for a large delivery as a preview does."""
    with _previewing(catalogue):
        if seen is not None:
            with catalogue.database.read() as tx:
                _refuse_if_decided_since(tx, wanted.names, seen)
        made = sorting.sort_masters(catalogue, wanted)
        catalogue.settle()
        return made


def undo(catalogue: Catalogue, number: int, who: str) -> Decision:
    with changing(catalogue):
        return undo_decision(catalogue, number, who)


def keep(catalogue: Catalogue, number: int, who: str) -> Decision:
    with changing(catalogue):
        return keep_edit(catalogue, number, who)


def remerge(catalogue: Catalogue, selection: RemergeScope, who: str) -> int:
    """Returns the number of records."""
    _refuse_long_remerge(catalogue, selection)
    with changing(catalogue):
        if not selection.names:
            delete_suppressed(catalogue, selection.source, who)
        return request_remerge(catalogue, selection, who)


def is_busy(catalogue: Catalogue) -> bool:
    """Whether so much work waits that the masters cannot follow a change at once."""
    with catalogue.database.read() as tx:
        return tx.first(select(queue.c.item).offset(MOST_WAITING).limit(1)) is not None


@contextmanager
def changing(catalogue: Catalogue) -> Iterator[None]:
    with engine_lock:
        busy = is_busy(catalogue)
        yield
        if not busy:
            catalogue.settle()


@contextmanager
def _previewing(catalogue: Catalogue) -> Iterator[None]:
    if is_busy(catalogue):
        raise Refused("A large delivery is still being matched, so there is no preview; try again when that is done.")
    with engine_lock:
        yield


def _refuse_if_decided_since(tx: Reading, names: Sequence[str], seen: int) -> None:
    titles = [name for name in names if not names_an_authority(tx, name)]
    members = [member.number for member in members_of(tx, {find_master(tx, name) for name in titles})]
    within = (
        tx.among(decisions.c.first, members),
        decisions.c.second.is_(None) | tx.among(decisions.c.second, members),
    )
    later = list_decisions(tx, decisions.c.id > seen, decisions.c.state == State.ACTIVE.value, *within)
    if later:
        told = " and ".join(map(str, later))
        raise Refused(f"These records were dealt with in the meantime, by {told}; that stands, and yours was not made.")


def _refuse_long_remerge(catalogue: Catalogue, selection: RemergeScope) -> None:
    with catalogue.database.read() as tx:
        if not selection.names and tx.state["last_record"] > MOST_REMERGED:
            raise Refused(
                f"In a catalogue of over {MOST_REMERGED:,} records, re-merging a source or everything takes too long "
                "for a web request; name some masters, or run 'mastermerge remerge'."
            )
