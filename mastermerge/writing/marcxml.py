"""MARCXML."""

from html import escape

from mastermerge.marc.record import Record, is_control, subfields
from mastermerge.writing.report import Report

_NAMESPACE = "http://www.loc.gov/MARC21/slim"
_ATTRIBUTES = (
    f'xmlns="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xsi:schemaLocation="{_NAMESPACE} http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"'
)
HEADER = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection {_ATTRIBUTES}>\n'.encode()
FOOTER = b"</collection>\n"


def encode(record: Record, report: Report, holdings: frozenset[str] | None = None) -> bytes:
    return f"<record>{_content(record)}</record>\n".encode()


def record_element(record: Record) -> str:
    return f"<record {_ATTRIBUTES}>{_content(record)}</record>"


def _content(record: Record) -> str:
    out = [f"<leader>{record.leader}</leader>"]
    for tag, content in record.fields:
        if is_control(tag):
            out.append(f'<controlfield tag="{tag}">{escape(content)}</controlfield>')
        else:
            parts = "".join(f'<subfield code="{escape(c)}">{escape(v)}</subfield>' for c, v in subfields(content))
            out.append(f'<datafield tag="{tag}" ind1="{content[0]}" ind2="{content[1]}">{parts}</datafield>')
    return "".join(out)
