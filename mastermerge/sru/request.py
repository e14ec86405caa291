"""Checking the parameters of a request, whose names and defaults depend on its version."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mastermerge.search.tree import QueryTree
from mastermerge.sru.cql import check_size, no_sorting, parse_cql
from mastermerge.sru.diagnostics import Cause, Diagnostic
from mastermerge.sru.indexes import SERVER_CHOICE, clause_tree
from mastermerge.sru.schemas import SCHEMAS, RecordSchema

VERSIONS = ("1.1", "1.2", "2.0")
USUAL_PAGE, LARGEST_PAGE = 10, 100

PARAMETERS = (
    "version",
    "operation",
    "query",
    "queryType",
    "startRecord",
    "maximumRecords",
    "recordSchema",
    "recordPacking",
    "recordXMLEscaping",
    "httpAccept",
)
# A server is free to ignore these wishes, and every parameter that begins with x-.
_IGNORED = ("resultSetTTL", "renderedBy", "extraRequestData")

Pairs = Sequence[tuple[str, str]]


class SearchRequest(NamedTuple):
    tree: QueryTree
    start: int
    most: int
    schema: RecordSchema


class SruRequest:
    """Any request has a version and an operation in which it can be answered, if only with a diagnostic."""

    def __init__(self, pairs: Pairs) -> None:
        # A form sends its empty boxes too.
        self._pairs = [(name, value.strip()) for name, value in pairs if value.strip() or name == "query"]
        self.given: Mapping[str, str] = dict(self._pairs)
        # Version 2.0 has dropped both of these parameters.
        self._asked_version = self.given.get("version", "1.2" if "operation" in self.given else "2.0")
        implied = "searchRetrieve" if "query" in self.given else "scan" if "scanClause" in self.given else "explain"
        self.operation = self.given.get("operation", implied)
        nearest = "1.1" if self._asked_version < "1.2" else "1.2" if self._asked_version < "2" else "2.0"
        self.version = self._asked_version if self._asked_version in VERSIONS else nearest

    def check(self) -> None:
        if self._asked_version not in VERSIONS:
            raise Diagnostic(Cause.UNSUPPORTED_VERSION, f"The versions are {', '.join(VERSIONS)}.", VERSIONS[-1])
        if self.operation not in ("explain", "searchRetrieve"):
            told = "The operations are explain and searchRetrieve."
            raise Diagnostic(Cause.UNSUPPORTED_OPERATION, told, self.operation)
        for name, count in Counter(name for name, _ in self._pairs).items():
            if name not in (*PARAMETERS, *_IGNORED) and not name.startswith("x-"):
                raise _unsupported(name)
            if count > 1 and name in PARAMETERS:
                raise Diagnostic(Cause.UNSUPPORTED_PARAMETER_VALUE, f"Give {name} only once.", name)

    def escapes_records(self) -> bool:
        """Version 2.0 gave recordPacking another meaning, but clients still send it with the old one."""
        packing = self.given.get("recordPacking", "xml")
        if self.version == "2.0" and packing in ("packed", "unpacked"):
            packing = "xml"
        escaping = self.given.get("recordXMLEscaping", packing)
        for value in (packing, escaping):
            if value not in ("xml", "string"):
                raise Diagnostic(Cause.UNSUPPORTED_PACKING, "Records come as xml or as string.", value)
        return escaping == "string"

    def search(self) -> SearchRequest:
        start, most = self._number("startRecord", 1, 1), self._number("maximumRecords", USUAL_PAGE, 0)
        return SearchRequest(self._tree(), start, min(most, LARGEST_PAGE), self._schema())

    def _tree(self) -> QueryTree:
        if "query" not in self.given:
            raise Diagnostic(Cause.MISSING_PARAMETER, "A search needs a query.", "query")
        query, kind = self.given["query"], self.given.get("queryType", "cql")
        if kind == "cql":
            return parse_cql(query)
        if kind != "searchTerms":
            raise Diagnostic(Cause.UNSUPPORTED_PARAMETER_VALUE, "The queryType is cql or searchTerms.", "queryType")
        check_size(query)
        return clause_tree(SERVER_CHOICE, "all", [], query)

    def _number(self, name: str, default: int, least: int) -> int:
        text = self.given.get(name, str(default))
        if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) < least:
            raise Diagnostic(Cause.UNSUPPORTED_PARAMETER_VALUE, f"{name} is a whole number from {least}.", name)
        return int(text)

    def _schema(self) -> RecordSchema:
        name = self.given.get("recordSchema", SCHEMAS[0].name)
        for schema in SCHEMAS:
            if name.lower() in (schema.name, schema.identifier, *schema.other_names):
                return schema
        told = f"The schemas are {' and '.join(schema.name for schema in SCHEMAS)}."
        raise Diagnostic(Cause.UNKNOWN_SCHEMA, told, name)


def _unsupported(name: str) -> Diagnostic:
    if name == "sortKeys":
        return no_sorting()
    special = {"recordXPath": Cause.UNSUPPORTED_XPATH, "stylesheet": Cause.UNSUPPORTED_STYLESHEET}
    told = f"The parameter {name[:200]!r} is not supported; leave it out."
    return Diagnostic(special.get(name, Cause.UNSUPPORTED_PARAMETER), told, name)
