"""Comparing titles by the kind and the place of their differences."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from mastermerge.indices.normalisers.names import sound
from mastermerge.indices.normalisers.titles import sections
from mastermerge.indices.values import Values
from mastermerge.matching.comparisons.registry import ComparisonOptions, comparison
from mastermerge.matching.comparisons.title_alignment import (
    Change,
    Gap,
    best_change,
    consonants,
    gaps,
    is_number,
    significant,
    title_words,
    word_change,
)
from mastermerge.matching.verdict import Case
from mastermerge.vocabulary.folding import old_spelling
from mastermerge.vocabulary.words import Vocabulary

_BEST_FIRST = (Case.EQUAL, Case.SUBSET, Case.SIMILAR, Case.OVERLAP, Case.CONFLICT)
_QUARTERS = frozenset({"ne", "nw", "se", "sw"})
_TELLING = 4
"""So many significant words rarely agree by chance."""


class _TitleCase(NamedTuple):
    case: Case
    is_sibling: bool = False
    """They differ as a book and its sequel or its supplement do."""
    is_renumbered: bool = False

    @property
    def rank(self) -> tuple[int, bool]:
        return _BEST_FIRST.index(self.case), self.is_sibling


def _best(left: Values, right: Values, vocabulary: Vocabulary) -> _TitleCase:
    if len(left) == 1 == len(right):
        return _compared(left[0], right[0], vocabulary)
    found = [_compared(a, b, vocabulary) for a, b in product(left, right)]
    return min(found, key=lambda one: (one.rank, not one.is_renumbered))


@comparison("title_wording", _BEST_FIRST)
def compare_title_wording(left: Values, right: Values, options: ComparisonOptions) -> Case:
    """Subset: one ends sooner. Similar: misspelt, or shortened where that does no harm. Overlap: partly other words."""
    return _best(left, right, options.vocabulary).case


@comparison("title_additions")
def compare_title_additions(left: Values, right: Values, options: ComparisonOptions) -> Case:
    """Conflict: one adds a word or two to a short title, or adds a word such as "supplement" to any title."""
    return Case.CONFLICT if _best(left, right, options.vocabulary).is_sibling else Case.MISSING


@comparison("title_numbering")
def compare_title_numbering(left: Values, right: Values, options: ComparisonOptions) -> Case:
    """Conflict: each has another number, date or letter in the same place."""
    return Case.CONFLICT if _best(left, right, options.vocabulary).is_renumbered else Case.MISSING


@comparison("lookalikes")
def compare_lookalikes(left: Values, right: Values, options: ComparisonOptions) -> Case:
    """Conflict: alike, but for a consonant or an ending. Iceland and Ireland; India and Indiana.

    So are Hamburg and Homburg, and the sheets "Alder Creek" and "Alder Creek SE".
    """
    a, b = ({old_spelling(word).removesuffix("s") for word in side} for side in (left, right))
    if not _QUARTERS.isdisjoint(a ^ b):
        return Case.CONFLICT
    for x, y in product(a - b, b - a):
        shorter, longer = sorted((x, y), key=len)
        if longer.startswith(shorter):
            # A much longer word is a compound, which the other title writes as two.
            differ = len(longer) - len(shorter) <= 3 and longer[len(shorter) :] not in ("h", "t", "e")
        else:
            differ = bool(word_change(x, y, options.vocabulary)) and (
                {*consonants(x), "h"} != {*consonants(y), "h"} or _has_other_vowels(x, y)
            )
        if differ:
            return Case.CONFLICT
    return Case.MISSING


def _has_other_vowels(a: str, b: str) -> bool:
    """A slip drops a letter or turns two round, and an inflection changes the last. A name exchanges one within."""
    a, b = sound(a), sound(b)
    return len(a) == len(b) and a[:-2] != b[:-2] and sorted(a) != sorted(b)


@lru_cache(1024)
def _compared(a: str, b: str, vocabulary: Vocabulary) -> _TitleCase:
    (proper_a, other_a, part_a), (proper_b, other_b, part_b) = sections(a), sections(b)
    found = _of_sections(proper_a, f"{other_a} {part_a}", proper_b, f"{other_b} {part_b}", vocabulary)
    if found.case not in (Case.OVERLAP, Case.CONFLICT) or not (part_a or part_b):
        return found
    if part_a and part_b:
        # The rules on parts judge those.
        return _of_sections(proper_a, other_a, proper_b, other_b, vocabulary)
    # One cataloguer's name of a part is another's title proper.
    name, title = (part_a or part_b).split(), (proper_b if part_a else proper_a).split()
    ends_in_it = name[-len(title) :] == title and not title[0].isdigit()
    own_name = " ".join([word for word in name if not word.isdigit()])
    as_title = _of_sections(own_name, "", *((proper_b, other_b) if part_a else (proper_a, other_a)), vocabulary)
    return _TitleCase(Case.SIMILAR) if ends_in_it or as_title.case in (Case.EQUAL, Case.SUBSET) else found


def _of_sections(proper_a: str, rest_a: str, proper_b: str, rest_b: str, vocabulary: Vocabulary) -> _TitleCase:
    propers = title_words(proper_a, vocabulary), title_words(proper_b, vocabulary)
    left, right = propers[0] + title_words(rest_a, vocabulary), propers[1] + title_words(rest_b, vocabulary)
    found = list(gaps(left, right, vocabulary))
    if not found:
        return _TitleCase(Case.EQUAL)
    meant = significant(left, vocabulary), significant(right, vocabulary)
    grave = [gap for gap in found if gap.change > Change.RESEMBLANCE]
    shared = min(len(meant[side]) - sum(len(gap.own_words[side]) for gap in grave) for side in (0, 1))
    if shared <= 0:
        return _TitleCase(Case.CONFLICT)
    if any(gap.change is Change.RENUMBERING for gap in grave):
        return _TitleCase(Case.CONFLICT, is_renumbered=True)
    if not _share_a_word(propers[0], right, vocabulary) or not _share_a_word(propers[1], left, vocabulary):
        # A book that was issued again under another title often keeps its subtitle.
        return _TitleCase(Case.OVERLAP, is_sibling=True)
    lengths = len(propers[0]), len(propers[1])
    cases = [_of_gap(gap, lengths, shared, vocabulary) for gap in found]
    fuller_sides = {len(gap.own_words[0]) > len(gap.own_words[1]) for gap in grave if gap.change is Change.OMISSION}
    if len(fuller_sides) == 2:
        cases.append(_TitleCase(Case.OVERLAP))
    worst = max(cases, key=lambda one: one.rank)
    if worst.case in (Case.OVERLAP, Case.CONFLICT) and len(grave) > 1 and _is_reordered(*meant, vocabulary):
        # An English-Czech dictionary is not a Czech-English one.
        is_turned = propers[0] != propers[1] and sorted(propers[0]) == sorted(propers[1])
        return _TitleCase(Case.SIMILAR if propers[0] == propers[1] else Case.OVERLAP, is_sibling=is_turned)
    return worst


def _is_reordered(left: list[str], right: list[str], vocabulary: Vocabulary) -> bool:
    """All the words of one stand in the other, and that adds none that names a companion."""
    fewer, more = sorted((left, right), key=len)
    added = [word for word in more if word not in fewer]
    if len(fewer) < 3 or not vocabulary.companion_words.isdisjoint(added):
        return False
    return all(best_change(word, more, vocabulary) is Change.SPELLING for word in fewer)


def _of_gap(gap: Gap, proper_lengths: tuple[int, int], shared: int, vocabulary: Vocabulary) -> _TitleCase:
    in_proper = [start < length for start, length in zip(gap.starts, proper_lengths, strict=True)]
    if gap.change is Change.SPELLING:
        return _TitleCase(Case.SIMILAR)
    if gap.change is Change.RESEMBLANCE:
        if shared > 2 * _TELLING:
            return _TitleCase(Case.SIMILAR)
        return _TitleCase(
            Case.OVERLAP, is_sibling=shared < _TELLING and all(in_proper) and not _only_vowels_differ(gap)
        )
    if gap.change is Change.EXCHANGE:
        return _TitleCase(Case.CONFLICT)
    if gap.change is Change.REWORDING:
        # Only a whole subtitle may be another: cataloguers take it from different pages, or supply it.
        is_whole_subtitle = gap.at_end and not any(in_proper) and gap.starts[0] <= proper_lengths[0] + 1
        return _TitleCase(
            Case.OVERLAP if is_whole_subtitle or shared > (2 if gap.at_end else 4) * _TELLING else Case.CONFLICT
        )
    fuller = 0 if len(gap.own_words[0]) > len(gap.own_words[1]) else 1
    added = [word for word in gap.own_words[fuller] if word not in gap.own_words[1 - fuller]]
    if all(is_number(word) or len(word) == 1 for word in added):
        # A year that the cataloguer added is harmless. "2" and "B" are not.
        return (
            _TitleCase(
                Case.OVERLAP, is_sibling=all(len(word) < 3 for word in added) and (gap.at_end or added[0].isdigit())
            )
            if added
            else _TitleCase(Case.SIMILAR)
        )
    if _names_a_companion(added, vocabulary) or (len(added) == 1 and added[0] in vocabulary.place_prefixes):
        return _TitleCase(Case.OVERLAP, is_sibling=True)
    if not in_proper[fuller]:
        return _TitleCase(Case.SUBSET if gap.at_end else Case.SIMILAR)
    # A title proper may run on into what another cataloguer takes for a subtitle.
    if gap.at_end and (len(added) > 2 or gap.after_article) and shared > 1:
        return _TitleCase(Case.SUBSET)
    if shared > 2 * _TELLING or (shared >= _TELLING and len(added) > 1):
        return _TitleCase(Case.SIMILAR)
    return _TitleCase(Case.OVERLAP, is_sibling=shared < _TELLING and len(added) < 2 + (shared < 3))


def _share_a_word(proper: list[str], other: list[str], vocabulary: Vocabulary) -> bool:
    own = significant(proper, vocabulary)
    return not own or any(best_change(word, other, vocabulary) or word in "".join(other) for word in own)


def _only_vowels_differ(gap: Gap) -> bool:
    a, b = ("".join(side) for side in gap.own_words)
    return len(a) == len(b) and consonants(a) == consonants(b)


def _names_a_companion(added: list[str], vocabulary: Vocabulary) -> bool:
    """ "Supplement" and "teacher's guide" do. A long subtitle that mentions an index does not."""
    return len(added) <= 3 and not vocabulary.companion_words.isdisjoint(added[:2])
