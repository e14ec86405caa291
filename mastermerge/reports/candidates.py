"""The verdicts on all candidate pairs. Vetoes are not stored, so the pairs are evaluated again."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import func, select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.crowds import key_text
from mastermerge.catalogue.lookup import known_records
from mastermerge.catalogue.status import count
from mastermerge.engine.candidates import candidate_pairs
from mastermerge.engine.context import Context
from mastermerge.matching.verdict import OWN_SOURCE, Verdict
from mastermerge.reports.batches import in_batches
from mastermerge.rules import Rules
from mastermerge.store.schema.catalogue import candidate_keys, descriptions, records
from mastermerge.store.transaction import Reading


@dataclass
class IndexVetoes:
    index: str
    pairs: int


@dataclass
class Candidates:
    """Pairs of index sets by their verdict. A vetoed pair counts once, for the first index that forbids it."""

    merge: int
    review: int
    vetoed: int
    unproven: int
    """Distinct without a veto: the evidence fell short."""
    vetoes: list[IndexVetoes]


@dataclass
class LargeGroup:
    key: str
    text: str
    descriptions: int
    """The number of index sets. The JSON key keeps its name from release 0.1."""
    example: str


class _Evaluated(NamedTuple):
    verdicts: Counter[Verdict]
    vetoes: Counter[str]


def evaluate_candidates(catalogue: Catalogue) -> Candidates:
    verdicts: Counter[Verdict] = Counter()
    vetoes: Counter[str] = Counter()
    with catalogue.database.read() as tx:
        catalogue.progress.begin("Counting vetoes", count(tx, descriptions))
    for batch in in_batches(catalogue, select(descriptions.c.id), _evaluate):
        verdicts += batch.verdicts
        vetoes += batch.vetoes
    ranked = [IndexVetoes(index, vetoes[index]) for index in sorted(vetoes, key=lambda index: (-vetoes[index], index))]
    return Candidates(
        verdicts[Verdict.MERGE], verdicts[Verdict.REVIEW], vetoes.total(), verdicts[Verdict.DISTINCT], ranked
    )


def _evaluate(context: Context, numbers: Sequence[int]) -> _Evaluated:
    with context.database.read() as tx:
        found = candidate_pairs(context, tx, numbers, divide_small=False)
    verdicts: Counter[Verdict] = Counter()
    vetoes: Counter[str] = Counter()
    for newer, older in found.pairs:
        outcome = context.rules.evaluate(found.index_sets[newer], found.index_sets[older])
        if outcome.veto:
            vetoes["own source" if outcome.veto == OWN_SOURCE else outcome.veto] += 1
        else:
            verdicts[outcome.verdict] += 1
    return _Evaluated(verdicts, vetoes)


def largest_groups(tx: Reading, rules: Rules, most: int) -> list[LargeGroup]:
    """The keys that the most index sets share. Matching spends its time on these."""
    size, first = func.count().label("size"), func.min(candidate_keys.c.description).label("first")
    query = select(candidate_keys.c.key, size, first).group_by(candidate_keys.c.key)
    rows = tx.rows(query.having(size > 1).order_by(size.desc(), candidate_keys.c.key).limit(most))
    groups = []
    for row in rows:
        holder = tx.scalar(select(func.min(records.c.id)).where(records.c.description == row.first))
        name, text = key_text(tx, rules, row.key, row.first)
        groups.append(LargeGroup(name, text, row.size, known_records(tx, [holder])[holder].name))
    return groups
