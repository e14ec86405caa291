"""The right answer, and how a clustering scores against it, pair by pair."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from mastermerge.catalogue.lookup import known_records
from mastermerge.errors import InputError, UsageError
from mastermerge.reading.tables.cells import as_number
from mastermerge.reading.tables.truth import LabelledPair, truth_rows
from mastermerge.store.decisions import State, rulings_where
from mastermerge.store.schema.catalogue import decisions
from mastermerge.store.transaction import Reading

SourceAndId = tuple[str, str]
"""A record's source and id."""

ClusterLabels = Mapping[SourceAndId, Hashable]


@dataclass
class Score:
    precision: float
    recall: float
    right: int
    false: int
    missed: int

    @classmethod
    def of(cls, right: int, false: int, missed: int) -> "Score":
        return cls(right / max(1, right + false), right / max(1, right + missed), right, false, missed)


def pairs_within(labels: Iterable[Hashable]) -> int:
    """How many pairs have equal labels, counted without listing them."""
    return sum(size * (size - 1) // 2 for size in Counter(labels).values())


class Labels(NamedTuple):
    cluster: Hashable
    doubt_group: Hashable
    """A pair that shares only this is too close to call, and is not scored."""


@dataclass
class Truth:
    """Either clusters, or single pairs. Only the records or pairs that it names are scored."""

    clusters: dict[SourceAndId, Labels] = field(default_factory=dict)
    pairs: dict[tuple[SourceAndId, SourceAndId], bool] = field(default_factory=dict)

    def names(self) -> set[SourceAndId]:
        return {*self.clusters, *(name for pair in self.pairs for name in pair)}

    def same(self, a: SourceAndId, b: SourceAndId) -> bool | None:
        if a not in self.clusters or b not in self.clusters:
            return self.pairs.get((min(a, b), max(a, b)))
        first, second = self.clusters[a], self.clusters[b]
        if first.cluster == second.cluster:
            return True
        return None if first.doubt_group == second.doubt_group else False

    def score(self, found: ClusterLabels) -> Score:
        """A record that was not found counts as unmerged."""
        if self.pairs:
            counts = Counter((same, a in found and found[a] == found.get(b)) for (a, b), same in self.pairs.items())
            return Score.of(counts[True, True], counts[False, True], counts[True, False])
        labels = [(found[name], *truth) for name, truth in self.clusters.items() if name in found]
        right = pairs_within((own, cluster) for own, cluster, _ in labels)
        doubted = pairs_within((own, group) for own, _, group in labels) - pairs_within(labels)
        expected = pairs_within(cluster for cluster, _ in self.clusters.values())
        return Score.of(right, pairs_within(own for own, _, _ in labels) - right - doubted, expected - right)

    def respelled(self, names: Collection[SourceAndId]) -> "Truth":
        """Undo what a spreadsheet does to a name (lost zeros, a capital), where only one record can be meant."""
        short = [(source.casefold(), as_number(id)) for source, id in names]
        counts = Counter(short)
        unique = {key: name for key, name in zip(short, names, strict=True) if counts[key] == 1}
        unknown = (name for name in self.names() if name not in names)
        full = {(source, id): unique.get((source.casefold(), as_number(id)), (source, id)) for source, id in unknown}
        pairs = [(sorted(full.get(name, name) for name in pair), same) for pair, same in self.pairs.items()]
        return Truth(
            {full.get(name, name): labels for name, labels in self.clusters.items()},
            {(a, b): same for (a, b), same in pairs},
        )


def read_truth(path: str) -> Truth:
    """A table of source, record id and cluster, perhaps with a doubt group; or of two records and `same`."""
    truth = Truth()
    for row in truth_rows(path):
        if isinstance(row, LabelledPair):
            pair = min(row.first, row.second), max(row.first, row.second)
            contradicts = truth.pairs.setdefault(pair, row.same) != row.same
        else:
            labels = Labels(row.cluster or row.record, row.doubt_group or row.record)
            contradicts = truth.clusters.setdefault(row.record, labels).cluster != labels.cluster
        if contradicts:
            raise InputError(f"{path}, line {row.line}, contradicts an earlier line; remove one of the two.")
    if not truth.names():
        raise InputError(f"{path} labels no record; put one record or one pair on each line under the header.")
    return truth


def decided_truth(tx: Reading) -> Truth:
    """Each join and redirect of titles in force says "the same". Each split and detach says "different"."""
    rulings = [ruling for ruling in rulings_where(tx, decisions.c.state == State.ACTIVE.value) if ruling.pairs]
    known = known_records(tx, {number for ruling in rulings for number in ruling.involved})
    truth = Truth()
    for ruling in rulings:
        for pair in ((known[a], known[b]) for a, b in ruling.pairs):
            if not any(record.deleted or record.is_authority for record in pair):
                first, second = sorted((record.source, record.control_number) for record in pair)
                truth.pairs[first, second] = ruling.unites
    if not truth.pairs:
        raise UsageError(
            "The store has no join, split, detach or redirect of titles to serve as the truth; give --truth a table."
        )
    return truth
