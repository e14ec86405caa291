"""OAI-PMH over HTTP."""

import gzip
import re
from urllib.parse import parse_qsl

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.oai.provider.verbs import answer
from mastermerge.web.dependencies import TheCatalogue

_LARGEST_FORM = 65_536
_LAST_PORT = 65_535
_HOST = re.compile(r"([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?")
_ACCEPTS_GZIP = re.compile(r"(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))", re.IGNORECASE)

_ARGUMENTS = {
    name: {"type": "string"}
    for name in ("verb", "identifier", "metadataPrefix", "from", "until", "set", "resumptionToken")
}
_QUERY = [
    {"name": name, "in": "query", "required": name == "verb", "schema": kind} for name, kind in _ARGUMENTS.items()
]
_FORM = {"application/x-www-form-urlencoded": {"schema": {"type": "object", "properties": _ARGUMENTS}}}


class XmlResponse(Response):
    media_type = "text/xml"


router = APIRouter(tags=["OAI-PMH"], default_response_class=XmlResponse)


@router.get("/oai", summary="OAI-PMH 2.0", openapi_extra={"parameters": _QUERY})
@router.api_route("/oai/", methods=["GET", "HEAD"], include_in_schema=False)
@router.head("/oai", include_in_schema=False)
def oai_get(request: Request, catalogue: TheCatalogue) -> Response:
    """Errors of the protocol come as XML, with the status 200."""
    return _respond(request, catalogue, b"")


@router.post("/oai", summary="OAI-PMH 2.0, by form", openapi_extra={"requestBody": {"content": _FORM}})
@router.post("/oai/", include_in_schema=False)
async def oai_post(request: Request, catalogue: TheCatalogue) -> Response:
    form = b""
    async for chunk in request.stream():
        form += chunk
        if len(form) > _LARGEST_FORM:
            raise HTTPException(413, "The request is larger than any that OAI-PMH needs; send only its arguments.")
    return await run_in_threadpool(_respond, request, catalogue, form)


def _respond(request: Request, catalogue: Catalogue, form: bytes) -> Response:
    encoded = (request.scope["query_string"] + b"&" + form.strip()).decode(errors="replace")
    body = answer(catalogue, parse_qsl(encoded, keep_blank_values=True), oai_url(request))
    headers = {"Vary": "Accept-Encoding", "Cache-Control": "no-cache"}
    if _ACCEPTS_GZIP.search(request.headers.get("Accept-Encoding", "")):
        return XmlResponse(gzip.compress(body, compresslevel=1), headers=headers | {"Content-Encoding": "gzip"})
    return XmlResponse(body, headers=headers)


def oai_url(request: Request) -> str:
    host = request.headers.get("Host", "")
    found = _HOST.fullmatch(host)
    is_sound = found and int((found[2] or ":0")[1:]) <= _LAST_PORT
    return f"{request.scope['scheme']}://{host if is_sound else 'localhost'}/oai"
