"""Finding all that a change can affect.

A neighbourhood is a set of records that are tied together by links, by decisions, or by the master that they share.
Clustering one neighbourhood never changes another.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import starmap

from sqlalchemy import Column, select

from mastermerge.clustering.components import Components
from mastermerge.clustering.pairs import Link
from mastermerge.store.authorities import TITLES_INDEX_SET
from mastermerge.store.decisions import Ruling, rulings_on
from mastermerge.store.schema.catalogue import links, records
from mastermerge.store.transaction import Reading, Row


class Neighbour(Row, frozen=True):
    id: int
    source: int
    control_number: str
    index_set: int | None
    """None if the record is deleted, or is an authority record."""
    master: int | None
    claims: bytes | None


_NEIGHBOURS = Neighbour.select(records, index_set=TITLES_INDEX_SET)


@dataclass(slots=True)
class StoredNeighbourhood:
    records: list[Neighbour]
    links: list[Link] = field(default_factory=list)
    rulings: list[Ruling] = field(default_factory=list)


@dataclass
class Surroundings:
    """Some whole neighbourhoods, all in one heap."""

    records: dict[int, Neighbour] = field(default_factory=dict)
    by_index_set: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    by_master: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    links: set[Link] = field(default_factory=set)
    rulings: set[Ruling] = field(default_factory=set)
    ties: list[tuple[int, int]] = field(default_factory=list)
    """Further pairs of records that must be clustered together, because both claim one id."""

    def add(self, candidates: Iterable[Neighbour]) -> list[Neighbour]:
        """Returns those that were not here before."""
        added = []
        for record in candidates:
            if record.id not in self.records:
                self.records[record.id] = record
                added.append(record)
                if record.index_set:
                    self.by_index_set[record.index_set].append(record.id)
                if record.master:
                    self.by_master[record.master].append(record.id)
        return added

    def neighbourhoods(self, self_merging: Collection[int]) -> list[StoredNeighbourhood]:
        """`self_merging` are the index sets that say enough to merge the records which share them."""
        sharing = self.by_index_set
        live_links = [link for link in self.links if link.a in sharing and link.b in sharing]
        components = Components(self.records)
        for members in (*self.by_master.values(), *(sharing[number] for number in self_merging), *self.ties):
            components.connect(members)
        for number in {end for link in live_links for end in (link.a, link.b) if len(sharing[end]) > 1}:
            components.connect(sharing[number])
        for link in live_links:
            components.join(sharing[link.a][0], sharing[link.b][0])
        for ruling in self.rulings:
            components.connect(ruling.clustered_with)
        by_first = {part[0]: StoredNeighbourhood([self.records[n] for n in part]) for part in components.all()}
        for link in live_links:
            by_first[components.of(sharing[link.a][0])[0]].links.append(link)
        for ruling in self.rulings:
            if ruling.first in self.records:
                by_first[components.of(ruling.first)[0]].rulings.append(ruling)
        return list(by_first.values())


def gather(tx: Reading, start: Collection[int]) -> Surroundings:
    """The neighbourhoods of these records."""
    found = Surroundings()
    links_followed: set[int] = set()
    index_sets_fetched: set[int] = set()
    masters_fetched: set[int] = set()
    added = found.add(_records(tx, records.c.id, start))
    while added:
        own_index_sets = {record.index_set for record in added if record.index_set} - links_followed
        links_followed |= own_index_sets
        new_links = _merging_links(tx, own_index_sets) - found.links
        rulings = rulings_on(tx, [record.id for record in added])
        found.links |= new_links
        found.rulings.update(rulings)
        index_sets = own_index_sets.union(*[(link.a, link.b) for link in new_links]) - index_sets_fetched
        index_sets_fetched |= index_sets
        masters = {record.master for record in added if record.master} - masters_fetched
        masters_fetched |= masters
        joined = {number for ruling in rulings for number in ruling.clustered_with}
        added = found.add(
            [
                *_records(tx, records.c.description, index_sets),
                *_records(tx, records.c.master, masters),
                *_records(tx, records.c.id, [number for number in joined if number not in found.records]),
            ]
        )
    return found


def _records(tx: Reading, column: Column[int], values: Collection[int]) -> list[Neighbour]:
    return tx.fetch(_NEIGHBOURS.where(tx.among(column, sorted(values)))) if values else []


def _merging_links(tx: Reading, index_sets: Collection[int]) -> set[Link]:
    if not index_sets:
        return set()
    query = select(links.c.newer, links.c.older, links.c.score, links.c.wave).where(links.c.merges)
    ends = (links.c.newer, links.c.older)
    return set(
        starmap(Link, {row for end in ends for row in tx.tuples(query.where(tx.among(end, sorted(index_sets))))})
    )
