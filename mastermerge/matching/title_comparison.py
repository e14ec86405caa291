"""Comparing titles word by word.

A measure of similarity cannot tell a slip of the pen from the one word in which two reports of a series differ. So the
words are aligned, and each difference is judged by its kind.
"""

import re
from enum import IntEnum

from rapidfuzz.distance import Indel

from mastermerge.indices.numbering import numbers_in
from mastermerge.indices.text import loose
from mastermerge.indices.titles import sections
from mastermerge.indices.vocabulary import FORM_WORDS, MONTHS, PART_WORDS, STOP_WORDS
from mastermerge.matching.spec import RuleSpec
from mastermerge.matching.verdict import Case, Values
from mastermerge.matching.wording import abbreviates, all_among, misspelt

_BEST_FIRST = (Case.EQUAL, Case.SUBSET, Case.SIMILAR, Case.OVERLAP, Case.CONFLICT)
_TYPED_ONE = re.compile(r"\bl(?=\d{3})")


class Difference(IntEnum):
    NONE = 0
    SPELLING = 1
    OMISSION = 2
    """One text leaves out words that the other has."""
    DOUBTFUL = 3
    """A word that only resembles the other's, or a number on one side only."""
    WORDING = 4
    EXCHANGE = 5
    """Another word or number in the same place, as between the members of a series."""


def compare_titles(left: Values, right: Values, _: RuleSpec) -> Case:
    """Subset: one lacks the subtitle, or some of it. Similar: misspelt or shortened. Overlap: partly other words."""
    return min([_compare(a, b) for a in left for b in right], key=_BEST_FIRST.index)


def _compare(a: str, b: str) -> Case:
    (proper_a, other_a, part_a), (proper_b, other_b, part_b) = sections(a), sections(b)
    if bool(part_a) != bool(part_b):
        # One cataloguer's name of a part is another's subtitle, or even title proper.
        if (
            difference((part_a or part_b).lstrip("0123456789 "), proper_b if part_a else proper_a)
            <= Difference.OMISSION
        ):
            return Case.SIMILAR
        other_a, other_b = f"{other_a} {part_a}".strip(), f"{other_b} {part_b}".strip()
    whole_a, whole_b = f"{proper_a} {other_a}", f"{proper_b} {other_b}"
    whole = difference(whole_a, whole_b)
    if whole <= Difference.SPELLING:
        return Case.SIMILAR if whole else Case.EQUAL
    if whole is Difference.EXCHANGE:
        return Case.CONFLICT
    proper = difference(proper_a, proper_b)
    fewer, more = sorted((_significant(whole_a.split()), _significant(whole_b.split())), key=len)
    if proper <= Difference.SPELLING:
        if whole is Difference.OMISSION or (whole is Difference.WORDING and _within(fewer, more)):
            return Case.SIMILAR if proper or (other_a and other_b) else Case.SUBSET
        return Case.OVERLAP
    if whole is Difference.OMISSION and len(fewer) >= 4:
        return Case.SIMILAR
    if min(whole, proper) <= Difference.DOUBTFUL or (len(fewer) >= 4 and _within(fewer, more)):
        return Case.OVERLAP
    return Case.CONFLICT


def difference(a: str, b: str) -> Difference:
    """The gravest difference between two folded texts."""
    if a == b or loose(a.replace(" ", "")) == loose(b.replace(" ", "")):
        return Difference.NONE
    shorter, longer = sorted((a.strip(), b.strip()), key=len)
    if (
        len(shorter) > 45
        and longer.startswith(shorter)
        and longer[len(shorter)].isalpha()
        and not numbers_in(longer[len(shorter) - 1 :].split()[:1] + shorter.split()[-1:], True)
    ):
        # Some systems cut a long title off in the middle of a word.
        return Difference.OMISSION
    left, right = _TYPED_ONE.sub("1", a).split(), _TYPED_ONE.sub("1", b).split()
    if len(left) == 1 == len(right) and not a.isascii() and abbreviates(left[0], right[0], 2):
        # Chinese, Japanese and Thai are written without spaces.
        return Difference.DOUBTFUL
    gravest, fuller_sides = Difference.NONE, set()
    at_left = at_right = 0
    blocks = Indel.opcodes(left, right).as_matching_blocks()
    for block in blocks:
        own_left, own_right = left[at_left : block.a], right[at_right : block.b]
        at_left, at_right = block.a + block.size, block.b + block.size
        if own_left or own_right:
            found, fuller_side = _of_gap(own_left, own_right, at_end=block.size == 0)
            gravest = max(gravest, found)
            fuller_sides.add(fuller_side)
    return max(gravest, Difference.WORDING) if {1, -1} <= fuller_sides else gravest


def _of_gap(left: list[str], right: list[str], at_end: bool) -> tuple[Difference, int]:
    """What the words between two agreeing stretches amount to, and which side has more to say: 1, -1 or 0."""
    joined_left, joined_right = "".join(left), "".join(right)
    if loose(joined_left) == loose(joined_right):
        return Difference.NONE, 0
    if len(joined_left) == 1 == len(joined_right) and (at_end or not {*left, *right} <= STOP_WORDS):
        same_number = numbers_in(left, every_numeral=True) == numbers_in(right, every_numeral=True) != []
        return Difference.NONE if same_number else Difference.EXCHANGE, 0
    if misspelt(joined_left, joined_right):
        return Difference.SPELLING, 0
    left, right = _significant(left), _significant(right)
    left_within, right_within = _within(left, right), _within(right, left)
    if left_within and right_within:
        return Difference.SPELLING if left != right else Difference.NONE, 0
    if left_within or right_within:
        added = [word for word in left + right if word not in left or word not in right]
        only_numbers = all(word.isdigit() for word in added)
        return Difference.DOUBTFUL if only_numbers else Difference.OMISSION, 1 if right_within else -1
    if _numbered(left[0]) and _numbered(right[0]) and not (_within(left[:1], right) or _within(right[:1], left)):
        return Difference.EXCHANGE, 0
    if misspelt("".join(left), "".join(right)):
        return Difference.SPELLING, 0
    if left[0][0] == right[0][0] and Indel.normalized_similarity(joined_left, joined_right) >= 0.72:
        return Difference.DOUBTFUL, 0
    exchanged = len(left) <= 2 and len(right) <= 2 and FORM_WORDS.isdisjoint(left + right)
    return Difference.EXCHANGE if exchanged else Difference.WORDING, 0


def _numbered(word: str) -> bool:
    return word[0].isdigit() or word in MONTHS


def _within(wanted: list[str], others: list[str]) -> bool:
    """ "1914-18" is within "1914-1918", and the other way round."""
    short_years = {word[2:] for word in others if len(word) == 4 and word.isdigit()}
    return all_among(
        [
            word
            for word in wanted
            if word not in short_years and not (len(word) == 4 and word.isdigit() and word[2:] in others)
        ],
        others,
    )


def _significant(gap: list[str]) -> list[str]:
    """The words that carry meaning, with numbers in digits."""
    kept: list[str] = []
    for position, word in enumerate(gap):
        designates = len(gap) == 1 or (position > 0 and gap[position - 1] in PART_WORDS)
        if numbers := numbers_in([word], every_numeral=designates):
            kept += numbers if word.isalpha() or word[0].isdigit() else [word]
        elif word not in STOP_WORDS and word not in PART_WORDS:
            kept.append(MONTHS.get(word, word))
    return kept
