"""The terms under which a record is found.

A plain term is a folded word. The others begin with an underscore, which no word has, and a letter for their kind.
"""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from zlib import crc32

from mastermerge.indices.normalisers.identifiers import isbn
from mastermerge.indices.normalisers.material import format_of
from mastermerge.marc.record import Field, Record, subfields, values
from mastermerge.search.spellings import is_unspaced, pieces, search_words, spellings, units
from mastermerge.store.full_text import MasterTerms

VERSION = 3
"""Raise this with any change to the terms: the index is then made again."""


class TermKind(StrEnum):
    WORD = ""
    PROMINENT = "_p"
    """A word of a main title or a main entry."""
    WHOLE_TITLE = "_x"
    TITLE = "_t"
    AUTHOR = "_c"
    SUBJECT = "_u"
    PUBLISHER = "_v"
    NUMBER = "_n"
    AGENCY = "_a"
    ISBN = "_i"
    ISSN = "_j"
    SOURCE = "_s"
    FORMAT = "_f"
    YEAR = "_y"
    MASTER = "_m"
    EVERY_MASTER = "_e"


_LONGEST_WORD = 40
_MAIN_TITLES = frozenset({"130", "240", "245", "246"})
_PROMINENT = _MAIN_TITLES | {"100", "110", "111"}
_NUMBERS = frozenset({"010", "015", "016", "020", "022", "024", "027", "028", "035", "088"})
_WITHOUT_WORDS = frozenset({"300", "336", "337", "338"})
_NAMES = frozenset({"100", "110", "111", "700", "710", "711", "720", "800", "810", "811"})
_TITLE_SUBFIELDS = {
    **dict.fromkeys(("130", "240", "243", "730", "830"), "adkmnoprst"),
    **dict.fromkeys(("210", "222", "242", "245", "246", "247", "440", "490", "740"), "abknps"),
    "505": "t",
}

# Indicators, subfield codes, and the subfields that hold links and control numbers.
_NO_TEXT = re.compile(r"\x1f[0-9w][^\x1f]*|\x1f.(?:https?://[^\x1f]*)?")
_NUMBER = re.compile(r"\s*(?:\(([^()]*)\))?(.*)", re.DOTALL)
_PADDING = re.compile(r"^(?:oc[mn]|on)?0*(?=\d)")
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")


def term(kind: TermKind, word: object = "") -> str:
    return f"{kind}{str(word)[:_LONGEST_WORD]}"


def master_terms(master: int, members: Iterable[tuple[Record, int]], headings: Iterable[Field] = ()) -> MasterTerms:
    """The members come with the numbers of their sources. The headings are the master's own."""
    single: set[str] = set()
    fields = {(tag, content) for tag, content in headings if tag != "880"}
    for record, source in members:
        single.update((term(TermKind.MASTER, master), term(TermKind.EVERY_MASTER), *_facts(record, source)))
        for tag, content in record.fields:
            fields.add(("".join(values(content, "6"))[:3] or "500" if tag == "880" else tag, content))
    runs: dict[tuple[str, ...], None] = {}
    # Notes come last, since the store keeps the order of only so many words.
    for tag, content in sorted(fields, key=lambda field: (field[0][0] == "5", field)):
        if tag in _NUMBERS:
            single.update(_numbers(tag, content))
        elif "100" <= tag < "850" and tag not in _WITHOUT_WORDS:
            for kind, text in _texts(tag, content):
                for found in spellings(text):
                    runs[tuple([kind + unit[:_LONGEST_WORD] for unit in units(found)])] = None
                    if kind is TermKind.WORD:
                        single.update(_beside_the_run(found, prominent=tag in _PROMINENT))
            if tag in _MAIN_TITLES:
                skipped = int(content[1]) if tag in ("240", "245") and content[1:2].isdecimal() else 0
                single.update(whole_title(title[at:]) for title in values(content, "a") for at in {0, skipped})
    return MasterTerms([run for run in runs if run], single)


def formats_of(record: Record) -> tuple[str, ...]:
    return format_of(record.by_tag())


def whole_title(title: str) -> str:
    return term(TermKind.WHOLE_TITLE, f"{crc32(''.join(search_words(title)).encode()):x}")


def number_terms(text: str) -> list[str]:
    """'(OCoLC)ocm00012345' is the number 12345 and the agency ocolc."""
    found = _NUMBER.fullmatch(text)
    assert found
    agency, number = ("".join(search_words(part or "")) for part in found.groups())
    if not number:
        return []
    own = term(TermKind.NUMBER, _PADDING.sub("", number)[-_LONGEST_WORD:])
    return [own, term(TermKind.AGENCY, agency)] if agency else [own]


def as_printed(number: str) -> list[str]:
    """An ISBN or ISSN without its hyphens and its qualifier, whether its check digit is right or not."""
    return search_words(re.sub(r"[-‐-—]|(?<=\d) (?=[\dXx]+\b)", "", number))[:1]


def year_terms(first: int, last: int) -> list[str]:
    """The fewest centuries, decades and years that make up a range."""
    terms = []
    while first <= last:
        span = next(span for span in (100, 10, 1) if first % span == 0 and first + span - 1 <= last)
        terms.append(term(TermKind.YEAR, f"{first // span:0{5 - len(str(span))}}"))
        first += span
    return terms


def _facts(record: Record, source: int) -> Iterator[str]:
    yield term(TermKind.SOURCE, source)
    yield from (term(TermKind.FORMAT, name) for name in formats_of(record))
    yield from number_terms(f"({record.first('003') or ''}){record.first('001') or ''}")
    dates = [(record.first("008") or "")[7:11], *record.values("260", "c"), *record.values("264", "c")]
    if year := _YEAR.search(" ".join(dates)):
        yield from (year[0], *(term(TermKind.YEAR, year[0][:digits]) for digits in (2, 3, 4)))


def _numbers(tag: str, content: str) -> Iterator[str]:
    for text in values(content, "az"):
        yield from number_terms(text)
        if tag == "020":
            yield from (term(TermKind.NUMBER, one) for one in (*isbn(text), *search_words(text.replace("-", ""))[:1]))
            yield from (term(TermKind.ISBN, one) for one in (*isbn(text), *as_printed(text)))
    if tag == "022":
        yield from (term(TermKind.ISSN, one) for text in values(content, "almyz") for one in as_printed(text))


def _texts(tag: str, content: str) -> Iterator[tuple[TermKind, str]]:
    """A field's whole text, and the parts of it that belong to the fields of a search."""
    whole = _NO_TEXT.sub(" ", content[2:])
    yield TermKind.WORD, whole
    if tag in _TITLE_SUBFIELDS:
        yield TermKind.TITLE, " ".join(values(content, _TITLE_SUBFIELDS[tag]))
    elif tag in _NAMES:
        name, has_title, title = content.partition("\x1ft")
        roles = "ij" if tag[1:] == "11" else "ei"
        yield TermKind.AUTHOR, _NO_TEXT.sub(" ", re.sub(rf"\x1f[{roles}][^\x1f]*", "", name[2:]))
        if has_title:
            yield TermKind.TITLE, _NO_TEXT.sub(" ", title)
    elif tag[0] == "6":
        yield TermKind.SUBJECT, whole
    elif tag in ("260", "264"):
        yield from ((TermKind.PUBLISHER, name) for name in values(content, "b"))
    if tag in ("100", "600", "700", "800") and (name := _in_direct_order(content)):
        yield from ((kind, name) for kind in (TermKind.WORD, TermKind.SUBJECT if tag == "600" else TermKind.AUTHOR))


def _in_direct_order(content: str) -> str:
    """The phrase "Peter Handke" finds the heading Handke, Peter. Some systems keep the forename in $D."""
    surname, _, forenames = ", ".join([text for code, text in subfields(content) if code in "aD"]).partition(",")
    return f"{forenames} {surname}" if forenames.strip() else ""


def _beside_the_run(found: list[str], *, prominent: bool) -> list[str]:
    """The pairs of characters in a script without blanks, and the words that rank a master higher."""
    pairs = [
        term(TermKind.WORD, pair) for word in found if not word.isascii() and is_unspaced(word) for pair in pieces(word)
    ]
    return pairs + [term(TermKind.PROMINENT, one) for one in (*units(found), *pairs)] if prominent else pairs
