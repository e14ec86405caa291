"""A second catalogue, rebuilt from the originals and decisions of the first, to compare it with."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import literal, select, true

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.engine.context import Context
from mastermerge.engine.intake.changes import Addition, add_records
from mastermerge.engine.stages.describe import LIVE_ORIGINALS, NamedOriginal, Reindexed, reindex
from mastermerge.errors import StoreError, UnreadableRecord
from mastermerge.store import queue
from mastermerge.store.authorities import IS_AUTHORITY, IS_TITLE, authorities_changed
from mastermerge.store.copy import copy_table
from mastermerge.store.handles import NO_HANDLES
from mastermerge.store.originals import Original
from mastermerge.store.schema.catalogue import decisions, holdings, masters, records, sources
from mastermerge.store.schema.decisions import decision_members, edits
from mastermerge.store.schema.deliveries import suspensions
from mastermerge.store.transaction import Reading, Row, Writing

# For fewer records, starting a pool costs more than it saves.
_WORTH_PROCESSES = 5000


class _DeletedRecordRow(Row, frozen=True):
    id: int
    source: int
    control_number: str
    master: int | None
    claims: bytes | None
    handles: bytes
    delivered: int
    revision: int


class _MasterAndClaimsRow(Row, frozen=True):
    id: int
    master: int | None
    claims: bytes | None


@contextmanager
def rebuilt(catalogue: Catalogue) -> Iterator[tuple[Reading, Catalogue]]:
    """A snapshot of the catalogue, and its rebuild under the current rules.

    Every index, link, cluster and master is worked out again. Only the records' master ids and claims are copied, so
    that equal clusters have equal ids in both.
    """
    with Catalogue.scratch(catalogue.config, processes=catalogue.pool.processes, progress=catalogue.progress) as fresh:
        with catalogue.database.read() as tx:
            size = tx.state["last_record"]
        catalogue.close()
        if size > _WORTH_PROCESSES:
            fresh.pool.start()
        else:
            fresh.pool.processes = 1
        with catalogue.database.read() as snapshot:
            cause = _copy_all_but_live_records(snapshot, fresh)
            fresh.progress.begin("Indexing", size)
            # With the authority records in place, no title has to be indexed twice.
            for kind in (IS_AUTHORITY, IS_TITLE) if authorities_changed(snapshot) else (true(),):
                query = LIVE_ORIGINALS.where(kind).order_by(records.c.id)
                jobs = ((rows,) for rows in snapshot.fetch_in_batches(query))
                for (rows,), results in fresh.pool.map(_reindex, jobs, may_start=False):
                    with fresh.database.write() as tx:
                        _add(snapshot, tx, rows, results, cause)
                    fresh.progress.advance(len(rows))
            fresh.settle()
            yield snapshot, fresh


def _copy_all_but_live_records(snapshot: Reading, fresh: Catalogue) -> int:
    """Returns the cause under which the rebuild's work is queued."""
    with fresh.database.write() as tx:
        for table in (sources, holdings, decisions, decision_members, edits, suspensions, masters):
            copy_table(snapshot, tx, table)
        tx.state.update(snapshot.state, revision=snapshot.revision + 1, authorities_changed=0)
        cause = tx.cause("rebuild")
        deleted = _DeletedRecordRow.select(records, handles=literal(NO_HANDLES)).where(records.c.description.is_(None))
        for rows in snapshot.fetch_in_batches(deleted):
            tx.insert(records, rows)
            queue.enqueue(tx, queue.Stage.CLUSTER, {row.id: cause for row in rows if row.master})
        retired = snapshot.column(select(masters.c.id).where(~masters.c.live))
        queue.enqueue(tx, queue.Stage.RELATE, dict.fromkeys(retired, cause))
        return cause


def _reindex(context: Context, rows: Sequence[NamedOriginal]) -> list[Reindexed]:
    try:
        return reindex(context, rows)
    except UnreadableRecord as error:
        raise StoreError(str(error)) from error


def _add(
    snapshot: Reading, tx: Writing, rows: Sequence[NamedOriginal], results: Sequence[Reindexed], cause: int
) -> None:
    additions = [
        Addition(
            source=row.source,
            control_number=row.control_number,
            digest=result.digest,
            indexed=result.indexed,
            original=Original(row.record, row.format, row.encoding, row.data),
        )
        for row, result in zip(rows, results, strict=True)
    ]
    add_records(tx, additions, cause)
    own = snapshot.among(records.c.id, [row.record for row in rows])
    tx.update(records, snapshot.fetch(_MasterAndClaimsRow.select(records).where(own)))
