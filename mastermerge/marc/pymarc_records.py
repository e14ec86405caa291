"""To and from pymarc, the record type of the Python API."""

import re
from unicodedata import normalize

import pymarc

from mastermerge.marc.record import Field, Record, data_field, is_control, subfields

_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\ufffe\uffff]")


def _clean(text: str | None) -> str:
    return normalize("NFC", _CONTROL_CHARACTERS.sub(" ", text or ""))


def _field(field: pymarc.Field) -> Field:
    if is_control(field.tag):
        return field.tag, _clean(field.data)
    indicators = (field.indicator1 or " ") + (field.indicator2 or " ")
    return field.tag, data_field(indicators, [(code, _clean(value)) for code, value in field.subfields])


def from_pymarc(record: pymarc.Record) -> Record:
    return Record(str(record.leader), [_field(field) for field in record.fields])


def to_pymarc(record: Record) -> pymarc.Record:
    result = pymarc.Record(leader=record.leader, force_utf8=True)
    for tag, content in record.fields:
        if is_control(tag):
            result.fields.append(pymarc.Field(tag, data=content))
        else:
            parts = [pymarc.Subfield(code, value) for code, value in subfields(content)]
            result.fields.append(pymarc.Field(tag, pymarc.Indicators(content[0], content[1]), parts))
    return result
