"""The XML of SRU's responses. Version 2.0 has other namespaces than 1.1 and 1.2, and a few other elements."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from mastermerge.oai.provider.responses import elements
from mastermerge.sru.diagnostics import Diagnostic

_OASIS = "http://docs.oasis-open.org/ns/search-ws/"
_LOC = "http://www.loc.gov/zing/srw/"
_OUR_NAMESPACE = "urn:x-mastermerge:sru"


class ResultPage(NamedTuple):
    total: int = 0
    records: Sequence[str] = ()
    next_position: int | None = None
    incomplete: str = ""
    """Why more masters may fit than the total says."""
    diagnostic: Diagnostic | None = None


def record(version: str, schema: str, data: str, position: int | None = None, *, escaped: bool = False) -> str:
    packing = {"recordXMLEscaping" if version == "2.0" else "recordPacking": "string" if escaped else "xml"}
    content = escape(data, quote=False) if escaped else data
    place = elements(recordPosition=str(position)) if position else ""
    return f"<record>{elements(recordSchema=schema, **packing)}<recordData>{content}</recordData>{place}</record>"


def search_response(version: str, page: ResultPage) -> str:
    parts = [elements(numberOfRecords=str(page.total))]
    if page.records:
        parts += ["<records>", *page.records, "</records>"]
    if page.next_position:
        parts.append(elements(nextRecordPosition=str(page.next_position)))
    parts.append(_diagnostics(version, page.diagnostic))
    if page.incomplete:
        note = f'<incomplete xmlns="{_OUR_NAMESPACE}">{page.incomplete}</incomplete>'
        parts.append(f"<extraResponseData>{note}</extraResponseData>")
    if version == "2.0" and (page.incomplete or not page.diagnostic):
        precision = "minimum" if page.incomplete else "exact"
        parts.append(elements(resultCountPrecision=f"info:srw/vocabulary/resultCountPrecision/1/{precision}"))
    return _response("searchRetrieveResponse", version, parts)


def explain_response(version: str, explain_record: str, diagnostic: Diagnostic | None = None) -> str:
    return _response("explainResponse", version, [explain_record, _diagnostics(version, diagnostic)])


def scan_response(version: str, diagnostic: Diagnostic) -> str:
    """There is no scan, but a client that asks for one looks for the refusal in this element."""
    return _response("scanResponse", version, [_diagnostics(version, diagnostic)], "scan")


def _response(name: str, version: str, parts: Sequence[str], namespace_of_2: str = "sruResponse") -> str:
    namespace = _OASIS + namespace_of_2 if version == "2.0" else _LOC
    stated = "" if (version, name) == ("2.0", "scanResponse") else elements(version=version)
    return "\n".join(filter(None, [f'<{name} xmlns="{namespace}">', stated, *parts, f"</{name}>"]))


def _diagnostics(version: str, diagnostic: Diagnostic | None) -> str:
    if diagnostic is None:
        return ""
    namespace = f"{_OASIS}diagnostic" if version == "2.0" else f"{_LOC}diagnostic/"
    details = {"details": diagnostic.details} if diagnostic.details else {}
    content = elements(uri=f"info:srw/diagnostic/1/{diagnostic.cause.value}", **details, message=str(diagnostic))
    return f'<diagnostics><diagnostic xmlns="{namespace}">{content}</diagnostic></diagnostics>'
