"""Joining the records of a neighbourhood along its links, the strongest first."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappush
from itertools import product
from typing import NamedTuple

from mastermerge.clustering.forms import FormFinder
from mastermerge.clustering.pairs import Link, PairVerdicts
from mastermerge.clustering.parts import FEW, JoinedRecords, Parts, Pull
from mastermerge.matching.probability import points
from mastermerge.matching.spec import Clustering
from mastermerge.matching.verdict import Verdict

# A hint leads to any member of an edition, not to the most similar. So it counts as stronger, by so many margins.
_MARGINS_FOR_A_HINT = 2


class Rulings(NamedTuple):
    """Cataloguers' decisions, by record name."""

    joined: Sequence[tuple[str, str]] = ()
    split: Sequence[tuple[str, str]] = ()
    excluded: Collection[str] = ()
    detached: Collection[str] = ()
    """A record that fits one of these just as well as it fits another record goes to the other."""
    staying: Sequence[Collection[str]] = ()
    """The records that stayed when one was detached. Only a veto or a split parts them."""


NO_RULINGS = Rulings()


class _RankedLink(NamedTuple):
    """A link between two records. These sort in the order in which they are followed."""

    wave: int
    is_noisy: bool
    weakness: float
    is_detached: bool
    a: str
    b: str


@dataclass(eq=False, slots=True)
class _GrowingCluster:
    """Parts that cataloguers have joined. A veto holds between parts, a split between whole clusters."""

    names: set[str]
    split_from: set[str] = field(default_factory=set)


class Joining:
    def __init__(
        self,
        records: Mapping[str, int],
        verdicts: PairVerdicts,
        rulings: Rulings,
        settings: Clustering,
        finder: FormFinder | None,
    ) -> None:
        """The records come sorted, and none is excluded. Only a large neighbourhood has a `finder`."""
        self.records = records
        self.verdicts = verdicts
        self.is_large = finder is not None
        self.detached = rulings.detached
        self.staying = sorted(sorted(name for name in group if name in self.records) for group in rulings.staying)
        self.in_points = settings.tie_points is not None
        self.margin = settings.tie_points if self.in_points else settings.tie_margin
        self.parts = Parts(self.records, verdicts, finder)
        self.clusters = {name: _GrowingCluster({name}) for name in records}
        for a, b in rulings.split:
            if a in records and b in records:
                self.clusters[a].split_from.add(b)
                self.clusters[b].split_from.add(a)
        for a, b in rulings.joined:
            if a in records and b in records:
                self._unite_clusters(a, b)

    def cluster(
        self, links: Collection[Link], noisy: Collection[int] = (), hints: Iterable[Link] = ()
    ) -> list[list[str]]:
        """The links of the `noisy` index sets are followed last, and make no tie. `hints` only make ties."""
        for group in self.staying:
            self._keep_together(group, links)
        leaders = self._join_identical(self.records)
        ranked = sorted(self._between_records(links, leaders, noisy))
        if self.margin is not None:
            self._note_pulls(ranked)
            self._note_hints(hints, leaders, noisy, _MARGINS_FOR_A_HINT * self.margin)
        for link in ranked:
            left, right = self.parts[link.a], self.parts[link.b]
            if self._may_join(left, right, link.wave):
                if not (self._is_tied(left, right, link) or self._is_tied(right, left, link)):
                    self._unite(left, right, link.wave)
            elif self.is_large and left is not right and self.parts.relation(left, right).is_final:
                self.parts.refuse(link.a, link.b)
        return sorted(sorted(found.names) for found in set(self.clusters.values()))

    def _note_pulls(self, ranked: Iterable[_RankedLink]) -> None:
        for link in ranked:
            if not link.is_noisy:
                heappush(self.parts[link.a].pulls, Pull(link.wave, link.weakness, link.b, link.a))
                heappush(self.parts[link.b].pulls, Pull(link.wave, link.weakness, link.a, link.b))

    def _note_hints(
        self, hints: Iterable[Link], leaders: Mapping[int, list[str]], noisy: Collection[int], bonus: float
    ) -> None:
        for hint in hints:
            for name in leaders[hint.a] if hint.b not in noisy else ():
                pull = Pull(hint.wave, -self._strength(hint) - bonus, leaders[hint.b][0], name)
                heappush(self.parts[name].pulls, pull)

    def _keep_together(self, group: Sequence[str], links: Collection[Link]) -> None:
        """First along their own links. Then the rest, which the detached record may have held together."""
        for link in sorted(self._between_records(links, self._join_identical(group), ())):
            left, right = self.parts[link.a], self.parts[link.b]
            if self._may_join(left, right, link.wave):
                self._unite(left, right, link.wave)
        leaders: list[str] = []
        for name in group:
            for leader in leaders:
                left, right = self.parts[leader], self.parts[name]
                if self.clusters[leader] is not self.clusters[name] and not self._must_part(leader, name):
                    self._unite(left, right, min(filter(None, (left.wave, right.wave)), default=None))
            if all(self.parts[leader] is not self.parts[name] for leader in leaders):
                leaders.append(name)

    def _must_part(self, a: str, b: str) -> bool:
        left, right = self.parts[a], self.parts[b]
        if left is right:
            return False
        relation = self.parts.relation(left, right)
        return self._split(a, b) or relation.is_final or relation.unchecked

    def _join_identical(self, names: Iterable[str]) -> dict[int, list[str]]:
        """Join the records that share an index set, if it merges with itself. One record then stands for them."""
        identical = defaultdict(list)
        # Only records that stay together can have been joined to other index sets by now.
        must_part = self._must_part if self.staying else self._split
        for name in sorted(names, key=self.detached.__contains__) if self.detached else names:
            identical[self.records[name]].append(name)
        for number, sharing in identical.items():
            if len(sharing) > 1 and (outcome := self.verdicts.outcome(number, number)).verdict is Verdict.MERGE:
                leaders: list[str] = []
                for name in sharing:
                    leader = next((other for other in leaders if not must_part(other, name)), None)
                    if leader is None:
                        leaders.append(name)
                    elif self.parts[leader] is not self.parts[name]:
                        self._unite(self.parts[leader], self.parts[name], outcome.wave)
                identical[number] = leaders
        return identical

    def _between_records(
        self, links: Iterable[Link], leaders: Mapping[int, list[str]], noisy: Collection[int]
    ) -> Iterator[_RankedLink]:
        own = [link for link in links if link.a in leaders and link.b in leaders]
        for link in _with_few_for_copies(own, leaders) if self.is_large else own:
            weakness, is_noisy = -self._strength(link), link.a in noisy or link.b in noisy
            for a, b in product(leaders[link.a], leaders[link.b]):
                is_detached = a in self.detached or b in self.detached
                yield _RankedLink(link.wave, is_noisy, weakness, is_detached, min(a, b), max(a, b))

    def _strength(self, link: Link) -> float:
        # The rounding hides the noise of turning points into a probability and back.
        return round(points(link.score), 2) if self.in_points else link.score

    def _may_join(self, left: JoinedRecords, right: JoinedRecords, wave: int) -> bool:
        if left is right or min(left.wave or wave, right.wave or wave) < wave:
            return False
        return not self._split(left.names[0], right.names[0]) and not self.parts.relation(left, right).forbids

    def _is_tied(self, part: JoinedRecords, other: JoinedRecords, link: _RankedLink) -> bool:
        """Whether `part` fits another edition as well as it fits `other`, so that only chance could choose.

        There is nothing to choose if all three could share a cluster, since the members of `part` outvote the doubt.
        """
        if self.margin is None:
            return False
        relation, others_cluster = self.parts.relation, self.clusters[other.names[0]]
        return any(
            self.clusters[rival.names[0]] is not others_cluster
            and relation(rival, other).are_other_books
            and relation(rival, other).plus(relation(rival, part)).are_other_books
            and self._may_join(part, rival, link.wave)
            for rival in self.parts.rivals(part, link.wave, link.weakness + self.margin)
        )

    def _split(self, a: str, b: str) -> bool:
        return not self.clusters[a].split_from.isdisjoint(self.clusters[b].names)

    def _unite(self, left: JoinedRecords, right: JoinedRecords, wave: int | None) -> None:
        self._unite_clusters(left.names[0], right.names[0])
        self.parts.unite(left, right, wave)

    def _unite_clusters(self, a: str, b: str) -> None:
        small, large = sorted((self.clusters[a], self.clusters[b]), key=lambda found: len(found.names))
        if small is not large:
            large.names |= small.names
            large.split_from |= small.split_from
            self.clusters.update(dict.fromkeys(small.names, large))


def _with_few_for_copies(links: Iterable[Link], leaders: Mapping[int, list[str]]) -> Iterator[Link]:
    """Many records may share an index set that does not merge them. Each link of it is then one for each of them.

    So it keeps only its strongest, and none to another such set, where only chance could pair the records off.
    """
    of_copies = defaultdict(list)
    for link in links:
        few, many = sorted((link.a, link.b), key=lambda number: len(leaders[number]))
        if len(leaders[many]) <= FEW:
            yield link
        elif len(leaders[few]) <= FEW:
            of_copies[many].append((link.wave, -link.score, leaders[few][0], link))
    for own in of_copies.values():
        yield from [link for *_, link in sorted(own)[:FEW]]
