"""Writing each library's own records, marked with their master, for a search index that groups hits itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from sqlalchemy import and_, exists, null, or_

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.export.masters import EncodedBatch, EncodingJob, Exported, write_batches
from mastermerge.catalogue.lookup import find_source
from mastermerge.config.members import KEY_NAME_CODE, NOWHERE, MemberSettings
from mastermerge.engine.context import Context
from mastermerge.errors import ConfigError
from mastermerge.marc.record import Field, Record, Subfield, data_field
from mastermerge.model import unknown
from mastermerge.store.authorities import IS_TITLE, WAS_AUTHORITY
from mastermerge.store.names import COPY_MARK, master_id, record_id, record_name, work_id
from mastermerge.store.originals import decode_original
from mastermerge.store.packing import unpack_index_set
from mastermerge.store.schema.catalogue import descriptions, masters, originals, publications, records, sources
from mastermerge.store.schema.deliveries import former_ids
from mastermerge.store.transaction import Reading, Row
from mastermerge.writing.formats import FORMATS

_WORTH_PROCESSES = 5000
_DELETED = "00000dam a2200000   4500"


class _ExportedMember(Row, frozen=True):
    source: str
    control_number: str
    master: int
    work: int | None
    preferred: bool | None
    index_set: bytes | None
    """None for a deleted record."""
    format: str
    encoding: str | None
    data: bytes


_MEMBERS = (
    _ExportedMember.select(
        records,
        masters,
        originals,
        source=sources.c.name,
        preferred=publications.c.preferred == records.c.id,
        index_set=descriptions.c.body,
    )
    .select_from(
        records.join(sources, sources.c.id == records.c.source)
        .outerjoin(masters, masters.c.id == records.c.master)
        .outerjoin(publications, publications.c.master == records.c.master)
        .outerjoin(descriptions, descriptions.c.id == records.c.description)
        .outerjoin(originals, originals.c.record == records.c.id)
    )
    .order_by(records.c.id)
)

# The old id of a renumbered record is written as a deletion, unless a live record has it now.
_GIVEN_UP_IDS = _ExportedMember.select(
    former_ids,
    source=sources.c.name,
    **{name: null().label(name) for name in ("master", "work", "preferred", "index_set", "format", "encoding", "data")},
).where(
    sources.c.id == former_ids.c.source,
    ~exists().where(records.c.source == former_ids.c.source, records.c.control_number == former_ids.c.control_number),
)


def export_members(
    catalogue: Catalogue, output: BinaryIO, format: str, *, since: int | None = None, source: str | None = None
) -> Exported:
    """With `since`, only the records that changed or whose master did, and the deleted ones as deletions.

    The result counts the records written as its `masters`.
    """
    known = list(catalogue.rules.profile.keys)
    for name in catalogue.config.settings.members.keys:
        if name not in known:
            raise ConfigError(f"members.keys: {unknown('key', name, known)}.")
    exported = Exported(until=catalogue.database.horizon())
    chosen = and_(IS_TITLE, records.c.master.is_not(None))
    if since is not None:
        changed = or_(records.c.delivered >= since, publications.c.changed >= since)
        # A record that has lost its id to another is not reported: that id is live.
        deleted = records.c.description.is_(None) & ~records.c.control_number.contains(COPY_MARK) & ~WAS_AUTHORITY
        chosen = or_(chosen & changed, deleted & (records.c.delivered >= since))
    with catalogue.database.read() as tx:
        estimate = tx.state["last_record"]
        of_source = [] if source is None else [sources.c.id == find_source(tx, source)]
    if estimate > _WORTH_PROCESSES:
        catalogue.pool.start()

    def jobs(tx: Reading) -> Iterator[EncodingJob]:
        queries = [] if since is None else [_GIVEN_UP_IDS.where(former_ids.c.at >= since, *of_source)]
        queries.append(_MEMBERS.where(chosen, *of_source))
        for rows in (batch for query in queries for batch in tx.fetch_in_batches(query, 1000)):
            deletions = sum([row.index_set is None for row in rows])
            exported.deletions += deletions
            exported.masters += len(rows) - deletions
            yield EncodingJob(format, rows)

    with catalogue.database.read() as tx:
        catalogue.progress.begin("Writing", estimate if since is None else None)
        exported.remarks = write_batches(catalogue, output, format, _encoded, jobs(tx))
    return exported


def _encoded(context: Context, format: str, rows: Sequence[_ExportedMember]) -> EncodedBatch:
    settings, rules, encode = context.config.settings.members, context.rules, FORMATS[format].encode
    places = (settings.master_id, settings.work_id, settings.record_name, settings.preferred, settings.match_keys)
    reserved = {place[:3] for place in places if place != NOWHERE}
    remarks: list[str] = []
    encoded = []
    for row in rows:
        source, id = row.source, row.control_number
        ids = [(settings.record_name, record_name(source, id))]
        if row.index_set is None:
            record, added = Record(_DELETED, [("001", record_id(id))]), _fields(ids)
        else:
            record = rules.public(decode_original(rules, source, row).record, source)
            ids += [(settings.master_id, master_id(row.master)), (settings.preferred, "1" if row.preferred else "0")]
            ids += [(settings.work_id, work_id(row.work))] if row.work else []
            added = _fields(ids) + _key_fields(settings, rules.matcher.shown_keys(unpack_index_set(row.index_set)))
        # A library's own field with such a tag would be mistaken for ours, and the wrong hits would be grouped.
        remarks += {f"a record's own {tag} left out" for tag, _ in record.fields if tag in reserved}
        fields = [field for field in record.fields if field[0] not in reserved]
        if record.first("001") is None:
            added.append(("001", record_id(id)))
        for field in added:
            fields.insert(next((at for at, (tag, _) in enumerate(fields) if tag > field[0]), len(fields)), field)
        encoded.append(encode(Record(record.leader, fields), remarks.append))
    return EncodedBatch(b"".join(encoded), Counter(remarks))


def _fields(placed: Sequence[tuple[str, str]]) -> list[Field]:
    """Values whose places have the same tag share one field."""
    by_tag: dict[str, list[Subfield]] = defaultdict(list)
    for place, value in sorted(placed):
        if place != NOWHERE:
            by_tag[place[:3]].append((place[3], value))
    return [(tag, data_field("  ", parts)) for tag, parts in by_tag.items()]


def _key_fields(settings: MemberSettings, keys: Sequence[tuple[str, str]]) -> list[Field]:
    place = settings.match_keys
    return [
        (place[:3], data_field("  ", [(place[3], text), (KEY_NAME_CODE, name)]))
        for name, text in keys
        if place != NOWHERE and (not settings.keys or name in settings.keys)
    ]
