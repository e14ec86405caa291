"""Putting suspended decisions back in force, when their records are again the books that were meant."""

from collections.abc import Callable

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.kinds import rules_of
from mastermerge.catalogue.lookup import known_records
from mastermerge.engine.same_book import Versions, are_other_books
from mastermerge.store import queue
from mastermerge.store.authorities import follow_decision
from mastermerge.store.decisions import State, rulings_where
from mastermerge.store.originals import Original
from mastermerge.store.schema.catalogue import decisions, originals, records
from mastermerge.store.schema.deliveries import suspensions
from mastermerge.store.sources import source_names
from mastermerge.store.suspensions import Suspension
from mastermerge.store.transaction import Writing


def resume_decisions(catalogue: Catalogue, source: int, cause: Callable[[Writing], int]) -> int:
    """Look at the source's records that have changed since they were last compared. Returns how many were resumed."""
    changed = (records.c.source == source, records.c.digest.is_not(None), records.c.delivered != suspensions.c.checked)
    due = Suspension.select(suspensions).where(records.c.id == suspensions.c.record, *changed)
    with catalogue.database.read() as tx:
        if not tx.first(select(suspensions.c.decision).limit(1)) or not tx.fetch(due.limit(1)):
            return 0
    with catalogue.database.write() as tx:
        rows, name = tx.fetch(due.order_by(suspensions.c.decision)), source_names(tx)[source]
        query = Original.select(originals).where(tx.among(originals.c.record, {row.record for row in rows}))
        now = {original.record: original for original in tx.fetch(query)}
        versions = [Versions(name, row, now[row.record]) for row in rows]
        resumed = 0
        for row, differs in zip(rows, are_other_books(catalogue.context, versions), strict=True):
            delivered = tx.scalar(select(records.c.delivered).where(records.c.id == row.record))
            tx.change(suspensions, decision=row.decision, record=row.record, checked=delivered)
            if not differs:
                resumed += _lift(tx, row, cause)
        return resumed


def _lift(tx: Writing, suspension: Suspension, cause: Callable[[Writing], int]) -> bool:
    """Returns whether the decision is in force again. Its other records, or a newer decision, may prevent that."""
    of_decision = suspensions.c.decision == suspension.decision
    this = (of_decision, suspensions.c.record == suspension.record)
    lost = set(tx.column(select(suspensions.c.record).where(of_decision))) - {suspension.record}
    (ruling,) = rulings_where(tx, decisions.c.id == suspension.decision, lost_too=True)
    if not ruling.survives(lost):
        tx.execute(suspensions.delete().where(*this))
        return False
    known = known_records(tx, ruling.involved)
    members = [known[number] for number in ruling.members if number not in lost]
    contradicted = rules_of(ruling.kind)(tx, [known[number] for number in ruling.records], members).contradicted()
    if newer := [number for number in contradicted if number > suspension.last_decision]:
        tx.execute(suspensions.update().where(*this).values(reason=f"it contradicts the newer decision {newer[0]}"))
        return False
    tx.execute(suspensions.delete().where(*this))
    if suspension.former_state == State.ACTIVE:
        queue.enqueue(tx, queue.Stage.CLUSTER, dict.fromkeys(ruling.involved, cause(tx)))
        follow_decision(tx, ruling, cause(tx))
    suspended = decisions.update().where(decisions.c.id == ruling.id, decisions.c.state == State.SUSPENDED.value)
    return bool(tx.execute(suspended.values(state=suspension.former_state)))
