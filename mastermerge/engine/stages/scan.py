"""Finding the links of the titles that were stored before the first authority record came.

This is much cheaper than indexing them again, which only those need that link to a stored authority record.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from mastermerge.authorities.headings import link_keys
from mastermerge.engine.context import Context
from mastermerge.engine.intake.changes import stored_records
from mastermerge.engine.stages.describe import LIVE_ORIGINALS
from mastermerge.errors import UnreadableRecord
from mastermerge.store import queue
from mastermerge.store.authorities import IS_TITLE, in_use, queue_titles
from mastermerge.store.handles import HandleRow, Role, unpack_handles, with_headings
from mastermerge.store.originals import decode_original
from mastermerge.store.packing import digests
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import handles, records
from mastermerge.store.transaction import Row, Writing


class _Links(NamedTuple):
    digest: int | None
    """Of the record that was read."""
    hashed_keys: list[int]


class Scanned(NamedTuple):
    revision: int
    """Of the snapshot."""
    items: Sequence[int]
    links: dict[int, _Links]


class _HandlesRow(Row, frozen=True):
    id: int
    handles: bytes


def prepare(context: Context, items: Sequence[int]) -> Scanned:
    with context.database.read() as tx:
        scanned = Scanned(tx.revision, items, {})
        rows = tx.fetch(LIVE_ORIGINALS.where(tx.among(records.c.id, items), IS_TITLE))
    for row in rows:
        # A record that today's settings cannot read must be delivered again, and is looked at then.
        with suppress(UnreadableRecord):
            fields = decode_original(context.rules, row.source_name, row).record.by_tag()
            if keys := link_keys(fields, row.source_name):
                scanned.links[row.record] = _Links(row.digest, digests(keys))
    return scanned


def commit(tx: Writing, scanned: Scanned) -> None:
    causes = queue.still_due(tx, Stage.SCAN, scanned.items, scanned.revision)
    # A record that was indexed again in the meantime has its links already.
    due = [
        (row, links.hashed_keys)
        for row in stored_records(tx, causes.keys() & scanned.links.keys())
        if row.digest == (links := scanned.links[row.id]).digest and not unpack_handles(row.handles).headings
    ]
    tx.update(records, [_HandlesRow(row.id, with_headings(row.handles, keys)) for row, keys in due])
    pairs = sorted((key, row.id) for row, keys in due for key in keys)
    tx.insert(handles, [HandleRow(int(Role.HEADING), key, record) for key, record in pairs])
    known = in_use(tx, Role.AUTHORITY, {key for key, _ in pairs})
    by_cause = defaultdict(list)
    for row, keys in due:
        if not known.isdisjoint(keys):
            by_cause[causes[row.id]].append(row.id)
    for cause, titles in by_cause.items():
        queue_titles(tx, titles, cause)
    queue.dequeue(tx, Stage.SCAN, causes, scanned.revision)
