"""Grouping masters into works: those whose members share a work key, or point to each other as editions."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from msgspec import Struct
from sqlalchemy import Column

from mastermerge.clustering.components import Components
from mastermerge.clustering.ids import Holder, allot_ids
from mastermerge.engine.context import Context
from mastermerge.store import queue
from mastermerge.store.handles import Role, holders, unpack_handles
from mastermerge.store.packing import pack_claims, unpack_claims
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import masters, records
from mastermerge.store.transaction import Reading, Row, Writing

# Two records are of one work if one has a handle in the first role, and the other has it in the second.
_TIES = ((Role.WORK, Role.WORK), (Role.RELATIVE, Role.NAME), (Role.NAME, Role.RELATIVE))


class _MasterOfWork(Row, frozen=True):
    """A master, as far as works go."""

    id: int
    live: bool
    work: int | None
    work_claims: bytes | None


class _MemberHandles(Row, frozen=True):
    master: int
    handles: bytes


class _WorkRow(Row, frozen=True):
    id: int
    work: int | None
    work_claims: bytes | None
    revision: int


class _WorkFate(Struct, frozen=True):
    id: int | None
    """None for a new work, which gets its number at the commit."""
    masters: dict[int, bytes | None]
    """Each master's packed claims."""


class _Family(Struct, frozen=True):
    """Masters that are of one work, or were until now."""

    cause: int
    masters: list[int]
    works: list[_WorkFate]
    without_work: dict[int, bytes | None]
    """The packed claims of each master that has no work, as a retired one has not."""
    to_build: list[int]
    returning: Collection[int] = ()
    """Work ids that were out of use, and may come back here."""


class Related(NamedTuple):
    revision: int
    """Of the snapshot."""
    families: list[_Family]


def prepare(context: Context, items: Sequence[int]) -> Related:
    enabled = context.rules.profile.works.enabled
    with context.database.read() as tx:
        revision = tx.revision
        found, works = _gather(tx, queue.queued(tx, Stage.RELATE, items), _TIES if enabled else ())
        causes = queue.queued(tx, Stage.RELATE, found)
        claimed = {old for m in found.values() if m.work_claims for old in unpack_claims(m.work_claims, m.work)}
        free = claimed - _in_use(tx, claimed)
    families = Components(found)
    by_work = defaultdict(list)
    for master in found.values():
        if master.work:
            by_work[master.work].append(master.id)
    for related in (*works.all(), *by_work.values()):
        families.connect(related)
    result = []
    for family in families.all():
        members = [found[number] for number in family]
        first = members[0]
        if len(members) == 1 and enabled and first.live and not first.work and not first.work_claims:
            # The short way for a new master that is alone in its work.
            result.append(_Family(causes.get(first.id, 0), family, [_WorkFate(None, {first.id: None})], {}, family))
        else:
            parts = [[found[n] for n in works.of(m.id)] for m in members if m.live and works.of(m.id)[0] == m.id]
            result.append(_family(members, parts if enabled else [], causes, free))
    return Related(revision, result)


def _family(
    members: list[_MasterOfWork], parts: list[list[_MasterOfWork]], causes: Mapping[int, int], free: set[int]
) -> _Family:
    """`parts` are the works that the family has now. The ids that may return to it are taken out of `free`."""
    claims = {master.id: unpack_claims(master.work_claims, master.work) for master in members}
    returning = free.intersection(old for part in parts for master in part for old in claims[master.id])
    free -= returning
    claimants = [[Holder(m.id, m.work, claims[m.id], m.id in causes) for m in part] for part in parts]
    works = [
        _WorkFate(allotment.id, {master: pack_claims(own, allotment.id) for master, own in allotment.claims.items()})
        for allotment in allot_ids(claimants, returning)
    ]
    work_of = {master: work for work in works for master in work.masters}

    def has_moved(master: _MasterOfWork) -> bool:
        work = work_of.get(master.id)
        return master.work is not None if work is None else work.id is None or work.id != master.work

    return _Family(
        cause=max(causes.get(master.id, 0) for master in members),
        masters=[master.id for master in members],
        works=works,
        without_work={master: pack_claims(own, None) for master, own in claims.items() if master not in work_of},
        to_build=[master.id for master in members if master.id in causes or has_moved(master)],
        returning=returning,
    )


def _gather(
    tx: Reading, start: Collection[int], ties: Sequence[tuple[Role, Role]]
) -> tuple[dict[int, _MasterOfWork], Components[int]]:
    """All the masters that are or were of one work with these, and the works that they form now."""
    found: dict[int, _MasterOfWork] = {}
    works: Components[int] = Components()
    masters_by_handle: dict[Role, dict[int, list[int]]] = {role: {} for role in Role}
    works_fetched: set[int] = set()
    frontier = set(start)
    while frontier:
        added = {master.id: master for master in _masters(tx, masters.c.id, frontier)}
        found |= added
        rows = tx.fetch(_MemberHandles.select(records).where(tx.among(records.c.master, added)))
        members = [(row.master, unpack_handles(row.handles)) for row in rows]
        frontier = set()
        for own_role, other_role in ties:
            tied, in_role = masters_by_handle[other_role], attrgetter(own_role.field)
            wanted = {handle for _, own in members for handle in in_role(own)} - tied.keys()
            for holder in holders(tx, other_role, wanted):
                tied.setdefault(holder.handle, []).append(holder.master)
                frontier.add(holder.master)
            for master, own in members:
                for handle in in_role(own):
                    if (others := tied.get(handle)) and others != [master]:
                        works.connect([master, *others])
                        del others[1:]  # They are connected now, so one of them stands for all.
        old_works = {master.work for master in added.values() if master.work} - works_fetched
        works_fetched |= old_works
        frontier.update(master.id for master in _masters(tx, masters.c.work, old_works))
        frontier -= found.keys()
    return found, works


def _masters(tx: Reading, column: Column[int], values: Collection[int]) -> list[_MasterOfWork]:
    return tx.fetch(_MasterOfWork.select(masters).where(tx.among(column, sorted(values)))) if values else []


def _in_use(tx: Reading, works: Collection[int]) -> set[int]:
    return {master.work for master in _masters(tx, masters.c.work, works) if master.work}


def commit(tx: Writing, related: Related) -> None:
    taken = _in_use(tx, [work for family in related.families for work in family.returning])
    changed = tx.changed_since(
        masters, [master for one in related.families for master in one.masters], related.revision
    )
    valid = [one for one in related.families if changed.isdisjoint(one.masters) and taken.isdisjoint(one.returning)]
    tx.reserve(work=sum(not work.id for family in valid for work in family.works))
    rows, to_build, revision = [], {}, tx.revision
    for family in valid:
        for work in family.works:
            number = work.id or tx.next_number("work")
            rows += [_WorkRow(master, number, claims, revision) for master, claims in work.masters.items()]
        rows += [_WorkRow(master, None, claims, revision) for master, claims in family.without_work.items()]
        to_build.update(dict.fromkeys(family.to_build, family.cause))
    # No row stands for a work that is out of use, so a draft ahead may be taking the same id.
    returning, own = [work for family in valid for work in family.returning], {row.id for row in rows}
    tx.assume(lambda: own.issuperset(master.id for master in _masters(tx, masters.c.work, returning)))
    tx.update(masters, sorted(rows, key=attrgetter("id")))
    queue.enqueue(tx, Stage.BUILD, to_build)
    queue.dequeue(tx, Stage.RELATE, [row.id for row in rows], related.revision)
