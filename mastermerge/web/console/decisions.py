"""The list of decisions, and the forms that make one, undo one, or re-merge. Each shows a preview first."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request
from pydantic import Field
from sqlalchemy import select
from starlette.responses import RedirectResponse, Response

from mastermerge.catalogue.authorities import names_an_authority
from mastermerge.catalogue.decisions.decide import Proposal, find_decision, list_decisions
from mastermerge.catalogue.decisions.kinds import rules_of
from mastermerge.catalogue.decisions.undo_notes import undo_notes
from mastermerge.catalogue.lookup import find_record
from mastermerge.catalogue.remerge.remerge import RemergeScope
from mastermerge.errors import NotFound, Refused, UsageError
from mastermerge.store.decisions import DecisionKind, State
from mastermerge.store.edits import IS_FLAGGED
from mastermerge.store.schema.catalogue import decisions
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import storable
from mastermerge.web.console import actions
from mastermerge.web.console.master import marc_lines
from mastermerge.web.console.pages import Signer, Typed, render, sign_in_url, url, visitor_of
from mastermerge.web.console.state import Console, TheConsole
from mastermerge.web.problems import status_of

router = APIRouter()

DecisionNumber = Annotated[int, Field(ge=0, lt=2**62)]

_PAGE = 50
_FLAGGED = "flagged"


@router.get("/decisions")
def decisions_page(
    request: Request, console: TheConsole, before: DecisionNumber = 0, who: str = "", state: str = ""
) -> Response:
    wanted = {decisions.c.who: who, decisions.c.state: "" if state == _FLAGGED else state}
    query = select(decisions.c.id).where(*(column == storable(value) for column, value in wanted.items() if value))
    query = query.where(IS_FLAGGED) if state == _FLAGGED else query
    query = (query.where(decisions.c.id < before) if before else query).order_by(decisions.c.id.desc())
    with console.catalogue.database.read() as tx:
        numbers = tx.column(query.limit(_PAGE + 1))
        listed = list_decisions(tx, tx.among(decisions.c.id, numbers[:_PAGE]))[::-1]
        people = sorted(tx.column(select(decisions.c.who).distinct()))
    older = listed[-1].id if len(numbers) > _PAGE else None
    chosen = {"who": who, "state": state, "before": before}
    choices = {"people": people, "states": [*State, _FLAGGED]}
    return render(request, "decisions", decisions=listed, older=older, rules_of=rules_of, **choices, **chosen)


@router.get("/decisions/new")
def decision_form(
    request: Request, console: TheConsole, kind: DecisionKind = DecisionKind.JOIN, first: str = "", second: str = ""
) -> Response:
    return _decision_form(request, console, _proposal(kind, first, second, visitor_of(request).name or ""))


@router.post("/decisions")
def decide(
    request: Request,
    console: TheConsole,
    who: Signer,
    kind: Annotated[DecisionKind, Form()],
    first: Typed,
    second: Typed = "",
    why: Typed = "",
    later: Annotated[bool, Form()] = False,
    seen: Annotated[DecisionNumber | None, Form()] = None,
) -> Response:
    proposal = _proposal(kind, first, second, who)._replace(why=why.strip(), later=later)
    try:
        decided = actions.decide(console.catalogue, proposal, seen)
    except (Refused, NotFound, UsageError) as error:
        return _decision_form(request, console, proposal, error)
    return RedirectResponse(f"/decisions/{decided.decision.id}", 303)


def _proposal(kind: DecisionKind, first: str, second: str, who: str) -> Proposal:
    return Proposal(kind, [first.strip(), second.strip()][: rules_of(kind).record_count], who)


def _decision_form(request: Request, console: Console, proposal: Proposal, error: Exception | None = None) -> Response:
    if proposal.kind is DecisionKind.EDIT:
        return RedirectResponse(url("/edit", id=proposal.names[0]), 303)
    values: dict[str, Any] = {"proposal": proposal, "kinds": list(DecisionKind), "names": []}

    def preview() -> actions.Preview | None:
        if error:
            raise error
        if not all(proposal.names):
            return None
        # Confirm by record name, because a master may prefer another record by the time of the confirmation.
        with console.catalogue.database.read() as tx:
            values["names"] = [find_record(tx, name, authority_too=True).name for name in proposal.names]
        return actions.preview_decision(console.catalogue, proposal)

    return previewing(request, f"decide/{proposal.kind}", preview, values)


@router.get("/decisions/{number}")
def decision_page(request: Request, console: TheConsole, number: int) -> Response:
    with console.catalogue.database.read() as tx:
        decision = find_decision(tx, number)
        masters = {name: actions.masters_of(tx, [name]) for name in decision.involved[:_PAGE]}
        persons = [name for name in decision.records if names_an_authority(tx, name)]
    notes = undo_notes(console.catalogue, number) if decision.state is State.UNDONE else []
    busy = actions.is_busy(console.catalogue)
    return render(request, "decision", decision=decision, masters=masters, persons=persons, notes=notes, busy=busy)


@router.get("/decisions/{number}/undo")
def undo_form(request: Request, console: TheConsole, number: int) -> Response:
    with console.catalogue.database.read() as tx:
        decision = find_decision(tx, number)
    who = visitor_of(request).name or ""
    return previewing(
        request, "undo", lambda: actions.preview_undo(console.catalogue, number, who), {"decision": decision}
    )


@router.post("/decisions/{number}/undo")
def undo(console: TheConsole, who: Signer, number: int) -> Response:
    actions.undo(console.catalogue, number, who)
    return RedirectResponse(f"/decisions/{number}", 303)


@router.get("/remerge")
def remerge_form(request: Request, console: TheConsole, ids: str = "", source: str = "", done: int = 0) -> Response:
    with console.catalogue.database.read() as tx:
        sources = sorted(source_names(tx).values(), key=str.casefold)

    def preview() -> actions.Preview | None:
        who = visitor_of(request).name or ""
        return actions.preview_remerge(console.catalogue, _selection(ids, source), who) if ids or source else None

    return previewing(request, "remerge", preview, {"ids": ids, "source": source, "sources": sources, "done": done})


@router.post("/remerge")
def remerge(console: TheConsole, who: Signer, ids: Typed = "", source: Typed = "") -> Response:
    return RedirectResponse(url("/remerge", done=actions.remerge(console.catalogue, _selection(ids, source), who)), 303)


def _selection(ids: str, source: str) -> RemergeScope:
    names = [line.strip() for line in ids.splitlines() if line.strip()]
    if bool(names) == bool(source):
        raise UsageError("Name some masters or choose a source, but not both.")
    return RemergeScope(names, source or None)


def previewing(
    request: Request, template: str, make: Callable[[], actions.Preview | None], values: dict[str, Any]
) -> Response:
    """A preview holds the write lock for a moment, so the visitor must be signed in."""
    if not visitor_of(request).name:
        return RedirectResponse(sign_in_url(request), 303)
    try:
        preview = make()
    except (Refused, NotFound, UsageError) as error:
        return render(request, template, status_of(error), preview=None, told=str(error), **values)
    return render(request, template, preview=preview, told="", marc_lines=marc_lines, **values)
