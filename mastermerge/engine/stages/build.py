"""Building masters, and publishing those that have really changed."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from mastermerge.engine.context import Context
from mastermerge.engine.stages.master_inputs import MasterInputs, StoredMaster
from mastermerge.marc.record import Record
from mastermerge.masters.builder import BuiltMaster
from mastermerge.masters.member import Member
from mastermerge.store import queue
from mastermerge.store.edits import EditRow
from mastermerge.store.history import Event, HistoryRow
from mastermerge.store.packing import batches, compress, digest, pack, pack_record
from mastermerge.store.publications import PublicationRow, pack_sources, unpack_sources
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import history, publications
from mastermerge.store.schema.decisions import edits
from mastermerge.store.sources import note_partly_matched
from mastermerge.store.transaction import Row, Writing

# Each step takes this many masters before the next step begins, which makes better use of the processor's cache.
_HANDFUL = 24


class _LastPublication(Row, frozen=True):
    master: int
    digest: int
    changed: int
    sources: str
    former_sources: str


class _PreferredRow(Row, frozen=True):
    master: int
    preferred: int | None


class Built(NamedTuple):
    revision: int
    """Of the snapshot."""
    fingerprints: dict[int, int]
    new: list[PublicationRow]
    changed: list[PublicationRow]
    unchanged: list[_PreferredRow]
    events: dict[int, bytes]
    edits: dict[int, list[EditRow]]
    """These two are by master."""


def prepare(context: Context, items: Sequence[int]) -> Built:
    with context.database.read() as tx:
        due = queue.queued(tx, Stage.BUILD, items).keys() - queue.queued(tx, Stage.RELATE, items).keys()
        inputs = MasterInputs(tx, context.rules, sorted(due))
        # A master must wait while a member waits to be clustered, or a half-finished state would be published.
        unclustered = queue.queued(tx, Stage.CLUSTER, [row.id for row in inputs.rows])
        query = _LastPublication.select(publications).where(tx.among(publications.c.master, due))
        published = {row.master: row for row in tx.fetch(query)}
        fingerprints = {row.source: context.fingerprint(inputs.sources[row.source]) for row in inputs.rows}
        built = Built(tx.revision, fingerprints, new=[], changed=[], unchanged=[], events={}, edits={})
    waiting = {row.master for row in inputs.rows if row.id in unclustered}
    for handful in batches([found for found in inputs.masters.values() if found.master not in waiting], _HANDFUL):
        members = [inputs.members(found) if found.live else [] for found in handful]
        contents = [_build(built, inputs, found, own) for found, own in zip(handful, members, strict=True)]
        for found, (record, preferred) in zip(handful, contents, strict=True):
            _add_master(built, found, record, preferred, published.get(found.master), context.database.scratch)
    return built


def _add_master(
    built: Built,
    found: StoredMaster,
    record: Record,
    preferred: int | None,
    before: _LastPublication | None,
    scratch: bool,
) -> None:
    body = pack_record(record)
    content = digest(body)
    if before and before.digest == content:
        built.unchanged.append(_PreferredRow(found.master, preferred))
        return
    sources = {row.source for row in found.rows}
    former_sources = unpack_sources(before.sources + before.former_sources) - sources if before else set()
    row = PublicationRow(
        master=found.master,
        deleted=not found.live,
        preferred=preferred,
        sources=pack_sources(sources),
        former_sources=pack_sources(former_sources),
        digest=content,
        body=compress(body, lightly=scratch),
    )
    (built.changed if before else built.new).append(row)
    if before and found.live:
        redelivered = [member.id for member in found.rows if member.delivered > before.changed]
        built.events[found.master] = pack([(Event.REBUILT, redelivered)])


def _build(built: Built, inputs: MasterInputs, found: StoredMaster, members: list[Member]) -> tuple[Record, int | None]:
    """The master, and the number of its preferred member."""
    if not found.live:
        return inputs.tombstone(found), None
    if found.master in inputs.edits:
        edited = inputs.edited(found, members)
        master: BuiltMaster = edited.master()
        built.edits[found.master] = edited.checked()
    else:
        master = inputs.rules.builder.build(members, **inputs.arguments(found, members))
    place = next(place for place, member in enumerate(members) if member is master.preferred)
    return master.record, found.rows[place].id


def commit(tx: Writing, built: Built) -> None:
    items = [row.master for rows in (built.new, built.changed, built.unchanged) for row in rows]
    causes = queue.still_due(tx, Stage.BUILD, items, built.revision)
    stamp = tx.stamp
    tx.insert(publications, [replace(row, changed=stamp) for row in built.new if row.master in causes])
    tx.update(publications, [replace(row, changed=stamp) for row in built.changed if row.master in causes])
    tx.update(publications, [row for row in built.unchanged if row.master in causes])
    happened = [master for master in built.events if master in causes]
    tx.insert(history, [HistoryRow(m, tx.revision, stamp, causes[m], built.events[m]) for m in happened])
    tx.update(edits, [row for master, rows in built.edits.items() if master in causes for row in rows])
    note_partly_matched(tx, built.fingerprints)
    queue.dequeue(tx, Stage.BUILD, causes, built.revision)
