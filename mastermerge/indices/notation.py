"""Cataloguers' notation for parts of a record: `245abnp`, `264|*1|b`, `008/07-10`, `100a 700a > 245c`."""

import re
from typing import NamedTuple

_CONTROL = r"(LDR|00[1-9])(?:/(\d\d?)(?:-(\d\d?))?)?"
_DATA = r"(?!00|LDR)([0-9A-Z]{3})(?:\|([0-9a-z_*]{2})\|)?([0-9a-zA-Z]*)"


class Selector(NamedTuple):
    tag: str
    codes: str = ""
    """The subfields to read; all of them if empty."""
    indicators: str = "**"
    positions: slice | None = None
    """The characters to read, for the leader and control fields."""


def parse(notation: str) -> list[list[Selector]]:
    """The alternatives, in the order in which they are tried, each with the selectors that are read together."""
    alternatives = [[_selector(word) for word in part.replace(",", " ").split()] for part in notation.split(">")]
    if not all(alternatives):
        raise ValueError(f"'{notation}' lacks a field; write fields as in '264c 260c > 008/07-10'")
    return alternatives


def _selector(word: str) -> Selector:
    if control := re.fullmatch(_CONTROL, word):
        tag, start, end = control.groups()
        if start is None:
            return Selector(tag, positions=slice(None))
        if int(end or start) >= int(start):
            return Selector(tag, positions=slice(int(start), int(end or start) + 1))
    elif data := re.fullmatch(_DATA, word):
        tag, indicators, codes = data.groups()
        return Selector(tag, codes, (indicators or "**").replace("_", " "))
    raise ValueError(f"'{word}' names no field; write it like 245abnp, 264|*1|b, 008/07-10 or LDR/06")
