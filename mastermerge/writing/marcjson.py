"""MARC-in-JSON, one record a line."""

import msgspec

from mastermerge.marc.record import Record, is_control, subfields
from mastermerge.writing.report import Report


def encode(record: Record, report: Report, holdings: frozenset[str] | None = None) -> bytes:
    fields = [
        {tag: c if is_control(tag) else {"ind1": c[0], "ind2": c[1], "subfields": [{k: v} for k, v in subfields(c)]}}
        for tag, c in record.fields
    ]
    return msgspec.json.encode({"leader": record.leader, "fields": fields}) + b"\n"
