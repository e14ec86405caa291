"""The commands for cataloguers' decisions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from mastermerge.cli.app import app, configuration, opened, person
from mastermerge.cli.files import check_outputs
from mastermerge.cli.options import (
    ConfigFile,
    Db,
    Json,
    RecordName,
    Who,
)
from mastermerge.cli.printing import counted, listed, note, say, say_json, say_table
from mastermerge.errors import UsageError

if TYPE_CHECKING:
    from mastermerge.catalogue.decisions.decide import Decision, Proposal
    from mastermerge.catalogue.decisions.previews import Preview

Why = Annotated[str, typer.Option("--why", "--reason", metavar="TEXT", help="The reason, kept with the decision.")]


DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would come of it, and change nothing.")]


def decide(proposal: "Proposal", dry_run: bool, db: str | None, config: str | None) -> None:
    from mastermerge.catalogue.authorities import names_an_authority, show_authority
    from mastermerge.catalogue.decisions.decide import make_decision
    from mastermerge.catalogue.decisions.previews import masters_of, preview_decision
    from mastermerge.store.decisions import State

    with opened(db, configuration(config)) as catalogue:
        catalogue.settle()
        if dry_run:
            _say_preview(preview_decision(catalogue, proposal))
            return
        foreseen = preview_decision(catalogue, proposal) if proposal.changes else None
        decided = make_decision(catalogue, proposal)
        catalogue.settle()
        decision = decided.decision
        _warn(decided.warnings)
        say(f"Decision {decision.id}{'' if decided.is_new else ' says so already'}: {decision.summary}")
        if decision.state is State.PENDING:
            say("It is carried out in the next daily run.")
            return
        if foreseen:
            _say_fields(foreseen)
        with catalogue.database.read() as tx:
            is_of_persons = names_an_authority(tx, decision.records[-1])
        if is_of_persons:
            kept = show_authority(catalogue, decision.records[-1])
            say(f"{kept.name}, {kept.heading}, has {counted(kept.master_count, 'linked master')}.")
            return
        with catalogue.database.read() as tx:
            for name in dict.fromkeys(decision.records):
                say(f"{name} is in the master {listed(masters_of(tx, [name]))}.")
            if decision.kind == "detach":
                say(f"The others are in the master {listed(masters_of(tx, decision.members))}.")


def _proposal(kind: str, names: Sequence[str], who: str | None, why: str, later: bool = False) -> "Proposal":
    from mastermerge.catalogue.decisions.decide import Proposal
    from mastermerge.store.decisions import DecisionKind

    return Proposal(DecisionKind(kind), names, person(who), why, later)


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        note(f"Take care: {warning}.")


def _say_fields(preview: "Preview") -> None:
    for sign, texts in (("-", preview.dropped), ("+", preview.added)):
        for text in texts:
            say(f"{sign} {text}")


def _say_preview(preview: "Preview") -> None:
    from mastermerge.marc.brief import brief

    _warn(preview.warnings)
    if preview.linked_titles is not None:
        say(f"A heading changes in {counted(preview.linked_titles, 'record')}.")
    if preview.masters or preview.linked_titles is None:
        say(f"Now: {listed(preview.before) or 'no master'}. Afterwards: {counted(len(preview.masters), 'master')}.")
    for master in preview.masters:
        say(f"{master.id}  {brief(master.record)}")
        for member in master.members:
            say(f"  {'*' if member.preferred else ' '} {member.name}")
    _say_fields(preview)
    for told in preview.notes:
        say(told)
    say("Nothing has been changed.")


@app.command()
def join(
    first: RecordName,
    second: RecordName,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Put two records, with their clusters, under one master. It warns of all that the rules have against it."""
    decide(_proposal("join", [first, second], who, why), dry_run, db, config)


@app.command()
def split(
    first: RecordName,
    second: RecordName,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Keep two records apart."""
    decide(_proposal("split", [first, second], who, why), dry_run, db, config)


@app.command()
def detach(
    record: RecordName,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Take a record out of its cluster. The others stay together, and keep the id."""
    decide(_proposal("detach", [record], who, why), dry_run, db, config)


@app.command()
def prefer(
    record: RecordName,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Make a record the preferred member of its cluster."""
    decide(_proposal("prefer", [record], who, why), dry_run, db, config)


@app.command()
def exclude(
    record: RecordName,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Keep a record out of every cluster, under a master of its own."""
    decide(_proposal("exclude", [record], who, why), dry_run, db, config)


@app.command()
def redirect(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="The record, master or person that goes.")],
    target: Annotated[str, typer.Argument(metavar="TARGET", help="The record, master or person that stays.")],
    later: Annotated[bool, typer.Option("--later", help="Leave it for the next daily run.")] = False,
    who: Who = None,
    why: Why = "",
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Merge one record into another, which is preferred and keeps its id. Guards refuse an unlike pair.

    Of two authority records, the first must be an undifferentiated name. Its linked headings take the second's form.
    """
    decide(_proposal("redirect", [source, target], who, why, later), dry_run, db, config)


@app.command()
def decisions(
    export: Annotated[
        str | None, typer.Option("--export", "-o", metavar="TABLE", help="Write them to a .tsv or .csv file.")
    ] = None,
    table: Annotated[
        str | None, typer.Option("--import", metavar="TABLE", help="Take over those in a table: kind, first, second.")
    ] = None,
    refused: Annotated[bool, typer.Option("--refused", help="List the refused redirects instead.")] = False,
    suspended: Annotated[bool, typer.Option("--suspended", help="List only the suspended ones, and why.")] = False,
    flagged: Annotated[
        bool, typer.Option("--flagged", help="List only the edits whose fields the members have changed since.")
    ] = False,
    keep: Annotated[
        int | None, typer.Option("--keep", metavar="N", help="Say that the flagged edit N is still right.")
    ] = None,
    who: Who = None,
    json: Json = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """List, export or import the decisions."""
    from mastermerge.catalogue.decisions.decide import keep_edit, list_decisions, list_refusals
    from mastermerge.catalogue.decisions.tables import import_decisions, write_decisions, write_refusals
    from mastermerge.writing.output import open_output

    if export and export.lower().endswith((".xlsx", ".xls", ".ods")):
        raise UsageError(f"{export} would not be a workbook; end the name in .csv or .tsv, which spreadsheets open.")
    with opened(db, configuration(config)) as catalogue:
        check_outputs([export], filter(None, [table, str(catalogue.database.path or "")]))
        if keep is not None:
            kept = keep_edit(catalogue, keep, person(who))
            catalogue.settle()
            note(f"Kept, and no longer flagged: {kept}.")
        if table:
            decided = import_decisions(catalogue, table, person(who))
            catalogue.settle()
            _warn([f"in decision {one.decision.id}, {warning}" for one in decided for warning in one.warnings])
            new = sum(one.is_new for one in decided)
            note(f"{counted(new, 'decision')} imported, {len(decided) - new:,} in force already.")
        with catalogue.database.read() as tx:
            made, refusals = list_decisions(tx), list_refusals(tx)
    if suspended or flagged:
        made = [one for one in made if (suspended and one.suspended_because) or (flagged and one.flag)]
    if export:
        delimiter = "," if export.lower().endswith(".csv") else "\t"
        with open_output(export) as output:
            if refused:
                write_refusals(refusals, output, delimiter)
            else:
                write_decisions(made, output, delimiter)
        note(f"{counted(len(refusals), 'refusal') if refused else counted(len(made), 'decision')} written.")
    elif json:
        say_json(refusals if refused else made)
    elif refused:
        say_table(["When", "Source", "Target", "Who", "Cause"], [list(vars(one).values()) for one in refusals])
    elif not table and keep is None:
        say_table(
            ["No.", "Decision", "Who", "When", "Why", "State"],
            [(one.id, one.summary, one.who, one.when, one.why, _state(one)) for one in made],
        )


def _state(decision: "Decision") -> str:
    if decision.flag:
        return f"{decision.state}, flagged: {decision.flag}"
    return f"{decision.state}: {decision.suspended_because}" if decision.suspended_because else decision.state


@app.command()
def undo(
    number: Annotated[int, typer.Argument(metavar="N", help="The decision's number.")],
    who: Who = None,
    dry_run: DryRun = False,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Reverse a decision. If the earlier clusters do not come back, it says why."""
    from mastermerge.catalogue.decisions.decide import undo_decision
    from mastermerge.catalogue.decisions.previews import preview_undo
    from mastermerge.catalogue.decisions.undo_notes import undo_notes

    with opened(db, configuration(config)) as catalogue:
        if dry_run:
            catalogue.settle()
            _say_preview(preview_undo(catalogue, number, person(who)))
            return
        decision = undo_decision(catalogue, number, person(who))
        catalogue.settle()
        say(f"Undone: {decision}.")
        if decision.made_with:
            say(f"It was part of a sorting, so these are undone too: {', '.join(map(str, decision.made_with))}.")
        for told in undo_notes(catalogue, number):
            say(told)
