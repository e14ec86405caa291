"""Why two records that would merge by themselves have different masters. A third record is always the cause."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.lookup import KnownRecord, known_records, members_of, read_records
from mastermerge.clustering.forms import FORMS_FOR_A_CROWD_MEMBER, FormFinder, TooManyForms
from mastermerge.matching.verdict import NEVER_MERGE, OWN_SOURCE, Outcome
from mastermerge.rules import Rules
from mastermerge.store.links import IndexSets
from mastermerge.store.schema.catalogue import links, records
from mastermerge.store.transaction import Reading

# A thin record may fit thousands of other masters.
_MOST_RIVALS = 20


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
    if found := _Sides(tx, rules, ours, theirs).gravest():
        return found
    for torn, own, others in ((a, ours, theirs), (b, theirs, ours)):
        for rivals in islice(_linked_clusters(tx, own, {a.master, b.master}), _MOST_RIVALS):
            if found := _Sides(tx, rules, others, rivals).gravest():
                return found._replace(torn=torn)
    return None


def obstacle(
    tx: Reading, rules: Rules, a: KnownRecord, b: KnownRecord, members: Sequence[KnownRecord], private: bool
) -> str:
    if found := opposition(tx, rules, a, b, members, private):
        return found
    if len({each.wave for each in rules.profile.passes.values()}) > 1:
        return "An earlier wave of matching had already put one of them into another cluster."
    return "One of them fits another edition just as well, and nothing says which it is."


def opposition(
    tx: Reading, rules: Rules, a: KnownRecord, b: KnownRecord, members: Sequence[KnownRecord], private: bool
) -> str | None:
    """What other records have against the two sharing a master."""
    sides = [[member for member in members if member.master == end.master] for end in (a, b)]
    if not _Sides(tx, rules, *sides).are_checked():
        most = FORMS_FOR_A_CROWD_MEMBER * rules.profile.clustering.crowd
        return (
            f"The members of their masters give one fact in more than {most:,} forms. That is too many to rule out a"
            " veto, so no more are joined."
        )
    if not (found := opposed_records(tx, rules, a, b, members)):
        return None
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


class _Sides:
    """The members of two masters, to be compared with each other."""

    def __init__(self, tx: Reading, rules: Rules, left: Sequence[KnownRecord], right: Sequence[KnownRecord]) -> None:
        self._rules = rules
        self._left, self._right = ({one.index_set: one for one in side if one.index_set} for side in (left, right))
        self._index_sets = IndexSets(tx, {*self._left, *self._right})

    def gravest(self) -> OpposedRecords | None:
        """The first pair with a veto, else the first that disagrees."""
        objection, most = None, self._rules.profile.clustering.crowd
        pairs = chain(product(list(self._left)[:most], list(self._right)[:most]), self._for_each_form())
        with suppress(TooManyForms):
            for x, y in pairs:
                outcome = self._rules.evaluate(self._index_sets[x], self._index_sets[y])
                if outcome.veto:
                    return OpposedRecords(self._left[x], self._right[y], outcome)
                if outcome.objection and not objection:
                    objection = OpposedRecords(self._left[x], self._right[y], outcome)
        return objection

    def are_checked(self) -> bool:
        """Whether clustering could find a veto between the two, or rule one out."""
        try:
            for x, y in self._for_each_form():
                if self._rules.evaluate(self._index_sets[x], self._index_sets[y]).veto:
                    break
        except TooManyForms:
            return False
        return True

    def _for_each_form(self) -> Iterator[tuple[int, int]]:
        """The pairs that can show a veto, if the masters are large."""
        left, right, crowd = self._left, self._right, self._rules.profile.clustering.crowd
        if len(left) + len(right) > crowd:
            finder = FormFinder(self._rules.matcher.passes, {n: self._index_sets[n] for n in (*left, *right)}, crowd)
            if len(left) <= len(right):
                yield from finder.pairs_to_compare(finder.forms(left), finder.forms(right))
            else:
                yield from ((x, y) for y, x in finder.pairs_to_compare(finder.forms(right), finder.forms(left)))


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
