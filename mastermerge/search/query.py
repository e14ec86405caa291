"""Finding masters by words, numbers and ids, and listing them as masters, single records or works."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple
from unicodedata import normalize

from sqlalchemy import func, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.lookup import find_master, find_source, known_records, read_records
from mastermerge.errors import NotFound, UsageError
from mastermerge.marc.brief import Brief, brief
from mastermerge.marc.record import Record
from mastermerge.rules import Rules
from mastermerge.search.conditions import in_years, text_tiers, tree_tiers
from mastermerge.search.index import is_usable
from mastermerge.search.parsing import parse_query, parse_years, without_blanks_after_fields
from mastermerge.search.terms import TermKind, formats_of, term
from mastermerge.search.tree import QueryTree
from mastermerge.store.full_text import AllOf, TermCondition, masters_with
from mastermerge.store.names import master_id, work_id
from mastermerge.store.schema.catalogue import masters, publications, records
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import Reading, Row, storable

PAGE = 20
MOST_MASTERS = 2000
MOST_UNFOLDED = 10
LONGEST_QUERY = 500
FORMATS = ("book", "serial", "article", "score", "map", "sound", "video", "image", "software", "kit", "object", "mixed")


class Grouping(StrEnum):
    MASTER = "master"
    RECORD = "record"
    WORK = "work"


class Search(NamedTuple):
    text: str = ""
    source: str = ""
    format: str = ""
    year: str = ""
    """1995, 1990-1999, 1990- or -1999."""
    favour: str = ""
    """The source whose record stands for a master, where it has one."""
    group: Grouping = Grouping.MASTER
    page: int = 1
    tree: QueryTree | None = None
    """A query that is parsed already. It takes the place of the text."""


@dataclass
class Line:
    record: str
    master: str
    brief: Brief
    original_script: str
    """The title as its 880 gives it."""
    format: str


@dataclass
class Hit(Line):
    work: str | None = None
    other_count: int = 0
    """The master's other members, or the work's other masters among the hits."""
    others: list[Line] = field(default_factory=list)


@dataclass
class Found:
    total: int
    cut_short: bool
    """Whether there are more masters than a search goes through."""
    page: int
    hits: list[Hit]


class _FoundMaster(Row, frozen=True):
    id: int
    work: int | None
    members: int


def search(catalogue: Catalogue, wanted: Search) -> Found:
    """This does not update the index. `index.update_index` does that."""
    with catalogue.database.read() as tx:
        source, favoured = (find_source(tx, name) if name else None for name in (wanted.source, wanted.favour))
        ranked, cut_short = _ranked(tx, wanted, source, is_usable(tx, catalogue.rules))
        maker = _HitMaker(tx, catalogue.rules, favoured or source)
        groups: Sequence[Any] = ranked
        make: Any = maker.masters
        if wanted.group is Grouping.RECORD:
            groups, make = _single_records(tx, ranked, source), maker.records
        elif wanted.group is Grouping.WORK:
            by_work = defaultdict(list)
            for master in ranked:
                by_work[work_id(master.work) if master.work else master_id(master.id)].append(master)
            groups, make = list(by_work.values()), maker.works
        page = max(1, min(wanted.page, -(-len(groups) // PAGE)))
        return Found(len(groups), cut_short, page, make(groups[(page - 1) * PAGE : page * PAGE]))


def ranked_masters(tx: Reading, rules: Rules, wanted: Search) -> tuple[list[int], bool]:
    """The masters of `search` in its order, and whether there are more than a search goes through."""
    source = find_source(tx, wanted.source) if wanted.source else None
    ranked, cut_short = _ranked(tx, wanted, source, is_usable(tx, rules))
    return [master.id for master in ranked], cut_short


def _ranked(tx: Reading, wanted: Search, source: int | None, has_index: bool) -> tuple[list[_FoundMaster], bool]:
    """The better tier first, and within a tier the master with more members."""
    text = normalize("NFC", storable(wanted.text)).strip()
    if len(text) > LONGEST_QUERY:
        raise UsageError(f"A query has at most {LONGEST_QUERY} characters; leave out some words.")
    filters = _filters(wanted, source)
    named, is_name = _named(tx, text) if wanted.tree is None else ([], False)
    if named and filters:
        named = masters_with(tx, AllOf(filters), MOST_MASTERS, among=named)
    tiers = dict.fromkeys(named, 0)
    for tier, condition in enumerate(() if is_name else _tiers(tx, wanted.tree or text, filters), 1):
        if has_index and len(tiers) <= MOST_MASTERS:
            tiers = dict.fromkeys(masters_with(tx, AllOf([condition, *filters]), MOST_MASTERS + 1), tier) | tiers
    best = sorted(tiers, key=tiers.__getitem__)[:MOST_MASTERS]
    members = select(func.count()).where(records.c.master == masters.c.id).scalar_subquery()
    found = tx.fetch(_FoundMaster.select(masters, members=members).where(tx.among(masters.c.id, best), masters.c.live))
    return sorted(found, key=lambda master: (tiers[master.id], -master.members, master.id)), len(tiers) > MOST_MASTERS


def _tiers(tx: Reading, query: QueryTree | str, filters: list[TermCondition]) -> list[TermCondition]:
    def of_tree(tree: QueryTree) -> list[TermCondition]:
        return tree_tiers(tree, lambda text: _named(tx, storable(text))[0])

    if not isinstance(query, str):
        return of_tree(query)
    if not query:
        return filters[:1]
    tiers = of_tree(tree) if (tree := parse_query(query)) else text_tiers(query)
    if (closed_up := without_blanks_after_fields(query)) != query:
        with suppress(UsageError):
            tiers += of_tree(tree) if (tree := parse_query(closed_up)) else []
    return tiers


def _filters(wanted: Search, source: int | None) -> list[TermCondition]:
    filters: list[TermCondition] = [term(TermKind.SOURCE, source)] if source else []
    if wanted.format:
        if wanted.format not in FORMATS:
            raise UsageError(f"There is no format {wanted.format!r}; the formats are {', '.join(FORMATS)}.")
        filters.append(term(TermKind.FORMAT, wanted.format))
    if year := wanted.year.strip():
        filters.append(in_years(parse_years(year)))
    return filters


def _named(tx: Reading, text: str) -> tuple[Sequence[int], bool]:
    """The masters that the text names, and whether the text can only be an id."""
    if work := re.fullmatch(r"[Ww]([0-9]{9,18})", text):
        return tx.column(select(masters.c.id).where(masters.c.work == int(work[1])).limit(MOST_MASTERS)), False
    if ":" in text or re.fullmatch(r"(?:\([^()]*\))?[Mm][0-9]+", text):
        with suppress(NotFound):
            return [find_master(tx, text)], ":" in text or len(text) > 9
    # The id may stand as it does in the master's 035.
    sources = {name: number for number, name in source_names(tx).items()}
    if (prefixed := re.fullmatch(r"\((.+?)\)(.+)", text)) and prefixed[1] in sources:
        sources, text = {prefixed[1]: sources[prefixed[1]]}, prefixed[2]
    query = select(records.c.master).where(records.c.control_number == text, records.c.master.is_not(None))
    return tx.column(query.where(tx.among(records.c.source, sources.values()))), False


def _single_records(tx: Reading, ranked: Sequence[_FoundMaster], source: int | None) -> list[int]:
    places = {master.id: place for place, master in enumerate(ranked)}
    rows = tx.rows(select(records.c.master, records.c.id, records.c.source).where(tx.among(records.c.master, places)))
    return [
        row.id for row in sorted(rows, key=lambda row: (places[row.master], row.id)) if source in (None, row.source)
    ]


class _HitMaker:
    """Makes the hits of one page."""

    def __init__(self, tx: Reading, rules: Rules, favoured: int | None) -> None:
        self.tx, self.rules, self.favoured = tx, rules, favoured

    def records(self, numbers: Sequence[int]) -> list[Hit]:
        return [Hit(**vars(line)) for line in self._lines(numbers).values()]

    def masters(self, page: Sequence[_FoundMaster]) -> list[Hit]:
        members = self._members(page)
        groups = [members[master.id][: MOST_UNFOLDED + 1] for master in page]
        return self._hits(page, groups, [master.members for master in page])

    def works(self, page: Sequence[Sequence[_FoundMaster]]) -> list[Hit]:
        shown = [work[: MOST_UNFOLDED + 1] for work in page]
        members = self._members([master for work in shown for master in work])
        groups = [[number for master in work for number in members[master.id][:1]] for work in shown]
        return self._hits([work[0] for work in page], groups, [len(work) for work in page])

    def _hits(self, heads: Sequence[_FoundMaster], groups: Sequence[Sequence[int]], sizes: Sequence[int]) -> list[Hit]:
        lines = self._lines([number for group in groups for number in group])
        return [
            Hit(
                **vars(lines[group[0]]),
                work=work_id(head.work) if head.work else None,
                other_count=size - 1,
                others=[lines[number] for number in group[1:]],
            )
            for head, group, size in zip(heads, groups, sizes, strict=True)
            if group
        ]

    def _members(self, page: Sequence[_FoundMaster]) -> dict[int, list[int]]:
        """Each master's members: the favoured source's first, then the preferred one."""
        numbers = [master.id for master in page]
        query = select(publications.c.preferred).where(self.tx.among(publications.c.master, numbers))
        preferred = set(self.tx.column(query))
        rows = self.tx.rows(
            select(records.c.id, records.c.source, records.c.master).where(self.tx.among(records.c.master, numbers))
        )
        members = defaultdict(list)
        for row in sorted(rows, key=lambda row: (row.source != self.favoured, row.id not in preferred, row.id)):
            members[row.master].append(row.id)
        return members

    def _lines(self, numbers: Sequence[int]) -> dict[int, Line]:
        known = known_records(self.tx, numbers)
        whole = read_records(self.tx, self.rules, known.values())
        read = {n: self.rules.public(record, known[n].source) for n, record in whole.items()}
        return {
            n: Line(
                known[n].name,
                master_id(known[n].master or 0),
                brief(read[n]),
                _title_in_original_script(read[n]),
                formats_of(read[n])[0],
            )
            for n in numbers
        }


def _title_in_original_script(record: Record) -> str:
    titles = [("245", content) for content in record.all("880") if "\x1f6245" in content]
    return brief(Record(record.leader, titles)).title if titles else ""
