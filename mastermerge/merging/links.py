"""How records point to each other: the names by which a record is known, and the names in its `$w`."""

import re
from typing import NamedTuple

from mastermerge.marc.record import DELIMITER, Record, values

LINKING_TAGS = frozenset([*map(str, range(760, 790)), "800", "810", "811", "830"])
_RELATIVE_TAGS = frozenset({"765", "767", "775", "776"})
_READ_TAGS = LINKING_TAGS | {"001", "003", "010", "035"}
_LINK = f"{DELIMITER}w"
_OCLC_NUMBER = re.compile(r"(?:ocm|ocn|on|ocl7)?0*([0-9]+)")
_LCCN = re.compile(r"([a-z]{0,3}[0-9]{2,4})-([0-9]{1,6})")


class Handles(NamedTuple):
    names: set[str]
    """By which other records may point to this one."""
    links: set[str]
    """The records that this one points to."""
    relatives: set[str]
    """Those of its links that lead to another edition, format or language of the same work."""


def handle(number: str, source: str = "") -> str:
    """A control number as `(agency)number`, in one spelling. A bare number belongs to the source, if one is given.

    The result is empty if the number names no record.
    """
    text = number.replace(" ", "").lower().rstrip(".,;")
    if text[:1] == "(":
        agency, _, text = text[1:].partition(")")
    else:
        agency = source.replace(" ", "").lower()
    if agency == "ocolc":
        if found := _OCLC_NUMBER.fullmatch(text):
            text = found[1]
    elif agency == "dlc":
        text = text.partition("/")[0]
        if found := _LCCN.fullmatch(text):
            text = found[1] + found[2].zfill(6)
    return f"({agency}){text}" if agency and text.strip("0") else ""


def handles(record: Record, source: str, record_id: str) -> Handles:
    names = {handle(f"({source}){record_id}")}
    links: set[str] = set()
    relatives: set[str] = set()
    number = agency = ""
    for tag, content in [field for field in record.fields if field[0] in _READ_TAGS]:
        if tag == "035":
            names.update(map(handle, values(content, "a")))
        elif tag == "001":
            number = content
        elif tag == "003":
            agency = content
        elif tag == "010":
            names.update([handle(lccn, "dlc") for lccn in values(content, "a")])
        elif _LINK in content:
            targets = [handle(target, source) for target in values(content, "w")]
            links.update(targets)
            if tag in _RELATIVE_TAGS:
                relatives.update(targets)
    if agency:
        names.add(handle(number, agency))
    names.discard("")
    links.discard("")
    relatives.discard("")
    return Handles(names, links, relatives)
