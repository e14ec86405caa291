"""The groups of records that clustering has joined so far, and how they stand to each other."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import NamedTuple
from zlib import crc32

from mastermerge.clustering.forms import FormFinder, Forms, TooManyForms, add_forms
from mastermerge.clustering.pairs import PairVerdicts, Relation

FEW = 5
"""In a large neighbourhood, so many members speak for a group, and so many of its rivals are looked at."""
# So many are heard if one of the few objects.
_MANY = 25


class Pull(NamedTuple):
    """A link, seen from one of its ends. The strongest of the earliest wave sorts first."""

    wave: int
    weakness: float
    far: str
    near: str


class _Voter(NamedTuple):
    lot: int
    name: str
    index_set: int

    @classmethod
    def of(cls, name: str, index_set: int) -> "_Voter":
        """The lot is drawn from the name, so it is the same every time."""
        return cls(crc32(name.encode()), name, index_set)


@dataclass(eq=False, slots=True)
class JoinedRecords:
    """Records that the rules have joined."""

    names: list[str]
    index_sets: set[int]
    voters: list[_Voter]
    """One for each index set. In a large neighbourhood, only those with the first lots."""
    forms: Forms
    wave: int | None = None
    pulls: list[Pull] = field(default_factory=list)
    """A heap."""
    relations: dict["JoinedRecords", tuple[int, Relation]] = field(default_factory=dict)
    """Each with the size that the two parts had together."""


class Parts:
    """Without a `finder`, all the pairs of two parts are compared. With one, the cost does not grow with their size."""

    def __init__(self, records: Mapping[str, int], verdicts: PairVerdicts, finder: FormFinder | None) -> None:
        self._verdicts = verdicts
        self._finder = finder
        self._refused: set[tuple[str, str]] = set()
        self._of = {
            name: JoinedRecords([name], {number}, [_Voter.of(name, number)], finder.forms([number]) if finder else [])
            for name, number in records.items()
        }

    def __getitem__(self, name: str) -> JoinedRecords:
        return self._of[name]

    def all(self) -> list[JoinedRecords]:
        return list(dict.fromkeys(self._of.values()))

    def unite(self, left: JoinedRecords, right: JoinedRecords, wave: int | None) -> None:
        small, large = sorted((left, right), key=lambda part: len(part.names))
        large.voters += [voter for voter in small.voters if voter.index_set not in large.index_sets]
        if self._finder:
            large.voters = sorted(large.voters)[:_MANY]
            add_forms(large.forms, small.forms)
        few, large.pulls = sorted((small.pulls, large.pulls), key=len)
        for pull in few:
            heappush(large.pulls, pull)
        large.names += small.names
        large.index_sets |= small.index_sets
        large.wave = wave
        small.relations.clear()
        self._of.update(dict.fromkeys(small.names, large))

    def relation(self, left: JoinedRecords, right: JoinedRecords) -> Relation:
        small, large = sorted((left, right), key=lambda part: (len(part.names), part.names[0]))
        size = len(small.names) + len(large.names)
        then, relation = small.relations.get(large, (0, Relation()))
        if then != size and not relation.vetoed:
            relation = self._sampled(self._finder, small, large) if self._finder else self._between(small, large)
            small.relations[large] = size, relation
        return relation

    def _between(self, left: JoinedRecords, right: JoinedRecords, most: int | None = None) -> Relation:
        ours, theirs = ([voter.index_set for voter in part.voters[:most]] for part in (left, right))
        return self._verdicts.between(ours, theirs).times(
            len(left.index_sets) * len(right.index_sets) / (len(ours) * len(theirs))
        )

    def _sampled(self, finder: FormFinder, small: JoinedRecords, large: JoinedRecords) -> Relation:
        """The vetoes are exact. The pairs that agree and disagree are counted among the voters."""
        if len(small.index_sets) * len(large.index_sets) <= FEW:
            return self._between(small, large)
        try:
            vetoes = self._verdicts.among(finder.pairs_to_compare(small.forms, large.forms))
        except TooManyForms:
            vetoes = Relation(unchecked=True)
        if vetoes.vetoed:
            return vetoes
        votes = self._between(small, large, FEW)
        if votes.disagreeing:
            votes = self._between(small, large)
        return votes.plus(vetoes.times(0))

    def opposed(self, left: JoinedRecords, right: JoinedRecords) -> tuple[int, int] | None:
        """Two index sets, one of each part, that show them to be other books."""
        pairs = [(a.index_set, b.index_set) for a in left.voters for b in right.voters]
        for choice in (self._finder.pairs_to_compare(left.forms, right.forms) if self._finder else (), pairs):
            try:
                for a, b in choice:
                    if self._verdicts.among([(a, b)]).are_other_books:
                        return a, b
            except TooManyForms:
                continue
        return None

    def refuse(self, a: str, b: str) -> None:
        """Note that a link can never be followed, so that it takes no rival's place."""
        self._refused.update([(a, b), (b, a)])

    def rivals(self, part: JoinedRecords, wave: int, weakest: float) -> Iterator[JoinedRecords]:
        """The parts to which this one has a link that is at least so strong. Waves must be asked for in order."""
        found: dict[JoinedRecords, Pull] = {}
        pulls = part.pulls
        while pulls and pulls[0][:2] <= (wave, weakest) and not (self._finder and len(found) == FEW):
            pull = heappop(pulls)
            if pull.wave == wave and self._of[pull.far] is not part and (pull.far, pull.near) not in self._refused:
                found.setdefault(self._of[pull.far], pull)
        for pull in found.values():
            heappush(pulls, pull)
        return iter(found)
