"""SRU over HTTP: by URL, by form and by SOAP."""

import re
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from mastermerge.sru import soap
from mastermerge.sru.cql import too_long
from mastermerge.sru.diagnostics import Cause, Diagnostic
from mastermerge.sru.operations import SruServer
from mastermerge.sru.request import PARAMETERS, Pairs, SruRequest
from mastermerge.web.console.state import Console, TheConsole
from mastermerge.web.oai import XmlResponse, oai_url

_LARGEST_BODY = 65_536
_LATIN_1 = re.compile(r"charset=\"?(iso-8859-1|latin1)\b", re.IGNORECASE)

_ARGUMENTS = {name: {"type": "string"} for name in PARAMETERS}
_QUERY = [{"name": name, "in": "query", "required": False, "schema": kind} for name, kind in _ARGUMENTS.items()]
_BODIES = {
    "application/x-www-form-urlencoded": {"schema": {"type": "object", "properties": _ARGUMENTS}},
    "text/xml": {"schema": {"type": "string", "description": "A SOAP 1.1 envelope"}},
}

router = APIRouter(tags=["SRU"], default_response_class=XmlResponse)


@router.get("/sru", summary="SRU 1.1, 1.2 and 2.0", openapi_extra={"parameters": _QUERY})
@router.api_route("/sru/", methods=["GET", "HEAD"], include_in_schema=False)
@router.head("/sru", include_in_schema=False)
def sru_get(request: Request, console: TheConsole) -> Response:
    """Explain and searchRetrieve. Diagnostics come as XML, with the status 200."""
    return _respond(request, console, b"")


@router.post("/sru", summary="SRU, by form or by SOAP", openapi_extra={"requestBody": {"content": _BODIES}})
@router.post("/sru/", include_in_schema=False)
async def sru_post(request: Request, console: TheConsole) -> Response:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_BODY:
            break
    return await run_in_threadpool(_respond, request, console, body)


def _respond(request: Request, console: Console, body: bytes) -> Response:
    server = SruServer(console.catalogue, oai_url(request), console.indexer.catch_up)
    if body.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<"):
        return _respond_to_soap(server, body)
    encoded = request.scope["query_string"] + b"&" + body.strip()
    charset = "latin-1" if _LATIN_1.search(request.headers.get("Content-Type", "")) else "utf-8"
    asked = SruRequest(_pairs(encoded, charset))
    if len(body) > _LARGEST_BODY:
        content = server.refuse(asked, too_long())
    elif "\ufffd" in asked.given.get("query", ""):
        told = "The query is not in UTF-8; set the client's character set to that."
        content = server.refuse(asked, Diagnostic(Cause.UNSUPPORTED_PARAMETER_VALUE, told, "query"))
    else:
        content = server.answer(asked)
    # A browser shows plain XML, but would only save the media type of version 2.0.
    wants_plain = re.search("(text|application)/xml", asked.given.get("httpAccept", request.headers.get("Accept", "")))
    return _document(content, "application/sru+xml" if asked.version == "2.0" and not wants_plain else "text/xml")


def _respond_to_soap(server: SruServer, body: bytes) -> Response:
    if len(body) > _LARGEST_BODY:
        return _document(soap.in_envelope(soap.fault(str(too_long()))), status=413)
    if (pairs := soap.pairs_in_envelope(body)) is None:
        told = "The request is XML, but not a SOAP 1.1 envelope with an SRU request; send a form, or use GET."
        return _document(soap.in_envelope(soap.fault(told)), status=400)
    return _document(soap.in_envelope(server.answer(SruRequest(pairs))))


def _pairs(encoded: bytes, charset: str) -> Pairs:
    return parse_qsl(encoded.decode(charset, errors="replace"), keep_blank_values=True, encoding=charset)


def _document(content: str, media_type: str = "text/xml", status: int = 200) -> Response:
    headers = {"Cache-Control": "no-cache", "Vary": "Accept"}
    document = f'<?xml version="1.0" encoding="UTF-8"?>\n{content}\n'
    return Response(document, status, headers, f"{media_type}; charset=utf-8")
