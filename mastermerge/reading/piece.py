"""The results of reading: a piece is cut from a file, and a record is decoded from a piece."""

from enum import StrEnum

from msgspec import Struct

from mastermerge.marc.record import Record


class Piece(Struct, frozen=True):
    """One record as delivered. Its format, its data and the source's encoding suffice to decode it at any time."""

    format: str
    data: bytes
    file: str
    position: int
    fault: str | None = None
    """Why the data cannot be a record, if that is plain before decoding."""
    repairs: tuple[str, ...] = ()


class RecordKind(StrEnum):
    BIBLIOGRAPHIC = "bibliographic"
    AUTHORITY = "authority"
    HOLDINGS = "holdings"
    DELETION = "deletion"
    DELETED_HOLDINGS = "deleted holdings"


INDEXED_KINDS = (RecordKind.BIBLIOGRAPHIC, RecordKind.AUTHORITY)
"""Within one source, these share their ids. Holdings records have ids of their own."""


class Delivered(Struct, frozen=True):
    kind: RecordKind
    id: str
    record: Record
    parent: str | None = None
    """The id of the title that a holdings record belongs to."""
    bound_with: tuple[str, ...] = ()
    """The ids of the further titles in the same volume."""
    repairs: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    """The OAI-PMH identifier. A later tombstone names the record only by this."""
    suppressed: bool = False
    """It counts as a deletion, because the library hides it."""
    unconverted: tuple[str, ...] = ()
    """The tags of its UNIMARC or PICA fields that MARC 21 did not get."""
