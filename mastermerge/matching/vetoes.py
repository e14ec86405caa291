"""What each of a profile's vetoes looks at. With this, clustering can rule out a veto without comparing every pair."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from functools import partial
from operator import eq
from typing import Any, NamedTuple

from mastermerge.indices.conditions import ConditionTest, compile_condition, compile_having
from mastermerge.indices.values import IndexSet, Values
from mastermerge.matching.passes import Pass
from mastermerge.matching.rules import FAIL, VETO, Rule
from mastermerge.matching.verdict import NEVER_MERGE, OWN_SOURCE, Case

Reader = Callable[[IndexSet], Hashable]


class VetoFact(NamedTuple):
    """Two index sets with the same value and circumstances are alike for this veto, whatever else they differ in."""

    value: Reader
    circumstances: Reader
    may_veto: Callable[[Any, Any], bool]
    """False if no circumstances can make a veto of these two values."""
    only_if_equal: bool = False


def veto_facts(passes: Sequence[Pass], index_sets: Collection[IndexSet]) -> list[VetoFact]:
    """Every veto that two of these index sets can have is in one of these facts."""
    facts = [
        VetoFact(partial(_values, OWN_SOURCE), _nothing, lambda a, b: bool(a) and eq(a, b), only_if_equal=True),
        VetoFact(partial(_values, NEVER_MERGE), _nothing, lambda a, b: bool(a or b)),
    ]
    overruled = any(each.spec.overrules for each in passes)
    for each in passes:
        if each.spec.against_vetoes:
            facts.append(VetoFact(_everything, _nothing, lambda *_: True))
        for rule in each.rules.values():
            if cases := _vetoing_cases(rule):
                circumstances = _everything if overruled else _circumstances(each, rule, index_sets)
                facts.append(VetoFact(partial(_values, rule.index), circumstances, partial(_may_veto, rule, cases)))
    return facts


def _vetoing_cases(rule: Rule) -> set[Case]:
    effects = {VETO, FAIL} if rule.excuses and rule.spec.excused == VETO else {VETO}
    return {case for case, effect in rule.effects.items() if effect in effects}


def _may_veto(rule: Rule, cases: Collection[Case], a: Values, b: Values) -> bool:
    case = rule.case({rule.index: a} if a else {}, {rule.index: b} if b else {})
    looks_elsewhere = case is Case.MISSING or (case is Case.CONFLICT and rule.spec.elsewhere_on_conflict)
    return case in cases or bool(looks_elsewhere and rule.spec.elsewhere and Case.SIMILAR in cases)


def _circumstances(own_pass: Pass, rule: Rule, index_sets: Collection[IndexSet]) -> Reader:
    """All that the rule reads of one index set, apart from its own index."""
    excusing = [name for excuse in rule.excuses for name in excuse.names]
    kinds = [own_pass.spec.kinds[name] for name in excusing if name in own_pass.spec.kinds]
    others = [own_pass.rules[name] for name in excusing if name in own_pass.rules]
    conditions: list[ConditionTest | None] = [compile_condition(spec) for spec in (own_pass.spec, *kinds)]
    readers: list[Reader] = [partial(_values, other.index) for other in others]
    for one in (rule, *others):
        conditions += [compile_condition(one.spec), compile_having(one.spec.when_either)]
        readers += _elsewhere(one, index_sets)
    readers += filter(None, conditions)
    return lambda index_set: tuple([read(index_set) for read in readers])


def _elsewhere(rule: Rule, index_sets: Collection[IndexSet]) -> Iterator[Reader]:
    """A record's own number matters to a rule for links only if some record links to it."""
    if rule.spec.compare != "links":
        return (partial(_values, other) for other in rule.spec.elsewhere)
    named = frozenset(value for index_set in index_sets for value in index_set.get(rule.index, ()))
    return (partial(_values_among, named, other) for other in rule.spec.elsewhere)


def _values(index: str, index_set: IndexSet) -> Values:
    return index_set.get(index, ())


def _values_among(wanted: frozenset[str], index: str, index_set: IndexSet) -> Hashable:
    return wanted.intersection(index_set.get(index, ()))


def _everything(index_set: IndexSet) -> Hashable:
    return tuple(index_set.items())


def _nothing(_: IndexSet) -> None:
    return None
