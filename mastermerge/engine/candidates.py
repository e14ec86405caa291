"""Finding the pairs to compare: index sets that share a key, pass its dividers, and are partners if in a crowd."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from msgspec import Struct
from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.engine.group_index import GroupIndex
from mastermerge.store.big_groups import PARTNERS, FiledGroupRow, PartnersRow, filed_groups, not_yet_filed
from mastermerge.store.links import IndexSets
from mastermerge.store.packing import unpack, unpack_keys
from mastermerge.store.schema.big_groups import partners
from mastermerge.store.schema.catalogue import descriptions
from mastermerge.store.transaction import Reading

# Up to this size, trying each pair is cheaper than dividing the group.
_SMALL_GROUP = 24
# A group is filed again when more index sets than this are not filed, and they are more than one in so many.
_MOST_UNFILED = 48
_UNFILED_SHARE = 32


@dataclass
class CandidatePairs:
    index_sets: IndexSets
    """All those in the pairs."""
    pairs: dict[tuple[int, int], str] = field(default_factory=dict)
    """The newer and the older index set, mapped to the name of a key that they share."""
    waiting: set[int] = field(default_factory=set)
    """The index sets that may be in a crowd. Their pairs are not known until its group is divided."""
    asking: list[PartnersRow] = field(default_factory=list)
    """For those of them that have not asked for that before."""
    to_divide: list["KeyGroup"] = field(default_factory=list)


class KeyGroup(Struct):
    """The index sets that share one key."""

    key_name: str
    key: int
    newcomers: list[int]
    older: list[int]
    """Of a filed group, only those that may be candidates."""
    is_big: bool
    needs_filing: bool


def candidate_pairs(
    context: Context, tx: Reading, items: Sequence[int], *, divide_small: bool = True
) -> CandidatePairs:
    """Pair each of these index sets with its older candidates.

    A report passes `divide_small=False`, because it counts the vetoed pairs that the dividers would leave out.
    """
    rows = tx.fetch(PARTNERS.where(tx.among(partners.c.description, items)))
    newcomers, given = _newcomers(context, tx, items, rows)
    groups = _key_groups(context, tx, newcomers, max(items))
    needed = {number for pair in given for number in pair}
    for group in groups:
        cached = context.groups.get(group.key_name, group.key).bodies if group.is_big else {}
        needed.update(group.newcomers, [number for number in group.older if number not in cached])
    found = CandidatePairs(IndexSets(tx, needed), waiting={row.description for row in rows if row.older is None})
    found.pairs = {pair: name for pair, name in given.items() if pair[1] in found.index_sets.bodies}
    for group in groups:
        _add_pairs(context, group, found, divide=divide_small or group.is_big)
    context.groups.trim()
    found.pairs = {pair: found.pairs[pair] for pair in sorted(found.pairs) if pair[0] not in found.waiting}
    return found


def _newcomers(
    context: Context, tx: Reading, items: Sequence[int], rows: Sequence[PartnersRow]
) -> tuple[dict[str, dict[int, list[int]]], dict[tuple[int, int], str]]:
    """Under each key's name and hash, those whose candidates must be sought. And the pairs of those with partners."""
    newcomers: dict[str, dict[int, list[int]]] = defaultdict(dict)
    known = {(row.description, row.key): unpack(row.older) if row.older else () for row in rows}
    given: dict[tuple[int, int], str] = {}
    key_names = context.rules.matcher.key_names
    query = select(descriptions.c.id, descriptions.c["keys"]).where(tx.among(descriptions.c.id, items))
    for number, packed in tx.mapping(query).items():
        for name, keys in unpack_keys(packed).items():
            # An index set that was made under other rules may have keys that these rules lack.
            for key in keys if name in key_names else ():
                if known and (number, key) in known:
                    given.update({(number, older): name for older in known[number, key]})
                else:
                    newcomers[name].setdefault(key, []).append(number)
    return newcomers, given


def _key_groups(
    context: Context, tx: Reading, newcomers: Mapping[str, Mapping[int, list[int]]], newest: int
) -> list[KeyGroup]:
    keys = [key for own in newcomers.values() for key in own]
    filed = {row.key: row for row in filed_groups(tx, keys, context.profile_fingerprint)}
    found = _read_in_part(context, tx, {key: newcomers[row.key_name][key] for key, row in filed.items()}, filed)
    in_part = set(found)
    rest = {name: own.keys() - in_part for name, own in newcomers.items()}
    found.update(context.finder.find(tx, rest, newest))
    return [
        KeyGroup(
            name,
            key,
            numbers,
            older,
            is_big=key in in_part or len(older) > _SMALL_GROUP,
            needs_filing=len(older) > _MOST_UNFILED
            and not context.database.scratch
            and _is_behind(filed.get(key), older),
        )
        for name, own in newcomers.items()
        for key, numbers in own.items()
        if (older := found.get(key)) and (len(older) > 1 or older != numbers) and min(older) < max(numbers)
    ]


def _read_in_part(
    context: Context, tx: Reading, newcomers: Mapping[int, list[int]], filed: Mapping[int, FiledGroupRow]
) -> dict[int, list[int]]:
    """By key, what the dividers leave of each filed group. A group of which they leave most is left out."""
    if not filed:
        return {}
    left = left_by_dividers(context, tx, newcomers, filed)
    later = not_yet_filed(tx, [filed[key].id for key in left])
    live = set(tx.column(select(descriptions.c.id).where(tx.among(descriptions.c.id, set().union(*left.values())))))
    return {key: [*(numbers & live), *later.get(key, ())] for key, numbers in left.items()}


def left_by_dividers(
    context: Context, tx: Reading, newcomers: Mapping[int, list[int]], filed: Mapping[int, FiledGroupRow]
) -> dict[int, set[int]]:
    """The same, but only among the filed index sets, of which some may be deleted by now."""
    index_sets = IndexSets(tx, {number for numbers in newcomers.values() for number in numbers})
    left: dict[int, set[int]] = {}
    for key, row in filed.items():
        index = GroupIndex.unpacked(context.rules.matcher.dividers(row.key_name), row.entries)
        left[key] = set()
        for number in newcomers[key]:
            possible = index.possible_candidates(index_sets[number])
            left[key].update(possible or ())
            if possible is None or 2 * len(left[key]) > row.filed:
                del left[key]
                break
    return left


def _is_behind(row: FiledGroupRow | None, numbers: Sequence[int]) -> bool:
    return not row or sum(one > row.through for one in numbers) > max(_MOST_UNFILED, row.filed // _UNFILED_SHARE)


def _add_pairs(context: Context, group: KeyGroup, found: CandidatePairs, divide: bool) -> None:
    crowd = context.rules.profile.clustering.crowd
    if group.is_big:
        candidates = _in_big_group(context, group, found.index_sets, crowd)
    else:
        # In a group that is too small for a crowd, a pair that another key has proposed need not be tried.
        known = found.pairs if len(group.older) < crowd else {}
        candidates = _in_small_group(context, group, found.index_sets, known, divide)
    asking: Sequence[int] = ()
    for place, (newer, own) in enumerate(candidates):
        if divide and len(own) >= crowd:
            # The whole group must be divided now. That finds the others' candidates much faster than we could.
            asking = group.newcomers[place:]
            break
        for older in own:
            found.pairs.setdefault((newer, older), group.key_name)
    found.waiting.update(asking)
    found.asking += [PartnersRow(number, group.key) for number in asking]
    if asking or group.needs_filing:
        found.to_divide.append(group)


def _in_small_group(
    context: Context, group: KeyGroup, index_sets: IndexSets, known: Mapping[tuple[int, int], str], divide: bool
) -> Iterator[tuple[int, list[int]]]:
    may_pair, name, bodies = context.rules.matcher.may_pair, group.key_name, index_sets.bodies
    for newer in group.newcomers:
        untried = [older for older in group.older if older < newer and (newer, older) not in known and older in bodies]
        yield newer, [older for older in untried if not divide or may_pair(name, index_sets[newer], index_sets[older])]


def _in_big_group(
    context: Context, group: KeyGroup, index_sets: IndexSets, most: int
) -> Iterator[tuple[int, list[int]]]:
    big = context.groups.get(group.key_name, group.key)
    present = set(group.older)
    for number in (present - big.bodies.keys()) & index_sets.bodies.keys():
        big.bodies[number] = index_sets.bodies[number]
        big.divided.add(number)
    for newer in group.newcomers:
        own = list(islice(filter(present.__contains__, big.divided.candidates(index_sets[newer], newer)), most))
        index_sets.bodies.update({older: big.bodies[older] for older in own})
        yield newer, own
