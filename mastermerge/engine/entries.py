"""From the pieces of a delivery to what the store will keep of each."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import Record
from mastermerge.merging.links import handles
from mastermerge.reading.piece import Delivered, Kind, Piece
from mastermerge.store.packing import Keys, compress, digest, digests, pack
from mastermerge.store.schema import records

# PostgreSQL cannot index much more.
_LONGEST_ID = 2000


class Sender(NamedTuple):
    """Whose pieces these are."""

    name: str
    number: int
    encoding: str | None = None
    has_records: bool = True


class Indexed(NamedTuple):
    """A record's description, keys and handles, packed."""

    digest: int
    body: bytes
    keys: bytes
    handles: bytes


class Entry(NamedTuple):
    kind: Kind
    id: str
    digest: int
    format: str = ""
    data: bytes = b""
    """The original, compressed. It is empty for a record that the store already had, unchanged."""
    indexed: Indexed | None = None
    parent: str | None = None
    aliases: tuple[str, ...] = ()
    repairs: tuple[str, ...] = ()


class Reject(NamedTuple):
    cause: str


def prepare_entries(context: Context, sender: Sender, pieces: Sequence[Piece]) -> list[Entry | Reject]:
    """One result for each piece. A record that the store holds unchanged is not indexed again."""
    salt = salt_for(context, sender.name, sender.encoding)
    decoder = context.rules.decoder(sender.name, sender.encoding)
    contents = [digest(salt + piece.data) for piece in pieces]
    decoded: dict[int, Delivered | Reject] = {}

    def decode(place: int) -> Delivered | Reject:
        piece = pieces[place]
        if place not in decoded:
            try:
                decoded[place] = Reject(piece.fault) if piece.fault else decoder.decode(piece.format, piece.data)
            except UnreadableRecord as error:
                decoded[place] = Reject(str(error))
        return decoded[place]

    def id_at(place: int) -> str:
        piece = pieces[place]
        quick = None if piece.fault else decoder.quick_id(piece.format, piece.data)
        return quick or getattr(decode(place), "id", "")

    stored: dict[int, str] = {}
    if sender.has_records:
        ids = [id_at(place) for place in range(len(pieces))]
        with context.database.read() as tx:
            query = select(records.c.digest, records.c.control_number).where(records.c.source == sender.number)
            stored = tx.mapping(query.where(tx.among(records.c.control_number, ids)))
    entries: list[Entry | Reject] = []
    for place, (piece, content) in enumerate(zip(pieces, contents, strict=True)):
        if content in stored:
            entries.append(Entry(Kind.BIBLIOGRAPHIC, stored[content], content))
        else:
            entries.append(_entry(context, sender.name, piece, content, decode(place)))
            del decoded[place]
    return entries


def salt_for(context: Context, source: str, encoding: str | None) -> bytes:
    """The same bytes under other rules are a change."""
    return f"{context.fingerprint(source)} {encoding or ''} ".encode()


def _entry(context: Context, source: str, piece: Piece, content: int, found: Delivered | Reject) -> Entry | Reject:
    if isinstance(found, Reject):
        return found
    if len(found.id.encode()) > _LONGEST_ID or len((found.parent or "").encode()) > _LONGEST_ID:
        return Reject(f"the id {found.id[:40]}... or its 004 is over {_LONGEST_ID:,} bytes long; shorten it")
    indexed = None
    if found.kind is Kind.BIBLIOGRAPHIC:
        try:
            indexed = index(context, found.record, source, found.id)
        except Exception as error:  # One odd record must not stop a delivery.
            return Reject(f"record {found.id} could not be indexed ({type(error).__name__}: {error})")
    data = compress(piece.data)
    repairs = piece.repairs + found.repairs
    return Entry(found.kind, found.id, content, piece.format, data, indexed, found.parent, found.aliases, repairs)


def index(context: Context, record: Record, source: str, record_id: str) -> Indexed:
    rules = context.rules
    description = rules.describe(record, source, record_id)
    keys: Keys = {}
    for name, text in rules.keys(description):
        keys.setdefault(name, []).append(digest(f"{name}:{text}".encode()))
    roles = (*handles(record, source, record_id), set(rules.work_keys.keys(record)))
    body = pack(description)
    own = pack([sorted(digests(texts)) if texts else [] for texts in roles])
    return Indexed(digest(body) ^ context.profile_fingerprint, body, pack(keys), own)
