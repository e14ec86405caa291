"""Dividing the records that share a key, so that a big group does not cost n squared.

A divider lets two records through when they share a token, or when one has none. That depends on the pair alone,
never on the size of the group or the order of arrival.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from math import inf

from mastermerge.indices.conditions import compile_condition
from mastermerge.indices.normalisers.titles import SUBTITLE
from mastermerge.indices.shaping import shaper
from mastermerge.indices.values import IndexSet, Values
from mastermerge.matching.spec import DividerSpec
from mastermerge.vocabulary.words import Vocabulary

Tokens = frozenset[Hashable]
_NO_TOKENS: Tokens = frozenset()

# So few candidates are cheaper to try one by one than another index is to make.
_FEW = 12

Numbers = tuple[int, ...] | set[int]
"""Most tokens have one or two, for which a set would take four times the memory."""


class Divider:
    def __init__(
        self,
        name: str,
        spec: DividerSpec,
        vocabulary: Vocabulary,
        excuses: Sequence["Divider"] = (),
        latin: bool | None = None,
    ):
        self.name = name
        self.index = spec.index
        self._spec = spec
        self._shape = shaper(spec, vocabulary)
        self._applies = compile_condition(spec)
        self._latin = latin
        self._is_nested = bool(spec.nested)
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

    def tokens(self, description: IndexSet, *, sought: bool) -> Tokens:
        """What a description looks for, or else is filed under. When one finds another, that one finds it too."""
        if self.index not in description or (self._applies is not None and not self._applies(description)):
            return _NO_TOKENS
        tokens = self._own_tokens(description[self.index], sought and self._is_nested)
        for excuse in self._excuses if tokens else ():
            tokens |= {(excuse.name, token) for token in excuse.tokens(description, sought=sought)}
        return tokens

    def marks(self, description: IndexSet, *, sought: bool) -> Tokens:
        """The tokens, and the values themselves, since equal values are never parted."""
        tokens = self.tokens(description, sought=sought)
        return tokens and tokens | {(None, description[self.index])}

    def parts(self, a: IndexSet, b: IndexSet) -> bool:
        if self._applies is not None and not self._applies(b):
            return False
        if (sought := self.tokens(a, sought=True)) and (filed := self.tokens(b, sought=False)):
            return sought.isdisjoint(filed)
        return False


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


def dividers(name: str, specs: Mapping[str, DividerSpec], vocabulary: Vocabulary) -> list[Divider]:
    spec = specs[name]
    excuses = [Divider(other, specs[other], vocabulary) for other in spec.excused_by]
    scripts = (True, False) if spec.by_script else (None,)
    return [Divider(name, spec, vocabulary, excuses, latin) for latin in scripts]


def first_parting(key_dividers: Sequence[Divider], a: IndexSet, b: IndexSet) -> Divider | None:
    for divider in key_dividers:
        index = divider.index
        if index in a and index in b and a[index] != b[index] and divider.parts(a, b):
            return divider
    return None


class CandidateGroup:
    """The descriptions that share one key, with inverted indices for the key's dividers.

    An index costs as much as trying every member once. So it is made only when trying would cost half of that, and
    for the divider that parts most: in one group that is the year, and in the next the author.
    """

    def __init__(self, key_dividers: Sequence[Divider], described: Callable[[int], IndexSet]) -> None:
        self._unused = list(key_dividers)
        self._described = described
        self._all: list[int] = []
        # Under None stand the descriptions that have no token.
        self._postings: dict[Divider, dict[Hashable, Numbers]] = {}
        self._tried = 0
        self.entries = 0
        """How many entries the indices hold, as a measure of their memory."""

    def add(self, number: int) -> None:
        self._all.append(number)
        if self._postings:
            description = self._described(number)
            for divider in self._postings:
                self._file(divider, number, description)

    def candidates(self, description: IndexSet, below: float = inf) -> Iterator[int]:
        """The numbers of those added that no divider parts from this description, in rising order."""
        choices = [sets for divider in self._postings if (sets := self._sought(divider, description)) is not None]
        # The sharpest divider goes first, so that the others look at few numbers.
        choices.sort(key=lambda sets: sum(map(len, sets)))
        found = set().union(*choices.pop(0)) if choices else set(self._all)
        for sets in choices:
            found = _within(found, sets)
        while len(found) > _FEW and 2 * (self._tried + len(found)) >= len(self._all):
            divider = self._sharpest(description, islice(found, _FEW))
            if divider is None:
                break
            self._index(divider)
            found = _within(found, self._sought(divider, description) or ())
        self._tried += len(found)
        untried = sorted([one for one in found if one < below])
        return (one for one in untried if not first_parting(self._unused, description, self._described(one)))

    def _sharpest(self, description: IndexSet, sample: Iterable[int]) -> Divider | None:
        """None if most of the sample are true candidates, since comparing those costs more than any trying."""
        parting = [first_parting(self._unused, description, self._described(number)) for number in sample]
        return None if 2 * parting.count(None) > len(parting) else max(self._unused, key=parting.count)

    def _index(self, divider: Divider) -> None:
        self._unused.remove(divider)
        self._postings[divider], self._tried = {}, 0
        for number in self._all:
            self._file(divider, number, self._described(number))

    def _file(self, divider: Divider, number: int, description: IndexSet) -> None:
        postings, tokens = self._postings[divider], divider.tokens(description, sought=False) or (None,)
        self.entries += len(tokens)
        for token in tokens:
            numbers = postings.get(token, ())
            if isinstance(numbers, set):
                numbers.add(number)
            else:
                postings[token] = (*numbers, number) if len(numbers) < _FEW else {*numbers, number}

    def _sought(self, divider: Divider, description: IndexSet) -> list[Numbers] | None:
        """The sets in which a candidate must stand. None if the divider has nothing to say about this description."""
        postings, tokens = self._postings[divider], divider.tokens(description, sought=True)
        return [postings[token] for token in (None, *tokens) if token in postings] if tokens else None


def _within(found: set[int], sets: Iterable[Numbers]) -> set[int]:
    return set().union(*[found.intersection(numbers) for numbers in sets])
