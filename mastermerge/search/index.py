"""Updating the search index in short steps, so that loading and merging never wait for it.

The index follows the masters in the order in which they changed. A member can also get new words while its master
stays the same. To find those, a sweep goes through all records and looks at their revisions.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from zlib import crc32

from sqlalchemy import Select, func, select, tuple_

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import Field, Record, values
from mastermerge.rules import Rules
from mastermerge.search.spellings import tables_version
from mastermerge.search.terms import VERSION, master_terms
from mastermerge.store.authorities import authorities_changed
from mastermerge.store.decisions import rulings_on
from mastermerge.store.drafts import write_as_draft
from mastermerge.store.edits import edits_by_master
from mastermerge.store.full_text import clear_terms, entry_text, put_terms
from mastermerge.store.originals import decode_original
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import originals, publications, records
from mastermerge.store.schema.console import search_entries, search_marks
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import Reading, Row, Writing

BATCH = 1000
MOST_COUNTED = 100_000
RECORDS_SWEPT_AT_ONCE = 500_000
_MARKS = select(search_marks)


class Marks(NamedTuple):
    """The row of `search_marks`."""

    version: int = 0
    changed: int = 0
    master: int = 0
    swept: int = 0
    sweeping: int = 0
    record: int = 0


class Backlog(NamedTuple):
    masters: int
    """The new and changed masters that the index lacks, counted up to a limit."""
    swept: int
    """Up to this revision, it also has the changes to members that did not change their masters."""


class _MemberOriginal(Row, frozen=True):
    record: int
    master: int
    source: int
    format: str
    encoding: str | None
    data: bytes


def is_usable(tx: Reading, rules: Rules) -> bool:
    """False for an index that is due to be made afresh, since it may hold words that are now private."""
    return _stored_marks(tx).version == _version(rules)


def backlog(tx: Reading, rules: Rules) -> Backlog:
    marks = _current(_stored_marks(tx), tx, rules)
    due = select(publications.c.master).where(_after(marks)).limit(MOST_COUNTED).subquery()
    return Backlog(tx.scalar(select(func.count()).select_from(due)), marks.swept)


def update_index(catalogue: Catalogue) -> None:
    """Return when the index lacks nothing."""
    while index_some(catalogue):
        pass


def index_some(catalogue: Catalogue) -> bool:
    """Take one step, and say whether there was one to take. Several servers may do so at once."""
    with catalogue.database.read() as tx:
        stored, revision = _stored_marks(tx), tx.revision
        marks = _current(stored, tx, catalogue.rules)
        order = (publications.c.changed, publications.c.master)
        if published := tx.rows(select(*order).where(_after(marks)).order_by(*order).limit(BATCH)):
            due = {row.master for row in published}
            marks = marks._replace(changed=published[-1].changed, master=published[-1].master)
        elif marks.swept < revision:
            due, marks = _sweep(tx, marks)
        else:
            return False
        members, sources = _members(tx, due), source_names(tx)
        edited, headings = _edited_masters(tx, members), _linked_headings(tx, due)
    terms = {
        master: entry_text(
            master_terms(
                master, [*_public_records(catalogue.rules, sources, members[master]), *edited[master]], headings[master]
            ),
            for_postgresql=catalogue.database.is_postgresql,
        )
        for master in due
    }

    def write(tx: Writing) -> None:
        if is_new := stored.version != marks.version:
            tx.require_lock()  # There may be no row of marks to hold.
        if _stored_marks(tx, tx.holding(_MARKS, only_free=True)) == stored:
            if is_new:
                clear_terms(tx)
            put_terms(tx, terms, revision)
            tx.put(search_marks, **marks._asdict())

    write_as_draft(catalogue.database, write, aside=True)
    return True


def _stored_marks(tx: Reading, query: Select[Any] = _MARKS) -> Marks:
    row = tx.first(query)
    return Marks(**row._asdict()) if row else Marks()


def _version(rules: Rules) -> int:
    return crc32(rules.privacy_text + tables_version().encode(), VERSION) >> 1


def _current(stored: Marks, tx: Reading, rules: Rules) -> Marks:
    """A new index reads every master's members anyway, so it needs no sweep."""
    return stored if stored.version == _version(rules) else Marks(_version(rules), swept=tx.revision)


def _after(marks: Marks) -> Any:
    return tuple_(publications.c.changed, publications.c.master) > (marks.changed, marks.master)


def _sweep(tx: Reading, marks: Marks) -> tuple[set[int], Marks]:
    """The next masters with a member that has changed since their entry was made."""
    began = marks.sweeping if marks.record else tx.revision
    end = marks.record + RECORDS_SWEPT_AT_ONCE
    indexed = select(search_entries.c.revision).where(search_entries.c.master == records.c.master).scalar_subquery()
    query = select(records.c.id, records.c.master).where(records.c.id > marks.record, records.c.id <= end)
    query = query.where(records.c.revision > marks.swept, records.c.revision > indexed)
    rows = tx.rows(query.order_by(records.c.id).limit(BATCH))
    reached = rows[-1].id if len(rows) == BATCH else end
    if reached >= tx.state["last_record"]:
        return {row.master for row in rows}, marks._replace(swept=began, record=0)
    return {row.master for row in rows}, marks._replace(sweeping=began, record=reached)


def _members(tx: Reading, masters: Collection[int]) -> dict[int, list[_MemberOriginal]]:
    query = _MemberOriginal.select(records, originals)
    query = query.where(originals.c.record == records.c.id, tx.among(records.c.master, masters))
    members = defaultdict(list)
    for member in tx.fetch(query):
        members[member.master].append(member)
    return members


def _edited_masters(tx: Reading, members: dict[int, list[_MemberOriginal]]) -> dict[int, list[tuple[Record, int]]]:
    """No member has the fields that an edit added, so such a master counts as one more record of a member's source."""
    rulings = rulings_on(tx, [member.record for own in members.values() for member in own])
    found = defaultdict(list)
    if edited := edits_by_master(tx, rulings).keys() & members.keys():
        for row in tx.rows(select(publications).where(tx.among(publications.c.master, edited))):
            found[row.master].append((published_record(row.body, row.changed), members[row.master][0].source))
    return found


def _linked_headings(tx: Reading, masters: Collection[int]) -> dict[int, list[Field]]:
    """A master has them in their authorised forms, which its members may lack."""
    found = defaultdict(list)
    if authorities_changed(tx):
        query = select(publications).where(tx.among(publications.c.master, masters), ~publications.c.deleted)
        for row in tx.rows(query):
            fields = published_record(row.body, row.changed).fields
            found[row.master] = [(tag, content) for tag, content in fields if values(content, "01")]
    return found


def _public_records(
    rules: Rules, sources: dict[int, str], members: Sequence[_MemberOriginal]
) -> Iterator[tuple[Record, int]]:
    for member in members:
        # A source's settings may have changed so that an original cannot be read; that must not stop the index.
        with suppress(UnreadableRecord):
            record = decode_original(rules, sources[member.source], member).record
            yield rules.public(record, sources[member.source]), member.source
