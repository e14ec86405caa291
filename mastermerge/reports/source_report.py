"""What a library is sent: questions to it, its internal duplicates, and the faults in its records."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from sqlalchemy import func, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.rejects import list_rejects, orphaned_holdings
from mastermerge.catalogue.lookup import KnownRecord, find_source, known_records
from mastermerge.catalogue.review.pairs import doubts
from mastermerge.engine.context import Context
from mastermerge.marc.brief import brief
from mastermerge.marc.record import Record
from mastermerge.reading.piece import Delivered
from mastermerge.reports.authority_records import AuthorityFigures, inspect_authorities
from mastermerge.reports.batches import in_batches
from mastermerge.reports.catalogue_report import cautions
from mastermerge.reports.faults import FaultKind, Flaw, flaws, own_links
from mastermerge.reports.figures import SourceFigures, figures
from mastermerge.reports.questions import Question, open_questions
from mastermerge.reports.shared_isbns import IsbnHolder, first_unrelated, isbn_holder, isbn_neighbours, own_isbns
from mastermerge.rules import Rules
from mastermerge.store.authorities import IS_AUTHORITY, IS_TITLE
from mastermerge.store.handles import Role, holders
from mastermerge.store.names import master_id, record_id, time_text
from mastermerge.store.originals import Original, decode_original
from mastermerge.store.packing import batches, digest
from mastermerge.store.schema.catalogue import originals, records
from mastermerge.store.transaction import Reading


@dataclass
class Fault:
    kind: FaultKind
    record_id: str
    title: str
    field: str
    value: str
    message: str


@dataclass(order=True)
class Duplicate:
    record_id: str
    title: str


@dataclass
class Duplicates:
    master: str
    records: list[Duplicate]


@dataclass
class SourceReport:
    source: SourceFigures
    as_of: str
    cautions: list[str]
    internal_duplicates: list[Duplicates]
    probable_duplicates: list[Duplicates]
    """Pairs of its own records that wait for review."""
    faults: list[Fault]
    questions: list[Question] = field(default_factory=list)
    unconverted: dict[str, int] = field(default_factory=dict)
    """For each UNIMARC or PICA tag that did not become MARC 21, the number of records that have it."""
    authorities: AuthorityFigures = field(default_factory=AuthorityFigures)


@dataclass
class _Inspected:
    faults: list[Fault] = field(default_factory=list)
    isbns: list[tuple[str, int]] = field(default_factory=list)
    neighbours: set[int] = field(default_factory=set)
    unconverted: Counter[str] = field(default_factory=Counter)


def source_report(catalogue: Catalogue, name: str) -> SourceReport:
    with catalogue.database.read() as tx:
        source = find_source(tx, name)
        own = next(one for one in figures(tx).sources if one.name == name)
    catalogue.progress.begin("Checking records", own.records)
    faults: list[Fault] = []
    first_holder: dict[str, int] = {}
    suspects: set[int] = set()
    unconverted: Counter[str] = Counter()
    live = select(records.c.id).where(records.c.source == source, IS_TITLE)
    for inspected in in_batches(catalogue, live, _inspect):
        faults += inspected.faults
        suspects |= inspected.neighbours
        unconverted += inspected.unconverted
        for isbn, number in inspected.isbns:
            if (first := first_holder.setdefault(isbn, number)) != number:
                suspects.update((first, number))
    of_authorities: Counter[str] = Counter()
    live = select(records.c.id).where(records.c.source == source, IS_AUTHORITY)
    for found in in_batches(catalogue, live, inspect_authorities):
        of_authorities += found.figures
        unconverted += found.unconverted
        faults += [
            Fault(flaw.kind, id, heading, flaw.field, flaw.value, flaw.message) for id, heading, flaw in found.flawed
        ]
    rules = catalogue.rules
    with catalogue.database.read() as tx:
        faults += [*_shared_isbns(tx, rules, name, suspects, first_holder), *_unusable(tx, name)]
        faults.sort(key=lambda fault: (list(FaultKind).index(fault.kind), fault.record_id))
        notes = cautions(catalogue, tx)
        if rules.source(name).never_merge or not rules.source(name).merge_own_records:
            notes.append("This source's records are set not to merge with each other, so no duplicates are sought.")
        duplicates = _listed(tx, rules, _internal_duplicates(tx, source)), _listed(tx, rules, _probable(tx, name))
        questions = open_questions(catalogue, tx, name)
        left_out = dict(sorted(unconverted.items()))
        as_of, authorities = time_text(tx.state["stamp"]), AuthorityFigures(**of_authorities)
        return SourceReport(own, as_of, notes, *duplicates, faults, questions, left_out, authorities)


def _read(tx: Reading, rules: Rules, numbers: Collection[int]) -> Iterator[tuple[KnownRecord, Record]]:
    return ((known, delivered.record) for known, delivered in _decoded(tx, rules, numbers))


def _decoded(tx: Reading, rules: Rules, numbers: Collection[int]) -> Iterator[tuple[KnownRecord, Delivered]]:
    for batch in batches(sorted(numbers), 2000):
        known = known_records(tx, batch)
        for row in tx.fetch(Original.select(originals).where(tx.among(originals.c.record, known))):
            yield known[row.record], decode_original(rules, known[row.record].source, row)


def _fault(known: KnownRecord, record: Record, flaw: Flaw) -> Fault:
    return Fault(flaw.kind, record_id(known.control_number), brief(record).title, flaw.field, flaw.value, flaw.message)


def _inspect(context: Context, numbers: Sequence[int]) -> _Inspected:
    found = _Inspected()
    pointing: list[tuple[int, Fault]] = []
    with_isbn: dict[int, int | None] = {}
    with context.database.read() as tx:
        for known, delivered in _decoded(tx, context.rules, numbers):
            record = delivered.record
            found.unconverted.update(delivered.unconverted)
            found.faults += [_fault(known, record, flaw) for flaw in flaws(record)]
            for target, flaw in own_links(record, known.source):
                pointing.append((digest(target.encode()), _fault(known, record, flaw)))
            for isbn in own_isbns(record):
                found.isbns.append((isbn, known.number))
                with_isbn[known.index_set or 0] = known.master
        present = {row.handle for row in holders(tx, Role.NAME, {target for target, _ in pointing})}
        found.faults += [fault for target, fault in pointing if target not in present]
        source = tx.scalar(select(records.c.source).where(records.c.id == numbers[0]))
        found.neighbours.update(isbn_neighbours(tx, context.rules, source, with_isbn))
    return found


def _shared_isbns(
    tx: Reading, rules: Rules, source: str, suspects: set[int], first_holder: dict[str, int]
) -> Iterator[Fault]:
    theirs = {isbn for _, record in _read(tx, rules, suspects) for isbn in own_isbns(record)}
    suspects |= {first_holder[isbn] for isbn in theirs if isbn in first_holder}
    by_isbn: dict[str, list[IsbnHolder]] = defaultdict(list)
    for known, record in _read(tx, rules, suspects):
        for isbn in own_isbns(record):
            by_isbn[isbn].append(isbn_holder(record, known.name, known.master))
    prefix = f"{source}:"
    for isbn, sharing in sorted(by_isbn.items()):
        sharing.sort(key=lambda one: (not one.name.startswith(prefix), one.name))
        for one in sharing:
            if one.name.startswith(prefix) and (other := first_unrelated(one, sharing)):
                message = f"The same ISBN is on {other.name.removeprefix(prefix)}, “{other.title}”."
                yield Fault(FaultKind.SHARED_ISBN, one.name.removeprefix(prefix), one.title, "020 $a", isbn, message)


def _unusable(tx: Reading, source: str) -> Iterator[Fault]:
    """What the library sent, and the catalogue could not use."""
    for one in list_rejects(tx, source):
        yield Fault(FaultKind.UNREADABLE, "", "", "", f"{one.file}, record {one.position}", _sentence(one.cause))
    for one in orphaned_holdings(tx):
        if one.source == source:
            yield Fault(FaultKind.BROKEN_LINK, "", "", "004", "", _sentence(one.cause))


def _sentence(cause: str) -> str:
    return f"{cause[:1].upper()}{cause[1:].rstrip('.')}."


def _internal_duplicates(tx: Reading, source: int) -> list[list[int]]:
    own = (records.c.source == source, IS_TITLE)
    doubled = select(records.c.master).where(*own).group_by(records.c.master).having(func.count() > 1)
    clusters = defaultdict(list)
    for master, number in tx.rows(select(records.c.master, records.c.id).where(*own, records.c.master.in_(doubled))):
        clusters[master].append(number)
    return list(clusters.values())


def _probable(tx: Reading, source: str) -> list[list[int]]:
    """Pairs of the source's own records whose masters wait for review."""
    pairs = [(doubt.first_master, doubt.second_master) for doubt in doubts(tx)]
    query = select(records.c.master, func.min(records.c.id)).where(records.c.source == find_source(tx, source))
    query = query.where(tx.among(records.c.master, {master for pair in pairs for master in pair}))
    own = tx.mapping(query.where(IS_TITLE).group_by(records.c.master))
    return [[own[first], own[second]] for first, second in pairs if first in own and second in own]


def _listed(tx: Reading, rules: Rules, groups: list[list[int]]) -> list[Duplicates]:
    entries, masters = {}, {}
    for known, record in _read(tx, rules, {number for group in groups for number in group}):
        entries[known.number] = Duplicate(record_id(known.control_number), str(brief(record)))
        masters[known.number] = master_id(known.master or 0)
    ordered = [sorted(group, key=entries.__getitem__) for group in groups]
    listed = [Duplicates(masters[group[0]], [entries[number] for number in group]) for group in ordered]
    return sorted(listed, key=lambda one: one.records)
