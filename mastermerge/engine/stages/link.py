"""Comparing each index set with the older ones that share a key.

Numbers rise in the order of commits, so the newer of two index sets can always see the older. Each pair is therefore
compared exactly once, even when two workers get the two at the same moment. Only in a crowd may an index set get other
partners later. It then comes here again.
"""

from collections.abc import Sequence
from typing import NamedTuple

from mastermerge.engine.candidates import candidate_pairs
from mastermerge.engine.context import Context
from mastermerge.matching.verdict import Verdict
from mastermerge.store import queue
from mastermerge.store.big_groups import GroupToDivide, PartnersRow, ask_to_divide
from mastermerge.store.links import LinkRow
from mastermerge.store.queue import Stage
from mastermerge.store.schema.big_groups import partners
from mastermerge.store.schema.catalogue import links
from mastermerge.store.transaction import Writing


class _AskingGroup(NamedTuple):
    key_name: str
    key: int
    newcomers: list[int]


class Linked(NamedTuple):
    revision: int
    """Of the snapshot."""
    items: Sequence[int]
    links: list[LinkRow]
    waiting: set[int]
    """These keep the links that they have, until their groups are divided."""
    asking: list[PartnersRow]
    to_divide: list[_AskingGroup]


def prepare(context: Context, items: Sequence[int]) -> Linked:
    with context.database.read() as tx:
        revision = tx.revision
        candidates = candidate_pairs(context, tx, items)
    found = []
    evaluate, index_sets = context.rules.evaluate, candidates.index_sets
    for (newer, older), key_name in candidates.pairs.items():
        outcome = evaluate(index_sets[newer], index_sets[older], key_name)
        if outcome.verdict is not Verdict.DISTINCT:
            merges = outcome.verdict is Verdict.MERGE
            doubted = None if merges else True
            found.append(LinkRow(newer, older, merges, outcome.score, outcome.wave, outcome.pass_name, doubted))
    to_divide = [_AskingGroup(group.key_name, group.key, group.newcomers) for group in candidates.to_divide]
    return Linked(revision, items, found, candidates.waiting, candidates.asking, to_divide)


def commit(tx: Writing, linked: Linked) -> None:
    due = queue.still_due(tx, Stage.LINK, linked.items, linked.revision)
    tx.delete_among(links.c.newer, [number for number in due if number not in linked.waiting])
    tx.insert(links, [row for row in linked.links if row.newer in due])
    tx.upsert(partners, [row for row in linked.asking if row.description in due])
    asked = {row.key for row in linked.asking}
    to_divide = {
        group.key: GroupToDivide(group.key_name, max(causes), for_crowd=group.key in asked)
        for group in linked.to_divide
        if (causes := [due[number] for number in group.newcomers if number in due])
    }
    ask_to_divide(tx, to_divide)
    queue.dequeue(tx, Stage.LINK, due, linked.revision)
