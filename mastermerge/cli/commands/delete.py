"""The command `delete`."""

from typing import Annotated

import typer

from mastermerge.cli.app import app, configuration, opened, person
from mastermerge.cli.options import ConfigFile, Db, Who
from mastermerge.cli.printing import counted, listed, note


@app.command()
def delete(
    records: Annotated[list[str], typer.Argument(metavar="RECORD", help="Each as SOURCE:ID.")],
    who: Who = None,
    db: Db = None,
    config: ConfigFile = None,
) -> None:
    """Delete records, as Leader/05 d does."""
    from mastermerge.catalogue.deliveries.deleting import delete_named
    from mastermerge.catalogue.lookup import find_record

    with opened(db, configuration(config)) as catalogue:
        with catalogue.database.read() as tx:
            sources = {
                find_record(tx, name, deleted_too=True, master_too=False, authority_too=True).source for name in records
            }
        deleted = delete_named(catalogue, records, person(who))
        catalogue.settle()
    note(f"{counted(deleted, 'record')} deleted from {listed(sorted(sources))}.")
