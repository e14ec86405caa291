"""Decodes a piece by its source's settings. The result has the record, its kind and its id."""

import hashlib

from mastermerge.authorities.authority import AUTHORITY_TYPES, ENDED, redirect_targets
from mastermerge.authorities.numbers import PPN
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import FIELD_END, Record, is_control, values
from mastermerge.reading.formats.dispatch import parse, visible_id
from mastermerge.reading.formats.rows import NOT_CONVERTED, Parsed
from mastermerge.reading.formats.xml.cut import OAI_NAME
from mastermerge.reading.leader import HOLDINGS_TYPES
from mastermerge.reading.mapping import apply_rules
from mastermerge.reading.piece import Delivered, RecordKind
from mastermerge.reading.settings import MappingRule, ReadingSettings
from mastermerge.reading.split_records import JOINED, parse_joined
from mastermerge.reading.suppression import SuppressionMark
from mastermerge.reading.systems import NO_SYSTEM

_UNION_CATALOGUES = ("OCoLC", "DLC", "CStRLIN")


class Decoder:
    def __init__(self, settings: ReadingSettings) -> None:
        system = settings.library_system
        self._encoding = settings.encoding
        self._id_field = settings.id_field or system.id_field
        self._id_from_outside = (NO_SYSTEM if settings.id_field else system).id_from_outside
        self._ppn_agency = settings.ppn_agency
        self._marks = [SuppressionMark.written_as(mark) for mark in (*system.suppressed, *settings.suppressed)]
        self._mapping = (*map(MappingRule.model_validate, system.mapping), *settings.mapping)

    def decode(self, format: str, data: bytes) -> Delivered:
        """Raises UnreadableRecord with the cause, and with the record's id if that can be seen."""
        repairs: list[str] = []
        try:
            if format == JOINED:
                parsed = parse_joined(data, self._encoding, repairs)
            else:
                parsed = parse(format, data, self._encoding, repairs)
            id = self._id(parsed, repairs)
        except (UnreadableRecord, ValueError, LookupError) as error:
            cause = str(error) if isinstance(error, UnreadableRecord) else f"it is too damaged to read ({error})"
            visible = visible_id(format, data)
            raise UnreadableRecord(f"{cause} (id {visible})" if visible else cause) from error
        record = parsed.record
        if self._ppn_agency:
            record.fields = [(tag, text.replace(f"({PPN})", f"({self._ppn_agency})")) for tag, text in record.fields]
        suppressed = bool(self._marks) and record.leader[5] != "d" and any(mark.is_on(record) for mark in self._marks)
        is_gone = suppressed or record.leader[5] == "d"
        parents: list[str] = []
        if record.leader[6] in HOLDINGS_TYPES:
            kind = RecordKind.DELETED_HOLDINGS if is_gone else RecordKind.HOLDINGS
            parents = _titles_of_holdings(record)
        elif record.leader[6] in AUTHORITY_TYPES:
            kind = RecordKind.DELETION if suppressed else _kind_of_authority_record(record, id)
        else:
            kind = RecordKind.DELETION if is_gone else RecordKind.BIBLIOGRAPHIC
        if self._mapping and record.leader[5] != "d":
            apply_rules(self._mapping, record, id)
        unconverted: tuple[str, ...] = ()
        if repairs:
            unconverted = tuple([one.removeprefix(NOT_CONVERTED) for one in repairs if one.startswith(NOT_CONVERTED)])
            repairs = [one for one in repairs if not one.startswith(NOT_CONVERTED)]
        return Delivered(
            kind=kind,
            id=id,
            record=record,
            parent=parents[0] if parents else None,
            bound_with=tuple(parents[1:]),
            repairs=tuple(dict.fromkeys(repairs)) if repairs else (),
            aliases=(parsed.oai_identifier,) if parsed.oai_identifier else (),
            suppressed=suppressed,
            unconverted=unconverted,
        )

    def quick_id(self, format: str, data: bytes) -> str | None:
        """A guess at the id, to look for an unchanged copy in the store without decoding. None if there is none."""
        return None if self._id_field or format == OAI_NAME else visible_id(format, data)

    def _id(self, parsed: Parsed, repairs: list[str]) -> str:
        record = parsed.record
        if self._id_field:
            tag, code = self._id_field[:3], self._id_field[3:]
            for value in record.all(tag) if is_control(tag) else record.values(tag, code):
                if id := _one_line(value):
                    return id
        outer_id = _one_line(parsed.outer_id)
        if id := self._id_from_outside(outer_id) or _one_line(record.first("001") or "") or outer_id:
            return id
        if record.leader[5] == "d":
            raise UnreadableRecord("it is marked as deleted, but has no id to say which record is meant")
        if not record.fields:
            raise UnreadableRecord("it has no fields")
        repairs.append("id made from the content")
        return _content_id(record)


def _kind_of_authority_record(record: Record, id: str) -> RecordKind:
    """One that is deleted in favour of another is kept, so that its numbers lead there."""
    fields = record.by_tag()
    if redirect_targets(fields):
        return RecordKind.AUTHORITY
    if record.leader[5] in ENDED:
        return RecordKind.DELETION
    if "245" in fields:
        raise UnreadableRecord(f"it has a title in 245, but its Leader/06 is that of an authority record (id {id})")
    if record.leader[6] == "z" and not any(tag[0] == "1" for tag in fields):
        raise UnreadableRecord(f"it is an authority record without a heading (id {id})")
    return RecordKind.AUTHORITY


def _titles_of_holdings(record: Record) -> list[str]:
    """The ids in each 004, then those in 014. A 014 may also name a holdings record, or another agency's record."""
    ids = record.all("004")
    for content in record.all("014"):
        agency = "".join(values(content, "b")).strip()
        is_foreign = agency in _UNION_CATALOGUES or (agency and record.first("003") not in (None, agency))
        ids += values(content, "a") if content[0] != "0" and not is_foreign else []
    return list(dict.fromkeys(filter(None, map(_one_line, ids))))


def _one_line(text: str) -> str:
    return text.strip() if text.isascii() else " ".join(text.split())


def _content_id(record: Record) -> str:
    """The same in every format and character set, and on every export: 005 is left out."""
    content = FIELD_END.join([tag + content for tag, content in record.fields if tag != "005"])
    return hashlib.sha256((record.leader[6:8] + content).encode()).hexdigest()[:16]
