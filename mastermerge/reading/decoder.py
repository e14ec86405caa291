"""A piece in, a record out."""

import hashlib
import json
from unicodedata import normalize

from lxml import etree

from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import Record, data_field
from mastermerge.reading.piece import Delivered, Kind
from mastermerge.reading.spec import ReadingSettings


class Decoder:
    def __init__(self, settings: ReadingSettings) -> None:
        self.settings = settings

    def quick_id(self, format: str, data: bytes) -> str | None:
        return None

    def decode(self, format: str, data: bytes) -> Delivered:
        try:
            leader, fields = {"iso2709": _iso, "xml": _xml, "json": _json}[format](data)
        except (ValueError, KeyError, etree.LxmlError) as error:
            raise UnreadableRecord(str(error)) from None
        leader = leader.ljust(24)
        record = Record(leader[:9] + "a" + leader[10:24], [(tag, normalize("NFC", text)) for tag, text in fields])
        id = (record.first("001") or "").strip() or hashlib.sha256(data).hexdigest()[:16]
        if leader[6] in "uvxy":
            kind = Kind.DELETED_HOLDINGS if leader[5] == "d" else Kind.HOLDINGS
            return Delivered(kind, id, record, record.first("004"))
        return Delivered(Kind.DELETION if leader[5] == "d" else Kind.BIBLIOGRAPHIC, id, record)


def _iso(data):
    head, *contents = data.decode().split("\x1e")
    return head[:24], list(zip([head[i : i + 3] for i in range(24, len(head), 12)], contents, strict=False))


def _xml(data):
    leader, fields = "", []
    for element in etree.fromstring(data, etree.XMLParser(recover=True, remove_comments=True)):
        if element.tag.endswith("leader"):
            leader = element.text or ""
        elif element.tag.endswith("controlfield"):
            fields.append((element.get("tag"), element.text or ""))
        else:
            indicators = (element.get("ind1") or " ") + (element.get("ind2") or " ")
            fields.append((element.get("tag"), data_field(indicators, [(s.get("code"), s.text or "") for s in element])))
    return leader, fields


def _json(data):
    value, fields = json.loads(data), []
    for field in value["fields"]:
        for tag, content in field.items():
            if not isinstance(content, str):
                parts = [item for part in content["subfields"] for item in part.items()]
                content = data_field(content["ind1"] + content["ind2"], parts)
            fields.append((tag, content))
    return value["leader"], fields
