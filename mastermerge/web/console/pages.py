"""Rendering pages, and what every page and form needs."""

import json
import re
from http import HTTPStatus
from typing import Annotated, Any
from urllib.parse import quote, urlencode

from fastapi import Depends, Form, Request
from fastapi.exception_handlers import http_exception_handler, request_validation_exception_handler
from fastapi.exceptions import RequestValidationError
from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.exceptions import HTTPException
from starlette.responses import HTMLResponse, Response

from mastermerge.catalogue.deliveries.wording import masters_in_words, records_in_words
from mastermerge.catalogue.linked_headings import AUTHORITY_ORIGIN
from mastermerge.errors import MastermergeError
from mastermerge.marc.brief import brief
from mastermerge.marc.record import is_control, subfields
from mastermerge.matching.explanation import NEEDS_IDENTIFIER, ComparedIndex
from mastermerge.matching.rules import FAIL, REVIEW, VETO
from mastermerge.web.auth.users import any_user
from mastermerge.web.auth.visitors import Visitor
from mastermerge.web.console.state import TheConsole
from mastermerge.web.problems import answer_error

Typed = Annotated[str, Form()]

_FOR_PROGRAMS = re.compile(r"/(?:api|oai|sru|metrics|health|openapi\.json)(?:/.*)?", re.DOTALL)


def url(path: str, **query: object) -> str:
    """Empty arguments are left out."""
    given = {name: value for name, value in query.items() if value}
    return f"{path}?{urlencode(given, doseq=True, errors='replace')}" if given else path


def master_url(name: str) -> str:
    return f"/masters/{quote(name, safe=':')}"


def sign_in_url(request: Request) -> str:
    """Signing in leads back to the page that was asked for."""
    if request.method != "GET" or request.scope["path"] == "/sign-in":
        return "/sign-in"
    query = request.scope["query_string"].decode("latin-1")
    return url("/sign-in", next=quote(request.scope["path"], safe="/:") + (f"?{query}" if query else ""))


def counted(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def _speaks_against(row: ComparedIndex) -> bool:
    return row.weight < 0 or row.effect.startswith((VETO, FAIL, REVIEW)) or NEEDS_IDENTIFIER in row.effect


def _by_importance(rows: list[ComparedIndex]) -> list[ComparedIndex]:
    """Vetoes and doubts come first, then the evidence against a merge, then that for it, then the rest."""
    return sorted(rows, key=lambda row: (not _speaks_against(row), not row.vetoes, row.weight < 0, -abs(row.weight)))


_templates = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    auto_reload=False,
)
_templates.globals.update(url=url, master_url=master_url, is_control=is_control, subfields=subfields, brief=brief)
_templates.filters.update(counted=counted, number="{:,}".format, by_importance=_by_importance)
_templates.filters.update(records_in_words=records_in_words, masters_in_words=masters_in_words)
_templates.tests["against"] = _speaks_against
_templates.tests["authority_origin"] = lambda origin: origin.startswith(AUTHORITY_ORIGIN)


def compile_templates() -> None:
    """Compile them at the start, so that no page is slow the first time."""
    for name in _templates.list_templates():
        _templates.get_template(name)


def render(request: Request, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
    visitor, console = visitor_of(request), request.app.state.console
    if "read_only" not in values:
        with console.catalogue.database.read() as tx:
            values["read_only"] = not visitor.name and not any_user(tx)
    common = {
        "path": request.scope["path"],
        "user": visitor.name,
        "token": console.visitors.form_token(visitor) if visitor != Visitor() else "",
        "sign_in": sign_in_url(request),
    }
    page = _templates.get_template(f"{template}.html").render(common | values)
    return HTMLResponse(page.encode(errors="replace"), status, {"Cache-Control": "no-store"})


def is_for_programs(request: Request) -> bool:
    return bool(_FOR_PROGRAMS.fullmatch(request.scope["path"]))


async def answer_failure(request: Request, error: Exception) -> Response:
    """Answer programs with JSON, and people with the same sentence on a page."""
    answer: Response
    if isinstance(error, MastermergeError):
        answer = answer_error(request, error)
    elif isinstance(error, RequestValidationError):
        answer = await request_validation_exception_handler(request, error)
    else:
        assert isinstance(error, HTTPException)
        answer = await http_exception_handler(request, error)
    if is_for_programs(request):
        return answer
    told = json.loads(bytes(answer.body))["detail"]
    if isinstance(error, RequestValidationError):
        told = " ".join(f"The value of {one['loc'][-1]!r} will not do: {one['msg'].lower()}." for one in told)
    title = HTTPStatus(answer.status_code).phrase
    if told == title:
        told = "The console has no such page; check the address, or search for what you want."
    page = render(request, "failure", answer.status_code, title=title.capitalize(), told=told, read_only=False)
    page.headers.update({name: value for name, value in answer.headers.items() if not name.startswith("content-")})
    return page


def visitor_of(request: Request) -> Visitor:
    visitor: Visitor = request.state.visitor
    return visitor


def _signer_of_form(request: Request, console: TheConsole, csrf_token: Typed = "") -> str:
    visitor = visitor_of(request)
    console.visitors.check_token(visitor, csrf_token)
    assert visitor.name, "The guard lets no change through without a user."
    return visitor.name


Signer = Annotated[str, Depends(_signer_of_form)]
"""The user who sent a form. The form's token is checked first."""
