"""Recognising the records that a full delivery brings under new ids, as after a change of system."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from msgspec import Struct
from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.engine.context import Context
from mastermerge.engine.intake.entries import Entry, Sender
from mastermerge.engine.same_book import Versions, are_one_edition, are_other_books
from mastermerge.engine.stages.describe import LIVE_ORIGINALS
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import DELIMITER, FIELD_END, Record
from mastermerge.store.originals import HasOriginal, Original, decode_original
from mastermerge.store.packing import batches, digest
from mastermerge.store.schema.catalogue import descriptions, originals, records

_BATCH = 2000
# A new system rewrites these, and all local fields, without changing what the record says of the book.
_OF_THE_SYSTEM = re.compile("035|040|049|09.|33[678]|34.|59.|69.|8[4-79].|88[1-9]")
_LINKS_AND_PUNCTUATION = re.compile(rf"{DELIMITER}[0-9w][^{DELIMITER}]*|{DELIMITER}.|[\W_]")
# Records with a commoner title than this are not compared in pairs.
_MOST_WITH_ONE_TITLE = 20
_AGENCY = re.compile(r"^\([^()]*\)")


class _Likeness(Struct):
    """The marks by which a record is recognised, from the surest to the least sure."""

    id: str
    ids_named: list[str]
    """For a stored record: its id, and the id that it would get today. For a delivered one: its id, 001 and 035."""
    content: int
    """A digest of all fields but the ids."""
    description: int | None
    """A digest of what it says of the book, without punctuation."""
    index_set: int
    title: int | None
    """A digest of its title proper and its first date."""
    number: int = 0
    """Of a stored record."""

    def resembles(self, other: "_Likeness") -> bool:
        same_description = self.description is not None and self.description == other.description
        return same_description or self.content == other.content or self.index_set == other.index_set


class FoundIds(NamedTuple):
    by_number: dict[int, str]
    same_records: int
    """How many are plainly the same record. The others describe the same edition, as another library's might."""


def find_new_ids(
    catalogue: Catalogue, sender: Sender, departing: Sequence[int], strangers: Callable[[], Iterable[list[Entry]]]
) -> FoundIds:
    """Pair stored records that a delivery lacks with delivered records that the source lacks."""
    catalogue.progress.begin("Looking for new ids", None)
    stored = _stored_likenesses(catalogue, sender, departing)
    by_id = _grouped(stored, attrgetter("ids_named"))
    pairs = _Pairing()
    delivered = []
    for (_, entries), found in catalogue.pool.map(_of_delivered, ((sender, entries) for entries in strangers())):
        delivered += found
        for entry, new in zip(entries, found, strict=True):
            for old in (old for id in new.ids_named for old in by_id.get(id, ()) if old.id != new.id):
                # A number may be equal by chance, so the book must be the same too.
                if pairs.are_free(old, new) and (old.resembles(new) or _same_book(catalogue, sender, old, entry)):
                    pairs.add(old, new)
    pairs.add_copies(stored, delivered)
    same_records = len(pairs.new_ids)

    def originals_of(ids: Collection[str]) -> Iterator[dict[str, HasOriginal]]:
        return ({one.id: _original(sender, one) for one in entries if one.id in ids} for entries in strangers())

    _pair_editions(catalogue, sender, pairs, stored, delivered, originals_of)
    return FoundIds(pairs.new_ids, same_records)


class Twin(NamedTuple):
    number: int
    id: str


def find_twins(
    catalogue: Catalogue, sender: Sender, departing: Sequence[int], possible: Mapping[int, int]
) -> dict[int, Twin]:
    """Pair stored records that a delivery lacks with their copies among `possible`, which `possible_twins` gives."""
    if not possible:
        return {}
    olds = _stored_likenesses(catalogue, sender, departing)
    news = _stored_likenesses(catalogue, sender, sorted(possible))
    numbers, pairs = {new.id: new.number for new in news}, _Pairing()

    def originals_of(ids: Collection[str]) -> Iterator[dict[str, HasOriginal]]:
        for some in batches([numbers[id] for id in ids], _BATCH):
            with catalogue.database.read() as tx:
                rows = tx.fetch(LIVE_ORIGINALS.where(tx.among(records.c.id, some)))
            yield {row.control_number: row for row in rows}

    pairs.add_copies(olds, news)
    _pair_editions(catalogue, sender, pairs, olds, news, originals_of)
    # Two records that came in one delivery are the library's own duplicates.
    return {old: Twin(numbers[id], id) for old, id in pairs.new_ids.items() if old < possible[numbers[id]]}


class _Pairing:
    def __init__(self) -> None:
        self.new_ids: dict[int, str] = {}
        self._taken: set[str] = set()

    def is_taken(self, new: _Likeness) -> bool:
        return new.id in self._taken

    def are_free(self, old: _Likeness, new: _Likeness) -> bool:
        return old.number not in self.new_ids and new.id not in self._taken and old.id != new.id

    def add(self, old: _Likeness, new: _Likeness) -> None:
        self.new_ids[old.number] = new.id
        self._taken.add(new.id)

    def add_copies(self, stored: Sequence[_Likeness], delivered: Sequence[_Likeness]) -> None:
        self._add_alike(stored, delivered, attrgetter("content"))
        self._add_alike(stored, delivered, attrgetter("description"))
        # Thin records may have equal indices and yet be different books. So here there must be no choice.
        self._add_alike(stored, delivered, attrgetter("index_set"), only_if_single=True)

    def _add_alike(
        self,
        stored: Iterable[_Likeness],
        delivered: Iterable[_Likeness],
        mark: Callable[[_Likeness], int | None],
        *,
        only_if_single: bool = False,
    ) -> None:
        """Records with the same mark are paired in the order in which they came."""
        olds = _grouped((old for old in stored if old.number not in self.new_ids), lambda one: [mark(one)])
        news = _grouped((new for new in delivered if new.id not in self._taken), lambda one: [mark(one)])
        for shared in olds.keys() & news.keys() - {None}:
            if not only_if_single or len(olds[shared]) == len(news[shared]) == 1:
                for old, new in zip(olds[shared], news[shared], strict=False):
                    if self.are_free(old, new):
                        self.add(old, new)


def _pair_editions(
    catalogue: Catalogue,
    sender: Sender,
    pairs: _Pairing,
    stored: Iterable[_Likeness],
    delivered: Iterable[_Likeness],
    originals_of: Callable[[Collection[str]], Iterator[dict[str, HasOriginal]]],
) -> None:
    """Pair those with one title and date that matching would merge, if neither has a second such partner."""
    olds = _grouped((old for old in stored if old.title and old.number not in pairs.new_ids), lambda one: [one.title])
    news = _grouped((new for new in delivered if not pairs.is_taken(new)), lambda one: [one.title])
    candidates = {
        new.id: [old.number for old in olds[title] if old.id != new.id]
        for title in olds.keys() & news.keys()
        if max(len(olds[title]), len(news[title])) <= _MOST_WITH_ONE_TITLE
        for new in news[title]
    }
    proposed = (
        [_Candidate(number, id, original) for id, original in some.items() for number in candidates[id]]
        for some in (originals_of(candidates) if candidates else ())
    )
    jobs = ((sender, some) for some in proposed if some)
    found = {pair for _, some in catalogue.pool.map(_of_one_edition, jobs) for pair in some}
    of_old, of_new = Counter(number for number, _ in found), Counter(id for _, id in found)
    pairs.new_ids |= {number: id for number, id in sorted(found) if of_old[number] == of_new[id] == 1}


class _Candidate(NamedTuple):
    stored: int
    new_id: str
    delivered: HasOriginal


def _of_one_edition(context: Context, sender: Sender, candidates: Sequence[_Candidate]) -> list[tuple[int, str]]:
    """Returns the number and the new id of each pair that is."""
    with context.database.read() as tx:
        wanted = tx.among(originals.c.record, {one.stored for one in candidates})
        stored = {row.record: row for row in tx.fetch(Original.select(originals).where(wanted))}
    versions = [Versions(sender.name, stored[one.stored], one.delivered) for one in candidates]
    answers = are_one_edition(context, versions)
    return [(one.stored, one.new_id) for one, is_one in zip(candidates, answers, strict=True) if is_one]


def _grouped(
    found: Iterable[_Likeness], keys: Callable[[_Likeness], Iterable[object]]
) -> dict[object, list[_Likeness]]:
    groups = defaultdict(list)
    for one in found:
        for key in keys(one):
            groups[key].append(one)
    return groups


def _stored_likenesses(catalogue: Catalogue, sender: Sender, numbers: Sequence[int]) -> list[_Likeness]:
    jobs = ((sender, some) for some in batches(numbers, _BATCH))
    return [one for _, found in catalogue.pool.map(_of_stored, jobs) for one in found]


def _of_stored(context: Context, sender: Sender, numbers: Sequence[int]) -> list[_Likeness]:
    with context.database.read() as tx:
        wanted = tx.among(records.c.id, numbers)
        rows = tx.fetch(LIVE_ORIGINALS.where(wanted).order_by(records.c.id))
        query = select(records.c.id, descriptions.c.digest).where(descriptions.c.id == records.c.description, wanted)
        index_sets = tx.mapping(query)
    found = []
    for row in rows:
        try:
            read = decode_original(context.rules, sender.name, row)
        except UnreadableRecord:
            continue
        ids = list(dict.fromkeys([row.control_number, read.id]))
        content, description = _content(context, sender, read.record), _description(read.record)
        index_set, title = index_sets.get(row.record, row.record), _title(read.record)
        found.append(_Likeness(row.control_number, ids, content, description, index_set, title, row.record))
    return found


def _of_delivered(context: Context, sender: Sender, entries: Sequence[Entry]) -> list[_Likeness]:
    found = []
    for entry in entries:
        assert entry.indexed
        record = decode_original(context.rules, sender.name, _original(sender, entry)).record
        numbers = [entry.id, *record.all("001"), *record.values("035", "az")]
        ids = list(dict.fromkeys(form.strip() for one in numbers for form in (one, _AGENCY.sub("", one))))
        content, description = _content(context, sender, record), _description(record)
        found.append(_Likeness(entry.id, ids, content, description, entry.indexed.digest, _title(record)))
    return found


def _content(context: Context, sender: Sender, record: Record) -> int:
    settings = context.rules.source(sender.name)
    of_ids = ("001", "003", "005", (settings.id_field or settings.library_system.id_field or "")[:3])
    kept = [tag + content for tag, content in record.fields if tag not in of_ids]
    return digest(FIELD_END.join([record.leader[6:8], *kept]).encode())


def _description(record: Record) -> int | None:
    if record.first("245") is None:
        return None
    kept = [
        tag + _LINKS_AND_PUNCTUATION.sub("", content[2:]).casefold()
        for tag, content in record.fields
        if "010" <= tag < "900" and not _OF_THE_SYSTEM.fullmatch(tag)
    ]
    dates = (record.first("008") or "")[7:15]
    return digest(FIELD_END.join([record.leader[6:8], dates, *sorted(kept)]).encode())


def _title(record: Record) -> int | None:
    title = _LINKS_AND_PUNCTUATION.sub("", "".join(record.values("245", "a"))).casefold()
    return digest(f"{title} {(record.first('008') or '')[7:11]}".encode()) if title else None


def _same_book(catalogue: Catalogue, sender: Sender, old: _Likeness, entry: Entry) -> bool:
    with catalogue.database.read() as tx:
        (stored,) = tx.fetch(Original.select(originals).where(originals.c.record == old.number))
    (differs,) = are_other_books(catalogue.context, [Versions(sender.name, stored, _original(sender, entry))])
    return not differs


def _original(sender: Sender, entry: Entry) -> Original:
    return Original(0, entry.format, sender.encoding, entry.data)
