"""Making, listing and undoing decisions. The masters follow when the catalogue is settled."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.kinds import rules_of
from mastermerge.catalogue.lookup import KnownRecord, find_record, known_records
from mastermerge.engine.stages.master_edits import changes_text, stored_changes
from mastermerge.errors import NotFound, Refused, UsageError
from mastermerge.masters.edits.changes import FieldChanges
from mastermerge.rules import Rules
from mastermerge.store import queue
from mastermerge.store.authorities import follow_decision
from mastermerge.store.decisions import (
    ClusterEffect,
    DecisionKind,
    DecisionMemberRow,
    State,
    members_by_decision,
    rulings_on,
    rulings_where,
)
from mastermerge.store.earlier_clusters import keep_earlier_clusters
from mastermerge.store.edits import EditRow, edit_rows
from mastermerge.store.names import time_text
from mastermerge.store.schema.catalogue import decisions, refusals
from mastermerge.store.schema.decisions import decision_members, edits
from mastermerge.store.schema.deliveries import suspensions
from mastermerge.store.sortings import sortings_of
from mastermerge.store.suspensions import suspension_reasons
from mastermerge.store.transaction import Reading, Writing, storable


class Proposal(NamedTuple):
    kind: DecisionKind
    names: Sequence[str]
    """Record names or master ids. A redirect names its source, then its target."""
    who: str
    why: str = ""
    later: bool = False
    """Leave it for the daily run, if its kind can wait."""
    at: int | None = None
    """When it was decided, if not now."""
    members: Sequence[KnownRecord] = ()
    """The members that it was made on, if not the present ones."""
    changes: FieldChanges | None = None
    """Of an edit."""


@dataclass
class Decision:
    id: int
    kind: DecisionKind
    records: list[str]
    who: str
    when: str
    why: str
    state: State
    undone_by: str | None
    undone_when: str | None
    suspended_because: str | None = None
    changes: FieldChanges | None = None
    flag: str | None = None
    """Of an edit in force: how that which it corrected has changed."""
    members: list[str] = field(default_factory=list)
    """Of a detach, the records that it was taken from. Of an edit, the members that the master had."""
    made_with: list[int] = field(default_factory=list)
    """The other decisions that sorted the same tangle. All are undone together."""
    sorted_records: list[str] = field(default_factory=list)
    """The records that they name."""

    @property
    def involved(self) -> list[str]:
        return list(dict.fromkeys([*self.records, *self.members, *self.sorted_records]))

    @property
    def summary(self) -> str:
        if self.changes:
            return f"{self.kind} {self.records[0]}: {'; '.join(self.changes.in_words(self.records[-1]))}"
        return " ".join([self.kind, *self.records])

    def __str__(self) -> str:
        return f"decision {self.id} ({self.kind} {' '.join(self.records)}, by {self.who})"


@dataclass
class Decided:
    decision: Decision
    is_new: bool
    """False if the same had been decided before."""
    warnings: list[str] = field(default_factory=list)


@dataclass
class Refusal:
    when: str
    source: str
    target: str
    who: str
    cause: str


def make_decision(catalogue: Catalogue, proposal: Proposal) -> Decided:
    """Store a decision, or raise Refused. A refused redirect is logged."""
    with catalogue.database.write() as tx:
        records = [find_record(tx, name, authority_too=True) for name in proposal.names]
        try:
            return record_decision(tx, catalogue.rules, proposal, records)
        except Refused as error:
            refused = error
            if rules_of(proposal.kind).can_wait:
                _log_refusal(tx, records, proposal.who, str(error))
    raise refused


def record_decision(
    tx: Writing,
    rules: Rules,
    proposal: Proposal,
    records: list[KnownRecord],
    same_table: Collection[int] = (),
    rows_above: Collection[int] = (),
) -> Decided:
    """`same_table` has the numbers of the decisions that are imported together with this one.

    `rows_above` has those of them that the table's earlier rows stand for.
    """
    kind, own = proposal.kind, rules_of(proposal.kind)(tx, records, proposal.members, proposal.changes)
    own.check_usage(kind)
    if not own.takes_persons and (named := [record.name for record in records if record.is_authority]):
        raise UsageError(f"{named[0]} is an authority record; the only decision on those is to redirect a person.")
    numbers = own.numbers
    state = State.PENDING if proposal.later and own.can_wait else State.ACTIVE
    against = [number for number in own.contradicted() if not (own.newest_wins and number in same_table)]
    for earlier in rulings_on(tx, numbers) + (rulings_on(tx, numbers, state) if state is State.PENDING else []):
        if earlier.kind is not kind or (own.can_recur and earlier.id in rows_above):
            continue
        if own.repeats(earlier, rules) and not (own.newest_wins and against):
            return Decided(find_decision(tx, earlier.id), is_new=False)
    _refuse_contradiction(tx, against)
    warnings = own.guard(rules) if state is State.ACTIVE else []
    facts = {"who": storable(proposal.who), "why": storable(proposal.why), "at": proposal.at or tx.stamp}
    second = numbers[1] if numbers[1:] else None
    number = tx.add(decisions, kind=kind.value, first=numbers[0], second=second, state=state.value, **facts)
    tx.insert(decision_members, [DecisionMemberRow(number, one.number, at) for at, one in enumerate(own.members)])
    if own.changes:
        tx.insert(edits, [EditRow(number, changes_text(own.changes))])
    decision = find_decision(tx, number)
    if state is State.ACTIVE:
        _put_in_force(tx, decision, records, f"{decision}{': ' if decision.why else ''}{decision.why}")
    return Decided(decision, is_new=True, warnings=warnings)


def undo_decision(catalogue: Catalogue, number: int, who: str) -> Decision:
    with catalogue.database.write() as tx:
        decision = find_decision(tx, number)
        if decision.state not in (State.ACTIVE, State.PENDING, State.SUSPENDED):
            raise Refused(f"Decision {number} is not in force: it was {decision.state} already.")
        cause = f"{who} undid {'the sorting with ' if decision.made_with else ''}{decision}"
        for one in (number, *decision.made_with):
            tx.change(decisions, id=one, state=State.UNDONE.value, undone_by=storable(who), undone_at=tx.stamp)
            tx.execute(suspensions.delete().where(suspensions.c.decision == one))
            _queue_clustering(tx, one, cause)
        return find_decision(tx, number)


def keep_edit(catalogue: Catalogue, number: int, who: str) -> Decision:
    """Say that a flagged edit is still right. From now on it is compared with what the members give today."""
    with catalogue.database.write() as tx:
        decision = find_decision(tx, number)
        if not decision.flag:
            raise Refused(f"Decision {number} is no flagged edit, so there is nothing to confirm.")
        tx.change(edits, decision=number, corrected=None, flag=None)
        _queue_clustering(tx, number, f"{who} kept {decision}")
        return find_decision(tx, number)


def carry_out_redirects(catalogue: Catalogue) -> tuple[list[Decision], list[Refusal]]:
    """Carry out the decisions that wait for the daily run. Returns those carried out, and those refused."""
    done: list[Decision] = []
    refused: list[Refusal] = []
    waiting = select(decisions).where(decisions.c.state == State.PENDING.value).order_by(decisions.c.id).limit(1)
    while True:
        with catalogue.database.write() as tx:
            row = tx.first(waiting)
            if row is None:
                return done, refused
            known = known_records(tx, [row.first, row.second])
            records = [known[row.first], known[row.second]]
            try:
                for record in records:
                    find_record(tx, record.name, authority_too=True)
                own = rules_of(DecisionKind(row.kind))(tx, records)
                _refuse_contradiction(tx, own.contradicted())
                own.guard(catalogue.rules)
            except (Refused, NotFound) as error:
                tx.change(decisions, id=row.id, state=State.REFUSED.value)
                refused.append(_log_refusal(tx, records, row.who, str(error)))
            else:
                tx.change(decisions, id=row.id, state=State.ACTIVE.value)
                done.append(find_decision(tx, row.id))
                _put_in_force(tx, done[-1], records, str(done[-1]))


def find_decision(tx: Reading, number: int) -> Decision:
    found = list_decisions(tx, decisions.c.id == number) if 0 < number < 2**63 else []
    if not found:
        raise NotFound(f"There is no decision {number}; 'mastermerge decisions' lists them.")
    return found[0]


def list_decisions(tx: Reading, *conditions: Any) -> list[Decision]:
    rows = tx.rows(select(decisions).where(*conditions).order_by(decisions.c.id))
    members = members_by_decision(tx, [row.id for row in rows])
    sortings = sortings_of(tx, [row.id for row in rows])
    ends = {row.id: sorted({end for one in sortings[row.id] for end in (one.first, one.second)}) for row in rows}
    named = {n for row in rows for n in (row.first, row.second, *members[row.id], *ends[row.id]) if n}
    known = known_records(tx, named)
    edited = edit_rows(tx, [row.id for row in rows if row.kind == DecisionKind.EDIT])
    # If the record that an edit names has become another book, the next member stands for the master.
    firsts = {number: members[number][0] for number in edited if members[number]}
    reasons = suspension_reasons(tx, [row.id for row in rows if row.state == State.SUSPENDED])
    return [
        Decision(
            id=row.id,
            kind=DecisionKind(row.kind),
            records=[known[number].name for number in (firsts.get(row.id, row.first), row.second) if number],
            who=row.who,
            when=time_text(row.at),
            why=row.why,
            state=State(row.state),
            undone_by=row.undone_by,
            undone_when=time_text(row.undone_at) if row.undone_at else None,
            suspended_because=reasons.get(row.id),
            changes=stored_changes(edited[row.id]) if row.id in edited else None,
            flag=edited[row.id].flag if row.id in edited and row.state == State.ACTIVE else None,
            members=[known[number].name for number in members[row.id]],
            made_with=[one.decision for one in sortings[row.id] if one.decision != row.id],
            sorted_records=[known[number].name for number in ends[row.id]],
        )
        for row in rows
    ]


def list_refusals(tx: Reading) -> list[Refusal]:
    rows = tx.rows(select(refusals).order_by(refusals.c.id))
    return [Refusal(time_text(row.at), row.source_record, row.target_record, row.who, row.cause) for row in rows]


def _put_in_force(tx: Writing, decision: Decision, records: Sequence[KnownRecord], cause: str) -> None:
    if decision.kind.effect is not ClusterEffect.NONE:
        keep_earlier_clusters(tx, decision.id, {record.master for record in records if record.master})
    _queue_clustering(tx, decision.id, cause)


def _queue_clustering(tx: Writing, decision: int, cause: str) -> None:
    (ruling,) = rulings_where(tx, decisions.c.id == decision)
    noted = tx.cause(cause)
    queue.enqueue(tx, queue.Stage.CLUSTER, dict.fromkeys(ruling.involved, noted))
    follow_decision(tx, ruling, noted)


def _refuse_contradiction(tx: Reading, numbers: list[int]) -> None:
    if numbers:
        earlier = " and ".join(str(find_decision(tx, number)) for number in numbers)
        raise Refused(f"This contradicts {earlier}; undo that first.")


def _log_refusal(tx: Writing, records: list[KnownRecord], who: str, cause: str) -> Refusal:
    source, target = (record.name for record in records)
    tx.add(refusals, at=tx.stamp, source_record=source, target_record=target, who=storable(who), cause=cause)
    return Refusal(time_text(tx.stamp), source, target, who, cause)
