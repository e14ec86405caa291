"""Indexing stored originals again, under the current rules: the first stage of a re-merge."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.engine.changes import Change, Stored, change_records, select_stored
from mastermerge.engine.context import Context
from mastermerge.engine.entries import Indexed, index, salt_for
from mastermerge.store import queue
from mastermerge.store.packing import decompress, digest
from mastermerge.store.queue import Stage
from mastermerge.store.schema import originals, records
from mastermerge.store.sources import note_partly_matched, source_names
from mastermerge.store.transaction import Writing


class Described(NamedTuple):
    seen: int
    items: Sequence[int]
    fingerprints: dict[int, int]
    records: dict[int, tuple[int, int, Indexed]]
    """For each record, its digest before and after, and its indices."""


def prepare(context: Context, items: Sequence[int]) -> Described:
    with context.database.read() as tx:
        seen, names = tx.revision, source_names(tx)
        query = select(originals, records.c.source, records.c.control_number, records.c.digest)
        rows = tx.rows(query.where(records.c.id == originals.c.record, tx.among(records.c.id, items)))
    described = Described(seen, items, {}, {})
    for number, format, encoding, packed, source, control_number, before in rows:
        if before is not None:
            name, data = names[source], decompress(packed)
            record = context.rules.decoder(name, encoding).decode(format, data).record
            after = digest(salt_for(context, name, encoding) + data)
            (indexed,) = index(context, [(record.by_tag(), name, control_number)])
            described.records[number] = (before, after, indexed)
            described.fingerprints[source] = context.fingerprint(name)
    return described


def commit(tx: Writing, described: Described) -> None:
    causes = queue.queued(tx, Stage.DESCRIBE, described.items, described.seen)
    by_cause = defaultdict(list)
    for row in tx.rows(select_stored().where(tx.among(records.c.id, causes.keys() & described.records.keys()))):
        before, after, indexed = described.records[row.id]
        # A record that was delivered anew in the meantime has been indexed by that delivery.
        if row.digest == before:
            by_cause[causes[row.id]].append(Change(Stored(*row), after, indexed))
    for cause, changes in by_cause.items():
        queue.enqueue(tx, Stage.LINK, dict.fromkeys(change_records(tx, changes, cause), cause))
        queue.enqueue(tx, Stage.CLUSTER, {change.before.id: cause for change in changes})
    note_partly_matched(tx, described.fingerprints)
    queue.dequeue(tx, Stage.DESCRIBE, causes, described.seen)
