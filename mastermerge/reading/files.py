"""Files in, pieces out."""

import gzip
import os
import re
import sys
from collections.abc import Callable, Iterator
from typing import BinaryIO

from mastermerge.errors import InputError
from mastermerge.reading.piece import Piece


def size_of(path: str) -> int | None:
    try:
        return None if path == "-" else os.path.getsize(path)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_file(path: str, encoding: str | None = None, progress: Callable[[int], None] | None = None) -> Iterator[Piece]:
    size = size_of(path)
    with sys.stdin.buffer if path == "-" else open(path, "rb") as stream:
        yield from read_stream(stream, path, encoding)
    if progress and size:
        progress(size)


def read_stream(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[Piece]:
    data = stream.read()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    if data.lstrip().startswith(b"<"):
        format, parts = "xml", re.findall(rb"<(?:\w+:)?record[ >].*?</(?:\w+:)?record>", data, re.S)
    elif data.startswith(b"{"):
        format, parts = "json", data.splitlines()
    elif b"\x1d" in data:
        format, parts = "iso2709", [part + b"\x1d" for part in data.split(b"\x1d") if part.strip()]
    else:
        raise InputError(f"{name} is in no known format.")
    for position, part in enumerate(parts, 1):
        yield Piece(format, part, name, position)
