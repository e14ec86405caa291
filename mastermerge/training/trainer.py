"""Training on labelled sets, and measuring by cross-validation what it gains."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mastermerge.config.load import Config
from mastermerge.errors import InputError
from mastermerge.matching.rules import Finding
from mastermerge.matching.spec import ALL_MATERIALS
from mastermerge.matching.verdict import NEVER_MERGE
from mastermerge.reports.truth import Score, SourceAndId
from mastermerge.rules import Rules
from mastermerge.training.labelled_set import LabelledSet, WeighedPair
from mastermerge.training.regression import Observation, fit
from mastermerge.training.weights import Feature, Weights, orders, weighing_pass, weights_of, with_weights

FOLDS = 5
_MOST_MOVES = 10


class _LabelledExample(NamedTuple):
    labelled: LabelledSet
    pair: WeighedPair
    example: Observation


@dataclass
class SetFigures:
    name: str
    duplicates: int
    distinct: int
    """These two count the pairs that were learnt from."""
    vetoed_duplicates: int
    """No weight can merge these."""
    before: Score
    after: Score


@dataclass
class MovedWeight:
    material: str
    rule: str
    case: str
    before: float
    after: float


@dataclass
class Training:
    sets: list[SetFigures]
    helped: bool
    moved: list[MovedWeight]


class Trainer:
    def __init__(self, config: Config, sets: Sequence[LabelledSet]) -> None:
        self.config = config
        self.sets = sets
        self.rules = Rules(config)
        self.weighing = weighing_pass(self.rules)
        self.start = weights_of(self.weighing)
        self._orders = list(orders(self.weighing, self.start[ALL_MATERIALS]))
        self._vetoed = dict.fromkeys(sets, 0)
        self._examples = [example for labelled in sets for example in self._examples_of(labelled)]

    def _examples_of(self, labelled: LabelledSet) -> Iterator[_LabelledExample]:
        learnt = self.start[ALL_MATERIALS]
        for pair in labelled.pairs():
            a, b = labelled.index_sets[pair.first], labelled.index_sets[pair.second]
            findings: list[Finding] = []
            if NEVER_MERGE in a | b or not self.weighing.applies(a, b) or self.weighing.judge(a, b, findings).vetoed_by:
                self._vetoed[labelled] += pair.same
                continue
            features, offset = [], 0.0
            for finding in findings:
                if (feature := Feature(finding.rule.name, finding.case)) in learnt and not finding.excuse:
                    features.append(feature)
                elif not isinstance(finding.effect, str):
                    offset += finding.effect
            # Only the materials that the profile names get weights of their own. All others share those of books.
            material = self.weighing.material(a, b)
            yield _LabelledExample(labelled, pair, Observation(material, tuple(features), offset, pair.same))

    def learn(self, uses: Callable[[LabelledSet, SourceAndId], bool] | None = None) -> Weights:
        """From all pairs, or from those whose first record `uses` lets in."""
        used = [one for one in self._examples if uses is None or uses(one.labelled, one.pair.first)]
        return fit(self.start, self._orders, [(one.example, one.pair.weight) for one in used]) if used else self.start

    def learn_without(self, fold: int) -> Weights:
        return self.learn(lambda labelled, name: labelled.fold(name, FOLDS) != fold)

    def rules_with(self, weights: Weights) -> Rules:
        return Rules(with_weights(self.config, self.weighing.name, weights))

    def cross_validate(self, advance: Callable[[int], None]) -> list[SetFigures]:
        """Each fold is clustered with weights that were learnt from the other folds."""
        after: dict[LabelledSet, dict[SourceAndId, SourceAndId]] = {labelled: {} for labelled in self.sets}
        for fold in range(FOLDS):
            rules = self.rules_with(self.learn_without(fold))
            for labelled in self.sets:
                own = {name for name in labelled.index_sets if labelled.fold(name, FOLDS) == fold}
                after[labelled] |= labelled.clusters(rules, own)
            advance(1)
        return [self._figures(labelled, after[labelled]) for labelled in self.sets]

    def _figures(self, labelled: LabelledSet, after: dict[SourceAndId, SourceAndId]) -> SetFigures:
        answers = [one.pair.same for one in self._examples if one.labelled is labelled]
        scores = [labelled.truth.score(found) for found in (labelled.clusters(self.rules, labelled.index_sets), after)]
        return SetFigures(labelled.name, sum(answers), answers.count(False), self._vetoed[labelled], *scores)

    def moved_most(self, learnt: Weights) -> list[MovedWeight]:
        moves = [
            MovedWeight(material, feature.rule, feature.case or "", before, weight)
            for material, table in learnt.items()
            for feature, weight in table.items()
            if weight != (before := self.start.get(material, {}).get(feature, 0.0))
        ]
        return sorted(moves, key=lambda move: -round(abs(move.after - move.before), 1))[:_MOST_MOVES]

    def train(self, advance: Callable[[int], None]) -> tuple[Weights, Training]:
        """If the learnt weights do worse on pairs that they have not seen, the starting ones are kept."""
        if not self._examples:
            raise InputError(
                "There is nothing to learn from: every labelled pair has a veto, or shares no key. "
                "No weight can change that; docs/recipes.md says how to change a veto."
            )
        figures = self.cross_validate(advance)
        before, after = (
            sum(one.weight * _cost(getattr(own, when)) for one, own in zip(self.sets, figures, strict=True))
            for when in ("before", "after")
        )
        weights = self.learn() if after <= before else self.start
        return weights, Training(figures, after <= before, self.moved_most(weights))


def _cost(score: Score) -> int:
    """A false merge hides a book, so it is worse than a missed one."""
    return 3 * score.false + score.missed
