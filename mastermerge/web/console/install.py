"""Putting the console into the web application."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from mastermerge.errors import MastermergeError
from mastermerge.web.api.actions import router
from mastermerge.web.api.delivery_actions import router as delivery_router
from mastermerge.web.api.review import router as review_router
from mastermerge.web.auth import sign_in
from mastermerge.web.auth.guard import Guard
from mastermerge.web.console import (
    authority,
    decisions,
    deliveries,
    edit,
    master,
    new_delivery,
    overview,
    search,
    source,
)
from mastermerge.web.console.pages import answer_failure, compile_templates
from mastermerge.web.console.review import answers, listing
from mastermerge.web.console.state import Console


def install_console(app: FastAPI) -> None:
    """Enter `app.state.console` while the server runs, for its work in the background."""
    app.state.console = console = Console(app.state.catalogue)
    app.add_middleware(Guard, settings=console.catalogue.config.settings, visitors=console.visitors)
    for kind in (MastermergeError, HTTPException, RequestValidationError):
        app.exception_handler(kind)(answer_failure)
    app.include_router(router)
    app.include_router(review_router)
    app.include_router(delivery_router)
    app.include_router(new_delivery.router, include_in_schema=False)  # Before /deliveries/{number}.
    for module in (overview, search, master, authority, answers, listing, decisions, deliveries, edit, source, sign_in):
        app.include_router(module.router, include_in_schema=False)
    compile_templates()
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
