"""Crowds: index sets that share a key, and that are too many and too alike to be compared each with each.

A group's crowd is its largest part in which everyone has at least `size` candidates among the others. The rest of the
group has fewer than `size` pairs for each index set, and all those are compared. Within the crowd only the pairs that
are most alike are. All this depends on the group's index sets alone, and never on their numbers.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple
from zlib import crc32

from mastermerge.indices.values import IndexSet, Values
from mastermerge.matching.dividers import Divider, Tokens, first_parting

# Up to so many holders of one value are compared each with each. Of more, each is compared with the nearest.
_FEW_HOLDERS = 8
_NEAREST = 2
# One in so many is a landmark, one in so many landmarks is a higher one, and so on.
_LANDMARK_EVERY = 32


class Partners(NamedTuple):
    crowded: bool
    older: list[int]
    """The older index sets with which this one is compared."""


def partners(
    key_dividers: Sequence[Divider], group: Mapping[int, IndexSet], size: int, also: Collection[int] = ()
) -> dict[int, Partners]:
    """For each index set in the group's crowd, and for those in `also`."""
    numbers = sorted(group)
    candidates = _CandidateBits(key_dividers, [group[number] for number in numbers])
    crowd_bits = candidates.crowd(size)
    crowd = {numbers[place]: group[numbers[place]] for place in _places(crowd_bits)}
    chosen = defaultdict(list)
    for older, newer in {(a, b) if a < b else (b, a) for a, b in _most_alike(crowd, size)}:
        if not first_parting(key_dividers, group[newer], group[older]):
            chosen[newer].append(older)
    found, outside = {}, candidates.everyone ^ crowd_bits
    for place, number in enumerate(numbers):
        if number in crowd or number in also:
            among = (outside if number in crowd else candidates.everyone) & ((1 << place) - 1)
            others = [numbers[other] for other in _places(among and among & candidates.of(place))]
            found[number] = Partners(number in crowd, sorted(chosen[number] + others))
    return found


def _most_alike(crowd: Mapping[int, IndexSet], size: int) -> Iterator[tuple[int, int]]:
    """Sort the crowd so that like stands by like: first by the index that has the fewest different values."""
    variety = Counter(name for name, _ in {entry for index_set in crowd.values() for entry in index_set.items()})
    names = sorted(variety, key=lambda name: (variety[name], name))
    forms = {number: tuple([index_set.get(name, ()) for name in names]) for number, index_set in crowd.items()}
    order = sorted(crowd, key=forms.__getitem__)
    holders: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number in order:
        for name, values in crowd[number].items():
            for value in set(values):
                holders[name, value].append(number)
    # Two that share a rare value, such as an OCLC number, always meet, however far apart they stand.
    for sharing in {tuple(sharing) for sharing in (order, *holders.values()) if len(sharing) > 1}:
        for distance in range(1, len(sharing) if len(sharing) <= min(_FEW_HOLDERS, size) else _NEAREST + 1):
            yield from zip(sharing, sharing[distance:], strict=False)
    yield from combinations(_most_varied(order, forms, size), 2)
    yield from _with_landmarks(order, forms)


def _most_varied(order: Sequence[int], forms: Mapping[int, Sequence[Values]], most: int) -> list[int]:
    """The first of each of the crowd's main forms. They tie the forms together, and show which are other editions."""

    def likeness_to_previous(place: int) -> int:
        own, previous = forms[order[place]], forms[order[place - 1]] if place else ()
        return next((depth for depth, values in enumerate(previous) if values != own[depth]), len(previous))

    return [order[place] for place in sorted(range(len(order)), key=likeness_to_previous)[:most]]


def _with_landmarks(order: Sequence[int], forms: Mapping[int, Sequence[Values]]) -> Iterator[tuple[int, int]]:
    """Each with the last landmark above its own rank. Without these, a large cluster would be one long, frail chain."""
    last: dict[int, int] = {}
    for number in order:
        rank, lot = 0, crc32(ascii(forms[number]).encode())
        while lot and not lot % _LANDMARK_EVERY:
            rank, lot = rank + 1, lot // _LANDMARK_EVERY
        if (landmark := last.get(rank + 1, order[0])) != number:
            yield landmark, number
        last.update(dict.fromkeys(range(rank + 1), number))


class _CandidateBits:
    """Sets of index sets as whole numbers, with a bit for each place. So candidates are counted, not listed."""

    def __init__(self, key_dividers: Sequence[Divider], index_sets: Sequence[IndexSet]) -> None:
        self._index_sets = index_sets
        self.everyone = (1 << len(index_sets)) - 1
        self._dividers = [
            _DividerBits(divider, index_sets)
            for divider in key_dividers
            if len({index_set[divider.index] for index_set in index_sets if divider.index in index_set}) > 1
        ]

    def of(self, place: int) -> int:
        found = self.everyone ^ (1 << place)
        for one in self._dividers:
            if found and (tokens := one.divider.marks(self._index_sets[place], sought=True)):
                found &= one.let_through(tokens)
        return found

    def crowd(self, size: int) -> int:
        """Take away whoever has too few candidates, until nobody has."""
        left = doubtful = self.everyone
        while doubtful:
            places, doubtful = _places(doubtful), 0
            for place in places:
                if (own := self.of(place) & left).bit_count() < size:
                    left ^= 1 << place
                    doubtful |= own
            doubtful &= left
        return left


class _DividerBits:
    def __init__(self, divider: Divider, index_sets: Sequence[IndexSet]) -> None:
        self.divider = divider
        self._size = len(index_sets)
        self._places: dict[Hashable, list[int]] = defaultdict(list)
        for place, index_set in enumerate(index_sets):
            for token in divider.marks(index_set, sought=False) or (None,):
                self._places[token].append(place)
        # Bits for every rare token too would take memory by the square of the group's size.
        common = [token for token, places in self._places.items() if len(places) > 4 + self._size // 256]
        self._bits = {token: self._as_bits(self._places.pop(token)) for token in common}
        self.let_through = lru_cache(256)(self._let_through)

    def _let_through(self, tokens: Tokens) -> int:
        found = self._as_bits(place for token in (None, *tokens) for place in self._places.get(token, ()))
        for token in (None, *tokens):
            if token in self._bits:
                found |= self._bits[token]
        return found

    def _as_bits(self, places: Iterable[int]) -> int:
        octets = bytearray(self._size // 8 + 1)
        for place in places:
            octets[place >> 3] |= 1 << (place & 7)
        return int.from_bytes(octets, "little")


def _places(bits: int) -> list[int]:
    digits, places = f"{bits:b}"[::-1], [-1]
    while (place := digits.find("1", places[-1] + 1)) >= 0:
        places.append(place)
    return places[1:]
