"""The page of an authority record."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from mastermerge.catalogue.authorities import show_authority
from mastermerge.web.console.master import marc_lines
from mastermerge.web.console.pages import render
from mastermerge.web.console.state import TheConsole

router = APIRouter()


@router.get("/authority")
def authority_page(request: Request, console: TheConsole, name: str) -> Response:
    shown = show_authority(console.catalogue, name)
    return render(request, "authority", authority=shown, marc=marc_lines(shown.record, ()))
