"""Comparing the names of persons, bodies and publishers."""

from collections.abc import Callable
from functools import lru_cache

from mastermerge.indices.imprint import distinctive_words
from mastermerge.indices.names import PARTICLES, sound, surname_stems
from mastermerge.indices.text import loose
from mastermerge.matching.spec import RuleSpec
from mastermerge.matching.verdict import Case, Values
from mastermerge.matching.wording import alike, all_among, misspelt


def _case(left: Values, right: Values, same: Callable[[str, str], bool]) -> Case:
    pairs = [(a, b) for a in left for b in right if a == b or same(a, b)]
    if not pairs:
        return Case.CONFLICT if _share_a_script(left, right) else Case.MISSING
    whole_sides = (len({a for a, _ in pairs}) == len(left)) + (len({b for _, b in pairs}) == len(right))
    return (Case.OVERLAP, Case.SUBSET, Case.EQUAL)[whole_sides]


def _share_a_script(left: Values, right: Values) -> bool:
    """A romanised name cannot be compared with one in its own script."""
    return not {name.isascii() for name in left}.isdisjoint(name.isascii() for name in right)


def compare_persons(left: Values, right: Values, _: RuleSpec) -> Case:
    """As sets, in which initials stand for forenames. Similar: only a surname is shared."""
    case = _case(left, right, _same_person)
    if case is Case.CONFLICT and _case(left, right, _same_surname) is not Case.CONFLICT:
        return Case.SIMILAR
    return case


_stems = lru_cache(4096)(surname_stems)


def _same_surname(a: str, b: str) -> bool:
    return not set(_stems(a)).isdisjoint(_stems(b))


def _same_person(a: str, b: str) -> bool:
    (surname_a, _, given_a), (surname_b, _, given_b) = a.partition(", "), b.partition(", ")
    if not _same_surname(a, b) and not misspelt(surname_a, surname_b):
        return False
    forenames_a, forenames_b = _forenames(given_a, surname_a, surname_b), _forenames(given_b, surname_b, surname_a)
    if not forenames_a or not forenames_b:
        return True
    # Some people go by their second forename.
    return any(_same_forename(forenames_a[0], name) for name in forenames_b) or any(
        _same_forename(forenames_b[0], name) for name in forenames_a
    )


def _forenames(given: str, surname: str, other_surname: str) -> list[str]:
    """A name that is not inverted has its forenames before the other side's surname."""
    parts = given.split() or [word for word in surname.split() if word not in other_surname.split()]
    return [word for word in parts if len(word) == 1 or word not in PARTICLES]


def _same_forename(a: str, b: str) -> bool:
    a, b = sound(a), sound(b)
    return a.startswith(b) or b.startswith(a) or misspelt(a, b)


def compare_names(left: Values, right: Values, _: RuleSpec) -> Case:
    """As sets, in which a shorter form stands for a fuller one. Similar: only a distinctive word is shared."""
    case = _case(left, right, _same_name)
    if case is Case.CONFLICT and _case(left, right, _share_a_word) is not Case.CONFLICT:
        return Case.SIMILAR
    return case


@lru_cache(4096)
def _same_name(a: str, b: str) -> bool:
    words_a, words_b = loose(a).split(), loose(b).split()
    if misspelt("".join(words_a), "".join(words_b)):
        return True
    return all_among(distinctive_words(loose(a)), words_b) or all_among(distinctive_words(loose(b)), words_a)


@lru_cache(4096)
def _share_a_word(a: str, b: str) -> bool:
    return any(alike(x, y) for x in distinctive_words(loose(a)) for y in distinctive_words(loose(b)))
