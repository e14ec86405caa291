"""The many ways to write the number of an authority record."""

import re
from functools import lru_cache

from mastermerge.marc.record_numbers import handle

GND, LC, PPN = "DE-588", "DLC", "PPN"

_LCCN = r"(?:n[bor]?|s[hj]|gf|mp|dg) *[0-9]{2}(?:[0-9]{2})?(?:[0-9]{6}|-[0-9]{1,6})"
# Each address has the number in its only group.
_ADDRESSES = [
    (re.compile(rf"(?:https?://)?(?:www\.)?{pattern}(?:\.[a-z.]+|/about\S*|/)?", re.IGNORECASE), agency)
    for pattern, agency in (
        (r"d-nb\.info/gnd/([0-9X-]+)", GND),
        (r"(?:lobid\.org|explore\.gnd\.network)/gnd/([0-9X-]+)", GND),
        (r"id\.loc\.gov/(?:authorities|rwo)/(?:\w+/)?([a-z]{1,3}[0-9]+)", LC),
        (r"lccn\.loc\.gov/([a-z]{1,3}[0-9]+)", LC),
        (r"id\.worldcat\.org/fast/([0-9]+)", "fast"),
        (r"viaf\.org/viaf/([0-9]+)", "viaf"),
        (r"isni\.org/(?:isni/)?([0-9X]{16})", "isni"),
        (r"orcid\.org/([0-9X-]{19})", "orcid"),
        (r"wikidata\.org/(?:entity|wiki)/(Q[0-9]+)", "wikidata"),
    )
]
_IS_LCCN = re.compile(_LCCN).fullmatch
_FAST = re.compile(r"\((?:ocolc|fast)\)fst0*([0-9]+)")
_SAME_AGENCY = {"(gnd)": "(de-588)", "(lccn)": "(dlc)", "(lcnaf)": "(dlc)", "(lc)": "(dlc)"}
_URI = "(uri)"


def in_full(number: str, agency: str) -> str:
    """With the code of its agency, if it is bare. An LCCN shows its agency by its shape."""
    text = number.strip().removeprefix(_URI).strip()
    if not text or text[0] == "(" or "://" in text:
        return text
    return f"({LC if _IS_LCCN(text) else agency}){text}"


@lru_cache(16384)
def number_key(number: str) -> str:
    """One spelling for a number that is written in full. It is empty if the number names no record."""
    if number[:1] != "(":
        for address, agency in _ADDRESSES:
            if found := address.fullmatch(number.rstrip(" .,;")):
                return handle(found[1], agency)
        return _URI + rest.rstrip("/ .,;") if (rest := number.partition("://")[2]) else ""
    key = handle(number)
    if usual := _SAME_AGENCY.get(agency_of(key)):
        return handle(usual + key.partition(")")[2])
    return f"(fast){found[1]}" if (found := _FAST.fullmatch(key)) else key


def agency_of(key: str) -> str:
    """With its brackets."""
    return key[: key.find(")") + 1]


def is_ppn(key: str) -> bool:
    """Each PICA network gives out the same PPNs, so such a number alone does not say whose it is."""
    return key.startswith("(ppn)")


def written_like(number: str, model: str) -> str:
    """An address stays an address, if the new number is of the same agency."""
    prefix = model[: len(model) - len(model.removeprefix(_URI).lstrip())]
    own, text = number.partition(")")[2], model[len(prefix) :]
    if "://" in number or text[:1] == "(":
        return number
    for address, _ in _ADDRESSES:
        if found := address.fullmatch(text.rstrip(" .,;")):
            new = text[: found.start(1)] + own.replace(" ", "") + text[found.end(1) :]
            return prefix + new if number_key(new) == number_key(number) else number
    return number


def tidied(number: str) -> str:
    """An LCCN loses the blanks that pad it."""
    key = number_key(number)
    return f"({LC}){key.partition(')')[2]}" if agency_of(key) == "(dlc)" and "://" not in number else number
