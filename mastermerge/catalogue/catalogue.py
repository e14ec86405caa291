"""A store together with its rules."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import select

from mastermerge.config.load import Config
from mastermerge.engine.context import Context
from mastermerge.engine.pool import Pool, usual_processes
from mastermerge.engine.progress import Progress
from mastermerge.rules import Rules
from mastermerge.store.database import Database
from mastermerge.store.schema.catalogue import sources
from mastermerge.store.upgrade import open_database, scratch_database


class Catalogue:
    """With `processes=1` all work stays in the calling thread, as a server or a Celery worker needs."""

    def __init__(
        self,
        config: Config,
        database: Database,
        *,
        processes: int | None = None,
        progress: Progress | None = None,
        rules: Rules | None = None,
    ) -> None:
        self.config = config
        self.database = database
        database.lease_seconds = config.settings.workers.lease_seconds
        self.context = Context(config, database, rules)
        self.rules = self.context.rules
        self.progress = progress or Progress()
        self.pool = Pool(self.context, processes or config.settings.processes or usual_processes())

    @classmethod
    def open(
        cls,
        config: Config,
        location: str | None = None,
        *,
        create: bool = False,
        processes: int | None = None,
        progress: Progress | None = None,
    ) -> Self:
        database = open_database(config.store_location(location), create=create)
        return cls(config, database, processes=processes, progress=progress)

    @classmethod
    @contextmanager
    def scratch(
        cls, config: Config, *, processes: int | None = None, progress: Progress | None = None
    ) -> Iterator[Self]:
        """An empty catalogue that is gone afterwards."""
        with tempfile.TemporaryDirectory(prefix="mastermerge-") as folder:
            database = scratch_database(Path(folder, "scratch.db"))
            with cls(config, database, processes=processes, progress=progress) as catalogue:
                yield catalogue

    @contextmanager
    def rehearsal(self) -> Iterator["Catalogue"]:
        """A view of this catalogue whose changes are all taken back at the end. Other writers wait, so be brief."""
        with self.database.rehearse() as database:
            yield Catalogue(self.config, database, processes=1, rules=self.rules)

    def settle(self) -> None:
        """Bring the masters up to date with every change so far."""
        from mastermerge.engine.settle import settle

        settle(self.pool, self.progress)

    def sources_under_other_rules(self) -> list[str]:
        with self.database.read() as tx:
            query = select(sources.c.name, sources.c.rules).where(sources.c.removed.is_not(True))
            stored = tx.rows(query.order_by(sources.c.name))
        return [row.name for row in stored if row.rules != self.context.fingerprint(row.name)]

    def close(self) -> None:
        self.pool.close()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
