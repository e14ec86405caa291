"""Why an undo has not brought back the clusters that were there before the decision."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.explain import explain_pair
from mastermerge.catalogue.lookup import KnownRecord, known_records, members_of
from mastermerge.matching.sentences import listed
from mastermerge.matching.verdict import Verdict
from mastermerge.store import queue
from mastermerge.store.authorities import stored_authorities
from mastermerge.store.decisions import ClusterEffect, Ruling, rulings_where
from mastermerge.store.earlier_clusters import earlier_members
from mastermerge.store.names import master_id
from mastermerge.store.schema.catalogue import decisions, records

_PAIRS_TRIED = 12
_MOST_NAMES = 5
_MOST_NOTES = 10

_ClusterPart = list[KnownRecord]


def undo_notes(catalogue: Catalogue, number: int) -> list[str]:
    """Sentences about an undone decision. There are none if all is as it was, or if its records wait to be matched."""
    with catalogue.database.read() as tx:
        (ruling,) = rulings_where(tx, decisions.c.id == number)
        if ruling.kind.effect is ClusterEffect.NONE or stored_authorities(tx, ruling.records):
            return []
        earlier = {row.record: row for row in earlier_members(tx, number)}
        known = known_records(tx, {*earlier, *ruling.records})
        if queue.queued(tx, queue.Stage.CLUSTER, known):
            return []
        present = members_of(tx, {record.master for record in known.values() if record.master})
        decided = select(decisions.c.at).where(decisions.c.id == number).scalar_subquery()
        sent = set(
            tx.column(select(records.c.id).where(tx.among(records.c.id, earlier), records.c.delivered > decided))
        )
    before = {record: row.master for record, row in earlier.items()}
    changed = {record for record in sent if known[record].index_set != earlier[record].description}
    stayed = [record for record in present if record.number in before]
    notes = []
    for together, parts in islice(_regrouped(stayed, before), _MOST_NOTES):
        notes.append(_why(catalogue, parts, changed, together=together, lead=_LEADS[together]))
    if not notes and (still := _still_as_decided(ruling, known, before)):
        lead = "{} and {} " + ("stay together." if ruling.unites else "stay apart.")
        notes.append(_why(catalogue, still, changed, together=ruling.unites, lead=lead))
    if deleted := [known[record] for record in earlier if known[record].deleted]:
        notes.append(f"{_names(deleted)} {'has' if len(deleted) == 1 else 'have'} been deleted since the decision.")
    if newcomers := [record for record in present if before and record.number not in before]:
        verb = "has" if len(newcomers) == 1 else "have"
        notes.append(f"{_names(newcomers)} {verb} come to these masters since the decision.")
    return notes or list(_other_ids(stayed, before))


_LEADS = {
    True: "{} and {} were apart before the decision, but stay together.",
    False: "{} and {} were together before the decision, but stay apart.",
}


def _regrouped(members: Sequence[KnownRecord], before: Mapping[int, int]) -> Iterator[tuple[bool, list[_ClusterPart]]]:
    """Each two groups that were apart and are together now, or the other way round."""
    for together in (True, False):
        clusters: dict[int | None, dict[int | None, _ClusterPart]] = defaultdict(lambda: defaultdict(list))
        for one in members:
            whole, part = (one.master, before[one.number]) if together else (before[one.number], one.master)
            clusters[whole][part].append(one)
        for largest, *others in (sorted(parts.values(), key=len, reverse=True) for parts in clusters.values()):
            yield from ((together, [largest, other]) for other in others)


def _still_as_decided(
    ruling: Ruling, known: Mapping[int, KnownRecord], before: Mapping[int, int]
) -> list[_ClusterPart]:
    """A join that made no difference. Release 0.1 kept no earlier clusters, so its splits count too."""
    ends = [known[number] for number in ruling.records]
    if not (ruling.unites or (ruling.separates and not before)) or any(end.deleted for end in ends):
        return []
    return [[end] for end in ends] if (ends[0].master == ends[1].master) == ruling.unites else []


def _why(catalogue: Catalogue, parts: Sequence[_ClusterPart], changed: set[int], *, together: bool, lead: str) -> str:
    # Anyone may read a decision's page.
    pairs = [explain_pair(catalogue, a.name, b.name, private=False) for a, b in islice(product(*parts), _PAIRS_TRIED)]
    pair = min(pairs, key=lambda pair: (pair.decision is None, (pair.verdict is Verdict.MERGE) != together))
    told = [lead.format(*pair.records), pair.outcome]
    if pair.decision is None:
        if resent := [record for part in parts for record in part if record.number in changed]:
            told.append(f"{_names(resent)} {'has' if len(resent) == 1 else 'have'} changed since.")
        told.append(f"The verdict on the two is '{pair.verdict}'. {pair.reason}")
    return " ".join(told)


def _other_ids(members: Sequence[KnownRecord], before: Mapping[int, int]) -> Iterator[str]:
    for old, now in sorted({(before[one.number], one.master or 0) for one in members}):
        if old != now:
            yield f"The cluster of {master_id(old)} is back as {master_id(now)}, since a later change took its id."


def _names(named: Sequence[KnownRecord]) -> str:
    names = sorted(record.name for record in named)
    return listed(names[:_MOST_NAMES] + [f"{len(names) - _MOST_NAMES:,} more"] * (len(names) > _MOST_NAMES))
