"""Looking for a veto between two large groups of records, without comparing every pair.

However many records a group has, it gives each fact in few forms. One record for each form is compared. That finds
every veto. If a fact has too many forms for that, the groups are not joined, so no veto is ever overlooked.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import product

from mastermerge.indices.values import IndexSet
from mastermerge.matching.passes import Pass
from mastermerge.matching.vetoes import VetoFact, veto_facts

FORMS_FOR_A_CROWD_MEMBER = 10
"""A fact may have so many times as many forms as there are records in the smallest crowd."""

Forms = list[dict[Hashable, dict[Hashable, int]]]
"""For each fact: its values, their circumstances, and the number of one index set that has both."""


class TooManyForms(Exception):
    pass


class FormFinder:
    def __init__(self, passes: Sequence[Pass], index_sets: Mapping[int, IndexSet], crowd: int) -> None:
        self._index_sets = index_sets
        self._most = FORMS_FOR_A_CROWD_MEMBER * crowd
        facts = veto_facts(passes, index_sets.values())
        self._facts = [fact for fact in facts if _is_in_question(fact, index_sets.values())]

    def forms(self, numbers: Iterable[int]) -> Forms:
        found: Forms = [{} for _ in self._facts]
        for number in numbers:
            index_set = self._index_sets[number]
            for fact, values in zip(self._facts, found, strict=True):
                values.setdefault(fact.value(index_set), {}).setdefault(fact.circumstances(index_set), number)
        return found

    def pairs_to_compare(self, small: Forms, large: Forms) -> Iterator[tuple[int, int]]:
        """If none of these pairs has a veto, no pair has. Neither group may have one within itself."""
        for fact, ours, theirs in zip(self._facts, small, large, strict=True):
            for value, own in ours.items():
                known = theirs.get(value, {})
                if known and fact.may_veto(value, value):
                    yield from self._each_with_each(list(own.values()), list(known.values()))
                # A form that the other group has already has no veto with the rest of it.
                new = [number for circumstances, number in own.items() if circumstances not in known]
                if not new or fact.only_if_equal:
                    continue
                if not known and len(ours) + len(theirs) > self._most:
                    raise TooManyForms
                suspect = [other for other in theirs if other != value and fact.may_veto(value, other)]
                for other in suspect:
                    yield from self._each_with_each(new, list(theirs[other].values()))

    def _each_with_each(self, ours: Sequence[int], theirs: Sequence[int]) -> Iterator[tuple[int, int]]:
        yield ours[0], theirs[0]
        if len(ours) + len(theirs) > self._most:
            raise TooManyForms
        yield from product(ours, theirs)


def add_forms(large: Forms, small: Forms) -> None:
    for ours, theirs in zip(large, small, strict=True):
        for value, own in theirs.items():
            known = ours.setdefault(value, {})
            for circumstances, number in own.items():
                known.setdefault(circumstances, number)


def _is_in_question(fact: VetoFact, index_sets: Iterable[IndexSet]) -> bool:
    values = set(map(fact.value, index_sets))
    return len(values) > 1 or any(fact.may_veto(value, value) for value in values)
