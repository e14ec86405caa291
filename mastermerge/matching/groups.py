"""Dividing the records that share a key, so that a big group does not cost n squared.

A divider lets two records through when they share a token, or when one has none. That depends on the pair alone,
never on the size of the group or the order of arrival.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import lru_cache

from mastermerge.indices.normalisers import CACHE_SIZE, shaper
from mastermerge.matching.spec import DividerSpec
from mastermerge.matching.verdict import Description, Values

Tokens = frozenset[Hashable]
_NONE: Tokens = frozenset()


class Divider:
    def __init__(
        self, name: str, spec: DividerSpec, excuses: Sequence["Divider"] = (), latin: bool | None = None
    ) -> None:
        self.name = name
        self.index = spec.index
        self._shape = shaper(spec)
        self._margin = spec.margin
        self._latin = latin
        self._excuses = excuses
        self._own_tokens = lru_cache(CACHE_SIZE)(self._tokenise)

    def _tokenise(self, values: Values) -> Tokens:
        tokens: set[Hashable] = set()
        for value in values:
            if self._latin is None or value.isascii() == self._latin:
                for text in self._shape(value):
                    if self._margin and text.isdecimal() and len(text) < 10:
                        # Two such runs meet exactly when the numbers lie within the margin.
                        tokens.update(range(int(text), int(text) + self._margin + 1))
                    else:
                        tokens.add(text)
        return frozenset(tokens)

    def tokens(self, description: Description) -> Tokens:
        tokens = self._own_tokens(description[self.index]) if self.index in description else _NONE
        if tokens:
            for excuse in self._excuses:
                tokens |= {(excuse.name, token) for token in excuse.tokens(description)}
        return tokens

    def parts(self, a: Description, b: Description) -> bool:
        left, right = self.tokens(a), self.tokens(b)
        return bool(left and right) and left.isdisjoint(right)


def dividers(name: str, specs: Mapping[str, DividerSpec]) -> list[Divider]:
    spec = specs[name]
    excuses = [Divider(other, specs[other]) for other in spec.excused_by]
    scripts = (True, False) if spec.by_script else (None,)
    return [Divider(name, spec, excuses, latin) for latin in scripts]


class CandidateGroup:
    """The descriptions that share one key, with an inverted index for each of the key's dividers."""

    def __init__(self, key_dividers: Sequence[Divider]) -> None:
        self._all: set[int] = set()
        # Under None stand the descriptions that have no token.
        self._postings: list[tuple[Divider, dict[Hashable, set[int]]]] = [(each, {}) for each in key_dividers]

    def __len__(self) -> int:
        return len(self._all)

    def add(self, number: int, description: Description) -> None:
        self._all.add(number)
        for divider, postings in self._postings:
            for token in divider.tokens(description) or (None,):
                postings.setdefault(token, set()).add(number)

    def candidates(self, description: Description) -> Iterable[int]:
        """The numbers of those added that no divider parts from this description, in rising order."""
        choices = [
            [postings[token] for token in (None, *tokens) if token in postings]
            for divider, postings in self._postings
            if (tokens := divider.tokens(description))
        ]
        # The sharpest divider goes first, so that the others look at few numbers.
        choices.sort(key=lambda sets: sum(map(len, sets)))
        if not choices:
            return sorted(self._all)
        found: set[int] = set().union(*choices[0])
        for sets in choices[1:]:
            if not found:
                break
            found = set().union(*[found & numbers for numbers in sets])
        return sorted(found)
