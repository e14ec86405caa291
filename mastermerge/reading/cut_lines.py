"""Cuts the formats that give each field a line: MARCMaker and Aleph sequential."""

import re
from collections.abc import Iterator
from functools import partial

from mastermerge.reading.faults import CUT_OFF
from mastermerge.reading.window import PADDING, Cut, Window

MARCMAKER = "marcmaker"
ALEPH = "aleph"

_LEADER_LINE = re.compile(rb"=(?<![^\r\n\xbf]=)(?:LDR|000)[ \t]", re.IGNORECASE)
_BLANK_LINE = re.compile(rb"(?:\n[ \t\r]*\n|\r\r)(?=[^\r\n])")
_ID_LINE = re.compile(rb"[\r\n]=001[ \t]")
_NUMBERED_LINE = re.compile(rb"[\r\n](?:\xef\xbb\xbf)?([0-9]{6,20}) (?=[0-9A-Za-z]{3}.. )")


def cut_marcmaker(window: Window) -> Iterator[Cut]:
    window.skip(PADDING)
    # Where the leader does not come first, only a blank line shows where a record begins.
    boundary = _LEADER_LINE if _LEADER_LINE.match(window.peek(8)) else _BLANK_LINE
    while window.ensure(1):
        following = window.search(boundary, window.start + 1)
        record = _up_to(following, window, MARCMAKER, boundary)
        if record.fault is None and record.data.count(b"=001") > 1:
            yield from map(partial(Cut, MARCMAKER), _without_leaders(record.data))
        else:
            yield record


def _without_leaders(data: bytes) -> list[bytes]:
    """Records whose leader line is lost would otherwise be read as part of the one before."""
    blocks = _BLANK_LINE.split(data)
    if all(_ID_LINE.search(b"\n" + block) for block in blocks):
        return [block.rstrip(b"\r\n") for block in blocks]
    return [data]


def cut_aleph(window: Window) -> Iterator[Cut]:
    window.skip(PADDING)
    while head := window.peek(20):
        number = head[: len(head) - len(head.lstrip(b"0123456789"))]
        line = window.search(_NUMBERED_LINE, window.start)
        while line and line[1] == number:
            line = window.search(_NUMBERED_LINE, line.end())
        yield _up_to(line, window, ALEPH, _other_number(number) if line is None else _NUMBERED_LINE)


def _other_number(number: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"[\r\n](?!%b )[0-9]{6,20} " % number)


def _up_to(following: re.Match[bytes] | None, window: Window, format: str, boundary: re.Pattern[bytes]) -> Cut:
    if following is None and window.full:
        record = window.skip_oversize(format, boundary)
    else:
        data = window.take(following.start() if following else len(window.data))
        # Nothing marks the end of a record, so the last before a break in the packing cannot be trusted.
        fault = CUT_OFF if following is None and window.damage else None
        record = Cut(format, data.removesuffix(b"\xef\xbb\xbf").rstrip(b"\r\n\x00\x1a"), fault)
    window.skip(PADDING)
    return record
