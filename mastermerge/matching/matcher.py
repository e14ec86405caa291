"""A profile's matching rules, compiled: index, divide, evaluate and explain."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from mastermerge.indices.indexer import Indexer
from mastermerge.indices.values import IndexSet
from mastermerge.marc.record import Fields, Record
from mastermerge.matching.dividers import CandidateGroup, Divider
from mastermerge.matching.explanation import PairExplanation, deciding_index, explain
from mastermerge.matching.keys import Key
from mastermerge.matching.objections import Objection, objections
from mastermerge.matching.passes import Pass
from mastermerge.matching.probability import ProbabilityPass
from mastermerge.matching.sentences import PairWording
from mastermerge.matching.spec import MatchRules
from mastermerge.matching.verdict import Case, Outcome, Verdict
from mastermerge.vocabulary.words import vocabulary_with

_UNRELATED = Outcome(Verdict.DISTINCT, 0.0)
_RANK = {Verdict.DISTINCT: 0, Verdict.REVIEW: 1, Verdict.MERGE: 2}


class Matcher:
    def __init__(self, rules: MatchRules) -> None:
        vocabulary = vocabulary_with(rules.vocabulary.values())
        self._indexer = Indexer(rules.indices, vocabulary)
        used = {key for spec in rules.passes.values() for key in spec.keys}
        self._keys = {
            name: Key(name, spec, rules.dividers, vocabulary) for name, spec in rules.keys.items() if name in used
        }
        self.key_names = frozenset(self._keys)
        self._shown = [Key(name, spec, rules.dividers, vocabulary) for name, spec in rules.keys.items() if spec.shown]
        passes = [
            (ProbabilityPass if spec.weights else Pass)(name, spec, self._keys, vocabulary)
            for name, spec in rules.passes.items()
        ]
        self.passes = sorted(passes, key=lambda each: (not each.spec.overrules, each.spec.wave))

    def describe(self, record: Record, source: str, record_id: str) -> IndexSet:
        return self._indexer.describe(record, source, record_id)

    def describe_all(self, named: Sequence[tuple[Fields, str, str]]) -> list[IndexSet]:
        """Each record comes with its source and id. A few dozen at once cost much less than one by one."""
        return self._indexer.describe_all(named)

    def keys(self, description: IndexSet) -> list[tuple[str, str]]:
        """The name and the text of each key."""
        return [(name, text) for name, key in self._keys.items() for text in key.texts(description)]

    def shown_keys(self, description: IndexSet) -> list[tuple[str, str]]:
        """The same, with the keys that no pass uses and that are only there to be seen."""
        others = [key for key in self._shown if key.name not in self._keys]
        return self.keys(description) + [(key.name, text) for key in others for text in key.texts(description)]

    def group(self, key_name: str, described: Callable[[int], IndexSet]) -> CandidateGroup:
        """An empty group, for descriptions that share one text of this key. `described` gives each by its number."""
        return CandidateGroup(self._keys[key_name].dividers, described)

    def dividers(self, key_name: str) -> Sequence[Divider]:
        return self._keys[key_name].dividers

    def may_pair(self, key_name: str, a: IndexSet, b: IndexSet) -> bool:
        """Whether a group of this key would give the one as a candidate for the other."""
        return self._keys[key_name].divided_by(a, b) is None

    def evaluate(self, a: IndexSet, b: IndexSet, proposed_by: str | None = None) -> Outcome:
        """A veto in any pass decides, key or no key. Otherwise the first pass with the best verdict does.

        `proposed_by` is a key that is known to propose the pair, which saves finding one.
        """
        best = _UNRELATED
        for each in self.passes:
            if not each.applies(a, b):
                continue
            if not each.can_veto and (best.verdict is Verdict.MERGE or not each.proposes(a, b, proposed_by)):
                continue
            found = each.judge(a, b)
            verdict = found.verdict
            if verdict is not Verdict.DISTINCT and each.can_veto and not each.proposes(a, b, proposed_by):
                verdict = Verdict.DISTINCT
            if found.vetoed_by:
                veto = found.vetoed_by.index
                return Outcome(verdict, found.score, veto, each.name, each.spec.wave, None, found.identified)
            if best is _UNRELATED or _RANK[verdict] > _RANK[best.verdict]:
                objection = found.objection.index if found.objection else None
                best = Outcome(verdict, found.score, None, each.name, each.spec.wave, objection)
            if verdict is Verdict.MERGE and each.spec.overrules:
                break
        return best

    def cases(self, a: IndexSet, b: IndexSet, rule_names: Collection[str]) -> dict[str, Case]:
        """How the two compare under those of the named rules that apply to them."""
        return {name: case for each in self.passes for name, case in each.cases(a, b, rule_names).items()}

    def explain(self, a: IndexSet, b: IndexSet, records: tuple[Record, Record] | None = None) -> PairExplanation:
        """With the records themselves, the reasons quote what the cataloguers wrote."""
        of_b = set(self.shown_keys(b))
        shared_keys = [key for key in self.shown_keys(a) if key in of_b]
        return explain(self._wording(a, b, records), self.evaluate(a, b), shared_keys, self.passes)

    def deciding_index(self, a: IndexSet, b: IndexSet, outcome: Outcome) -> str | None:
        """What speaks most against a merge. This is much quicker than `explain`."""
        return next((deciding_index(each, a, b) for each in self.passes if each.name == outcome.pass_name), None)

    def objections(self, a: IndexSet, b: IndexSet, records: tuple[Record, Record]) -> list[Objection]:
        return objections(self._wording(a, b, records), self.passes)

    def _wording(self, a: IndexSet, b: IndexSet, records: tuple[Record, Record] | None) -> PairWording:
        quote_a, quote_b = (partial(self._indexer.quote, record) for record in records or (None, None))
        return PairWording(a, b, self._indexer.specs, quote_a, quote_b)
