"""Fetching all that masters are built from."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select

from mastermerge.authorities.headings import authorised_record
from mastermerge.engine.intake.holdings import HoldingsRow
from mastermerge.engine.stages.master_edits import EditedMaster
from mastermerge.marc.record import Record
from mastermerge.marc.record_numbers import handles
from mastermerge.masters.member import Member
from mastermerge.rules import Rules
from mastermerge.store.authorities import authorities_changed, leads_for
from mastermerge.store.decisions import rulings_on
from mastermerge.store.edits import edits_by_master
from mastermerge.store.handles import HandleHolder, Role, holders, unpack_handles
from mastermerge.store.names import master_id, record_id, work_id
from mastermerge.store.originals import decode_original
from mastermerge.store.packing import digest
from mastermerge.store.schema.catalogue import holdings, masters, originals, records
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import Reading, Row


class MemberRow(Row, frozen=True):
    id: int
    master: int
    source: int
    control_number: str
    digest: int | None
    handles: bytes
    delivered: int
    format: str
    encoding: str | None
    data: bytes


class _MasterRow(Row, frozen=True):
    id: int
    live: bool
    successor: int | None
    work: int | None


@dataclass(slots=True)
class StoredMaster:
    """What the store has for one master. A retired one has no members."""

    master: int
    live: bool
    successor: int | None
    work: int | None
    rows: list[MemberRow] = field(default_factory=list)
    absorbed: list[int] = field(default_factory=list)


class MasterInputs:
    """What some masters are built from, all from one snapshot. It is decoded after the transaction has ended."""

    def __init__(self, tx: Reading, rules: Rules, numbers: Collection[int]) -> None:
        self.rules = rules
        self.sources = source_names(tx)
        query = _MasterRow.select(masters)
        self.masters = {
            row.id: StoredMaster(row.id, row.live, row.successor, row.work)
            for row in tx.fetch(query.where(tx.among(masters.c.id, numbers)))
        }
        absorbed = select(masters.c.id, masters.c.successor).where(tx.among(masters.c.successor, numbers))
        for old, successor in sorted(tx.mapping(absorbed).items()):
            self.masters[successor].absorbed.append(old)
        members = MemberRow.select(records, originals).where(originals.c.record == records.c.id)
        self.rows = tx.fetch(members.where(tx.among(records.c.master, numbers)))
        for row in self.rows:
            self.masters[row.master].rows.append(row)
        rulings = rulings_on(tx, [row.id for row in self.rows])
        self._preferred = {ruling.preferred: ruling.id for ruling in rulings}
        self.edits = edits_by_master(tx, rulings)
        self._holdings = _holdings_by_parent(tx, self.rows)
        self._links = {row.id: own for row in self.rows if (own := unpack_handles(row.handles).links)}
        linking = self.rows if authorities_changed(tx) else ()
        self.leads = leads_for(tx, {key for row in linking for key in unpack_handles(row.handles).headings})
        self._targets: dict[int, list[HandleHolder]] = defaultdict(list)
        for holder in holders(tx, Role.NAME, {handle for own in self._links.values() for handle in own}):
            self._targets[holder.handle].append(holder)

    def members(self, found: StoredMaster) -> list[Member]:
        """This also sorts `found.rows` into the same order, which does not depend on when the records arrived."""
        if len(found.rows) > 1:
            found.rows.sort(key=lambda row: (self.sources[row.source], record_id(row.control_number), row.digest or 0))
        return [self._member(row) for row in found.rows]

    def arguments(self, found: StoredMaster, members: Sequence[Member]) -> dict[str, Any]:
        """What the builder needs besides the members."""
        return {
            "master_id": master_id(found.master),
            "work_id": work_id(found.work) if found.work else None,
            "absorbed": [master_id(old) for old in found.absorbed],
            "linked": self._linked_masters(found, members),
        }

    def edited(self, found: StoredMaster, members: Sequence[Member]) -> EditedMaster:
        """The slower way to build a master, which also makes its edits."""
        by_number = {row.id: member for row, member in zip(found.rows, members, strict=True)}
        return EditedMaster(self.rules, by_number, self.arguments(found, members), self.edits.get(found.master, ()))

    def tombstone(self, found: StoredMaster) -> Record:
        successor = master_id(found.successor) if found.successor else None
        return self.rules.builder.tombstone(master_id(found.master), successor)

    def delivered(self, row: MemberRow) -> Record:
        """A member's record before authority records have changed its headings."""
        return decode_original(self.rules, self.sources[row.source], row).record

    def _member(self, row: MemberRow) -> Member:
        rules, source, id = self.rules, self.sources[row.source], record_id(row.control_number)
        settings = rules.source(source)
        record = self.delivered(row)
        if self.leads:
            record = authorised_record(record, source, self.leads)
        held = [decode_original(rules, source, own).record for own in self._holdings.get((row.source, id), ())]
        decision = self._preferred.get(row.id, 0)
        return Member(source, id, record, settings.priority, frozenset(settings.holdings_tags), held, decision)

    def _linked_masters(self, found: StoredMaster, members: Sequence[Member]) -> Mapping[str, str]:
        """The master that each `$w` leads to.

        The number is looked for in the member's own source first, and then in all. It must lead to only one master.
        """
        linked: dict[str, str] = {}
        for row, member in zip(found.rows, members, strict=True):
            if row.id not in self._links or self._targets.keys().isdisjoint(self._links[row.id]):
                continue
            for text in handles(member.record.by_tag(), member.source, member.id).links:
                targets = self._targets.get(digest(text.encode()), ())
                known = {one.master for one in targets if one.source == row.source} or {one.master for one in targets}
                if len(known) == 1 and found.master not in known:
                    linked.setdefault(text, master_id(known.pop()))
        return linked


def _holdings_by_parent(tx: Reading, members: Sequence[MemberRow]) -> dict[tuple[int, str], list[HoldingsRow]]:
    """The key is the source and the id of the bibliographic record."""
    found: dict[tuple[int, str], list[HoldingsRow]] = {}
    if tx.first(select(holdings.c.id).limit(1)) is None:
        return found
    ids = defaultdict(set)
    for member in members:
        ids[member.source].add(record_id(member.control_number))
    for source, parents in ids.items():
        query = HoldingsRow.select(holdings).where(holdings.c.source == source, tx.among(holdings.c.parent, parents))
        for row in sorted(tx.fetch(query), key=lambda row: (record_id(row.control_number), row.data)):
            found.setdefault((source, row.parent), []).append(row)
    return found
