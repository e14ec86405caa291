"""A source's page: its deliveries and downloads, and the forms that renumber or remove it."""

import tempfile
from collections.abc import Iterator
from typing import Annotated, Any, BinaryIO, Literal, cast
from urllib.parse import quote

from fastapi import APIRouter, Form, Request
from starlette.responses import RedirectResponse, Response, StreamingResponse

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.listing import list_deliveries
from mastermerge.catalogue.deliveries.removing import ways_in
from mastermerge.catalogue.export.masters import export
from mastermerge.catalogue.lookup import find_source
from mastermerge.catalogue.status import count
from mastermerge.errors import InputError, Refused
from mastermerge.reading.tables.id_changes import read_id_changes
from mastermerge.reading.tables.sheet import Sheet
from mastermerge.store.authorities import IS_AUTHORITY
from mastermerge.store.schema.catalogue import records
from mastermerge.store.sources import present_sources
from mastermerge.web.console import delivery_actions
from mastermerge.web.console.pages import Signer, Typed, render, sign_in_url, url, visitor_of
from mastermerge.web.console.state import TheConsole
from mastermerge.writing.formats import FORMATS

router = APIRouter()

_LATEST = 10


@router.get("/source")
def source_page(request: Request, console: TheConsole, name: str) -> Response:
    return _source_page(request, console.catalogue, name)


def _source_page(request: Request, catalogue: Catalogue, name: str, status: int = 200, **renumbering: Any) -> Response:
    with catalogue.database.read() as tx:
        latest = list_deliveries(catalogue, tx, source=name, newest=_LATEST)[::-1]
        removed = name not in present_sources(tx).values()
        authorities = count(tx, records, records.c.source == find_source(tx, name), IS_AUTHORITY)
    values = {
        "authorities": authorities,
        "name": name,
        "records": delivery_actions.live_records(catalogue, name),
        "removed": removed,
    }
    values |= {"deliveries": latest, "table": "", "preview": None, "told": ""} | renumbering
    return render(request, "source", status, **values)


@router.get("/source/download")
def download(
    request: Request, console: TheConsole, name: str, format: Literal["xml", "mrc", "jsonl", "mrk", "tsv"]
) -> Response:
    """The source's masters, or with `tsv` its table of ids. It is much work, so the visitor must be signed in."""
    if not visitor_of(request).name:
        return RedirectResponse(sign_in_url(request), 303)
    # A file, so that a slow client keeps no transaction open.
    file = cast(BinaryIO, tempfile.TemporaryFile(prefix="mastermerge-"))  # noqa: SIM115
    try:
        if format == "tsv":
            export(console.catalogue, None, "xml", clusters=file, source=name)
        else:
            export(console.catalogue, file, format, source=name)
    except BaseException:
        file.close()
        raise

    def chunks() -> Iterator[bytes]:
        with file:
            file.seek(0)
            yield from iter(lambda: file.read(1 << 16), b"")

    media_type = "text/tab-separated-values; charset=utf-8" if format == "tsv" else FORMATS[format].media_type
    saved_as = quote(f"{name}-{'ids' if format == 'tsv' else 'masters'}.{format}", safe="")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{saved_as}", "Content-Length": str(file.tell())}
    return StreamingResponse(chunks(), 200, headers, media_type)


@router.post("/source/renumber")
def renumber(
    request: Request,
    console: TheConsole,
    who: Signer,
    name: Typed,
    table: Typed = "",
    confirmed: Annotated[bool, Form()] = False,
) -> Response:
    catalogue = console.catalogue
    try:
        rows = read_id_changes(Sheet(table.encode(errors="replace"), "The table"))
        if not confirmed:
            preview = delivery_actions.preview_renumbering(catalogue, name, rows)
            return _source_page(request, catalogue, name, table=table, preview=preview)
        done = delivery_actions.renumber(catalogue, name, rows, who)
    except InputError as error:
        return _source_page(request, catalogue, name, 400, table=table, told=str(error))
    return RedirectResponse(f"/deliveries/{done.delivery}" if done.delivery else url("/source", name=name), 303)


@router.get("/source/remove")
def removal_form(request: Request, console: TheConsole, name: str) -> Response:
    if not visitor_of(request).name:
        return RedirectResponse(sign_in_url(request), 303)
    catalogue = console.catalogue
    values = {"name": name, "ways_in": ways_in(catalogue, name), "days": catalogue.config.settings.deliveries.undo_days}
    try:
        size = delivery_actions.preview_removal(catalogue, name)
    except Refused as error:
        return render(request, "remove_source", 409, records=None, told=str(error), **values)
    return render(request, "remove_source", records=size, told="", **values)


@router.post("/source/remove")
def remove(console: TheConsole, who: Signer, name: Typed) -> Response:
    return RedirectResponse(f"/deliveries/{delivery_actions.remove(console.catalogue, name, who).number}", 303)
