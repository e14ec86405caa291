"""What the rules say about the pairs of one neighbourhood, and what that adds up to for two groups of records."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import product
from typing import NamedTuple

from mastermerge.matching.verdict import OWN_SOURCE, Outcome, Verdict

Compare = Callable[[int, int], Outcome]
"""It takes two index sets by their numbers."""

_LINKED = Outcome(Verdict.MERGE, 1.0)


class Link(NamedTuple):
    """The verdict *merge* on two index sets, by their numbers."""

    a: int
    b: int
    score: float
    wave: int = 1


class Relation(NamedTuple):
    """How the members of two groups stand to each other. After a veto, the counts do not matter."""

    vetoed: bool = False
    same_source: bool = False
    agreeing: float = 0
    disagreeing: float = 0
    unchecked: bool = False
    """They give one fact in too many forms to rule out a veto."""

    @property
    def are_other_books(self) -> bool:
        """A false merge is worse than a missed one, so a pair that disagrees counts double."""
        return self.vetoed or 2 * self.disagreeing >= max(self.agreeing, 1)

    def plus(self, other: "Relation") -> "Relation":
        """How one group stands to two others together."""
        return Relation(
            self.vetoed or other.vetoed,
            self.same_source or other.same_source,
            self.agreeing + other.agreeing,
            self.disagreeing + other.disagreeing,
            self.unchecked or other.unchecked,
        )

    def times(self, factor: float) -> "Relation":
        return Relation(
            self.vetoed, self.same_source, self.agreeing * factor, self.disagreeing * factor, self.unchecked
        )

    @property
    def is_final(self) -> bool:
        """No further members can change this."""
        return self.vetoed or self.same_source

    @property
    def forbids(self) -> bool:
        return self.same_source or self.unchecked or self.are_other_books


class PairVerdicts:
    def __init__(self, links: Iterable[Link], compare: Compare) -> None:
        self._compare = compare
        self._outcomes: dict[tuple[int, int], Outcome] = {}
        self._linked: dict[int, set[int]] = defaultdict(set)
        for link in links:
            if link.a != link.b:
                self._linked[link.a].add(link.b)
                self._linked[link.b].add(link.a)

    def outcome(self, a: int, b: int) -> Outcome:
        if b in self._linked[a]:
            return _LINKED
        pair = (a, b) if a < b else (b, a)
        if pair not in self._outcomes:
            self._outcomes[pair] = self._compare(*pair)
        return self._outcomes[pair]

    def between(self, left: Collection[int], right: Collection[int]) -> Relation:
        return self.among(product(left, right))

    def among(self, pairs: Iterable[tuple[int, int]]) -> Relation:
        same_source, agreeing, disagreeing = False, 0, 0
        for a, b in pairs:
            outcome = self.outcome(a, b)
            if outcome.veto == OWN_SOURCE:
                same_source = True
            elif outcome.veto:
                return Relation(vetoed=True)
            agreeing += outcome.verdict is Verdict.MERGE
            disagreeing += outcome.objection is not None
        return Relation(False, same_source, agreeing, disagreeing)

    def outvoted(self, holders: Mapping[int, int], near: Iterable[tuple[int, int]]) -> set[int]:
        """The index sets of single records that seem to have one fact wrong. `holders` counts each set's records.

        Such a record shares an identifier with several others and agrees with them in the rest. But it has a veto with
        each of them, and they have none with any other. `near` are the pairs that are linked to one and the same third.
        """
        contradicted: dict[int, list[int]] = defaultdict(list)
        for a, b in near:
            if self.outcome(a, b).identified:
                contradicted[a].append(b)
                contradicted[b].append(a)
        return {
            number
            for number, others in contradicted.items()
            if holders[number] == 1
            and sum(holders[other] for other in others) > 1
            and all(contradicted[other] == [number] for other in others)
        }
