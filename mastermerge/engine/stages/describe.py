"""Indexing stored originals again, under the current rules: the first stage of a re-merge."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct

from mastermerge.engine.context import Context
from mastermerge.engine.intake.changes import RecordUpdate, change_records, stored_records
from mastermerge.engine.intake.indexing import HANDFUL, Indexed, NamedFields, content_salt, index_records
from mastermerge.errors import UnreadableRecord
from mastermerge.store import queue
from mastermerge.store.packing import batches, decompress, digest
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import originals, records, sources
from mastermerge.store.sources import note_partly_matched
from mastermerge.store.transaction import Row, Writing


class NamedOriginal(Row, frozen=True):
    """A record's original, with the record's name."""

    record: int
    source: int
    source_name: str
    control_number: str
    digest: int | None
    format: str
    encoding: str | None
    data: bytes


LIVE_ORIGINALS = NamedOriginal.select(records, originals, source_name=sources.c.name).where(
    originals.c.record == records.c.id, sources.c.id == records.c.source, records.c.digest.is_not(None)
)


class Reindexed(Struct):
    old_digest: int | None
    digest: int
    indexed: Indexed


class ReindexedBatch(NamedTuple):
    revision: int
    """Of the snapshot."""
    items: Sequence[int]
    fingerprints: dict[int, int]
    records: dict[int, Reindexed]


def prepare(context: Context, items: Sequence[int]) -> ReindexedBatch:
    with context.database.read() as tx:
        revision = tx.revision
        rows = tx.fetch(LIVE_ORIGINALS.where(tx.among(records.c.id, items)))
    fingerprints = {row.source: context.fingerprint(row.source_name) for row in rows}
    results = {row.record: result for row, result in zip(rows, reindex(context, rows), strict=True)}
    return ReindexedBatch(revision, items, fingerprints, results)


def reindex(context: Context, rows: Sequence[NamedOriginal]) -> list[Reindexed]:
    """The digest and the indices that each record has under the current rules."""
    results: list[Reindexed] = []
    for handful in batches(rows, HANDFUL):
        digests, named = [], []
        for row in handful:
            source, data = row.source_name, decompress(row.data)
            try:
                record = context.rules.decoder(source, row.encoding).decode(row.format, data).record
            except UnreadableRecord as error:
                cause = f"{source}:{row.control_number} cannot be read under these settings: {error}"
                raise UnreadableRecord(cause) from error
            digests.append(digest(content_salt(context, source, row.encoding) + data))
            named.append(NamedFields(record.by_tag(), source, row.control_number))
        results += map(Reindexed, [row.digest for row in handful], digests, index_records(context, named))
    return results


def commit(tx: Writing, batch: ReindexedBatch) -> None:
    causes = queue.still_due(tx, Stage.DESCRIBE, batch.items, batch.revision)
    by_cause = defaultdict(list)
    for row in stored_records(tx, causes.keys() & batch.records.keys()):
        result = batch.records[row.id]
        # If the record was delivered again in the meantime, that delivery has indexed it.
        if row.digest == result.old_digest:
            by_cause[causes[row.id]].append(RecordUpdate(row, result.digest, result.indexed))
    for cause, changes in by_cause.items():
        queue.enqueue(tx, Stage.LINK, dict.fromkeys(change_records(tx, changes, cause), cause))
        queue.enqueue(tx, Stage.CLUSTER, {change.before.id: cause for change in changes})
    note_partly_matched(tx, batch.fingerprints)
    queue.dequeue(tx, Stage.DESCRIBE, causes, batch.revision)
