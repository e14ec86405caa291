"""Records that a source sends over HTTP."""

import logging
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Annotated, BinaryIO, cast
from unicodedata import normalize
from weakref import WeakKeyDictionary

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, Field
from starlette.requests import ClientDisconnect

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.receive import Terms
from mastermerge.config.settings import SourceSettings
from mastermerge.engine.intake.tally import MOST_EXAMPLES
from mastermerge.errors import is_our_fault
from mastermerge.marc.json_data import plain
from mastermerge.service.broker import wake_workers
from mastermerge.service.sent_records import forecast, receive
from mastermerge.store.transaction import storable
from mastermerge.web.dependencies import TheCatalogue
from mastermerge.web.problems import Problem

log = logging.getLogger(__name__)
router = APIRouter()

_OUR_FAULT = "A fault in the server stopped this delivery; tell the operator, and send it again once that is mended."

_ORIGIN = "HTTP delivery"
_PARAMETERS = ("full", "deletions", "dry_run")

_Bearer = Annotated[
    HTTPAuthorizationCredentials | None, Depends(HTTPBearer(scheme_name="Source token", auto_error=False))
]
A_FILE = {
    "required": True,
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
}
_idle: WeakKeyDictionary[Catalogue, list[Catalogue]] = WeakKeyDictionary()


class Receipt(BaseModel):
    """What came of a delivery. Its records are stored, but if it is held they have changed nothing yet."""

    delivery: int = Field(description="Its number.")
    source: str
    new_source: bool = Field(description="True if this is the first delivery from the source.")
    held: str | None = Field(description="Why it waits for the operator to accept or discard it, if it does.")
    not_deleted: str | None = Field(description="Why a full delivery has deleted nothing, if that is so.")
    read: int
    new: int
    changed: int
    overwritten: int
    renumbered: int
    unchanged: int
    deleted: int
    suppressed: int
    holdings: int
    authorities: int = Field(description="The authority records among the new, changed and unchanged ones.")
    rejected: int
    repeated_ids: int
    shared_ids: int
    idle_deletions: int = Field(description="Deletions of records that the source does not have.")
    reject_examples: list[str]
    warnings: list[str]
    queued: bool = Field(description="True if the masters are left to the workers, false if they are up to date.")


@router.post(
    "/api/sources/{name:path}/records",
    summary="Deliver records",
    response_model=Receipt,
    responses={
        202: {"model": Receipt, "description": "The delivery is held."},
        409: {"model": Receipt, "description": "A full delivery is stored, but looks incomplete and deletes nothing."},
        **{status: {"model": Problem} for status in (400, 401, 413, 415, 503)},
    },
    openapi_extra={"requestBody": A_FILE},
)
async def deliver_records(
    name: str,
    request: Request,
    response: Response,
    bearer: _Bearer,
    catalogue: TheCatalogue,
    full: Annotated[bool, Query(description="The body has all the source's records. Delete the others.")] = False,
    deletions: Annotated[bool, Query(description="The body is a list of the ids to delete.")] = False,
    dry_run: Annotated[
        bool, Query(description="Change nothing. The answer is then an entry of `load --dry-run --json`.")
    ] = False,
) -> Receipt | JSONResponse:
    """The body is a file in any format that `load` reads, with new, changed and deleted records."""
    name = normalize("NFC", name)
    settings = catalogue.config.settings.source(name)
    _check_token(settings, bearer)
    _refuse_misspelt_parameters(request)
    if full and deletions:
        raise HTTPException(400, "A list of deletions is no full delivery; give full or deletions, not both.")
    too_large = f"A delivery may have {settings.max_megabytes:g} MB at most; send it packed, or in parts."
    with tempfile.SpooledTemporaryFile(1 << 20) as spool:
        body = cast(BinaryIO, spool)
        await read_body(request, body, settings.max_bytes, too_large)
        try:
            if dry_run:
                return await run_in_threadpool(_try_out, catalogue, name, body, Terms(full=full), deletions)
            receipt = await run_in_threadpool(take_in, catalogue, name, body, _ORIGIN, Terms(full=full), deletions)
        except Exception as error:
            if not is_our_fault(error):
                raise
            log.exception("%s: a fault in mastermerge stopped a delivery.", name)
            raise HTTPException(500, _OUR_FAULT) from error
    response.status_code = 202 if receipt.held else 409 if receipt.not_deleted else 200
    return receipt


def _check_token(settings: SourceSettings, bearer: HTTPAuthorizationCredentials | None) -> None:
    """An unknown source, one with no token and a wrong token all get the same answer."""
    given = bearer.credentials.encode("latin-1") if bearer else b""
    if not secrets.compare_digest(given, (settings.token or "").encode()) or not given:
        problem = "The token is missing, or is not this source's; send it as 'Authorization: Bearer TOKEN'."
        raise HTTPException(401, problem, {"WWW-Authenticate": "Bearer"})


def _refuse_misspelt_parameters(request: Request) -> None:
    """If `dry-run` were passed over like any unknown parameter, the delivery would be applied."""
    for given in request.query_params:
        meant = ["dry_run"] if given == "preview" else get_close_matches(given.lower(), _PARAMETERS, 1, 0.7)
        if meant and meant != [given]:
            raise HTTPException(400, f"There is no parameter {given}, so nothing was stored; write {meant[0]}.")


async def read_body(request: Request, body: BinaryIO, most_bytes: float, if_larger: str) -> None:
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise HTTPException(415, "Send the file itself as the body, not as a form: curl --data-binary @FILE.")
    too_large = HTTPException(413, if_larger)
    if int(request.headers.get("content-length") or 0) > most_bytes:
        raise too_large
    try:
        async for chunk in request.stream():
            if body.tell() + len(chunk) > most_bytes:
                raise too_large
            body.write(chunk)
    except ClientDisconnect:
        raise HTTPException(400, "The body broke off, so nothing was stored; send it again.") from None
    if not body.tell():
        raise HTTPException(400, "The body is empty; send the file as the body: curl --data-binary @FILE.")
    body.seek(0)


def _try_out(shared: Catalogue, source: str, body: BinaryIO, terms: Terms, deletions: bool) -> JSONResponse:
    with borrowed(shared) as catalogue:
        found = forecast(catalogue, source, body, _ORIGIN, terms, deletions=deletions)
    found.reject_examples = [storable(example) for example in found.reject_examples]
    return JSONResponse(plain(found))


def take_in(
    shared: Catalogue, source: str, body: BinaryIO, origin: str, terms: Terms, deletions: bool = False
) -> Receipt:
    warnings: list[str] = []
    queued = bool(shared.config.settings.workers.broker)
    with borrowed(shared) as catalogue:
        try:
            received = receive(catalogue, source, body, origin, terms, deletions=deletions, warn=warnings.append)
        finally:  # The records before a fault are stored too.
            if queued:
                wake_workers(catalogue.config)
            else:
                catalogue.settle()
    tally, held = received.changes, received.findings.held_because
    examples = [storable(example) for example in tally.reject_examples]
    return Receipt(
        **tally.counts(),
        delivery=received.number,
        source=source,
        new_source=received.is_new_source,
        held=held,
        not_deleted=received.findings.refusal,
        reject_examples=examples,
        warnings=[storable(warning) for warning in warnings[:MOST_EXAMPLES]],
        queued=queued,
    )


@contextmanager
def borrowed(shared: Catalogue) -> Iterator[Catalogue]:
    """The same catalogue for this thread alone, since matching keeps caches. Reuse saves compiling the rules."""
    idle = _idle.setdefault(shared, [])
    try:
        own = idle.pop()
    except IndexError:
        own = Catalogue(shared.config, shared.database, processes=1)
    try:
        yield own
    finally:
        idle.append(own)
