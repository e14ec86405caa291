"""Asking over HTTP which masters some records would join or resemble."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from itertools import count
from typing import Annotated, Any
from unicodedata import normalize

from fastapi import APIRouter, HTTPException, Query, Request
from fastapi.concurrency import run_in_threadpool

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.load import Delivery
from mastermerge.catalogue.lookup import find_source
from mastermerge.catalogue.match.answers import Matches
from mastermerge.catalogue.match.match import match_records
from mastermerge.catalogue.match.trial import workbench
from mastermerge.reading.files import read_stream
from mastermerge.reading.piece import Piece
from mastermerge.store.database import Database
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import storable
from mastermerge.web.api.deliveries import A_FILE, borrowed, read_body
from mastermerge.web.dependencies import TheCatalogue
from mastermerge.web.problems import Problem

MOST_RECORDS = 100
MOST_BYTES = 2 << 20
_TOO_MUCH = (
    f"A request may have {MOST_RECORDS} records and {MOST_BYTES >> 20} MB at most; "
    "send them in parts, or run 'mastermerge match'."
)

router = APIRouter()


class Workbenches(ExitStack):
    """One for each request that runs at the same time. They are kept until the server stops."""

    def __init__(self) -> None:
        super().__init__()
        self._idle: list[Database] = []

    @contextmanager
    def borrowed(self) -> Iterator[Database]:
        try:
            bench = self._idle.pop()
        except IndexError:
            bench = self.enter_context(workbench())
        try:
            yield bench
        finally:
            self._idle.append(bench)


_FAILURES: dict[int | str, dict[str, Any]] = {status: {"model": Problem} for status in (400, 401, 404, 413, 415, 503)}


@router.post(
    "/api/match",
    summary="The masters that records would join or resemble",
    responses=_FAILURES,
    openapi_extra={"requestBody": A_FILE},
)
async def post_match(
    request: Request,
    catalogue: TheCatalogue,
    source: Annotated[str, Query(description="Take them as this source's records. Else they are a new source's.")] = "",
) -> Matches:
    """The body is a file in any format that `load` reads. Nothing is stored."""
    if unknown := request.query_params.keys() - {"source"}:
        raise HTTPException(400, f"There is no parameter {storable(min(unknown))!r}; the only one is source.")
    body = BytesIO()
    await read_body(request, body, MOST_BYTES, _TOO_MUCH)
    return await run_in_threadpool(_match, catalogue, request.app.state.workbenches, source, body)


def _match(shared: Catalogue, benches: Workbenches, asked_source: str, body: BytesIO) -> Matches:
    source, warnings = _source(shared, normalize("NFC", asked_source.strip())), list[str]()
    pieces = _within_limits(
        read_stream(body, "the request", shared.rules.source(source).encoding, warn=warnings.append)
    )
    with borrowed(shared) as catalogue, benches.borrowed() as bench:
        found = match_records(catalogue, [Delivery(source, "HTTP", pieces)], bench)
    found.warnings += map(storable, warnings[:MOST_RECORDS])
    return found


def _source(catalogue: Catalogue, asked: str) -> str:
    """A misspelt name is refused, since the records would be read without their source's settings."""
    configured = catalogue.config.settings.sources
    with catalogue.database.read() as tx:
        if not asked:
            taken = {*configured, *source_names(tx).values()}
            return next(name for number in count() if (name := f"incoming{number or ''}") not in taken)
        if asked not in configured:
            find_source(tx, asked)
    return asked


def _within_limits(pieces: Iterator[Piece]) -> list[Piece]:
    """A packed body is measured again when it is unpacked."""
    taken, size = [], 0
    for piece in pieces:
        taken.append(piece)
        size += len(piece.data)
        if len(taken) > MOST_RECORDS or size > MOST_BYTES:
            raise HTTPException(413, _TOO_MUCH)
    return taken
