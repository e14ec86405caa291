"""Writing one delivery's changes. Every change to a source's records goes through here, so that it can be undone."""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from copy import deepcopy

from msgspec.structs import replace

from mastermerge.engine.context import Context
from mastermerge.engine.intake import changes as record_changes
from mastermerge.engine.intake.changes import Addition, RecordUpdate, stored_records
from mastermerge.engine.intake.holdings import HoldingsRow, delete_holdings, put_holdings
from mastermerge.engine.intake.renaming import in_the_way, rename_records, spare_id
from mastermerge.engine.intake.tally import Tally
from mastermerge.engine.same_book import Versions, are_other_books
from mastermerge.errors import Refused
from mastermerge.store import journal
from mastermerge.store.deliveries import KINDS_FROM_A_SOURCE, DeliveryKind, DeliveryState, find_delivery
from mastermerge.store.journal import RecordChange
from mastermerge.store.names import record_name
from mastermerge.store.originals import Original
from mastermerge.store.schema.catalogue import holdings, originals, sources
from mastermerge.store.schema.deliveries import deliveries
from mastermerge.store.sources import note_partly_matched
from mastermerge.store.suspensions import decided_on, suspend_decisions
from mastermerge.store.transaction import Writing


class DeliveryWriter:
    def __init__(self, context: Context, tx: Writing, number: int) -> None:
        """Begin to apply a stored delivery, or go on with one that was stopped."""
        self.context = context
        self.number = number
        self.tally = Tally()
        self._delivery = delivery = find_delivery(tx, number)
        self.source, self.source_name = delivery.source, delivery.source_name
        self._cause = delivery.cause
        self._keeps_journal = not context.database.scratch and context.config.settings.deliveries.undo_days > 0
        self._keeps_journal |= context.database.is_rehearsal  # A dry run reads in it what has changed.
        self._added = journal.added_by(tx, number) if delivery.began else []
        tx.change(
            deliveries,
            id=number,
            state=DeliveryState.UNFINISHED.value,
            began=delivery.began or tx.stamp,
            first_revision=delivery.first_revision or tx.revision,
        )
        tx.change(sources, id=self.source, removed=delivery.kind == DeliveryKind.REMOVAL)
        self.save(tx)

    def save(self, tx: Writing, state: DeliveryState = DeliveryState.UNFINISHED) -> None:
        """End each transaction of the delivery with this. It stores the counts so far."""
        still_open = (deliveries.c.id == self.number, deliveries.c.state == DeliveryState.UNFINISHED.value)
        facts = {"counts": json.dumps(self.tally.counts()), "cause": self._cause, "last_revision": tx.revision}
        facts |= {"state": state.value, "undo_kept": tx.stamp if self._keeps_journal else None}
        if not tx.execute(deliveries.update().where(*still_open).values(facts)):
            raise Refused(f"Delivery {self.number} was undone while it was being stored, so the rest is not stored.")

    def bookmark(self) -> Callable[[], None]:
        """Returns a function that forgets all that is counted from now on, for a transaction that is rolled back."""
        tally, cause, added = deepcopy(self.tally), self._cause, len(self._added)

        def rewind() -> None:
            vars(self.tally).update(vars(deepcopy(tally)))
            self._cause = cause
            del self._added[added:]

        return rewind

    def cause(self, tx: Writing) -> int:
        """The cause that the masters' history will name."""
        if not self._cause:
            origin = self._delivery.origin
            from_source = self._delivery.kind in KINDS_FROM_A_SOURCE
            self._cause = tx.cause(f"delivery from {self.source_name} ({origin})" if from_source else origin)
        return self._cause

    def note_new_numbers(self, tx: Writing, numbers: range) -> None:
        """The numbers that this transaction has given to new records and holdings."""
        if self._keeps_journal and numbers:
            self._added.append(numbers)
            journal.note_additions(tx, self.number, numbers)

    def add_records(self, tx: Writing, additions: Sequence[Addition]) -> None:
        if additions:
            self._note_rules(tx)
            record_changes.add_records(tx, additions, self.cause(tx))

    def change_records(self, tx: Writing, changes: Sequence[RecordUpdate]) -> None:
        if not changes:
            return
        if any(change.indexed for change in changes):
            self._note_rules(tx)
        self._keep(tx, {change.before.id: _kind_of(change) for change in changes})
        reason = f"became another book in delivery {self.number}"
        self.tally.suspended += suspend_where_overwritten(
            self.context, tx, self.source_name, changes, reason, self.cause(tx)
        )
        record_changes.change_records(tx, changes, self.cause(tx))

    def delete_records(self, tx: Writing, numbers: Collection[int]) -> None:
        """Those that are deleted already are passed over."""
        changes = [RecordUpdate(row) for row in stored_records(tx, numbers) if row.index_set]
        self.change_records(tx, changes)
        self.tally.deleted += len(changes)

    def put_holdings(self, tx: Writing, rows: Sequence[HoldingsRow]) -> None:
        if rows:
            self._keep_holdings(tx, [row.id for row in rows])
            put_holdings(tx, self.source, rows, self.cause(tx))

    def delete_holdings(self, tx: Writing, numbers: Collection[int]) -> None:
        if numbers:
            self._keep_holdings(tx, numbers)
            delete_holdings(tx, self.source, numbers, self.cause(tx))

    def rename_records(self, tx: Writing, new_ids: Mapping[int, str], twins: Collection[int] = ()) -> None:
        """Give records new ids, by their numbers. Their holdings records go with them.

        Another record that has one of these ids is deleted. `twins` are those of them that are the renamed record
        itself, loaded a second time. Their holdings records pass to it.
        """
        if not new_ids:
            return
        tx.require_lock()
        displaced = in_the_way(tx, self.source, new_ids)
        self._keep(tx, {row.id: RecordChange.DELETED for row in displaced})
        self._keep(tx, dict.fromkeys(new_ids, RecordChange.RENUMBERED))
        reason = f"lost its id to another record in delivery {self.number}"
        reasons = {row.id: f"{record_name(self.source_name, row.control_number)} {reason}" for row in displaced}
        self.tally.suspended += suspend_decisions(tx, reasons, self.cause(tx))
        gone = [row for row in displaced if row.index_set and row.id not in twins]
        parents = {row.control_number: new_ids[row.id] for row in stored_records(tx, new_ids)}
        parents |= {row.control_number: spare_id(row) for row in gone}
        own = (holdings.c.source == self.source, tx.among(holdings.c.parent, parents))
        # Their 004 is now out of date. Without a digest they are stored again when they are next delivered.
        moved = [
            replace(row, parent=parents[row.parent], digest=0)
            for row in tx.fetch(HoldingsRow.select(holdings).where(*own))
        ]
        self.put_holdings(tx, moved)
        rename_records(tx, self.source, new_ids, self.cause(tx))
        self.tally.renumbered += len(new_ids)
        self.tally.deleted += len(gone)

    def _note_rules(self, tx: Writing) -> None:
        note_partly_matched(tx, {self.source: self.context.fingerprint(self.source_name)})

    def _keep(self, tx: Writing, changes: Mapping[int, RecordChange]) -> None:
        if numbers := self._for_the_journal(changes):
            journal.keep_earlier_records(tx, self.number, {number: changes[number] for number in numbers})

    def _keep_holdings(self, tx: Writing, numbers: Collection[int]) -> None:
        if numbers := self._for_the_journal(numbers):
            journal.keep_earlier_holdings(tx, self.number, numbers)

    def _for_the_journal(self, numbers: Collection[int]) -> list[int]:
        """What this delivery added itself has no earlier version."""
        if not self._keeps_journal:
            return []
        first_added = self._added[0].start if self._added else 2**63
        return [n for n in numbers if n < first_added or not any(n in added for added in self._added)]


def suspend_where_overwritten(
    context: Context, tx: Writing, source: str, changes: Sequence[RecordUpdate], reason: str, cause: int
) -> int:
    """Suspend the decisions on the records that become another book. Call this before the changes are written."""
    decided = decided_on(tx, [change.before.id for change in changes if change.original and change.indexed])
    if not decided:
        return 0
    old = {row.record: row for row in tx.fetch(Original.select(originals).where(tx.among(originals.c.record, decided)))}
    reasons = {}
    for change in changes:
        if change.before.id in decided and change.original:
            differs = change.another_book
            if differs is None:
                (differs,) = are_other_books(context, [Versions(source, old[change.before.id], change.original)])
            if differs:
                reasons[change.before.id] = f"{record_name(source, change.before.control_number)} {reason}"
    return suspend_decisions(tx, reasons, cause)


def _kind_of(change: RecordUpdate) -> RecordChange:
    if not change.indexed:
        return RecordChange.DELETED
    if not change.before.index_set:
        return RecordChange.NEW
    return RecordChange.OVERWRITTEN if change.another_book else RecordChange.CHANGED
