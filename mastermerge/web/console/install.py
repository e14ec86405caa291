"""Putting the console into the web application."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from mastermerge.errors import MastermergeError
from mastermerge.web.console import api, decisions, master, overview, review, search, sign_in
from mastermerge.web.console.gate import Gate
from mastermerge.web.console.pages import answer_failure, compile_templates
from mastermerge.web.console.state import Console


def install_console(app: FastAPI) -> None:
    """Enter `app.state.console` while the server runs, for its work in the background."""
    app.state.console = console = Console(app.state.catalogue)
    app.add_middleware(Gate, settings=console.catalogue.config.settings, doorkeeper=console.doorkeeper)
    for kind in (MastermergeError, HTTPException, RequestValidationError):
        app.exception_handler(kind)(answer_failure)
    app.include_router(api.router)
    for module in (overview, search, master, review, decisions, sign_in):
        app.include_router(module.router, include_in_schema=False)
    compile_templates()
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
