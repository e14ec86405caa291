"""Comparing each index set with the older ones that share a key.

Numbers rise in the order of commits, so the newer of two index sets can always see the older. Each pair is therefore
compared exactly once, even when two workers get the two at the same moment.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec import Struct
from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.matching.verdict import Verdict
from mastermerge.store import queue
from mastermerge.store.links import IndexSets, LinkRow
from mastermerge.store.packing import unpack_keys
from mastermerge.store.queue import Stage
from mastermerge.store.schema.catalogue import descriptions, links
from mastermerge.store.transaction import Reading, Writing

CandidatePairs = dict[tuple[int, int], str]
"""The newer and the older index set, mapped to the name of a key that they share."""

# Up to this size, trying each pair is cheaper than dividing the group.
_SMALL_GROUP = 24


class Linked(NamedTuple):
    revision: int
    """Of the snapshot."""
    items: Sequence[int]
    links: list[LinkRow]


class _KeyGroup(Struct, frozen=True):
    """The index sets that share one key."""

    key_name: str
    key: int
    newcomers: list[int]
    older: list[int]


def prepare(context: Context, items: Sequence[int]) -> Linked:
    with context.database.read() as tx:
        revision = tx.revision
        pairs, index_sets = candidate_pairs(context, tx, items)
    found = []
    evaluate = context.rules.evaluate
    for (newer, older), key_name in pairs.items():
        outcome = evaluate(index_sets[newer], index_sets[older], key_name)
        if outcome.verdict is not Verdict.DISTINCT:
            merges = outcome.verdict is Verdict.MERGE
            doubted = None if merges else True
            found.append(LinkRow(newer, older, merges, outcome.score, outcome.wave, outcome.pass_name, doubted))
    return Linked(revision, items, found)


def commit(tx: Writing, linked: Linked) -> None:
    due = queue.still_due(tx, Stage.LINK, linked.items, linked.revision)
    tx.delete_among(links.c.newer, due)
    tx.insert(links, [row for row in linked.links if row.newer in due])
    queue.dequeue(tx, Stage.LINK, due, linked.revision)


def candidate_pairs(
    context: Context, tx: Reading, items: Sequence[int], *, divide_small: bool = True
) -> tuple[CandidatePairs, IndexSets]:
    """Pair each of these index sets with its older candidates. Also returns all the index sets in the pairs.

    A report passes `divide_small=False`, because it counts the vetoed pairs that the dividers would leave out.
    """
    groups = _key_groups(context, tx, items)
    needed: set[int] = set()
    for group in groups:
        cached = context.groups.get(group.key_name, group.key).bodies if len(group.older) > _SMALL_GROUP else {}
        needed.update(group.newcomers, [number for number in group.older if number not in cached])
    index_sets = IndexSets(tx, needed)
    pairs: CandidatePairs = {}
    for group in groups:
        if len(group.older) > _SMALL_GROUP:
            pairs.update(_pairs_in_big_group(context, group, index_sets, pairs))
        else:
            pairs.update(_pairs_in_small_group(context, group, index_sets, pairs, divide_small))
    context.groups.trim()
    return dict(sorted(pairs.items())), index_sets


def _key_groups(context: Context, tx: Reading, items: Sequence[int]) -> list[_KeyGroup]:
    newcomers: dict[str, dict[int, list[int]]] = defaultdict(dict)
    query = select(descriptions.c.id, descriptions.c["keys"]).where(tx.among(descriptions.c.id, items))
    for number, packed in tx.mapping(query).items():
        for name, keys in unpack_keys(packed).items():
            for key in keys:
                newcomers[name].setdefault(key, []).append(number)
    # An index set that was made under other rules may have keys that these rules lack.
    wanted = {name: keys for name, keys in newcomers.items() if name in context.rules.profile.keys}
    found = context.finder.find(tx, wanted, max(items))
    return [
        _KeyGroup(name, key, numbers, older)
        for name, keys in wanted.items()
        for key, numbers in keys.items()
        if (older := found.get(key)) and (len(older) > 1 or older != numbers) and min(older) < max(numbers)
    ]


def _pairs_in_small_group(
    context: Context, group: _KeyGroup, index_sets: IndexSets, known: CandidatePairs, divide: bool
) -> Iterator[tuple[tuple[int, int], str]]:
    may_pair = context.rules.matcher.may_pair
    for newer in group.newcomers:
        for older in group.older:
            if older >= newer or (newer, older) in known or older not in index_sets.bodies:
                continue
            if not divide or may_pair(group.key_name, index_sets[newer], index_sets[older]):
                yield (newer, older), group.key_name


def _pairs_in_big_group(
    context: Context, group: _KeyGroup, index_sets: IndexSets, known: CandidatePairs
) -> Iterator[tuple[tuple[int, int], str]]:
    big = context.groups.get(group.key_name, group.key)
    present = set(group.older)
    for number in (present - big.bodies.keys()) & index_sets.bodies.keys():
        big.bodies[number] = index_sets.bodies[number]
        big.divided.add(number)
    for newer in group.newcomers:
        for older in big.divided.candidates(index_sets[newer]):
            if older < newer and older in present and (newer, older) not in known:
                index_sets.bodies[older] = big.bodies[older]
                yield (newer, older), group.key_name
