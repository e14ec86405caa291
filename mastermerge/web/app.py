"""The web application: its routes, and the one catalogue that they share."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.config.load import Config
from mastermerge.web import oai, sru
from mastermerge.web.api import deliveries, masters, match, monitoring
from mastermerge.web.console.install import install_console


def create_app(config: Config, location: str) -> FastAPI:
    """Open or create the store now, so that a fault in it shows before anything is served."""
    app = FastAPI(
        title="mastermerge",
        summary="Master records for library union catalogues",
        version=version("mastermerge"),
        lifespan=_lifespan,
        # FastAPI's two documentation pages are off, because they load scripts from other hosts.
        docs_url=None,
        redoc_url=None,
    )
    app.state.catalogue = Catalogue.open(config, location, create=True, processes=1)
    app.state.metrics = monitoring.StoreMetrics(app.state.catalogue)
    app.state.workbenches = match.Workbenches()
    for part in (oai, sru, masters, match, deliveries, monitoring):
        app.include_router(part.router)
    install_console(app)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    with app.state.catalogue, app.state.console, app.state.workbenches:
        yield
