"""Answering explain and searchRetrieve, from the console's search and the published masters."""

import logging
from collections.abc import Callable, Sequence

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.errors import StoreError
from mastermerge.search.query import MOST_MASTERS, Search, ranked_masters
from mastermerge.sru import responses
from mastermerge.sru.diagnostics import Cause, Diagnostic
from mastermerge.sru.explain import ZEEREX, explain_element
from mastermerge.sru.request import SearchRequest, SruRequest
from mastermerge.sru.responses import ResultPage
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import publications
from mastermerge.store.transaction import Reading

# Masters with thousands of holdings end a page early.
_MOST_CHARACTERS = 8_000_000

log = logging.getLogger(__name__)


class SruServer:
    def __init__(self, catalogue: Catalogue, oai_url: str, catch_up: Callable[[], int]) -> None:
        """`catch_up` waits for the search index, and returns the number of masters that it still lacks."""
        self._catalogue = catalogue
        self._oai_url = oai_url
        self._catch_up = catch_up

    def answer(self, request: SruRequest) -> str:
        try:
            request.check()
            escaped = request.escapes_records()
            if request.operation == "explain":
                return responses.explain_response(request.version, self._explain(request.version, escaped=escaped))
            return responses.search_response(request.version, self._search(request.version, request.search(), escaped))
        except Diagnostic as diagnostic:
            return self.refuse(request, diagnostic)
        except StoreError as error:
            # The cause names the store's host and user, which the client must not see.
            log.error("%s", error)
            told = "The store cannot be used at the moment; try again shortly."
            return self.refuse(request, Diagnostic(Cause.TEMPORARILY_UNAVAILABLE, told))

    def refuse(self, request: SruRequest, diagnostic: Diagnostic) -> str:
        if request.operation == "searchRetrieve":
            return responses.search_response(request.version, ResultPage(diagnostic=diagnostic))
        if request.operation == "scan":
            return responses.scan_response(request.version, diagnostic)
        return responses.explain_response(request.version, self._explain(request.version), diagnostic)

    def _explain(self, version: str, *, escaped: bool = False) -> str:
        element = explain_element(version, self._catalogue.config.settings.oai, self._oai_url)
        return responses.record(version, ZEEREX, element, escaped=escaped)

    def _search(self, version: str, asked: SearchRequest, escaped: bool) -> ResultPage:
        unindexed = self._catch_up()
        records: list[str] = []
        with self._catalogue.database.read() as tx:
            ranked, cut_short = ranked_masters(tx, self._catalogue.rules, Search(tree=asked.tree))
            found = _published(tx, ranked)
            page = found[asked.start - 1 :][: asked.most]
            rows = {
                row.master: row for row in tx.rows(select(publications).where(tx.among(publications.c.master, page)))
            }
        length = 0
        for position, master in enumerate(page, asked.start):
            data = asked.schema.element(published_record(rows[master].body, rows[master].changed))
            records.append(responses.record(version, asked.schema.identifier, data, position, escaped=escaped))
            if (length := length + len(data)) > _MOST_CHARACTERS:
                break
        following = asked.start + len(records)
        incomplete = _why_incomplete(cut_short, unindexed)
        diagnostic = None
        if unindexed and not found:
            # Clients drop the hits of a response that has a diagnostic. Without hits, it stops a false "not there".
            diagnostic = Diagnostic(Cause.PARTIAL_RESULTS, incomplete)
        elif asked.most and asked.start > max(len(found), 1):
            diagnostic = Diagnostic(Cause.POSITION_OUT_OF_RANGE, f"The last position is {len(found)}.", asked.start)
        return ResultPage(len(found), records, following if following <= len(found) else None, incomplete, diagnostic)


def _published(tx: Reading, ranked: Sequence[int]) -> list[int]:
    """A master that is not built yet has no record to send."""
    query = select(publications.c.master).where(tx.among(publications.c.master, ranked), ~publications.c.deleted)
    published = set(tx.column(query))
    return [master for master in ranked if master in published]


def _why_incomplete(cut_short: bool, unindexed: int) -> str:
    if cut_short:
        return f"More than {MOST_MASTERS} masters fit; narrow the query to reach the others."
    return "The search index still lacks some masters; try again later." if unindexed else ""
