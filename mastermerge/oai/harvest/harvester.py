"""Harvesting a source. The masters follow when the catalogue is settled.

A page's records and the token that leads on from it commit together, so a harvest resumes wherever it was stopped.
"""

import io
import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.paged import PagedDelivery, finish_stopped_harvests
from mastermerge.catalogue.deliveries.receive import Received
from mastermerge.config.oai import HarvestSettings
from mastermerge.engine.intake.tally import Tally
from mastermerge.errors import InputError, UsageError
from mastermerge.oai.harvest.marks import HarvestMark, find_mark, forget_marks, save_mark
from mastermerge.oai.harvest.pages import Page
from mastermerge.oai.harvest.record_list import RecordList
from mastermerge.oai.harvest.repository import Repository
from mastermerge.reading.files import read_stream
from mastermerge.reading.piece import Piece
from mastermerge.store.names import time_text
from mastermerge.store.packing import digest
from mastermerge.store.schema.catalogue import aliases
from mastermerge.store.sources import source_number
from mastermerge.store.transaction import Writing

log = logging.getLogger(__name__)

_A_CLOCK_SET_BACK = 3600 * 1_000_000


@dataclass
class Harvested:
    source: str
    deliveries: list[Received] = field(default_factory=list)
    """Usually one, or none if nothing came. The pages that a killed harvest had collected are a further one."""
    pages: int = 0

    @property
    def tally(self) -> Tally:
        tally = Tally()
        for delivery in self.deliveries:
            tally.add(delivery.changes)
        return tally


def harvest(catalogue: Catalogue, source: str) -> Harvested:
    """Store what has changed in a configured source since its mark, or raise an InputError that says why not."""
    settings = catalogue.config.settings.source(source).harvest
    if settings is None:
        raise UsageError(f"The source {source} has no harvest settings; give it a url under 'harvest:'.")
    run = Harvest(catalogue, source, settings)
    run.run()
    return run.result


class Harvest:
    """One run. Its result also says what was stored before a failure."""

    def __init__(
        self, catalogue: Catalogue, source: str, settings: HarvestSettings, tell: Callable[[str], None] = log.warning
    ) -> None:
        self._catalogue = catalogue
        self._source = source
        self._sets = list(dict.fromkeys(settings.sets)) or [""]
        self._tell = tell
        own = catalogue.rules.source(source)
        self._prefix = settings.prefix or own.library_system.prefix
        self._repository = Repository(own.harvesting(settings), tell)
        self._list = RecordList(self._repository, tell, self._prefix)
        self.result = Harvested(source)
        self._delivery: PagedDelivery | None = None
        self._locks = ExitStack()
        self._listed_live: set[int] = set()
        self._told_of_stray_text = False

    def run(self, *, restart: bool = False, full: bool = False, force: bool = False) -> None:
        """`restart` forgets the marks. `full` does too, and deletes the records that the repository no longer lists."""
        database, repository = self._catalogue.database, self._repository
        target = digest(f"{repository.url} {self._prefix or ''}".encode())
        for received in finish_stopped_harvests(self._catalogue, self._source):
            self.result.deliveries.append(received)
        with database.write() as tx:
            forget_marks(tx, self._source, but=() if restart or full else self._sets)
            places = [find_mark(tx, self._source, set_spec, target) for set_spec in self._sets]
        self._catalogue.progress.begin(f"Harvesting {self._source}", None)
        with closing(repository), self._locks:
            try:
                for place in places:
                    self._take_list(place)
            except InputError:
                if self._delivery:
                    self.result.deliveries.append(self._delivery.finish(force=force))
                raise
            if self._delivery or full:
                self.result.deliveries.append(self._opened_delivery().finish(full=full, force=force))

    def _take_list(self, start: HarvestMark) -> None:
        if start.token:
            self._tell(f"The harvest of {self._source} goes on after the {start.received:,} records that it has.")
        taken = False
        for page, place, last in self._list.pages(start):
            self._store(page, place, last)
            taken |= place.received > 0
        if start.set_spec and start.mark is None and not taken:
            self._tell(self._repository.sentence(f"has no records in the set {start.set_spec}; check its spelling."))

    def _store(self, page: Page, place: HarvestMark, last: bool) -> None:
        self.result.pages += 1
        if page.had_stray_text and not self._told_of_stray_text:
            self._told_of_stray_text = True
            self._tell(self._repository.sentence("sends stray text around its pages; the pages themselves are whole."))
        pieces = [*self._pieces(page), *self._still_in_other_sets(page)]
        mark = self._new_mark(place) if last else None

        def save_place(tx: Writing) -> None:
            save_mark(tx, place.at_start()._replace(mark=mark, completed=tx.stamp) if last else place)

        if pieces:
            self._opened_delivery().store(pieces, save_place)
        else:
            with self._catalogue.database.write() as tx:
                save_place(tx)
        self._catalogue.progress.advance(len(pieces))

    def _new_mark(self, place: HarvestMark) -> int | None:
        if place.began is None:
            self._tell(self._repository.sentence("gives no readable responseDate, so the mark stays where it was."))
            return place.mark
        if place.mark and place.began < place.mark - _A_CLOCK_SET_BACK:
            times = f"from {time_text(place.mark)} to {time_text(place.began)}"
            self._tell(self._repository.sentence(f"has set its clock back {times}; --restart fetches what that hid."))
        return place.began

    def _pieces(self, page: Page) -> Iterator[Piece]:
        if not page.errors:
            name = f"{self._repository.name}, page {self.result.pages}"
            yield from read_stream(io.BytesIO(page.data), name, self._catalogue.rules.source(self._source).encoding)

    def _still_in_other_sets(self, page: Page) -> Iterator[Piece]:
        """A record that leaves one set may be listed there as deleted. If another set has it, deliver it again."""
        gone = {digest(header.identifier.encode()): header.identifier for header in page.headers if header.deleted}
        if len(self._sets) == 1:
            return
        # The records of this harvest may not be in the store yet.
        self._listed_live.update(digest(header.identifier.encode()) for header in page.headers if not header.deleted)
        if not gone:
            return
        with self._catalogue.database.read() as tx:
            own = aliases.c.source == source_number(tx, self._source)
            known = tx.column(select(aliases.c.alias).where(own, tx.among(aliases.c.alias, gone)))
        for alias in self._listed_live.intersection(gone).union(known):
            found = self._repository.ask("GetRecord", {"identifier": gone[alias], "metadataPrefix": self._list.prefix})
            sets = [spec for header in found.headers if not header.deleted for spec in header.sets]
            if any(f"{spec}:".startswith(f"{wanted}:") for spec in sets for wanted in self._sets):
                yield from self._pieces(found)

    def _opened_delivery(self) -> PagedDelivery:
        """It is opened at the first record, so that a wrong address leaves no empty source behind."""
        if self._delivery is None:
            self._delivery = PagedDelivery(self._catalogue, self._source, self._repository.name[:500], self._locks)
        return self._delivery
