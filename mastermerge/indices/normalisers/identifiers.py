"""Standard numbers. One that is invalid, or a placeholder, is no identifier."""

import re
from functools import lru_cache
from unicodedata import normalize

import stdnum.ean
import stdnum.isbn
import stdnum.issn

from mastermerge.indices.normalisers.registry import normaliser
from mastermerge.indices.values import Values
from mastermerge.vocabulary.folding import words

_ISBN = re.compile(r"(?<!\d)(?:97[89]\d{10}|\d{8,9}[\dX])(?![\dX])")
_ISSN = re.compile(r"(?<!\d)(\d{4})[- ]?(\d{3}[\dX])(?!\d)")
_DOI = re.compile(r"\b10\.\d{4,9}/\S+")
_OCLC = re.compile(r"\s*(?:\(OCoLC\)\s*(?:oc[mn]|on|ocl7)?|oc[mn]|on(?=\d{10}))\s*0*(\d+)\W*", re.IGNORECASE)
_LCCN = re.compile(r"([a-z]{0,3})(?:(\d{2}|\d{4})-(\d{1,6})|(\d{8}|\d{10}))(?!\d)")
_WITHOUT_DASHES = str.maketrans("xхХχΧ×", "XXXXXX", "-‐‑‒–—−.\u00ad\u200b\u200e\u200f")
_FROM_A_SPREADSHEET = re.compile(r"\d[Ee]\+\d")
_COUNTING = "0123456789 9876543210 1234567890"


def _is_placeholder(digits: str) -> bool:
    return len(set(digits)) == 1 or (len(digits) > 6 and digits in _COUNTING)


@normaliser()
@lru_cache(1024)  # The work keys ask for the same numbers again.
def isbn(text: str) -> Values:
    """Thirteen digits, from either length, with or without hyphens and a qualifier."""
    if not text.isascii():
        # No-break spaces, full-width and Arabic digits, and the Cyrillic letter that looks like an X.
        text = "".join([str(int(each)) if each.isdecimal() else each for each in normalize("NFKC", text)])
    text = "" if _FROM_A_SPREADSHEET.search(text) else text.translate(_WITHOUT_DASHES)
    found = _ISBN.search(text) or _ISBN.search(text.replace(" ", ""))
    if not found:
        return ()
    number = found[0].zfill(10)
    if len(number) == 10:
        if not stdnum.isbn.is_valid(number):
            return ()
        number = f"978{number[:9]}"
        number += stdnum.ean.calc_check_digit(number)
    elif stdnum.ean.calc_check_digit(number[:12]) != number[12]:
        return ()
    return () if _is_placeholder(number[3:12]) else (number,)


@normaliser()
def issn(text: str) -> Values:
    found = _ISSN.search(text.upper())
    if not found or not stdnum.issn.is_valid(found[1] + found[2]) or _is_placeholder(found[1] + found[2][:3]):
        return ()
    return (f"{found[1]}-{found[2]}",)


@normaliser()
def doi(text: str) -> Values:
    return (found[0].rstrip(".,;").lower(),) if (found := _DOI.search(text)) else ()


@normaliser()
def ean(text: str) -> Values:
    """An EAN, or a UPC as the EAN that it equals."""
    found = re.match(r"\d{12,13}(?!\d)", re.sub(r"[- ]", "", text), re.ASCII)
    number = found[0].zfill(13) if found else ""
    return (number,) if stdnum.ean.is_valid(number) and not _is_placeholder(number[3:12]) else ()


@normaliser()
def ismn(text: str) -> Values:
    return tuple([number for number in ean(re.sub(r"^\s*(?:ISMN)?\s*M", "9790", text.upper())) if number[:4] == "9790"])


@normaliser()
def oclc(text: str) -> Values:
    """Only with OCLC's prefix. A bare number in 035 is a local one."""
    found = _OCLC.fullmatch(text)
    return (found[1],) if found and found[1] != "0" and set(found[1]) != {"9"} else ()


@normaliser()
def lccn(text: str) -> Values:
    found = _LCCN.match(text.replace(" ", "").lower())
    if not found:
        return ()
    prefix, year, serial, whole = found.groups()
    number = whole or year + serial.zfill(6)
    return () if _is_placeholder(number) else (prefix + number,)


@normaliser()
def publisher_number(text: str) -> Values:
    """The digits of a plate, edition or issue number, since its prefix is written in many ways."""
    folded = "".join(words(text))
    # A label code names the record company, not the recording.
    if re.fullmatch(r"lc\d{4,5}", folded):
        return ()
    digits = "".join(re.findall(r"\d", folded)).lstrip("0")
    return (digits,) if digits else ()
