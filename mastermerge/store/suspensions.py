"""Suspending the decisions on a record that is no longer the book that the cataloguer meant."""

from collections.abc import Collection, Mapping

from sqlalchemy import case, func, or_, select

from mastermerge.store import queue
from mastermerge.store.authorities import follow_decision
from mastermerge.store.decisions import Ruling, State, any_decision, involving, rulings_where
from mastermerge.store.originals import Original
from mastermerge.store.schema.catalogue import decisions, originals
from mastermerge.store.schema.deliveries import suspensions
from mastermerge.store.transaction import Reading, Row, Writing, storable

_NOT_ENDED = [State.ACTIVE.value, State.PENDING.value, State.SUSPENDED.value]


class Suspension(Row, frozen=True):
    """A row of `suspensions`."""

    decision: int
    record: int
    reason: str
    former_state: str
    last_decision: int
    checked: int
    format: str
    encoding: str | None
    data: bytes


def decided_on(tx: Reading, records: Collection[int]) -> set[int]:
    """Those of the records that a decision involves, unless it was undone or refused."""
    return {number for one in _decisions_on(tx, records) for number in one.involved}.intersection(records)


def suspend_decisions(tx: Writing, reasons: Mapping[int, str], cause: int) -> int:
    """`reasons` is by record. Call this before their originals change. Returns how many were in force until now.

    A decision that has only lost some of its members stays in force for the rest.
    """
    named = _decisions_on(tx, reasons)
    if not named:
        return 0
    last_decision = tx.scalar(select(func.max(decisions.c.id)))
    query = select(decisions.c.id, decisions.c.state)
    states = tx.mapping(query.where(tx.among(decisions.c.id, [one.id for one in named])))
    suspended = 0
    for one in named:
        earlier = tx.fetch(Suspension.select(suspensions).where(suspensions.c.decision == one.id))
        lost = {row.record for row in earlier}
        affected = reasons.keys() & set(one.involved) - lost
        rows = [
            Suspension(
                decision=one.id,
                record=meant.record,
                reason=storable(reasons[meant.record]),
                former_state=earlier[0].former_state if earlier else states[one.id],
                last_decision=earlier[0].last_decision if earlier else last_decision,
                checked=tx.stamp,
                format=meant.format,
                encoding=meant.encoding,
                data=meant.data,
            )
            for meant in tx.fetch(Original.select(originals).where(tx.among(originals.c.record, affected)))
        ]
        tx.insert(suspensions, rows)
        if affected and states[one.id] != State.SUSPENDED:
            queue.enqueue(tx, queue.Stage.CLUSTER, dict.fromkeys(one.involved, cause))
            follow_decision(tx, one, cause)
            if not one.survives(lost | affected):
                tx.change(decisions, id=one.id, state=State.SUSPENDED.value)
                suspended += 1
    return suspended


def suspension_reasons(tx: Reading, decision_numbers: Collection[int]) -> dict[int, str]:
    """The reason of a record that the decision names counts before that of a member."""
    is_named = or_(suspensions.c.record == decisions.c.first, suspensions.c.record == decisions.c.second)
    query = select(suspensions.c.decision, suspensions.c.reason).where(suspensions.c.decision == decisions.c.id)
    query = query.order_by(case((is_named, 1), else_=0), suspensions.c.record.desc())
    return tx.mapping(query.where(tx.among(suspensions.c.decision, decision_numbers))) if decision_numbers else {}


def _decisions_on(tx: Reading, records: Collection[int]) -> list[Ruling]:
    if not records or not any_decision(tx):
        return []
    return rulings_where(tx, involving(tx, records), decisions.c.state.in_(_NOT_ENDED), lost_too=True)
