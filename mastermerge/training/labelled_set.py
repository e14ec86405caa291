"""Records with a known right answer, matched in memory so that many tables of weights can be tried on them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from hashlib import blake2b
from typing import NamedTuple

from mastermerge.clustering.clusters import cluster
from mastermerge.clustering.components import Components
from mastermerge.clustering.pairs import Link
from mastermerge.indices.values import IndexSet
from mastermerge.matching import crowds
from mastermerge.matching.verdict import Outcome, Verdict
from mastermerge.reports.truth import SourceAndId, Truth
from mastermerge.rules import Rules

NamePair = tuple[SourceAndId, SourceAndId]


class WeighedPair(NamedTuple):
    first: SourceAndId
    second: SourceAndId
    same: bool
    weight: float


def candidate_pairs(rules: Rules, by_name: Mapping[SourceAndId, IndexSet]) -> list[NamePair]:
    """The pairs that share a key and pass its dividers, in order. In a crowd, those that a store compares."""
    names = sorted(by_name)
    index_sets = [by_name[name] for name in names]
    sharing = defaultdict(list)
    for number, index_set in enumerate(index_sets):
        for key in rules.keys(index_set):
            sharing[key].append(number)
    pairs: set[NamePair] = set()
    for (key_name, _), numbers in sharing.items():
        if len(numbers) > rules.profile.clustering.crowd:
            members = {number: index_sets[number] for number in numbers}
            found = crowds.partners(rules.matcher.dividers(key_name), members, rules.profile.clustering.crowd, members)
            pairs.update((names[older], names[number]) for number, own in found.items() for older in own.older)
        elif len(numbers) > 1:
            group = rules.matcher.group(key_name, index_sets.__getitem__)
            for number in numbers:
                pairs.update([(names[older], names[number]) for older in group.candidates(index_sets[number])])
                group.add(number)
    return sorted(pairs)


class LabelledSet:
    def __init__(
        self, name: str, rules: Rules, index_sets: Mapping[SourceAndId, IndexSet], truth: Truth, weight: float = 1
    ) -> None:
        self.name = name
        self.truth = truth
        self.weight = weight
        self.index_sets = {record: index_sets[record] for record in sorted(truth.names()) if record in index_sets}
        self.candidates = candidate_pairs(rules, self.index_sets)
        self._groups = self._grouped(rules)

    def _grouped(self, rules: Rules) -> dict[SourceAndId, SourceAndId]:
        """The first name in each record's group. No cluster, true or found, reaches from one group into another."""
        groups = Components(sorted(self.truth.names()))
        by_label = defaultdict(list)
        for name, labels in self.truth.clusters.items():
            by_label["cluster", labels.cluster].append(name)
            by_label["doubt", labels.doubt_group].append(name)
        unvetoed = [pair for pair in self.candidates if not self._evaluate(rules, *pair).veto]
        for names in (*by_label.values(), *self.truth.pairs, *unvetoed):
            groups.connect(names)
        return {name: min(group) for group in groups.all() for name in group}

    def fold(self, name: SourceAndId, folds: int) -> int:
        """It depends on the names alone, so that every run gives the same figures."""
        return int.from_bytes(blake2b(repr(self._groups[name]).encode(), digest_size=4).digest()) % folds

    def pairs(self) -> Iterator[WeighedPair]:
        """The candidates whose answer is known, and the pairs that the truth lists."""
        sizes = Counter(labels.cluster for labels in self.truth.clusters.values())
        for a, b in sorted({*self.candidates, *self.truth.pairs}):
            same = self.truth.same(a, b)
            if same is not None and a in self.index_sets and b in self.index_sets and a != b:
                # A cluster of ten has 45 pairs, but tells no more than nine would.
                size = sizes[self.truth.clusters[a].cluster] if same and sizes else 2
                yield WeighedPair(a, b, same, self.weight * 2 / size)

    def clusters(self, rules: Rules, among: Collection[SourceAndId]) -> dict[SourceAndId, SourceAndId]:
        """What `merge` would make of some whole groups: each record, and the first of its cluster."""
        names = [name for name in self.index_sets if name in among]
        numbers = {name: number for number, name in enumerate(names)}
        neighbourhoods, links = Components(range(len(names))), defaultdict(list)
        for a, b in self.candidates:
            if a in numbers and b in numbers and (outcome := self._evaluate(rules, a, b)).verdict is Verdict.MERGE:
                neighbourhoods.join(numbers[a], numbers[b])
                links[numbers[a]].append(Link(numbers[a], numbers[b], outcome.score, outcome.wave))

        def compare(a: int, b: int) -> Outcome:
            return self._evaluate(rules, names[a], names[b])

        found = {}
        for members in neighbourhoods.all():
            records = {":".join(names[number]): number for number in members}
            own_links = [link for number in members for link in links[number]]
            for together in cluster(records, own_links, compare, settings=rules.profile.clustering):
                found.update({names[records[name]]: names[records[together[0]]] for name in together})
        return found

    def _evaluate(self, rules: Rules, a: SourceAndId, b: SourceAndId) -> Outcome:
        return rules.evaluate(self.index_sets[a], self.index_sets[b])
