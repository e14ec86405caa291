"""Why two records that would merge by themselves have different masters. A third record is always the cause."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.lookup import KnownRecord, known_records, members_of, read_records
from mastermerge.matching.verdict import OWN_SOURCE, Outcome
from mastermerge.rules import NEVER_MERGE, Rules
from mastermerge.store.links import IndexSets
from mastermerge.store.schema.catalogue import links, records
from mastermerge.store.transaction import Reading


class OpposedRecords(NamedTuple):
    """Two records that cannot share a master, and so keep a pair apart."""

    left: KnownRecord
    right: KnownRecord
    outcome: Outcome
    torn: KnownRecord | None = None
    """The record of the pair that fits both equally well. None if the two are members of the pair's masters."""


def opposed_records(
    tx: Reading, rules: Rules, a: KnownRecord, b: KnownRecord, members: Sequence[KnownRecord]
) -> OpposedRecords | None:
    """`members` are those of both masters."""
    ours, theirs = ([member for member in members if member.master == end.master] for end in (a, b))
    if found := _gravest(tx, rules, ours, theirs):
        return found
    for torn, own, others in ((a, ours, theirs), (b, theirs, ours)):
        for rivals in _linked_clusters(tx, own, {a.master, b.master}):
            if found := _gravest(tx, rules, others, rivals):
                return found._replace(torn=torn)
    return None


def obstacle(
    tx: Reading, rules: Rules, a: KnownRecord, b: KnownRecord, members: Sequence[KnownRecord], private: bool
) -> str:
    """Without `private`, it quotes no private field."""
    if found := opposed_records(tx, rules, a, b, members):
        left, right, outcome, torn = found
        if torn:
            lead = f"{right.name} keeps them apart: {torn.name} fits it as well as it fits {left.name}"
            return f"{lead}, and those two cannot share a master. {_difference(tx, rules, left, right, private)}"
        if outcome.veto == NEVER_MERGE or (left.index_set, right.index_set) == (a.index_set, b.index_set):
            return "They were matched under other rules; 'mastermerge remerge' applies today's."
        third = right if left.index_set == a.index_set else left
        lead = f"{third.name} keeps them apart: one master would hold both {left.name} and {right.name}"
        if outcome.veto == OWN_SOURCE:
            return f"{lead}, and their source's records may not merge."
        return f"{lead}. {_difference(tx, rules, left, right, private)}"
    if len({each.wave for each in rules.profile.passes.values()}) > 1:
        return "An earlier wave of matching had already put one of them into another cluster."
    return "One of them fits another edition just as well, and nothing says which it is."


def _gravest(
    tx: Reading, rules: Rules, left: Sequence[KnownRecord], right: Sequence[KnownRecord]
) -> OpposedRecords | None:
    """The first pair with a veto, else the first that disagrees."""
    sides = [{member.index_set: member for member in side if member.index_set} for side in (left, right)]
    index_sets, objection = IndexSets(tx, {*sides[0], *sides[1]}), None
    for x, y in product(*sides):
        outcome = rules.evaluate(index_sets[x], index_sets[y])
        if outcome.veto:
            return OpposedRecords(sides[0][x], sides[1][y], outcome)
        if outcome.objection and not objection:
            objection = OpposedRecords(sides[0][x], sides[1][y], outcome)
    return objection


def _linked_clusters(tx: Reading, own: Sequence[KnownRecord], known: set[int | None]) -> Iterator[list[KnownRecord]]:
    """The other clusters with which one of these records would merge."""
    numbers = {member.index_set for member in own if member.index_set}
    linked: set[int] = set()
    for near, far in ((links.c.newer, links.c.older), (links.c.older, links.c.newer)):
        linked.update(tx.column(select(far).where(tx.among(near, numbers), links.c.merges)))
    holders = known_records(tx, tx.column(select(records.c.id).where(tx.among(records.c.description, linked))))
    for master in sorted({one.master for one in holders.values() if one.master and one.master not in known}):
        yield members_of(tx, [master])


def _difference(tx: Reading, rules: Rules, left: KnownRecord, right: KnownRecord, private: bool) -> str:
    read = read_records(tx, rules, [left, right])
    if not private:
        read = {one.number: rules.public(read[one.number], one.source) for one in (left, right)}
    a, b = (rules.matcher.describe(read[one.number], one.source, one.control_number) for one in (left, right))
    difference = rules.matcher.explain(a, b, (read[left.number], read[right.number])).difference
    return f"{difference}." if difference else "They describe different publications."
