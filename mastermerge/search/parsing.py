"""Reading what is typed into the search box.

People paste titles, so nothing is a mistake in syntax: a quotation mark, bracket or operator that lacks its other half
is text. And AND, OR and NOT are operators only beside a phrase, a truncation or a field: TO BE OR NOT TO BE is a title.
"""

import re
from collections.abc import Iterator, Sequence

from mastermerge.errors import UsageError
from mastermerge.search.tree import And, InField, Not, Or, Phrase, QueryTree, SearchField, Word, YearRange
from mastermerge.vocabulary.folding import words

_DEEPEST = 8
SHORTEST_STEM = 2

_FIELD_NAMES = "|".join([*SearchField, "year"])
_QUOTES = '"“”„«»'
# A quotation mark inside a word is a letter's mark, as in the Hebrew תנ"ך.
_TOKEN = re.compile(
    rf"""(?<!\w:)(?P<field>(?i:{_FIELD_NAMES})):(?=[^\s)])
    | [{_QUOTES}](?P<phrase>(?:[^{_QUOTES}]|(?<=\w)"(?=\w))+)[{_QUOTES}](?!\w)
    | (?P<number>(?<=(?i:id):)(?:\([^()\s]+\))?[^\s()]+ | \([^()\s]+\)[^\s()]+)
    | (?P<bracket>[()])
    | [^\s()]+""",
    re.VERBOSE,
)
_BLANK_AFTER_FIELD = re.compile(rf"(?<![^\s(])((?:{_FIELD_NAMES}):)\s+", re.IGNORECASE)
_YEARS = re.compile(r"([0-9]{4})?\s*(-|–|\.\.)?\s*((?(2)[0-9]{4}))?")


def parse_query(text: str) -> QueryTree | None:
    """None for plain text: a query without a phrase, a truncation or a field."""
    reader = _QueryReader(list(_paired(list(_TOKEN.finditer(text)))))
    tree = reader.alternatives(0)
    if reader.has_syntax and reader.depth > _DEEPEST:
        raise UsageError(f"A query has at most {_DEEPEST} brackets or fields inside each other; leave out some.")
    return tree if reader.has_syntax else None


def without_blanks_after_fields(text: str) -> str:
    """'author: Handke' may mean author:Handke, though 'Author: a life' is a title."""
    return _BLANK_AFTER_FIELD.sub(r"\1", text)


def parse_years(text: str) -> YearRange:
    if stem := re.fullmatch(r"([0-9]{2,3})\*", text):
        return YearRange(int(stem[1].ljust(4, "0")), int(stem[1].ljust(4, "9")))
    found = _YEARS.fullmatch(text)
    if found and (found[1] or found[2]):
        first, last = (int(year) if year else None for year in (found[1], found[3] if found[2] else found[1]))
        if first is None or last is None or first <= last:
            return YearRange(first, last)
    raise UsageError(f"{text!r} is not a year or a range of years; write 1995, 1990-1999, 1990- or -1999.")


def _paired(tokens: Sequence[re.Match[str]]) -> Iterator[re.Match[str]]:
    """Leave out the brackets that have no partner."""
    opened, lone = [], set()
    for place, token in enumerate(tokens):
        if token["bracket"] == "(":
            opened.append(place)
        elif token["bracket"] and opened:
            opened.pop()
        elif token["bracket"]:
            lone.add(place)
    return (token for place, token in enumerate(tokens) if place not in lone and place not in opened)


class _QueryReader:
    """NOT binds closest, then AND, which a blank means too, then OR."""

    def __init__(self, tokens: list[re.Match[str]]) -> None:
        self.ahead = tokens[::-1]
        self.has_syntax = False
        self.depth = 0

    def alternatives(self, depth: int) -> QueryTree:
        groups: list[list[QueryTree]] = [[]]
        while self.ahead and self.ahead[-1][0] != ")":
            if groups[-1] and self._takes("OR"):
                groups.append([])
            elif groups[-1]:
                self._takes("AND")
            groups[-1].append(Not(self._part(depth)) if self._takes("NOT") else self._part(depth))
        parts = tuple(group[0] if len(group) == 1 else And(tuple(group)) for group in groups)
        return parts[0] if len(parts) == 1 else Or(parts)

    def _takes(self, operator: str) -> bool:
        found = len(self.ahead) > 1 and self.ahead[-1][0] == operator and self.ahead[-2][0] != ")"
        if found:
            self.ahead.pop()
        return found

    def _part(self, depth: int) -> QueryTree:
        token, self.depth = self.ahead.pop(), max(self.depth, depth)
        if token["field"] and self.ahead and self.ahead[-1][0] != ")":
            return self._field(token["field"].casefold(), depth)
        if token["phrase"]:
            self.has_syntax = True
            return Phrase(tuple(map(self._word, token["phrase"].split())))
        if token["bracket"]:
            inner = self.alternatives(depth + 1)
            self.ahead.pop()
            return inner
        return self._word(token[0])

    def _field(self, name: str, depth: int) -> QueryTree:
        if name == "year":
            value = self.ahead[-1]["phrase"] or self.ahead[-1][0]
            if not re.match(r"[-–.]*[0-9]", value):
                return Word(name)
            self.ahead.pop()
            self.has_syntax = True
            return parse_years(value.strip())
        if name not in list(SearchField):
            return Word(name)
        self.has_syntax = True
        return InField(SearchField(name), self._part(depth + 1))

    def _word(self, text: str) -> Word:
        """The star of C* or M*A*S*H truncates nothing."""
        stem = text.rstrip(",;.").rstrip("*")
        if (
            text[len(stem) :].startswith("*")
            and len("".join(words(stem)[-1:])) >= SHORTEST_STEM
            and stem[-1] not in ":-"
        ):
            self.has_syntax = True
            return Word(stem, truncated=True)
        return Word(text)
