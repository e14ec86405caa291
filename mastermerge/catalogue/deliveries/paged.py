"""A delivery that comes page by page, as a harvest does. Each page commits together with the harvester's place.

A first harvest goes straight into the catalogue. A later one is collected in the store until it ends, and is then
checked as a whole, like a file.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.held import lock_name
from mastermerge.catalogue.deliveries.receive import Received, apply, finish, hold, sender_of
from mastermerge.catalogue.deliveries.survey import Survey
from mastermerge.engine.intake.delivery import Intake, begin_intake
from mastermerge.engine.intake.entries import prepare_entries
from mastermerge.reading.piece import Piece
from mastermerge.store import deliveries as stored
from mastermerge.store.deliveries import DELIVERIES, DeliveryKind, DeliveryState, Findings, find_delivery
from mastermerge.store.locks import exclusive
from mastermerge.store.schema.deliveries import deliveries
from mastermerge.store.transaction import Writing

_OPEN = (DeliveryState.ARRIVING.value, DeliveryState.UNFINISHED.value)


class PagedDelivery:
    def __init__(self, catalogue: Catalogue, source: str, origin: str, locks: ExitStack) -> None:
        """While its lock in `locks` is held, no other harvest takes this delivery for one that was stopped."""
        self._catalogue = catalogue
        self._intake: Intake | None = None
        sender = sender_of(catalogue, source)
        with catalogue.database.write() as tx:
            if sender.has_records:
                self._number = stored.add_delivery(
                    tx, sender.number, DeliveryKind.HARVEST, DeliveryState.ARRIVING, origin
                )
            else:
                self._intake = begin_intake(catalogue.context, tx, source, origin, DeliveryKind.HARVEST)
                self._number = self._intake.writer.number
            locks.enter_context(exclusive(catalogue.database, lock_name(self._number)))

    def store(self, pieces: Sequence[Piece], save_place: Callable[[Writing], None]) -> None:
        if self._intake:
            entries = prepare_entries(self._catalogue.context, self._intake.sender, pieces)
            self._intake.store(pieces, entries, save_place)
        else:
            packed = stored.pack_pieces(pieces)
            with self._catalogue.database.write() as tx:
                stored.keep_batch(tx, self._number, packed)
                save_place(tx)

    def finish(self, *, full: bool = False, force: bool = False) -> Received:
        """Call this also when the harvest has failed, but then not as a full one."""
        if full:
            with self._catalogue.database.write() as tx:
                tx.change(deliveries, id=self._number, kind=DeliveryKind.FULL_HARVEST.value)
        if self._intake:
            return finish(self._catalogue, self._intake, full=full, force=force)
        return _check_and_take(self._catalogue, self._number, force=force)


def finish_stopped_harvests(catalogue: Catalogue, source: str) -> list[Received]:
    """Take in the pages that a killed harvest has collected. The harvester's place is already past them."""
    kinds = deliveries.c.kind.in_([DeliveryKind.HARVEST.value, DeliveryKind.FULL_HARVEST.value])
    own = deliveries.c.source == sender_of(catalogue, source).number
    with catalogue.database.read() as tx:
        candidates = tx.fetch(DELIVERIES.where(own, kinds, deliveries.c.state.in_(_OPEN)).order_by(deliveries.c.id))
    received = []
    for candidate in candidates:
        with exclusive(catalogue.database, lock_name(candidate.id)) as held:
            with catalogue.database.read() as tx:
                delivery = find_delivery(tx, candidate.id)
                begun = delivery.state == DeliveryState.UNFINISHED
                # One that somebody has accepted is left for them to accept again.
                due = delivery.state in _OPEN and not delivery.handled_by
                due = due and (not begun or stored.has_kept_pieces(tx, delivery.id))
            if held and due:
                received.append(_check_and_take(catalogue, delivery.id, force=False, checked=begun))
    return received


def _check_and_take(catalogue: Catalogue, number: int, *, force: bool, checked: bool = False) -> Received:
    with catalogue.database.read() as tx:
        delivery = find_delivery(tx, number)
    sender = sender_of(catalogue, delivery.source_name)
    with Survey(catalogue, sender, full=delivery.kind == DeliveryKind.FULL_HARVEST) as survey:
        survey.read(stored.kept_pieces(catalogue.database, number), force=force)
        findings = Findings() if force or checked else survey.findings()
        if findings.held_because:
            return hold(catalogue, number, survey, findings)
        return apply(catalogue, number, survey, force=force)
