"""Writing what is not part of the catalogue: users, sessions, leases and the search index."""

from collections.abc import Iterator
from contextlib import contextmanager

from mastermerge.store.database import Database
from mastermerge.store.transaction import Writing


@contextmanager
def writing_aside(database: Database) -> Iterator[Writing]:
    """A write transaction that does not raise the store's revision, so that caches of the catalogue stay valid."""
    with database.locked() as connection:
        yield Writing(connection, 0)
