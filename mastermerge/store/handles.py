"""Handles: the hashes by which records find each other, for links in `$w`, for works and for linked headings."""

from collections.abc import Collection, Iterable
from enum import IntEnum

from msgspec import Struct, msgpack
from msgspec.structs import astuple, replace

from mastermerge.marc.record_numbers import Handles
from mastermerge.store.packing import digests, pack
from mastermerge.store.schema.catalogue import handles, records
from mastermerge.store.transaction import Reading, Row


class Role(IntEnum):
    """The values are stored."""

    NAME = 0
    """A number by which the record is known."""
    LINK = 1
    """A number that the record points to."""
    RELATIVE = 2
    """A link to another edition of its work."""
    WORK = 3
    """A work key."""
    HEADING = 4
    """The number of an authority record, in a title's heading."""
    AUTHORITY = 5
    """Any number that an authority record mentions."""

    @property
    def field(self) -> str:
        """Where `HashedHandles` has the handles of this role."""
        return HashedHandles.__struct_fields__[self]


class HashedHandles(Struct, array_like=True, omit_defaults=True):
    """A record's handles. The fields are stored in this order, which is that of the roles."""

    names: list[int]
    links: list[int]
    relatives: list[int]
    works: list[int]
    headings: list[int] = []
    authorities: list[int] = []


class HandleRow(Row, frozen=True):
    role: int
    handle: int
    record: int


class HandleHolder(Row, frozen=True):
    """A clustered record that has a handle."""

    handle: int
    source: int
    master: int


unpack_handles = msgpack.Decoder(HashedHandles).decode
NO_HANDLES = pack(HashedHandles([], [], [], []))


def pack_handles(numbers: Handles, work_keys: Collection[str]) -> bytes:
    names, links, relatives = digests(numbers.names), digests(numbers.links), digests(numbers.relatives)
    return pack(HashedHandles(names, links, relatives, digests(work_keys)))


def with_headings(packed: bytes, hashed_keys: list[int]) -> bytes:
    return pack(replace(unpack_handles(packed), headings=hashed_keys))


def pack_authority_handles(hashed_keys: list[int]) -> bytes:
    return pack(HashedHandles([], [], [], [], authorities=hashed_keys))


def handle_rows(record: int, packed: bytes) -> list[HandleRow]:
    by_role = enumerate(astuple(unpack_handles(packed)))
    return [HandleRow(role, handle, record) for role, own in by_role for handle in own]


def holders(tx: Reading, role: Role, wanted: Collection[int]) -> list[HandleHolder]:
    """The clustered records that have one of the handles in that role."""
    if not wanted:
        return []
    query = HandleHolder.select(handles, records).where(records.c.id == handles.c.record, handles.c.role == role)
    # With this test in the query, SQLite might start from the index of masters instead of the handles.
    return [row for row in tx.fetch(query.where(tx.among(handles.c.handle, sorted(wanted)))) if row.master]


def masters_pointing_to(tx: Reading, names: Iterable[int]) -> set[int]:
    return {holder.master for holder in holders(tx, Role.LINK, set(names))}
