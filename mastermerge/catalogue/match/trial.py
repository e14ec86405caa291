"""Loading records into an excerpt of the catalogue, by the very code that loads them into the catalogue itself.

The store is only read, so nobody waits for a trial, and a trial waits for nobody.
"""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import compress
from pathlib import Path

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.load import PreparedBatch
from mastermerge.catalogue.deliveries.receive import apply
from mastermerge.catalogue.deliveries.survey import Survey
from mastermerge.catalogue.match.excerpt import Excerpt
from mastermerge.engine.intake.entries import Entry
from mastermerge.engine.intake.index_sets import linked_records
from mastermerge.engine.settle import BATCH
from mastermerge.engine.stages import runner
from mastermerge.reading.piece import RecordKind
from mastermerge.store import queue
from mastermerge.store.authorities import IS_TITLE
from mastermerge.store.database import Database
from mastermerge.store.deliveries import DeliveryKind, DeliveryState, add_delivery
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import links, records
from mastermerge.store.sources import ensure_source
from mastermerge.store.transaction import Reading, Writing
from mastermerge.store.upgrade import scratch_database

MATCHING_STAGES = (*(one for one in Stage if one not in (Stage.CLUSTER, Stage.RELATE, Stage.BUILD)), Stage.CLUSTER)


@contextmanager
def workbench() -> Iterator[Database]:
    """An empty temporary store for one trial after another. Keeping it saves compiling the statements again."""
    with (
        tempfile.TemporaryDirectory(prefix="mastermerge-") as folder,
        closing(scratch_database(Path(folder, "excerpt.db"))) as database,
    ):
        yield database


class TrialSurvey(Survey):
    """Authority records are left out of a trial, since one of them can change the titles of thousands of masters."""

    def batches(self) -> Iterator[PreparedBatch]:
        for batch in self.whole_batches():
            kept = [not isinstance(one, Entry) or one.kind is not RecordKind.AUTHORITY for one in batch.entries]
            yield PreparedBatch(list(compress(batch.pieces, kept)), list(compress(batch.entries, kept)))

    def whole_batches(self) -> Iterator[PreparedBatch]:
        return super().batches()


class TrialLoad:
    def __init__(self, catalogue: Catalogue, store: Reading, empty: Database) -> None:
        """`store` is a snapshot of the catalogue, and `empty` a rehearsal on a workbench."""
        self.store = store
        self.catalogue = Catalogue(catalogue.config, empty, processes=1, rules=catalogue.rules)
        self.excerpt = Excerpt(store)
        self._real = catalogue
        with empty.write() as tx:
            self.excerpt.begin(tx)

    def take_in(self, survey: TrialSurvey) -> None:
        """The delivery has been surveyed against the catalogue itself. It is taken even if it would be held."""
        database, sender = self.catalogue.database, survey.sender
        if survey.tally.overwritten:
            self.catalogue.context.same_book_rules = self._real.context.same_book_rules  # Those are compiled by now.
        with database.write() as tx:
            for batch in survey.batches():
                self.excerpt.for_intake(tx, sender.number, [one for one in batch.entries if isinstance(one, Entry)])
            source = ensure_source(tx, sender.name, self._real.context.fingerprint(sender.name))
            number = add_delivery(tx, source, DeliveryKind.UPDATE, DeliveryState.ARRIVING, "match", sender.encoding)
        apply(self.catalogue, number, survey, force=True)

    def settle(self) -> None:
        """Up to the clusters and their ids. No master is built."""
        context, database = self.catalogue.context, self.catalogue.database
        while due := self._next_batch():
            stage, items = due
            with database.write() as tx:
                if not self._provide(tx, stage, items):
                    continue
            runner.commit(context, stage, runner.prepare(context, stage, items))

    def _next_batch(self) -> tuple[Stage, Sequence[int]] | None:
        """The earliest stage goes first, so that no neighbourhood has to wait for its links."""
        with self.catalogue.database.read() as tx:
            return next(((one, items) for one in MATCHING_STAGES if (items := queue.waiting(tx, one, BATCH))), None)

    def _provide(self, tx: Writing, stage: Stage, items: Sequence[int]) -> bool:
        """Copy what the stage will read. False if that has brought work for an earlier stage."""
        if stage is Stage.DESCRIBE:
            self.excerpt.for_indexing(tx, items)
        elif stage is Stage.LINK:
            self.excerpt.for_linking(tx, self.catalogue.context, items)
            if stored := [number for number in items if number <= self.store.state["last_description"]]:
                # Their links may change, so their neighbours are clustered again.
                self.excerpt.neighbourhoods(tx, stored)
                queue.enqueue(tx, Stage.CLUSTER, dict.fromkeys(linked_records(tx, stored), tx.revision))
        elif stage is Stage.DIVIDE:
            self.excerpt.for_dividing(tx, items)
        elif stage is Stage.CLUSTER:
            own = select(records.c.description).where(IS_TITLE)
            self.excerpt.neighbourhoods(tx, tx.column(own.union(select(links.c.older).where(links.c.merges))))
            return not any(queue.waiting(tx, earlier, 1) for earlier in MATCHING_STAGES[:-1])
        return True
