"""What matching works on, and what it answers."""

from enum import StrEnum
from typing import NamedTuple


class Case(StrEnum):
    """How one index of two records compares."""

    EQUAL = "equal"
    SUBSET = "subset"
    OVERLAP = "overlap"
    SIMILAR = "similar"
    CONFLICT = "conflict"
    MISSING = "missing"
    ABSENT = "absent"


AGREEING = frozenset({Case.EQUAL, Case.SUBSET, Case.OVERLAP, Case.SIMILAR})


class Verdict(StrEnum):
    MERGE = "merge"
    REVIEW = "review"
    DISTINCT = "distinct"


NEVER_MERGE = "@alone"
"""The only index of a record whose source is set to never merge, and the veto that it has with every other."""

OWN_SOURCE = "@source"
"""The veto between two records of a source whose own records may not merge. It says nothing about the books."""


class Outcome(NamedTuple):
    verdict: Verdict
    score: float
    """The similarity, from 0 to 1. In a pass with a table of weights, it is the probability of a duplicate."""
    veto: str | None = None
    """The index that forbids the pair to share a cluster."""
    pass_name: str | None = None
    wave: int = 1
    objection: str | None = None
    """The index in which the pair disagrees most, if it disagrees without a veto."""
    identified: bool = False
    """The pair has a veto on one fact, though it shares an identifier and agrees in the rest."""
