"""From the pieces of a delivery to what the store will keep of each."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct
from sqlalchemy import select

from mastermerge.clustering.ids import Claims
from mastermerge.engine.context import Context
from mastermerge.engine.intake.indexing import HANDFUL, Indexed, NamedFields, content_salt, index_records
from mastermerge.engine.self_test import FaultFinder
from mastermerge.errors import MastermergeError, UnreadableRecord, traceback_of
from mastermerge.reading.piece import INDEXED_KINDS, Delivered, Piece, RecordKind
from mastermerge.store.authorities import IS_AUTHORITY, authorities_changed
from mastermerge.store.packing import batches, compress, digest
from mastermerge.store.schema.catalogue import records

# PostgreSQL cannot index much more.
LONGEST_ID = 2000


class Sender(NamedTuple):
    """The source that sent the pieces."""

    name: str
    number: int
    encoding: str | None = None
    has_records: bool = True


class AgainstStored(Struct):
    """How a delivered record compares with the stored one of the same id."""

    record: int
    delivered: int
    """The stored record's. If that has changed by the commit, this comparison is out of date."""
    live: bool
    unchanged: bool
    another_book: bool = False
    former_claims: Claims | None = None
    """If it is again a book that it was before: the master ids that it had then."""


class Entry(Struct):
    """A piece that could be read."""

    kind: RecordKind
    id: str
    digest: int
    format: str = ""
    data: bytes = b""
    """The original, compressed. It is empty for a record that the store already had, unchanged."""
    indexed: Indexed | None = None
    parent: str | None = None
    aliases: tuple[str, ...] = ()
    repairs: tuple[str, ...] = ()
    against: AgainstStored | None = None
    bound_with: tuple[str, ...] = ()
    suppressed: bool = False
    own_id: str = ""
    """The id in the record itself. An OAI item gets another `id` if this one belongs to another item."""
    stored_id: str | None = None
    """The id that its record has in the store before this delivery, for an OAI item or after a new `id_field`."""
    control_number: str | None = None
    """Its 001, if that is not its id."""


class Reject(NamedTuple):
    cause: str
    traceback: str | None = None
    """If the record made our own code fail."""


def prepare_entries(context: Context, sender: Sender, pieces: Sequence[Piece]) -> list[Entry | Reject]:
    """One result for each piece. A record that the store holds unchanged is not indexed again."""
    return _EntryMaker(context, sender, pieces).entries()


class _EntryMaker:
    """Works on one batch. A piece is known by its place in the batch."""

    def __init__(self, context: Context, sender: Sender, pieces: Sequence[Piece]) -> None:
        self._context = context
        self._sender = sender
        self._pieces = pieces
        self._decoder = context.rules.decoder(sender.name, sender.encoding)
        self._faults = FaultFinder(context, sender.name)
        salt = content_salt(context, sender.name, sender.encoding)
        self._digests = [digest(salt + piece.data) for piece in pieces]
        self._decoded: dict[int, Delivered | Reject] = {}
        self._entries: dict[int, Entry | Reject] = {}

    def entries(self) -> list[Entry | Reject]:
        if self._sender.has_records:
            self._find_unchanged()
        places = range(len(self._pieces))
        for handful in batches([place for place in places if place not in self._entries], HANDFUL):
            self._make(handful)
        return [self._entries[place] for place in places]

    def _find_unchanged(self) -> None:
        ids = {}
        for place, piece in enumerate(self._pieces):
            if id := self._decoder.quick_id(piece.format, piece.data):
                ids[place] = id
            else:
                found = self._decoded[place] = self._decode(piece)
                if isinstance(found, Delivered):
                    ids[place] = found.id
        with self._context.database.read() as tx:
            query = select(records.c.control_number, records.c.digest).where(records.c.source == self._sender.number)
            query = query.where(tx.among(records.c.control_number, ids.values()))
            stored = tx.mapping(query)
            authorities = tx.mapping(query.where(IS_AUTHORITY)) if authorities_changed(tx) else {}
        for place, id in ids.items():
            if stored.get(id) == self._digests[place] and not self._pieces[place].fault:
                kind = RecordKind.AUTHORITY if id in authorities else RecordKind.BIBLIOGRAPHIC
                self._entries[place] = Entry(kind, id, self._digests[place])

    def _make(self, places: Sequence[int]) -> None:
        to_index: dict[int, NamedFields] = {}
        made: dict[int, Entry] = {}
        self._decoded |= {place: self._decode(self._pieces[place]) for place in places if place not in self._decoded}
        for place in places:
            found = self._decoded.pop(place)
            if isinstance(found, Reject):
                self._entries[place] = found
                continue
            self._entries[place] = made[place] = self._entry(place, found)
            if found.kind in INDEXED_KINDS:
                to_index[place] = NamedFields(found.record.by_tag(), self._sender.name, found.id)
        for place, indexed in zip(to_index, self._index(list(to_index.values())), strict=True):
            if isinstance(indexed, Reject):
                self._entries[place] = indexed
            else:
                made[place].indexed = indexed

    def _entry(self, place: int, found: Delivered) -> Entry:
        piece, control_number = self._pieces[place], (found.record.first("001") or "").strip()
        return Entry(
            kind=found.kind,
            id=found.id,
            digest=self._digests[place],
            format=piece.format,
            data=compress(piece.data, lightly=self._context.database.scratch),
            parent=found.parent,
            aliases=found.aliases,
            bound_with=found.bound_with,
            suppressed=found.suppressed,
            own_id=found.id,
            control_number=control_number if control_number and control_number != found.id else None,
            repairs=piece.repairs + found.repairs,
        )

    def _decode(self, piece: Piece) -> Delivered | Reject:
        if piece.fault:
            return Reject(piece.fault)
        try:
            found = self._decoder.decode(piece.format, piece.data)
        except UnreadableRecord as error:
            # A reader takes some of Python's own errors for damage. A mistake in the reader raises the same ones.
            cause = error.__cause__
            if isinstance(cause, Exception) and not isinstance(cause, MastermergeError):
                self._faults.raise_if_ours(cause)
            return Reject(str(error))
        except Exception as error:
            return self._poisonous(error, "it could not be decoded")
        if len(found.id.encode()) > LONGEST_ID or (found.parent and len(found.parent.encode()) > LONGEST_ID):
            return Reject(f"the id {found.id[:40]}... or its 004 is over {LONGEST_ID:,} bytes long; shorten it")
        return found

    def _index(self, named: Sequence[NamedFields]) -> Sequence[Indexed | Reject]:
        """If indexing fails, each record is tried alone, so that a poisonous one costs only itself."""
        try:
            return index_records(self._context, named)
        except Exception as error:
            if len(named) == 1:
                return [self._poisonous(error, f"record {named[0].id} could not be indexed")]
            self._faults.raise_if_ours(error)
        return [result for one in named for result in self._index([one])]

    def _poisonous(self, error: Exception, what: str) -> Reject:
        self._faults.blame_one_record(error)
        return Reject(f"{what} ({type(error).__name__}: {error})", traceback_of(error))
