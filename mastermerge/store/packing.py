"""How values are laid down as bytes. Stored data depends on every line here, so none may change its meaning."""

import sys
import threading
from collections.abc import Collection, Iterable, Sequence
from hashlib import blake2b
from typing import Any, TypeVar

import zstandard
from msgspec import msgpack

from mastermerge.marc.record import FIELD_END, Record
from mastermerge.matching.ids import Claims
from mastermerge.matching.verdict import Description
from mastermerge.store import shorthand

Keys = dict[str, list[int]]
"""A description's candidate keys: the hashes under each key's name."""

T = TypeVar("T")

pack = msgpack.Encoder().encode
unpack = msgpack.Decoder().decode
_unpack_claims = msgpack.Decoder(Claims).decode
_unpack_texts = msgpack.Decoder(dict[int | str, tuple[str, ...]]).decode
_unpack_numbers = msgpack.Decoder(dict[int | str, list[int]]).decode
_NAMES: dict[int | str, str] = dict(enumerate(map(sys.intern, shorthand.NAMES)))
_PLACES = {name: place for place, name in _NAMES.items()}


class _Codecs(threading.local):
    def __init__(self) -> None:
        phrases = zstandard.ZstdCompressionDict(shorthand.PHRASES.encode(), zstandard.DICT_TYPE_RAWCONTENT)
        phrases.precompute_compress(level=1)
        self.compress = zstandard.ZstdCompressor(level=1, dict_data=phrases).compress
        self.decompress = zstandard.ZstdDecompressor(dict_data=phrases).decompress


_codecs = _Codecs()


def compress(data: bytes) -> bytes:
    return _codecs.compress(data)


def decompress(data: bytes) -> bytes:
    return _codecs.decompress(data)


def digest(data: bytes) -> int:
    return int.from_bytes(blake2b(data, digest_size=8).digest(), "big", signed=True)


def digests(texts: Collection[str]) -> list[int]:
    return sorted([digest(text.encode()) for text in texts]) if texts else []


def pack_named(named: Description | Keys) -> bytes:
    return pack(dict(zip(map(_PLACES.get, named, named), named.values(), strict=True)))


def unpack_description(data: bytes) -> Description:
    return _spelled_out(_unpack_texts(data))


def unpack_keys(data: bytes) -> Keys:
    return _spelled_out(_unpack_numbers(data))


def _spelled_out(short: dict[Any, T]) -> dict[str, T]:
    return dict(zip(map(_NAMES.get, short, short), short.values(), strict=True))


def pack_record(record: Record) -> bytes:
    """The leader, all tags in a row, and then each field's content."""
    if not record.fields:
        return record.leader.encode()
    tags, contents = zip(*record.fields, strict=True)
    return FIELD_END.join((record.leader + "".join(tags), *contents)).encode()


def unpack_record(data: bytes) -> Record:
    head, *contents = data.decode().split(FIELD_END)
    return Record(head[:24], list(zip([head[at : at + 3] for at in range(24, len(head), 3)], contents, strict=True)))


def pack_claims(claims: Claims, current: int | None) -> bytes | None:
    return None if claims == usual_claims(current) else pack(claims)


def unpack_claims(data: bytes | None, current: int | None) -> Claims:
    return usual_claims(current) if data is None else _unpack_claims(data)


def usual_claims(current: int | None) -> Claims:
    return {} if current is None else {current: 0}


def batches(items: Sequence[T], size: int) -> Iterable[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))
