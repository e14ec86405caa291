"""Clustering the neighbourhoods that a change has touched."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.clustering.clusters import cluster
from mastermerge.clustering.forms import FormFinder
from mastermerge.clustering.joining import NO_RULINGS, Rulings
from mastermerge.clustering.pairs import Link
from mastermerge.engine.context import Context
from mastermerge.engine.stages.master_ids import MasterIds, Regrouping
from mastermerge.engine.stages.neighbourhoods import Neighbour
from mastermerge.engine.stages.outdated_records import outdated_records
from mastermerge.engine.stages.overwritten_records import overwritten_records
from mastermerge.engine.stages.restoring import gather_with_claims
from mastermerge.matching.verdict import Outcome, Verdict
from mastermerge.store import queue
from mastermerge.store.big_groups import awaiting_partners
from mastermerge.store.decisions import Ruling
from mastermerge.store.handles import masters_pointing_to, unpack_handles
from mastermerge.store.history import HistoryRow
from mastermerge.store.links import IndexSets, LinkRow
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import history, links, masters, publications, records, superseded
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import Row, Writing


class _DoubtedLinkRow(Row, frozen=True):
    newer: int
    older: int
    doubted: bool = True


class _MembershipRow(Row, frozen=True):
    id: int
    master: int | None
    claims: bytes | None
    revision: int


class _MasterStateRow(Row, frozen=True):
    id: int
    live: bool
    successor: int | None
    revision: int


class Clustered(NamedTuple):
    revision: int
    """Of the snapshot."""
    regroupings: list[Regrouping]
    reviews: list[LinkRow]
    """Index sets that several records share, but that say too little to merge them."""
    refused: list[_DoubtedLinkRow]
    """Links that clustering did not follow. A cataloguer should review them."""
    to_index: dict[int, int]
    """Records that must first follow the same rules as their neighbours, each with the cause."""


def prepare(context: Context, items: Sequence[int]) -> Clustered:
    with context.database.read() as tx:
        revision, sources = tx.revision, source_names(tx)
        gathered = gather_with_claims(tx, queue.queued(tx, Stage.CLUSTER, items))
        found, causes = gathered.found, gathered.causes
        # A neighbourhood must wait for all its links. Otherwise its masters would split for a moment, and use up ids.
        unready = set(queue.queued(tx, Stage.DESCRIBE, found.records))
        unlinked = awaiting_partners(tx, found.by_index_set).union(queue.queued(tx, Stage.LINK, found.by_index_set))
        unready.update(*[found.by_index_set[number] for number in unlinked])
        outdated = outdated_records(context, tx, found.records.values())
        shared = [number for number, members in found.by_index_set.items() if len(members) > 1]
        ruled = {found.records[n].index_set or 0 for one in found.rulings for n in one.clustered_with}
        index_sets = IndexSets(tx, {*shared, *ruled, *(end for link in found.links for end in (link.a, link.b))})
        ids = MasterIds(tx, gathered, overwritten_records(context, tx, found.records, sources))
    with_itself = {number: context.rules.evaluate(index_sets[number], index_sets[number]) for number in shared}

    def compare(a: int, b: int) -> Outcome:
        return with_itself[a] if a == b and a in with_itself else context.rules.evaluate(index_sets[a], index_sets[b])

    def find_forms(numbers: Collection[int]) -> FormFinder:
        return FormFinder(context.rules.matcher.passes, {n: index_sets[n] for n in numbers}, settings.crowd)

    settings, batch = context.rules.profile.clustering, set(items)
    regroupings, refused = [], []
    to_index: dict[int, int] = {}
    for neighbourhood in found.neighbourhoods({n for n in shared if with_itself[n].verdict is Verdict.MERGE}):
        numbers = [record.id for record in neighbourhood.records]
        if unready.isdisjoint(numbers) and not causes.keys().isdisjoint(numbers):
            # Many batches reach a large neighbourhood at once. It is left to the one with its first waiting record.
            if len(numbers) > settings.crowd and min(causes.keys() & numbers) not in batch:
                continue
            live = {f"{sources[r.source]}:{r.control_number}": r for r in neighbourhood.records if r.index_set}
            if outdated and 0 < len(behind := outdated.intersection(numbers)) < len(live):
                to_index |= dict.fromkeys(behind, min(causes[number] for number in numbers if number in causes))
                continue
            index_set_of = {name: record.index_set for name, record in live.items() if record.index_set}
            rulings = _rulings_by_name(neighbourhood.rulings, live) if neighbourhood.rulings else NO_RULINGS
            named = cluster(index_set_of, neighbourhood.links, compare, rulings, settings, find_forms) if live else []
            clusters = [[live[name] for name in names] for names in named]
            regroupings.append(ids.regroup(neighbourhood.records, clusters))
            if len(clusters) > 1:
                refused += _links_not_followed(neighbourhood.links, clusters)
    reviews = [
        LinkRow(number, number, False, outcome.score, outcome.wave, outcome.pass_name, doubted=True)
        for number, outcome in with_itself.items()
        if outcome.verdict is Verdict.REVIEW
    ]
    return Clustered(revision, regroupings, reviews, refused, to_index)


def _links_not_followed(own_links: list[Link], clusters: list[list[Neighbour]]) -> list[_DoubtedLinkRow]:
    places = defaultdict(set)
    for place, members in enumerate(clusters):
        for record in members:
            places[record.index_set].add(place)
    apart = (link for link in own_links if len(places[link.a]) > 1 or places[link.a] != places[link.b])
    return [_DoubtedLinkRow(link.a, link.b) for link in apart]


def _rulings_by_name(rulings: list[Ruling], live: dict[str, Neighbour]) -> Rulings:
    names = {record.id: name for name, record in live.items()}
    present = [ruling for ruling in rulings if all(number in names for number in ruling.records)]
    apart = [(ruling, a, b) for ruling in rulings for a, b in ruling.apart if a in names and b in names]
    staying = ([names[n] for n in ruling.members if n in names] for ruling in rulings if ruling.detaches)
    return Rulings(
        joined=[(names[ruling.records[0]], names[ruling.records[1]]) for ruling in present if ruling.unites],
        split=[(names[a], names[b]) for _, a, b in apart],
        excluded={names[ruling.first] for ruling in present if ruling.isolates},
        detached={names[a] for ruling, a, _ in apart if ruling.detaches},
        staying=[group for group in staying if len(group) > 1],
    )


def commit(tx: Writing, clustered: Clustered) -> None:
    valid = _still_valid(tx, clustered)
    tx.reserve(master=sum(not fate.id for regrouping in valid for fate in regrouping.masters))
    revision, stamp = tx.revision, tx.stamp
    record_rows, master_rows, history_rows = [], [], []
    to_relate = {}
    moved: dict[int, list[int]] = defaultdict(list)
    for regrouping in valid:
        for fate in regrouping.masters:
            master = fate.id or tx.next_number("master")
            master_rows.append(_MasterStateRow(master, bool(fate.members), fate.successor, revision))
            record_rows += [_MembershipRow(id, master, claims, revision) for id, claims in fate.members.items()]
            if fate.events:
                history_rows.append(HistoryRow(master, revision, stamp, fate.cause, fate.events))
            to_relate[master] = regrouping.cause
        record_rows += [_MembershipRow(id, None, claims, revision) for id, claims in regrouping.deleted.items()]
        moved[regrouping.cause] += regrouping.moved
        tx.state["merges"] += regrouping.merges
    done = [row.id for row in record_rows]
    tx.update(records, sorted(record_rows, key=attrgetter("id")))
    tx.upsert(masters, master_rows)
    tx.insert(history, history_rows)
    tx.upsert(links, clustered.reviews)
    tx.update(links, clustered.refused)
    tx.delete_among(superseded.c.record, done)
    queue.enqueue(tx, Stage.DESCRIBE, clustered.to_index)
    queue.enqueue(tx, Stage.RELATE, to_relate)
    _rebuild_masters_pointing_to(tx, moved)
    queue.dequeue(tx, Stage.CLUSTER, done, clustered.revision)


def _rebuild_masters_pointing_to(tx: Writing, moved_by_cause: Mapping[int, list[int]]) -> None:
    """A `$w` that names a record must follow it to its new master. In a first load no master is built yet."""

    def none_is_built() -> bool:
        # The queue comes first, because a master moves from there to the publications.
        return not queue.waiting(tx, Stage.BUILD, limit=1) and not tx.first(select(publications.c.master).limit(1))

    if none_is_built():
        tx.assume(none_is_built)
        return
    # If a draft ahead gives one of the pointing records another master, that is related and built after this commit.
    for cause, moved in moved_by_cause.items():
        own = tx.column(select(records.c.handles).where(tx.among(records.c.id, moved)))
        pointing = masters_pointing_to(tx, (name for packed in own for name in unpack_handles(packed).names))
        queue.enqueue(tx, Stage.BUILD, dict.fromkeys(pointing, cause))


def _still_valid(tx: Writing, clustered: Clustered) -> list[Regrouping]:
    """The regroupings whose records and masters have not changed since the snapshot."""
    regroupings, as_of = clustered.regroupings, clustered.revision
    changed_records = tx.changed_since(records, [number for one in regroupings for number in one.records], as_of)
    changed_masters = tx.changed_since(masters, [f.id for one in regroupings for f in one.masters if f.id], as_of)
    if not changed_records and not changed_masters:
        return regroupings
    return [
        one
        for one in regroupings
        if changed_records.isdisjoint(one.records) and changed_masters.isdisjoint(fate.id for fate in one.masters)
    ]
