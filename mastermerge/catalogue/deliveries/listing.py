"""Listing the deliveries, and saying what one of them changed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decision, list_decisions
from mastermerge.catalogue.deliveries.undo import LeftRecord, left_records, undoable_until
from mastermerge.catalogue.deliveries.wording import MasterChanges
from mastermerge.catalogue.lookup import find_source, known_records
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.brief import brief
from mastermerge.store.authorities import has_authorities
from mastermerge.store.deliveries import DELIVERIES, DeliveryKind, DeliveryRow, DeliveryState, Overwrite, find_delivery
from mastermerge.store.history import Event
from mastermerge.store.journal import EarlierRecord, RecordChange, added_by
from mastermerge.store.names import master_id, record_name, time_text
from mastermerge.store.originals import HasOriginal, Original, decode_original
from mastermerge.store.packing import batches, unpack
from mastermerge.store.schema.catalogue import decisions, history, masters, originals, publications, records
from mastermerge.store.schema.deliveries import deliveries, earlier_records, suspensions
from mastermerge.store.transaction import Reading

MOST_RECORDS_TRACED = 50_000
"""The masters of a larger delivery are not counted, since that would take too long."""

# What may be a mistake comes first.
_ORDER = (
    RecordChange.OVERWRITTEN,
    RecordChange.DELETED,
    RecordChange.RENUMBERED,
    RecordChange.CHANGED,
    RecordChange.NEW,
)


@dataclass
class ListedDelivery:
    id: int
    source: str
    kind: DeliveryKind
    state: DeliveryState
    when: str
    origin: str
    counts: dict[str, int]
    """What it changed. For one that is held or discarded, what it would have changed."""
    held_because: str | None
    refusal: str | None
    """Why a full delivery deleted nothing."""
    undoable_until: str | None
    handled_by: str | None
    """Who last accepted, discarded or undid it."""
    handled_when: str | None


@dataclass
class ChangedRecord:
    name: str
    change: RecordChange
    title: str
    master: str | None
    """The one that it has now."""
    former_name: str | None = None
    former_title: str | None = None
    former_master: str | None = None


@dataclass
class ShownDelivery(ListedDelivery):
    masters: MasterChanges | None = None
    records: list[ChangedRecord] = field(default_factory=list)
    more_records: bool = False
    overwrites: list[Overwrite] = field(default_factory=list)
    """Examples of what it would overwrite, if it was held."""
    suspended: list[Decision] = field(default_factory=list)
    """The suspended decisions on its records."""
    left: list[LeftRecord] = field(default_factory=list)
    """The records that its undo left."""


def list_deliveries(
    catalogue: Catalogue, tx: Reading, *conditions: Any, source: str | None = None, newest: int | None = None
) -> list[ListedDelivery]:
    """The oldest first. `newest` limits them to so many."""
    of_source = [] if source is None else [deliveries.c.source == find_source(tx, source)]
    query = DELIVERIES.where(*conditions, *of_source).order_by(deliveries.c.id.desc())
    now = catalogue.database.clock(tx.connection)
    return [_listed(catalogue, row, now) for row in reversed(tx.fetch(query.limit(newest) if newest else query))]


def _listed(catalogue: Catalogue, row: DeliveryRow, now: int) -> ListedDelivery:
    until, found = undoable_until(catalogue, row), row.found
    return ListedDelivery(
        id=row.id,
        source=row.source_name,
        kind=DeliveryKind(row.kind),
        state=DeliveryState(row.state),
        when=time_text(row.at),
        origin=row.origin,
        counts=row.tally,
        held_because=found.held_because,
        refusal=found.refusal,
        undoable_until=time_text(until) if until and until > now and row.state != DeliveryState.UNDONE else None,
        handled_by=row.handled_by,
        handled_when=time_text(row.handled_at) if row.handled_at else None,
    )


def show_delivery(catalogue: Catalogue, number: int, most: int = 20, skip: int = 0) -> ShownDelivery:
    """With `most` of its records, after the first `skip`. They are known for as long as it can be undone."""
    with catalogue.database.read() as tx:
        row = find_delivery(tx, number)
        shown = ShownDelivery(**vars(_listed(catalogue, row, catalogue.database.clock(tx.connection))))
        shown.overwrites = row.found.overwrites if not row.began else []
        if row.undo_kept:
            wanted = list(islice(_changed_records(tx, row), skip, skip + most + 1))
            shown.records, shown.more_records = _record_lines(catalogue, tx, row, wanted[:most]), len(wanted) > most
            shown.masters = _master_changes(tx, row)
            own = (earlier_records.c.delivery == number, earlier_records.c.record == suspensions.c.record)
            touched = list_decisions(tx, decisions.c.id.in_(select(suspensions.c.decision).where(*own)))
            shown.suspended = [one for one in touched if one.suspended_because]
            if row.state == DeliveryState.UNDONE:
                shown.left = left_records(tx, row, finished=True)
        return shown


def _changed_records(tx: Reading, delivery: DeliveryRow) -> Iterator[int]:
    for change in _ORDER:
        own = (earlier_records.c.delivery == delivery.id, earlier_records.c.change == change.value)
        yield from tx.column(select(earlier_records.c.record).where(*own).order_by(earlier_records.c.record))
    for added in added_by(tx, delivery.id):  # Some of these numbers may be those of holdings records.
        yield from tx.column(select(records.c.id).where(tx.among(records.c.id, added)).order_by(records.c.id))


def _record_lines(
    catalogue: Catalogue, tx: Reading, delivery: DeliveryRow, numbers: Sequence[int]
) -> list[ChangedRecord]:
    def title(original: HasOriginal) -> str:
        with suppress(UnreadableRecord):
            return str(brief(decode_original(catalogue.rules, delivery.source_name, original).record))
        return ""

    lines = []
    for some in batches(numbers, 1000):
        known = known_records(tx, some)
        # If the record was changed again, the journal of that later delivery has the version that this one brought.
        versions = EarlierRecord.select(earlier_records).where(tx.among(earlier_records.c.record, some))
        later = versions.where(earlier_records.c.revision > (delivery.last_revision or 0))
        brought: dict[int, HasOriginal] = {
            row.record: row for row in tx.fetch(Original.select(originals).where(tx.among(originals.c.record, some)))
        }
        brought |= {row.record: row for row in tx.fetch(later.order_by(earlier_records.c.revision.desc()))}
        before = {row.record: row for row in tx.fetch(versions.where(earlier_records.c.delivery == delivery.id))}
        for number in some:
            record, earlier = known[number], before.get(number)
            master = master_id(record.master) if record.master else None
            line = ChangedRecord(record.name, RecordChange.NEW, title(brought[number]), master)
            if earlier and earlier.live:
                line.change, name = RecordChange(earlier.change), record_name(record.source, earlier.control_number)
                line.former_name = name if name != line.name else None
                line.former_title = former if (former := title(earlier)) != line.title else None
                line.former_master = (
                    master_id(earlier.master) if earlier.master != record.master and earlier.master else None
                )
            if not earlier or earlier.live or earlier.change == RecordChange.NEW:
                lines.append(line)
    return lines


def _master_changes(tx: Reading, delivery: DeliveryRow) -> MasterChanges | None:
    """Read from the history of the masters that its records have, had, or have absorbed."""
    numbers = list(islice(_changed_records(tx, delivery), MOST_RECORDS_TRACED + 1))
    if len(numbers) > MOST_RECORDS_TRACED or delivery.state in (DeliveryState.UNDOING, DeliveryState.UNDONE):
        return None
    touched = set(tx.column(select(records.c.master).where(tx.among(records.c.id, numbers))))
    touched.update(tx.column(select(earlier_records.c.master).where(tx.among(earlier_records.c.record, numbers))))
    touched.discard(None)
    if has_authorities(tx, numbers):
        # The masters that follow an authority record have none of the delivery's records.
        since = select(publications.c.master).where(publications.c.changed >= (delivery.began or 0))
        if len(followers := tx.column(since.limit(MOST_RECORDS_TRACED + 1))) > MOST_RECORDS_TRACED:
            return None
        own = (tx.among(history.c.master, followers), history.c.cause == delivery.cause)
        touched.update(tx.column(select(history.c.master).where(*own)))
    touched.update(tx.column(select(masters.c.id).where(tx.among(masters.c.successor, touched))))
    # Deliveries that are loaded together are matched together, and a master's history then names only the last.
    caused = history.c.cause.between(delivery.first_revision, delivery.last_revision)
    last_fate: dict[int, str] = {}
    for row in tx.rows(select(history).where(tx.among(history.c.master, touched), caused).order_by(history.c.revision)):
        events = dict(unpack(row.events))
        if Event.RETIRED in events:
            last_fate[row.master] = "joined" if events[Event.RETIRED] else "retired"
        elif Event.CREATED in events or Event.RESTORED in events:
            last_fate[row.master] = "created" if Event.CREATED in events else "restored"
        else:
            last_fate.setdefault(row.master, "changed")
    return MasterChanges(**Counter(last_fate.values()))
