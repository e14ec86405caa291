"""The schemas in which a master is sent."""

from collections.abc import Callable
from typing import NamedTuple

from mastermerge.marc.record import Record
from mastermerge.oai.provider import dublin_core
from mastermerge.writing import marcxml


class RecordSchema(NamedTuple):
    name: str
    identifier: str
    title: str
    other_names: tuple[str, ...]
    element: Callable[[Record], str]


def _dublin_core(record: Record) -> str:
    namespaces = f'xmlns:srw_dc="info:srw/schema/1/dc-schema" xmlns:dc="{dublin_core.ELEMENTS_NAMESPACE}"'
    return f"<srw_dc:dc {namespaces}>{dublin_core.dc_elements(record)}</srw_dc:dc>"


SCHEMAS = (
    RecordSchema(
        "marcxml",
        "info:srw/schema/1/marcxml-v1.1",
        "MARC 21 in MARCXML",
        ("marc21", "marc21-xml", "marc", "usmarc", "http://www.loc.gov/marc21/slim"),
        marcxml.record_element,
    ),
    RecordSchema("dc", "info:srw/schema/1/dc-v1.1", "Dublin Core", ("info:srw/schema/1/dc-schema",), _dublin_core),
)
"""The first is the default."""
