"""Dividing the records that share a key, so that a big group does not cost n squared.

A divider lets two records through when they share a token, or when one has none. That depends on the pair alone,
never on the size of the group or the order of arrival.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache

from mastermerge.indices.conditions import compile_condition
from mastermerge.indices.normalisers import shaper
from mastermerge.indices.titles import SUBTITLE
from mastermerge.matching.spec import DividerSpec
from mastermerge.matching.verdict import Description, Values

Tokens = frozenset[Hashable]

# So few candidates are cheaper to try one by one than another index is to make.
_FEW = 12

Numbers = tuple[int, ...] | set[int]
"""Most tokens have one or two, for which a set would take four times the memory."""


class Divider:
    def __init__(self, name: str, spec: DividerSpec, excuses: Sequence["Divider"] = (), latin: bool | None = None):
        self.name = name
        self.index = spec.index
        self._spec = spec
        self._shape = shaper(spec)
        self._applies = compile_condition(spec)
        self._latin = latin
        self._excuses = excuses
        self._own_tokens = lru_cache(512)(self._tokenise)

    def _tokenise(self, values: Values, sought: bool) -> Tokens:
        texts = [text for value in values if self._latin in (None, value.isascii()) for text in self._shape(value)]
        if self._spec.nested:
            return _nested(texts, self._spec.nested, sought)
        return frozenset([token for text in texts for token in self._with_margin(text)])

    def _with_margin(self, text: str) -> Iterable[Hashable]:
        """Two such runs of numbers meet exactly when their beginnings lie within the margin."""
        if not (text.isdecimal() and len(text) < 6):
            return (text,)
        number = int(text)
        return range(number, number + max(self._spec.margin, int(number * self._spec.percent / 100)) + 1)

    def tokens(self, description: Description, *, sought: bool) -> Tokens:
        """What a description looks for, or else is filed under. When one finds another, that one finds it too."""
        if self.index not in description or (self._applies is not None and not self._applies(description)):
            return frozenset()
        tokens = self._own_tokens(description[self.index], sought)
        for excuse in self._excuses if tokens else ():
            tokens |= {(excuse.name, token) for token in excuse.tokens(description, sought=sought)}
        return tokens

    def parts(self, a: Description, b: Description) -> bool:
        if self._applies is not None and not (self._applies(a) and self._applies(b)):
            return False
        sought, filed = self.tokens(a, sought=True), self.tokens(b, sought=False)
        return bool(sought and filed) and sought.isdisjoint(filed)


def _nested(texts: list[str], length: int, sought: bool) -> Tokens:
    """One text's opening or closing words must stand in the other. Texts that only share a phrase do not meet."""
    openings, phrases = [], []
    for text in texts:
        openings.append(" ".join(text.partition(SUBTITLE)[0].split()[:length]))
        words = text.replace(SUBTITLE, " ").split()
        if len(words) >= length + 2:
            openings.append(" ".join(words[-length:]))
        run = words
        for size in range(1, min(length, len(words)) + 1):
            phrases += run
            run = list(map(" ".join, zip(run, words[size:], strict=False)))
    plain, marked = (openings, phrases) if sought else (phrases, openings)
    return frozenset([*plain, *[f"^{phrase}" for phrase in marked]])


def dividers(name: str, specs: Mapping[str, DividerSpec]) -> list[Divider]:
    spec = specs[name]
    excuses = [Divider(other, specs[other]) for other in spec.excused_by]
    scripts = (True, False) if spec.by_script else (None,)
    return [Divider(name, spec, excuses, latin) for latin in scripts]


def first_parting(key_dividers: Sequence[Divider], a: Description, b: Description) -> Divider | None:
    for divider in key_dividers:
        index = divider.index
        if index in a and index in b and a[index] != b[index] and divider.parts(a, b):
            return divider
    return None


class CandidateGroup:
    """The descriptions that share one key, with inverted indices for the key's dividers.

    The first two or three dividers mostly leave next to nothing, so each index is only made once it is needed.
    """

    def __init__(self, key_dividers: Sequence[Divider], described: Callable[[int], Description]) -> None:
        self._dividers = key_dividers
        self._described = described
        self._all: list[int] = []
        # Under None stand the descriptions that have no token.
        self._postings: dict[Divider, dict[Hashable, Numbers]] = {}
        self.entries = 0
        """How many entries the indices hold, as a measure of their memory."""

    def add(self, number: int, description: Description) -> None:
        self._all.append(number)
        for divider in self._postings:
            self._file(divider, number, description)

    def candidates(self, description: Description) -> list[int]:
        """The numbers of those added that no divider parts from this description, in rising order."""
        choices = [sets for divider in self._postings if (sets := self._sought(divider, description)) is not None]
        # The sharpest divider goes first, so that the others look at few numbers.
        choices.sort(key=lambda sets: sum(map(len, sets)))
        found = set().union(*choices.pop(0)) if choices else set(self._all)
        for sets in choices:
            found = set().union(*[found.intersection(numbers) for numbers in sets])
        unused = [divider for divider in self._dividers if divider not in self._postings]
        while unused and len(found) > _FEW:
            divider = unused.pop(0)
            if divider.tokens(description, sought=True):
                self._postings[divider] = {}
                for number in self._all:
                    self._file(divider, number, self._described(number))
                found = set().union(
                    *[found.intersection(numbers) for numbers in self._sought(divider, description) or ()]
                )
        if unused:
            found = {number for number in found if not first_parting(unused, description, self._described(number))}
        return sorted(found)

    def _file(self, divider: Divider, number: int, description: Description) -> None:
        postings, tokens = self._postings[divider], divider.tokens(description, sought=False) or (None,)
        self.entries += len(tokens)
        for token in tokens:
            numbers = postings.get(token, ())
            if isinstance(numbers, set):
                numbers.add(number)
            else:
                postings[token] = (*numbers, number) if len(numbers) < _FEW else {*numbers, number}

    def _sought(self, divider: Divider, description: Description) -> list[Numbers] | None:
        """The sets in which a candidate must stand. None if the divider has nothing to say about this description."""
        postings, tokens = self._postings[divider], divider.tokens(description, sought=True)
        return [postings[token] for token in (None, *tokens) if token in postings] if tokens else None
