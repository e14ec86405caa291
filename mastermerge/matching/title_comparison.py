"""Comparing titles word by word.

A measure of similarity cannot tell a slip of the pen from the one word in which two reports of a series differ. So the
words are aligned, and each difference is judged by its kind.
"""

from enum import IntEnum

from rapidfuzz.distance import Indel

from mastermerge.indices.numbering import numbers_in
from mastermerge.indices.text import loose
from mastermerge.indices.titles import sections
from mastermerge.indices.vocabulary import PART_WORDS, STOP_WORDS
from mastermerge.matching.spec import RuleSpec
from mastermerge.matching.verdict import Case, Values
from mastermerge.matching.wording import abbreviates, all_among, misspelt

_BEST_FIRST = (Case.EQUAL, Case.SUBSET, Case.SIMILAR, Case.OVERLAP, Case.CONFLICT)


class Difference(IntEnum):
    NONE = 0
    SPELLING = 1
    ENDING = 2
    """One text goes on where the other stops."""
    OMISSION = 3
    """One text leaves out words that the other has."""
    WORDING = 4


def compare_titles(left: Values, right: Values, _: RuleSpec) -> Case:
    """Equal; subset: one lacks the subtitle or its end; similar: spelling or omissions; overlap: other subtitles."""
    return min((_compare(a, b) for a in left for b in right), key=_BEST_FIRST.index)


def _compare(a: str, b: str) -> Case:
    (proper_a, other_a, part_a), (proper_b, other_b, part_b) = sections(a), sections(b)
    if bool(part_a) != bool(part_b):
        # One cataloguer's name of a part is another's subtitle.
        other_a, other_b = f"{other_a} {part_a}".strip(), f"{other_b} {part_b}".strip()
    whole = difference(f"{proper_a} {other_a}", f"{proper_b} {other_b}")
    if whole is Difference.NONE:
        return Case.EQUAL
    if whole is Difference.SPELLING:
        return Case.SIMILAR
    proper = difference(proper_a, proper_b)
    if proper <= Difference.SPELLING:
        if not other_a or not other_b or whole <= Difference.OMISSION:
            return Case.SUBSET if proper is Difference.NONE else Case.SIMILAR
        return Case.OVERLAP
    if whole <= Difference.OMISSION:
        shorter = min(len(f"{proper_a} {other_a}".split()), len(f"{proper_b} {other_b}".split()))
        return Case.SIMILAR if shorter >= 5 else Case.OVERLAP
    return Case.OVERLAP if proper <= Difference.OMISSION else Case.CONFLICT


def difference(a: str, b: str) -> Difference:
    """The gravest difference between two folded texts."""
    if loose(a.replace(" ", "")) == loose(b.replace(" ", "")):
        return Difference.NONE
    left, right = loose(a).split(), loose(b).split()
    if len(left) == 1 == len(right) and not a.isascii():
        # Chinese, Japanese and Thai are written without spaces.
        return Difference.ENDING if abbreviates(left[0], right[0], 2) else _of_gap(left, right, False)[0]
    gravest, longer_sides = Difference.NONE, set()
    at_left = at_right = 0
    for block in Indel.opcodes(left, right).as_matching_blocks():
        own_left, own_right = left[at_left : block.a], right[at_right : block.b]
        at_left, at_right = block.a + block.size, block.b + block.size
        if own_left or own_right:
            found, longer_side = _of_gap(own_left, own_right, at_end=block.size == 0)
            gravest = max(gravest, found)
            longer_sides.add(longer_side)
    return Difference.WORDING if {1, -1} <= longer_sides else gravest


def _of_gap(left: list[str], right: list[str], at_end: bool) -> tuple[Difference, int]:
    """What the words between two agreeing stretches amount to, and which side has more to say: 1, -1 or 0."""
    if "".join(left) == "".join(right):
        return Difference.NONE, 0
    if len(left) == 1 == len(right) == len(left[0]) == len(right[0]) and (at_end or not STOP_WORDS >= {*left, *right}):
        same_number = numbers_in(left, every_numeral=True) == numbers_in(right, every_numeral=True) != []
        return Difference.NONE if same_number else Difference.WORDING, 0
    if misspelt("".join(left), "".join(right)):
        return Difference.SPELLING, 0
    left, right = _significant(left), _significant(right)
    left_within, right_within = all_among(left, right), all_among(right, left)
    if (left_within and right_within) or misspelt("".join(left), "".join(right)):
        return Difference.SPELLING, 0
    if left_within or right_within:
        return Difference.ENDING if at_end else Difference.OMISSION, 1 if right_within else -1
    return Difference.WORDING, 0


def _significant(gap: list[str]) -> list[str]:
    """The words that carry meaning, with numbers in digits."""
    return [
        " ".join(numbers_in([word], every_numeral=len(gap) == 1)) or word
        for word in gap
        if (word not in STOP_WORDS and word not in PART_WORDS) or gap == ["i"]
    ]
