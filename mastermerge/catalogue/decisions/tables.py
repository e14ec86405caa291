"""Exporting and importing decisions as a table."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple
from urllib.parse import quote, unquote

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decided, Decision, Proposal, Refusal, record_decision
from mastermerge.catalogue.decisions.kinds import rules_of
from mastermerge.catalogue.lookup import KnownRecord, find_record
from mastermerge.catalogue.times import day_comes_first, parse_time
from mastermerge.errors import InputError, NotFound, Refused, UsageError
from mastermerge.masters.edits.changes import FieldChanges, lines_of, read_changes
from mastermerge.reading.tables import TableColumn, read_table
from mastermerge.reading.tables.cells import as_number, id_text
from mastermerge.store.decisions import DecisionKind, State, rulings_on
from mastermerge.store.transaction import Reading
from mastermerge.writing.tables import table_row

_HEADER = ("id", "kind", "first", "second", "who", "when", "why", "state", "members", "take", "drop", "add", "flag")
_COLUMNS = [
    TableColumn("kind", ("decision", "action"), holds_ids=False),
    TableColumn("first", ("first_record", "record_a", "record_1", "record")),
    TableColumn("second", ("second_record", "record_b", "record_2", "other_record"), required=False),
    TableColumn("who", ("by", "cataloguer", "cataloger"), required=False, holds_ids=False),
    TableColumn("when", ("date", "time"), required=False, holds_ids=False),
    TableColumn("why", ("reason",), required=False, holds_ids=False),
    TableColumn("state", required=False, holds_ids=False),
    *(TableColumn(name, required=False, holds_ids=False) for name in ("members", "take", "drop", "add")),
]


class _Wanted(NamedTuple):
    line: int
    proposal: Proposal
    records: list[KnownRecord]
    unknown_members: list[str]


def write_decisions(decisions: list[Decision], output: BinaryIO, delimiter: str = "\t") -> None:
    output.write(table_row(_HEADER, delimiter).encode())
    for one in decisions:
        first, second = [*one.records, ""][:2]
        row = (one.id, one.kind, first, second, one.who, one.when, one.why, one.state, _members_cell(one.members))
        changes = one.changes or FieldChanges()
        edit = ("\n".join(texts) for texts in (changes.take, changes.drop, changes.add))
        output.write(table_row((*row, *edit, one.flag), delimiter).encode())


def _members_cell(names: Sequence[str]) -> str:
    """Blanks divide the names, so a blank inside a name is written as in a URL."""
    return " ".join(re.sub(r"[\s%]", lambda found: quote(found[0]), name) for name in names)


def _look_up(tx: Reading, line: int, proposal: Proposal, members_cell: str) -> _Wanted:
    """A member may have been deleted since the decision, so that this store never had it."""
    names = [unquote(name) for name in members_cell.split()]
    if names and not rules_of(proposal.kind).keeps_members:
        raise UsageError(f"A decision to {proposal.kind} has no members; empty that cell.")
    members, unknown = [], {}
    for name in names:
        try:
            members.append(find_record(tx, name, deleted_too=True, master_too=False))
        except NotFound as error:
            unknown[name] = error
    if unknown and not members:
        raise unknown[names[0]]
    named = list(proposal.names)
    if proposal.changes and named and named[0] in unknown:
        named[0] = members[0].name
    records = [find_record(tx, name, deleted_too=True, authority_too=True) for name in named]
    return _Wanted(line, proposal._replace(members=list(dict.fromkeys(members))), records, list(unknown))


def write_refusals(refusals: list[Refusal], output: BinaryIO, delimiter: str = "\t") -> None:
    output.write(table_row(("when", "source", "target", "who", "cause"), delimiter).encode())
    for one in refusals:
        output.write(table_row((one.when, one.source, one.target, one.who, one.cause), delimiter).encode())


def import_decisions(catalogue: Catalogue, path: str, who: str) -> list[Decided]:
    """Import all rows, or none if one is faulty. A decision that is in force already is skipped."""
    rows = list(read_table(path, _COLUMNS))
    day_first = day_comes_first(row.cells.get("when", "") for row in rows)
    decided, faults = [], dict[int, str]()

    @contextmanager
    def noting_fault(line: int) -> Iterator[None]:
        try:
            yield
        except (UsageError, NotFound, Refused) as error:
            faults[line] = f"{path}, line {line}: {error}"

    with catalogue.database.write() as tx:
        wanted = []
        for line, row in rows:
            with noting_fault(line):
                if proposal := _proposal(row, who, day_first):
                    wanted.append(_look_up(tx, line, proposal, row.get("members", "")))
        same_table, above = _in_force_already(tx, wanted), set[int]()
        for one in wanted:
            with noting_fault(one.line):
                decided.append(record_decision(tx, catalogue.rules, one.proposal, one.records, same_table, above))
                decided[-1].warnings += [
                    f"the member {name} is unknown, and is left out" for name in one.unknown_members
                ]
                same_table.add(decided[-1].decision.id)
                above.add(decided[-1].decision.id)
        if faults:
            listed = [faults[line] for line in sorted(faults)]
            raise InputError("\n  ".join(["No decision was imported, because of these rows:", *listed]))
        if new := sum(one.is_new for one in decided):
            tx.cause(f"import of {new} decisions by {who}")
    return decided


def _in_force_already(tx: Reading, wanted: list[_Wanted]) -> set[int]:
    named = {(one.proposal.kind, tuple(record.number for record in one.records)) for one in wanted}
    rulings = rulings_on(tx, {number for _, numbers in named for number in numbers})
    return {ruling.id for ruling in rulings if (ruling.kind, ruling.records) in named}


def _with_zeros(cell: str) -> str:
    """A spreadsheet takes the tag 020 for a number."""
    number = as_number(id_text(cell))
    return number.zfill(3) if number.isdecimal() else cell


def _proposal(row: dict[str, str], who: str, day_first: bool | None) -> Proposal | None:
    kind, state = row["kind"].lower(), row.get("state", "").lower() or State.ACTIVE
    for column, value, choices in (("kind", kind, list(DecisionKind)), ("state", state, list(State))):
        if value not in choices:
            raise UsageError(f"There is no {column} {value!r}; the choices are {', '.join(choices)}.")
    if state in (State.UNDONE, State.REFUSED, State.SUSPENDED):
        return None
    names = [name for name in (row["first"], row.get("second")) if name]
    at = parse_time(row["when"], day_first) if row.get("when") else None
    changes = read_changes(**{name: lines_of(_with_zeros(row.get(name, ""))) for name in ("add", "drop", "take")})
    who, why = row.get("who") or who, row.get("why", "")
    return Proposal(DecisionKind(kind), names, who, why, state == State.PENDING, at, changes=changes)
