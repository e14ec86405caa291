"""One master, with all that can be said about it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.decisions.decide import Decision, list_decisions
from mastermerge.catalogue.linked_headings import with_authorities
from mastermerge.catalogue.lookup import find_master, known_records
from mastermerge.engine.stages.master_inputs import MasterInputs
from mastermerge.errors import NotFound
from mastermerge.marc.brief import Brief, brief
from mastermerge.marc.record import Record
from mastermerge.store import queue
from mastermerge.store.edits import StoredEdit
from mastermerge.store.history import Event
from mastermerge.store.names import master_id, master_number, time_text, work_id
from mastermerge.store.packing import unpack
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import causes, decisions, history, masters, publications
from mastermerge.store.transaction import Reading

MOST_EDITIONS = 100

_WORDING = {
    Event.CREATED: "created from {}",
    Event.RESTORED: "restored for {}",
    Event.GAINED: "gained {}",
    Event.LOST: "lost {} to another master",
    Event.DELETED: "lost {}, deleted",
    Event.OVERWRITTEN: "lost {}, overwritten by another book",
    Event.ABSORBED: "absorbed {}",
    Event.RETIRED: "retired in favour of {}",
    Event.REBUILT: "changed with new data in {}",
}
_WORDING_WITHOUT_NAMES = {Event.RETIRED: "retired, having no members left", Event.REBUILT: "changed"}


@dataclass
class ShownMember:
    name: str
    source: str
    id: str
    preferred: bool
    record: Record


@dataclass
class ShownMaster:
    id: str
    redirected_from: str | None
    """The retired id that was asked for."""
    deleted: bool
    changed: str
    record: Record
    origins: list[list[str]]
    """For each field, the members, edit or authority record that it came from. Empty if it is due to be rebuilt."""
    members: list[ShownMember]
    why_preferred: str
    absorbed: list[str]
    work_id: str | None
    other_editions: dict[str, Brief]
    """The oldest of the work's other masters, by id."""
    other_edition_count: int
    edits: list[Decision]


@dataclass
class Happening:
    when: str
    master: str
    what: str
    why: str


def show_master(catalogue: Catalogue, text: str, *, private: bool = False) -> ShownMaster:
    """`text` is a master id, a retired id or a record name. With `private`, the members keep their private notes."""
    with catalogue.database.read() as tx:
        number = find_master(tx, text)
        published = publication_of(tx, number)
        inputs = MasterInputs(tx, catalogue.rules, [number])
        found = inputs.masters[number]
        editions, edition_count = other_editions(tx, number, found.work)
        edits = edits_of(tx, inputs.edits.get(number, ()))
        is_waiting = bool(queue.queued(tx, queue.Stage.BUILD, [number]))
    record = published_record(published.body, published.changed)
    members = inputs.members(found)
    origins: list[list[str]] = []
    why_preferred = ""
    if members:
        explained = inputs.edited(found, members).master()
        why_preferred = explained.why_preferred
        if explained.record.fields == [field for field in record.fields if field[0] != "005"]:
            known = iter(explained.origins)
            origins = [[] if tag == "005" else list(next(known)) for tag, _ in record.fields]
        elif not is_waiting:
            # Earlier rules built it. A field that today's would not give is traced to the members that have it.
            traced = dict(zip(explained.record.fields, explained.origins, strict=True))
            traced |= {field: () for field in record.fields if field[0] == "005"}
            origins = [
                list(traced[field]) if field in traced else [one.name for one in members if field in one.record.fields]
                for field in record.fields
            ]
    delivered = [member.record for member in members]
    if inputs.leads:
        delivered = list(map(inputs.delivered, found.rows))
        by_name = {member.name: own for member, own in zip(members, delivered, strict=True)}
        origins = with_authorities(record, origins, by_name, inputs.leads)
    asked = master_number(text)
    return ShownMaster(
        id=master_id(number),
        redirected_from=master_id(asked) if asked and asked != number else None,
        deleted=published.deleted,
        changed=time_text(published.changed),
        record=record,
        origins=origins,
        members=[
            ShownMember(
                member.name,
                member.source,
                member.id,
                row.id == published.preferred,
                own if private else catalogue.rules.public(own, member.source),
            )
            for row, member, own in zip(found.rows, members, delivered, strict=True)
        ],
        why_preferred=why_preferred,
        absorbed=[master_id(old) for old in found.absorbed],
        work_id=work_id(found.work) if found.work else None,
        other_editions=editions,
        other_edition_count=edition_count,
        edits=edits,
    )


def edits_of(tx: Reading, stored: Sequence[StoredEdit]) -> list[Decision]:
    return list_decisions(tx, tx.among(decisions.c.id, [one.row.decision for one in stored])) if stored else []


def publication_of(tx: Reading, master: int) -> Any:
    published = tx.first(select(publications).where(publications.c.master == master))
    if published is None:
        raise NotFound(f"The master {master_id(master)} is not built yet; 'mastermerge retry' finishes that.")
    return published


def other_editions(tx: Reading, master: int, work: int | None) -> tuple[dict[str, Brief], int]:
    """The oldest of the work's other masters by id, and how many there are in all."""
    same_work = select(masters.c.id).where(masters.c.work == work, masters.c.id != master, masters.c.live)
    editions = sorted(tx.column(same_work)) if work else []
    briefs = brief_masters(tx, editions[:MOST_EDITIONS])
    return {master_id(other): briefs[other] for other in sorted(briefs)}, len(editions)


def brief_masters(tx: Reading, numbers: Collection[int]) -> dict[int, Brief]:
    query = select(publications.c.master, publications.c.body, publications.c.changed)
    rows = tx.rows(query.where(tx.among(publications.c.master, numbers)))
    return {row.master: brief(published_record(row.body, row.changed)) for row in rows}


def history_of(tx: Reading, text: str) -> list[Happening]:
    """What happened to a master and to those that it has absorbed, oldest first."""
    number = find_master(tx, text)
    numbers = [number, *tx.column(select(masters.c.id).where(masters.c.successor == number))]
    query = select(history.c.at, history.c.master, history.c.events, causes.c.text)
    query = query.join(causes, causes.c.revision == history.c.cause, isouter=True)
    rows = tx.rows(query.where(tx.among(history.c.master, numbers)).order_by(history.c.revision, history.c.master))
    happenings = []
    for row in rows:
        for event, subjects in unpack(row.events):
            if event in (Event.ABSORBED, Event.RETIRED):
                names = [master_id(other) for other in subjects]
            else:
                names = sorted(record.name for record in known_records(tx, subjects).values())
            what = _WORDING[event].format(", ".join(names)) if names else _WORDING_WITHOUT_NAMES[event]
            happenings.append(Happening(time_text(row.at), master_id(row.master), what, row.text or ""))
    return happenings
