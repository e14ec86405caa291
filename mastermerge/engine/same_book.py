"""Whether a new version of a record is a correction, or another book."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from mastermerge.authorities.authority import is_authority, is_same_entity
from mastermerge.engine.context import Context
from mastermerge.engine.intake.indexing import HANDFUL, NamedFields
from mastermerge.errors import UnreadableRecord
from mastermerge.indices.values import IndexSet
from mastermerge.matching.verdict import AGREEING, Case, Verdict
from mastermerge.store.originals import HasOriginal, decode_original
from mastermerge.store.packing import batches

# The facts that tell editions apart, as indices of `Context.same_book_rules`.
_FACTS = ("title", "person", "isbn", "year", "edition", "pages", "publisher", "carrier", "format", "language", "part")
_PREPUBLICATION = "8"


class Versions(NamedTuple):
    source: str
    old: HasOriginal
    new: HasOriginal


class _IndexedVersions(NamedTuple):
    old: IndexSet
    new: IndexSet
    was_announced: bool


def are_other_books(context: Context, pairs: Sequence[Versions], *, if_unreadable: bool = False) -> list[bool]:
    """For each pair, whether the new version is another book. This is the only place that judges that."""
    return [
        if_unreadable if one is None else one if isinstance(one, bool) else _differ(context, *one)
        for one in _indexed(context, pairs)
    ]


def are_one_edition(context: Context, pairs: Sequence[Versions]) -> list[bool]:
    """For each pair, whether it would be merged. That asks much more than not being another book."""
    evaluate = context.same_book_rules.matcher.evaluate
    return [
        isinstance(one, _IndexedVersions) and evaluate(one.old, one.new).verdict is Verdict.MERGE
        for one in _indexed(context, pairs)
    ]


def _indexed(context: Context, pairs: Sequence[Versions]) -> Iterator[_IndexedVersions | bool | None]:
    """None for a pair that cannot be read. For a pair with an authority record, whether the two differ."""
    for handful in batches(pairs, HANDFUL):
        readable: dict[int, list[NamedFields]] = {}
        announced, judged = set(), {}
        for place, pair in enumerate(handful):
            with suppress(UnreadableRecord):  # The source's encoding may have been changed since the old one came.
                both = [decode_original(context.rules, pair.source, one).record for one in (pair.old, pair.new)]
                if any(is_authority(record.leader) for record in both):
                    judged[place] = not is_same_entity(*[record.by_tag() for record in both])
                    continue
                readable[place] = [NamedFields(record.by_tag(), "", "") for record in both]
                if both[0].leader[17] == _PREPUBLICATION:
                    announced.add(place)
        index_sets = context.same_book_rules.matcher.describe_all([one for both in readable.values() for one in both])
        indexed = {
            place: _IndexedVersions(old, new, place in announced)
            for place, old, new in zip(readable, index_sets[::2], index_sets[1::2], strict=True)
        }
        yield from map((indexed | judged).get, range(len(handful)))


def _differ(context: Context, old: IndexSet, new: IndexSet, was_announced: bool) -> bool:
    """One changed fact is a correction, but a changed title needs the same ISBN. Two changed facts are another book."""
    matcher = context.same_book_rules.matcher
    cases = matcher.cases(old, new, _FACTS)
    if was_announced and cases["isbn"] in AGREEING:
        return False  # Title, year and extent often change between the announcement and the book.
    conflicts = [fact for fact, case in cases.items() if case is Case.CONFLICT]
    differs = len(conflicts) > 1 or (conflicts == ["title"] and cases["isbn"] not in AGREEING)
    return differs and bool(matcher.evaluate(old, new).veto)
