"""Finding candidates in Elasticsearch. Whenever its indices may be incomplete, the store's key table is used instead.

Nothing is indexed when a record is stored. Whoever needs candidates first indexes the index sets that are missing, so
two duplicates cannot miss each other, and a search never waits for a refresh.
"""

import json
import logging
import time
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from sqlalchemy import func, select

from mastermerge.config.load import Config
from mastermerge.errors import Refused
from mastermerge.store.candidates import KeyTable
from mastermerge.store.database import Database
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.elasticsearch.client import Incomplete, Server, Unavailable
from mastermerge.store.elasticsearch.indices import KeyIndices, Ledger
from mastermerge.store.locks import exclusive
from mastermerge.store.packing import unpack_keys
from mastermerge.store.schema.catalogue import descriptions
from mastermerge.store.schema.service import elastic_ledgers
from mastermerge.store.transaction import Reading

log = logging.getLogger(__name__)

STEP = 4000
"""How many index sets are indexed at a time."""
_STEPS_WORTH_WAITING_FOR = 5
_SECONDS_BETWEEN_WARNINGS = 60


class ElasticsearchFinder:
    def __init__(self, config: Config, database: Database) -> None:
        self.server = Server(config)
        self.database = database
        self._resting_until = 0.0
        self._warned: dict[str, float] = {}

    @cached_property
    def indices(self) -> KeyIndices:
        with self.database.read() as tx:
            identity = tx.state["identity"].replace("-", "")[:12]
        return KeyIndices(self.server, f"{self.server.settings.prefix}-{identity}")

    def find(self, tx: Reading, keys: Mapping[str, Collection[int]], newest: int) -> dict[int, list[int]]:
        started = time.monotonic()
        if started >= self._resting_until:
            try:
                with self.server.explaining():
                    found = self._from_indices(keys, newest)
            except Unavailable as error:
                self._warn(str(error))
                # A server that hangs must not cost every batch a timeout.
                self._resting_until = time.monotonic() + 5 * (time.monotonic() - started)
            else:
                if found is not None:
                    self._recovered()
                    return found
                self._warn(f"The indices at {self.server.address} are still being filled.")
        return KeyTable().find(tx, keys, newest)

    def tend(self) -> bool:
        """Check the indices, and take one step towards filling them. Returns whether more steps are needed."""
        with self.server.explaining(), exclusive(self.database, self.indices.stem) as held:
            if not held:
                return False
            ledger = self._checked()
            return self._step(ledger).descriptions - ledger.descriptions == STEP

    def rebuild(self, key_names: Iterable[str], advance: Callable[[int], None]) -> Ledger:
        """Fill new indices while the old ones serve, and then switch."""
        upcoming = KeyIndices(self.server, self.indices.stem, upcoming=True)
        with self.server.explaining(), exclusive(self.database, f"{upcoming.stem} rebuild") as held:
            if not held:
                raise Refused("The indices are being rebuilt already; wait for that to finish.")
            upcoming.delete()
            ledger = upcoming.with_indices(Ledger.empty(), key_names)
            while True:
                before, ledger = ledger, self._extended(upcoming, ledger)
                advance(ledger.descriptions - before.descriptions)
                if ledger.descriptions - before.descriptions < STEP:
                    break
            upcoming.check(ledger)
            with exclusive(self.database, self.indices.stem, patience=600) as switching:
                if not switching:
                    raise Refused("Another process keeps writing to the indices; stop it, and run this again.")
                self.indices.replace_with(upcoming, ledger)
                self._record(ledger)
        return ledger

    def mostly_stale(self) -> bool:
        """Whether most documents are of deleted index sets, which only a rebuild removes."""
        ledger = self.ledger()
        with self.database.read() as tx:
            live = tx.scalar(select(func.count()).select_from(descriptions))
        return bool(ledger and ledger.descriptions > 2 * live)

    def ledger(self) -> Ledger | None:
        columns = [elastic_ledgers.c[name] for name in Ledger._fields]
        query = select(*columns).where(elastic_ledgers.c.stem == self.indices.stem)
        with self.database.read() as tx:
            row = tx.first(query)
        return Ledger(**row._asdict() | {"newest": json.loads(row.newest)}) if row else None

    def _from_indices(self, keys: Mapping[str, Collection[int]], newest: int) -> dict[int, list[int]] | None:
        """None while the indices lag too far behind."""
        try:
            ledger = self._filled(newest)
            return ledger and self.indices.find(ledger, keys, newest)
        except Incomplete:
            # Perhaps a rebuild has just switched to new indices, so look again under the lock.
            with exclusive(self.database, self.indices.stem, self.server.settings.timeout_seconds) as held:
                if held:
                    self._checked()
        ledger = self._filled(newest)
        return ledger and self.indices.find(ledger, keys, newest)

    def _filled(self, newest: int) -> Ledger | None:
        ledger = self.ledger()
        if ledger and ledger.through >= newest:
            return ledger
        near = newest - (ledger.through if ledger else 0) <= STEP * _STEPS_WORTH_WAITING_FOR
        with exclusive(self.database, self.indices.stem, self.server.settings.timeout_seconds if near else 0) as held:
            if not held:
                if near:
                    raise Unavailable("Another process keeps the Elasticsearch indices locked.")
                return None
            ledger = self.ledger() or self._emptied()
            for _ in range(_STEPS_WORTH_WAITING_FOR if near else 1):
                if ledger.through < newest:
                    ledger = self._step(ledger)
        return ledger if ledger.through >= newest else None

    def _checked(self) -> Ledger:
        """The ledger, after emptying the indices if they disagree with it. The caller holds the lock."""
        ledger = self.ledger()
        if ledger is None:
            return self._emptied()
        try:
            with self.server.explaining():
                self.indices.check(ledger)
        except Incomplete as error:
            log.warning("%s They are being rebuilt.", error)
            return self._emptied()
        return ledger

    def _emptied(self) -> Ledger:
        self.indices.delete()
        return self._record(Ledger.empty())

    def _step(self, ledger: Ledger) -> Ledger:
        try:
            with self.server.explaining():
                extended = self._extended(self.indices, ledger)
        except Incomplete as error:
            log.warning("%s They are being rebuilt.", error)
            extended = self._extended(self.indices, self._emptied())
        return ledger if extended is ledger else self._record(extended)

    def _extended(self, indices: KeyIndices, ledger: Ledger) -> Ledger:
        query = select(descriptions.c.id, descriptions.c["keys"]).where(descriptions.c.id > ledger.through)
        with self.database.read() as tx:
            packed = tx.mapping(query.order_by(descriptions.c.id).limit(STEP))
            through = max(packed) if len(packed) == STEP else tx.state["last_description"]
        if through == ledger.through:
            return ledger
        return indices.add(ledger, {number: unpack_keys(keys) for number, keys in packed.items()}, through)

    def _record(self, ledger: Ledger) -> Ledger:
        columns = ledger._asdict() | {"newest": json.dumps(ledger.newest)}
        stem = self.indices.stem
        write_as_draft(self.database, lambda tx: tx.put(elastic_ledgers, stem=stem, **columns), aside=True)
        return ledger

    def _warn(self, trouble: str) -> None:
        now = time.monotonic()
        if trouble not in self._warned or now - self._warned[trouble] > _SECONDS_BETWEEN_WARNINGS:
            self._warned[trouble] = now
            log.warning("%s Candidates come from the store's key table meanwhile.", trouble)

    def _recovered(self) -> None:
        if self._warned:
            self._warned.clear()
            log.info("Candidates come from Elasticsearch again.")
