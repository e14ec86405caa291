"""A master and a few of its members, for the console. It is not built again, so a large cluster is quick too."""

from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decision, list_decisions
from mastermerge.catalogue.explain import ComparedPair, compare_records
from mastermerge.catalogue.linked_headings import as_matched, leads_of_title
from mastermerge.catalogue.lookup import KnownRecord, members_of, read_records
from mastermerge.catalogue.show import Happening, edits_of, history_of, other_editions, publication_of
from mastermerge.marc.brief import Brief
from mastermerge.marc.record import Record
from mastermerge.matching.verdict import Verdict
from mastermerge.rules import Rules
from mastermerge.store.decisions import ClusterEffect, State, involving, rulings_on
from mastermerge.store.edits import edits_by_master
from mastermerge.store.names import master_id, time_text, work_id
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import decisions, masters

MEMBERS_ON_A_PAGE = 10


@dataclass
class SummarisedMember:
    name: str
    record: Record
    partner: str | None = None
    """The member that it is compared with: the preferred one, unless it merges only with another."""
    comparison: ComparedPair | None = None
    joined_by: Decision | None = None


@dataclass
class MasterSummary:
    id: str
    deleted: bool
    changed: str
    record: Record
    member_count: int
    page: int
    pages: int
    members: list[SummarisedMember]
    """The preferred member, and one page of the others."""
    decisions: list[Decision]
    """Those in force that involve a member, apart from the edits."""
    edits: list[Decision]
    history: list[Happening]
    work_id: str | None
    other_editions: dict[str, Brief]
    other_edition_count: int


class _ReadMember(NamedTuple):
    known: KnownRecord
    record: Record


def master_summary(catalogue: Catalogue, master: int, page: int = 1, *, private: bool = False) -> MasterSummary:
    """With `private`, the members keep their private notes."""
    with catalogue.database.read() as tx:
        published = publication_of(tx, master)
        known = sorted(members_of(tx, [master]), key=lambda member: member.number != published.preferred)
        pages = max(1, -(-(len(known) - 1) // MEMBERS_ON_A_PAGE))
        page = max(1, min(page, pages))
        shown = known[:1] + known[1:][(page - 1) * MEMBERS_ON_A_PAGE : page * MEMBERS_ON_A_PAGE]
        read = read_records(tx, catalogue.rules, shown)
        leads = {one.number: leads_of_title(tx, read[one.number], one.source) for one in shown}
        numbers = [member.number for member in known]
        naming = involving(tx, numbers)
        made = list_decisions(tx, naming, decisions.c.state.in_([State.ACTIVE.value, State.PENDING.value]))
        names = {member.name for member in known}
        made = [one for one in made if not one.changes and not names.isdisjoint(one.involved)]
        edits = edits_of(tx, edits_by_master(tx, rulings_on(tx, numbers)).get(master, ()))
        work = tx.scalar(select(masters.c.work).where(masters.c.id == master))
        editions, edition_count = other_editions(tx, master, work)
        history = history_of(tx, master_id(master))
    if not private:
        # Before they are compared, since a comparison shows the values of their indices.
        read = {one.number: catalogue.rules.public(read[one.number], one.source) for one in shown}
    sides = [_ReadMember(one, as_matched(read[one.number], one.source, leads[one.number])) for one in shown]
    members = [SummarisedMember(one.name, read[one.number]) for one in shown]
    uniting = [one for one in made if one.kind.effect is ClusterEffect.UNITES and one.state is State.ACTIVE]
    for place, member in enumerate(members[1:], 1):
        member.partner, member.comparison = _partner(catalogue.rules, sides[place], sides[:place] + sides[place + 1 :])
        member.joined_by = next((one for one in uniting if member.name in one.records), None)
    return MasterSummary(
        id=master_id(master),
        deleted=published.deleted,
        changed=time_text(published.changed),
        record=published_record(published.body, published.changed),
        member_count=len(known),
        page=page,
        pages=pages,
        members=members,
        decisions=made,
        edits=edits,
        history=history,
        work_id=work_id(work) if work else None,
        other_editions=editions,
        other_edition_count=edition_count,
    )


def _partner(rules: Rules, own: _ReadMember, others: list[_ReadMember]) -> tuple[str, ComparedPair]:
    """The first of the others that the rules merge it with. If there is none, the first of all."""
    tried = []
    for other in others:
        comparison = compare_records(rules, *((m.record, m.known.source, m.known.control_number) for m in (other, own)))
        if comparison.verdict is Verdict.MERGE:
            return other.known.name, comparison
        tried.append((other.known.name, comparison))
    return tried[0]
