"""A big group's index sets, filed under the tokens of its sharpest dividers.

It lets an update read the few index sets that may be candidates, and leave the rest of the group alone. It only saves
reading: it gives every true candidate and some others, so no result depends on it.
"""

from array import array
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Self

from xxhash import xxh32_intdigest

from mastermerge.indices.values import IndexSet
from mastermerge.matching.dividers import Divider
from mastermerge.store.packing import pack, unpack

# An entry is a token's hash, followed by an index set's number in so many bits.
_NUMBER_BITS = 44
_HASH_BITS = 64 - _NUMBER_BITS
_SAMPLE = 16
_MOST_DIVIDERS = 3


class GroupIndex:
    def __init__(self, key_dividers: Sequence[Divider], entries: Mapping[int, bytes]) -> None:
        """`entries` are those of each divider in use, by its place among the key's."""
        self._dividers = key_dividers
        self._entries = {place: array("Q", packed) for place, packed in entries.items()}

    @classmethod
    def of(cls, key_dividers: Sequence[Divider], group: Mapping[int, IndexSet]) -> Self:
        sample = list(group.values())[:: len(group) // _SAMPLE + 1]
        index = cls(key_dividers, dict.fromkeys(_sharpest(key_dividers, sample), b""))
        index.add(group)
        return index

    @classmethod
    def unpacked(cls, key_dividers: Sequence[Divider], packed: bytes) -> Self:
        return cls(key_dividers, unpack(packed))

    def packed(self) -> bytes:
        return pack({place: entries.tobytes() for place, entries in self._entries.items()})

    def add(self, index_sets: Mapping[int, IndexSet]) -> None:
        for place, entries in self._entries.items():
            marks = self._dividers[place].marks
            added = [
                _hash(token) << _NUMBER_BITS | number
                for number, index_set in index_sets.items()
                for token in marks(index_set, sought=False) or (None,)
            ]
            self._entries[place] = array("Q", sorted([*entries, *added]))

    def possible_candidates(self, index_set: IndexSet) -> set[int] | None:
        """None if these dividers have nothing to say about this index set."""
        found = None
        for place, entries in self._entries.items():
            if tokens := self._dividers[place].marks(index_set, sought=True):
                let_through = set(_filed_under(entries, (None, *tokens)))
                found = let_through if found is None else found & let_through
                if len(found) < 2:
                    break
        return found


def _filed_under(entries: Sequence[int], tokens: Iterable[Hashable]) -> Iterable[int]:
    for token in tokens:
        lowest = _hash(token) << _NUMBER_BITS
        start = bisect_left(entries, lowest)
        end = bisect_left(entries, lowest + (1 << _NUMBER_BITS), start)
        yield from [entry - lowest for entry in entries[start:end]]


def _hash(token: Hashable) -> int:
    return xxh32_intdigest(ascii(token).encode()) >> (32 - _HASH_BITS)


def _sharpest(key_dividers: Sequence[Divider], sample: Sequence[IndexSet]) -> list[int]:
    """The divider that parts most of the sample's pairs, then the one that parts most of the rest, and so on."""
    pairs = list(combinations(range(len(sample)), 2))
    parted = {}
    for place, divider in enumerate(key_dividers):
        sought, filed = ([divider.marks(one, sought=side) for one in sample] for side in (True, False))
        parted[place] = {(a, b) for a, b in pairs if sought[a] and filed[b] and sought[a].isdisjoint(filed[b])}
    chosen: list[int] = []
    while any(parted.values()) and len(chosen) < _MOST_DIVIDERS:
        chosen.append(best := max(parted, key=lambda place: len(parted[place])))
        parted = {place: own - parted[best] for place, own in parted.items()}
    return chosen
