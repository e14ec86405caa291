"""Finding the record or the master that a person names."""

import re
from collections.abc import Collection
from unicodedata import normalize

from sqlalchemy import select

from mastermerge.authorities.leads import best_first
from mastermerge.authorities.numbers import in_full, number_key
from mastermerge.errors import NotFound, UsageError
from mastermerge.marc.record import Record
from mastermerge.rules import Rules
from mastermerge.store.authorities import (
    IS_TITLE,
    NO_INDEX_SET,
    authorities_changed,
    stored_authorities,
    with_handle,
)
from mastermerge.store.handles import Role
from mastermerge.store.names import master_id, master_number, record_name
from mastermerge.store.originals import Original, decode_original
from mastermerge.store.packing import digests
from mastermerge.store.schema.catalogue import masters, originals, publications, records, sources
from mastermerge.store.schema.deliveries import former_ids
from mastermerge.store.sources import source_names, source_number
from mastermerge.store.transaction import Reading, Row, storable


class KnownRecord(Row, frozen=True):
    number: int
    source: str
    control_number: str
    index_set: int | None
    master: int | None

    @property
    def name(self) -> str:
        return record_name(self.source, self.control_number)

    @property
    def deleted(self) -> bool:
        return self.index_set is None

    @property
    def is_authority(self) -> bool:
        return self.index_set == NO_INDEX_SET


_KNOWN = KnownRecord.select(records, number=records.c.id, source=sources.c.name, index_set=records.c.description).where(
    sources.c.id == records.c.source
)


def find_source(tx: Reading, name: str) -> int:
    number = source_number(tx, storable(name))
    if number is None:
        known = ", ".join(sorted(source_names(tx).values())) or "none yet"
        raise NotFound(f"There is no source {storable(name)!r}; the sources are {known}.")
    return number


def find_record(
    tx: Reading, name: str, *, deleted_too: bool = False, master_too: bool = True, authority_too: bool = False
) -> KnownRecord:
    """The record named SOURCE:ID or (SOURCE)ID. A master id stands for that master's preferred member.

    An authority record can also be named by a current number, as (DE-588)118540238.
    """
    try:
        record = _named_record(tx, name, deleted_too, master_too)
    except NotFound:
        if not (found := _authority_with_number(tx, name)):
            raise
        record = found
    if record.is_authority and not authority_too:
        raise NotFound(f"{record.name} is an authority record, and has no master; 'mastermerge show' describes it.")
    return record


def _authority_with_number(tx: Reading, text: str) -> KnownRecord | None:
    """The best of the records that have this as a current number. An LCCN may follow its source's name."""
    text = normalize("NFC", storable(text))
    source, _, number = ("", "", text) if "://" in text or text[:1] == "(" else text.rpartition(":")
    key = number_key(in_full(number, ""))
    if not key or not authorities_changed(tx):
        return None
    stored = stored_authorities(tx, with_handle(tx, Role.AUTHORITY, digests([key])))
    known = known_records(tx, stored)
    own = {
        n: one for n, one in stored.items() if source in ("", known[n].source) and key in map(number_key, one.numbers)
    }
    if own:
        return known[next(n for n, one in own.items() if one is best_first(own.values())[0])]
    return None


def _named_record(tx: Reading, name: str, deleted_too: bool, master_too: bool) -> KnownRecord:
    name = _with_colon(tx, name)
    source, colon, control_number = name.partition(":") if master_number(name) is None else (name, "", "")
    if not colon:
        if not master_too or master_number(source) is None:
            raise NotFound(f"{source!r} names no record; write it as SOURCE:ID.")
        if source.isdecimal():
            _refuse_bare_record_id(tx, source)
        master = find_master(tx, source)
        preferred = tx.scalar(select(publications.c.preferred).where(publications.c.master == master))
        if preferred is None:
            raise NotFound(f"The master {master_id(master)} has no members; name a record as SOURCE:ID.")
        return known_records(tx, [preferred])[preferred]
    wanted = (records.c.source == find_source(tx, source), records.c.control_number == control_number.strip())
    record = next(iter(tx.fetch(_KNOWN.where(*wanted))), None)
    if record is None:
        former = (former_ids.c.source == find_source(tx, source), former_ids.c.control_number == control_number.strip())
        for now in known_records(tx, tx.column(select(former_ids.c.record).where(*former))).values():
            raise NotFound(f"The record {source}:{control_number} was renumbered, and is now {now.name}.")
        raise NotFound(f"The source {source} has no record {control_number!r}; check the id against its 001.")
    if record.deleted and not deleted_too:
        raise NotFound(f"The record {record.name} has been deleted; load it again to bring it back.")
    return record


def find_master(tx: Reading, text: str) -> int:
    """The master that a master id, a retired id or a record name leads to. It may be one that has lost all members."""
    text = _with_colon(tx, text)
    if ":" in text and master_number(text) is None:
        record = find_record(tx, text)
        if record.master is None:
            raise NotFound(f"The record {record.name} still waits to be matched; 'mastermerge retry' finishes that.")
        return record.master
    number = master_number(text)
    while row := number and tx.first(select(masters.c.id, masters.c.successor).where(masters.c.id == number)):
        if row.successor is None:
            return int(row.id)
        number = row.successor
    raise NotFound(f"There is no master {storable(text)!r}; give an id like {master_id(1)}, or a record as SOURCE:ID.")


def _with_colon(tx: Reading, name: str) -> str:
    """A master's 035 names a member as (SOURCE)ID, and a master as (ORGANISATION)ID."""
    name = normalize("NFC", storable(name)).strip()
    found = re.fullmatch(r"\((.+?)\)\s*([^)]+)", name)
    source = source_number(tx, found[1]) if found else None
    if found is None or source is None:
        return name
    is_record = tx.fetch(_KNOWN.where(records.c.source == source, records.c.control_number == found[2]))
    return f"{found[1]}:{found[2]}" if is_record or master_number(name) is None else name


def _refuse_bare_record_id(tx: Reading, number: str) -> None:
    """A bare number is a master id, unless a record has it too. A spreadsheet may have dropped its leading zeros."""
    spellings = {number, *(number.lstrip("0").zfill(length) for length in range(1, 21))}
    wanted = (tx.among(records.c.source, source_names(tx)), tx.among(records.c.control_number, spellings))
    if namesakes := tx.fetch(_KNOWN.where(*wanted, IS_TITLE)):
        record, master = min(one.name for one in namesakes), master_id(int(number))
        raise UsageError(f"{number} could be the record {record} or the master {master}; write one of these in full.")


def known_records(tx: Reading, numbers: Collection[int]) -> dict[int, KnownRecord]:
    return {record.number: record for record in tx.fetch(_KNOWN.where(tx.among(records.c.id, numbers)))}


def members_of(tx: Reading, master_numbers: Collection[int]) -> list[KnownRecord]:
    members = tx.fetch(_KNOWN.where(tx.among(records.c.master, master_numbers)))
    return sorted(members, key=lambda record: record.name)


def read_record(tx: Reading, rules: Rules, record: KnownRecord) -> Record:
    """The stored original, decoded and mapped."""
    return read_records(tx, rules, [record])[record.number]


def read_records(tx: Reading, rules: Rules, known: Collection[KnownRecord]) -> dict[int, Record]:
    source_of = {record.number: record.source for record in known}
    return {
        row.record: decode_original(rules, source_of[row.record], row).record
        for row in tx.fetch(Original.select(originals).where(tx.among(originals.c.record, source_of)))
    }
