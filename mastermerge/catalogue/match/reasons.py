"""Reading from a trial load what has become of each record, and why."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.explain import ExplainedPair, explain_pair
from mastermerge.catalogue.lookup import KnownRecord, known_records, members_of, read_record
from mastermerge.catalogue.match.answers import MatchedRecord, MatchResult, ProbableMaster, StoredAs
from mastermerge.catalogue.match.trial import TrialLoad, TrialSurvey
from mastermerge.engine.intake.changes import stored_by_id
from mastermerge.engine.intake.entries import Entry, Reject
from mastermerge.marc.brief import brief
from mastermerge.matching.verdict import Verdict
from mastermerge.reading.piece import Piece, RecordKind
from mastermerge.store.decisions import rulings_on
from mastermerge.store.links import IndexSets
from mastermerge.store.names import master_id, record_name
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import links, masters, publications, records
from mastermerge.store.sources import source_number
from mastermerge.store.transaction import Reading, storable

MOST_PROBABLE = 5
MOST_MEMBERS = 20


class _LinkedRecord(NamedTuple):
    """These sort with the record that is most alike first."""

    is_doubtful: bool
    distance: float
    name: str
    record: KnownRecord


class TrialReader:
    def __init__(self, trial: TrialLoad, *, private: bool) -> None:
        self._trial = trial
        self._store = trial.store
        self._private = private

    def answers(self, survey: TrialSurvey) -> Iterator[MatchedRecord]:
        last = {
            entry.id: (piece.file, piece.position)
            for batch in survey.batches()
            for piece, entry in zip(*batch, strict=True)
            if isinstance(entry, Entry) and entry.kind in (RecordKind.BIBLIOGRAPHIC, RecordKind.DELETION)
        }
        for batch in survey.whole_batches():
            for piece, entry in zip(*batch, strict=True):
                answer = MatchedRecord(storable(piece.file), piece.position, MatchResult.SKIPPED, "")
                if isinstance(entry, Reject):
                    answer.result, answer.reason = MatchResult.REJECTED, f"It cannot be read: {storable(entry.cause)}."
                else:
                    answer.record = record_name(survey.sender.name, entry.id)
                    answer.reason = _why_skipped(piece, entry, last)
                    if not answer.reason:
                        self._fill_in(answer, survey.sender.name, entry)
                yield answer

    def _fill_in(self, answer: MatchedRecord, source: str, entry: Entry) -> None:
        with self._trial.catalogue.database.read() as tx:
            own = _record_of(tx, source, entry)
            if own is None or own.master is None:
                answer.result, answer.reason = MatchResult.REJECTED, "It cannot be matched; a load would set it aside."
                return
            others = [member for member in members_of(tx, [own.master]) if member.number != own.number]
            answer.record, answer.title = own.name, self._title_of_record(tx, own)
            answer.members, answer.member_count = [one.name for one in others[:MOST_MEMBERS]], len(others)
            self._compare_with_store(tx, answer, own, entry)
            best: dict[int | None, _LinkedRecord] = {}
            for one in sorted(self._alike(tx, own)):
                best.setdefault(one.record.master, one)
            closest = best.pop(own.master, None)
            if partner := _partner(tx, own, others, closest):
                pair = self._explained(own, partner)
                answer.partner, answer.similarity, answer.reason = partner.name, pair.similarity, _why_together(pair)
            else:
                answer.reason = "It merges with no record." if best else "No record is like it."
            answer.probable_count = len(best)
            answer.probable = [self._probable(tx, own, one.record) for one in list(best.values())[:MOST_PROBABLE]]

    def _compare_with_store(self, tx: Reading, answer: MatchedRecord, own: KnownRecord, entry: Entry) -> None:
        if (against := entry.against) and against.live:
            differs = StoredAs.ANOTHER_BOOK if against.another_book else StoredAs.CHANGED
            answer.stored = StoredAs.UNCHANGED if against.unchanged else differs
            answer.master_now = self._id(self._store.scalar(select(records.c.master).where(records.c.id == own.number)))
        answer.master = self._id(own.master)
        if answer.master is None:
            answer.result = MatchResult.NEW
            return
        answer.result = MatchResult.STAYS if answer.master == answer.master_now else MatchResult.JOINS
        answer.master_title = self._title_of_master(own.master) or answer.title
        if retired := tx.column(select(masters.c.id).where(masters.c.successor == own.master)):
            query = select(masters.c.id).where(self._store.among(masters.c.id, retired), masters.c.live)
            answer.absorbs = [master_id(number) for number in sorted(self._store.column(query))]

    def _alike(self, tx: Reading, own: KnownRecord) -> Iterator[_LinkedRecord]:
        """The records with which the rules would merge it, or ask for a review."""
        linked = {}
        for near, far in ((links.c.newer, links.c.older), (links.c.older, links.c.newer)):
            for row in tx.rows(select(far, links.c.merges, links.c.score).where(near == own.index_set)):
                linked[row[0]] = (not row.merges, -row.score)
        if linked:
            with self._trial.catalogue.database.write() as copying:
                self._trial.excerpt.neighbourhoods(copying, linked)
        # Equal indices that merge need no link.
        number = own.index_set or 0
        index_set = IndexSets(tx, [number])[number]
        if (outcome := self._trial.catalogue.rules.evaluate(index_set, index_set)).verdict is Verdict.MERGE:
            linked[number] = (False, -outcome.score)
        query = select(records.c.id).where(tx.among(records.c.description, linked), records.c.id != own.number)
        for record in known_records(tx, tx.column(query.where(records.c.master.is_not(None)))).values():
            yield _LinkedRecord(*linked[record.index_set], record.name, record)

    def _probable(self, tx: Reading, own: KnownRecord, other: KnownRecord) -> ProbableMaster:
        pair = self._explained(own, other)
        reason = f"Decision {pair.decision} keeps them apart." if pair.decision else pair.reason
        title = self._title_of_master(other.master) or self._title_of_record(tx, other)
        return ProbableMaster(self._id(other.master), title, other.name, pair.similarity, reason)

    def _explained(self, own: KnownRecord, other: KnownRecord) -> ExplainedPair:
        return explain_pair(self._trial.catalogue, own.name, other.name, private=self._private)

    def _id(self, master: int | None) -> str | None:
        """A number that the trial has given out means nothing, since another load may take it first."""
        return master_id(master) if master and master <= self._store.state["last_master"] else None

    def _title_of_master(self, master: int | None) -> str | None:
        if not self._id(master):
            return None
        row = self._store.first(select(publications).where(publications.c.master == master, ~publications.c.deleted))
        return str(brief(published_record(row.body, row.changed))) if row else None

    def _title_of_record(self, tx: Reading, record: KnownRecord) -> str:
        rules = self._trial.catalogue.rules
        return str(brief(rules.public(read_record(tx, rules, record), record.source)))


def _why_skipped(piece: Piece, entry: Entry, last: Mapping[str, tuple[str, int]]) -> str:
    if entry.suppressed:
        return "Its library hides it, so it counts as a deletion."
    if entry.kind in (RecordKind.DELETION, RecordKind.DELETED_HOLDINGS):
        return "It is a deletion."
    if entry.kind is not RecordKind.BIBLIOGRAPHIC:
        return f"{entry.kind.capitalize()} records have no master of their own."
    file, position = last[entry.id]
    if (file, position) != (piece.file, piece.position):
        return f"Record {position} of {storable(file)} has the same id, and takes its place."
    return ""


def _record_of(tx: Reading, source: str, entry: Entry) -> KnownRecord | None:
    stored = stored_by_id(tx, source_number(tx, source) or 0, [entry.id]).get(entry.id)
    return known_records(tx, [stored.id])[stored.id] if stored else None


def _partner(
    tx: Reading, own: KnownRecord, others: Sequence[KnownRecord], closest: _LinkedRecord | None
) -> KnownRecord | None:
    """The member that it merges with best. Failing that, one that a decision ties it to."""
    if closest and not closest.is_doubtful:
        return closest.record
    decided = {number for ruling in rulings_on(tx, [own.number]) for number in ruling.clustered_with}
    return min(others, key=lambda member: member.number not in decided, default=None)


def _why_together(pair: ExplainedPair) -> str:
    if pair.verdict is Verdict.MERGE:
        return pair.reason
    return f"Decision {pair.decision} holds them together." if pair.decision else "Other members hold them together."
