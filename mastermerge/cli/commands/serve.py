"""The command `serve`."""

import gc
from contextlib import suppress
from typing import Annotated

import typer

from mastermerge.cli.app import app, configuration, store_location
from mastermerge.cli.options import (
    ConfigFile,
    Db,
)
from mastermerge.cli.printing import note


@app.command()
def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen; 0.0.0.0 opens the server to other machines.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Serve the console, the JSON API, OAI-PMH at /oai, and SRU at /sru."""
    from mastermerge.web.app import create_app
    from mastermerge.web.server import address, listen, server_for

    settings = configuration(config)
    with listen(host, port) as listener:
        site = create_app(settings, store_location(settings, db))
        url = address(listener)
        note(f"Serving {site.state.catalogue.database.name} at {url} (OAI-PMH at /oai, SRU at /sru). Ctrl+C stops it.")
        # Keep the garbage collector away from the imported modules, or it delays a page now and then.
        gc.freeze()
        with suppress(KeyboardInterrupt):
            server_for(site).run([listener])
