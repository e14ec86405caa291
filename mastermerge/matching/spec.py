"""The sections of a profile that say how records are matched."""

import re
from typing import Annotated, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    field_validator,
    model_validator,
)

from mastermerge.indices.normalisers.registry import normalisers
from mastermerge.indices.spec import (
    Condition,
    Conditional,
    IndexSpec,
    Names,
    Shaping,
)
from mastermerge.matching.comparisons.registry import comparisons
from mastermerge.matching.verdict import AGREEING, Case
from mastermerge.model import Model, as_list, unknown
from mastermerge.vocabulary.spec import Language


def _known_comparison(name: str) -> str:
    if name not in comparisons():
        raise ValueError(unknown("comparison", name, list(comparisons())))
    return name


ComparisonName = Annotated[str, AfterValidator(_known_comparison)]


def _effect(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d*\.?\d+", value):  # Like every number, it may be in quotes.
        value = float(value)
    is_weight = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < float("inf")
    if is_weight or value in ("veto", "fail", "review"):
        return value
    raise ValueError(f"'{value}' is no effect; give a weight such as 3 or -2, or one of veto, fail, review")


Effect = Annotated[float | str, PlainValidator(_effect)]
"""A weight, or: `veto` (never in one cluster), `fail` (not by this pass), `review` (at best a probable duplicate)."""


CaseName = Literal["agree", "equal", "subset", "overlap", "similar", "conflict", "missing", "absent"]

ExcuseSpec = dict[str, Annotated[tuple[Literal[CaseName, "both"], ...], BeforeValidator(as_list)]]
"""Rules of the pass with the cases that they must find, and kinds of record with the word `both`."""


class Part(Shaping):
    """An index, and how to shape its values for a key or a divider."""

    index: str

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: object) -> object:
        return {"index": value} if isinstance(value, str) else value

    @field_validator("normaliser")
    @classmethod
    def _takes_text(cls, name: str) -> str:
        if normalisers()[name].whole_record:
            raise ValueError(f"the normaliser '{name}' reads a whole record; define an index with it, and name that")
        return name


class KeyPart(Part):
    optional: bool = False


class KeySpec(Conditional):
    parts: tuple[KeyPart, ...] = Field(min_length=1)
    divide_by: Names = ()
    shown: bool = False


class DividerSpec(Part, Conditional):
    margin: int = Field(default=0, ge=0, le=100)
    percent: float = Field(default=0, ge=0, le=20)
    nested: int = Field(default=0, ge=0, le=8)
    by_script: bool = False
    excused_by: Names = ()


class RuleSpec(Conditional):
    index: str | None = None
    compare: ComparisonName = "sets"
    margin: int = Field(default=0, ge=0)
    percent: float = Field(default=0, ge=0, le=100)
    similarity: float = Field(default=0.9, gt=0, le=1)
    prefix: int = Field(default=16, ge=1)
    excluded: Names = ()
    elsewhere: Names = ()
    elsewhere_on_conflict: bool = False

    when_either: Condition = Field(default_factory=dict)
    reason: str | None = None
    needs_identifier: Annotated[tuple[CaseName, ...], BeforeValidator(as_list)] = ()

    agree: Effect | None = None
    equal: Effect | None = None
    subset: Effect | None = None
    overlap: Effect | None = None
    similar: Effect | None = None
    conflict: Effect | None = None
    missing: Effect | None = None
    absent: Effect | None = None

    excused_by: tuple[ExcuseSpec, ...] = ()
    excused: Effect = 0

    @field_validator("excused_by", mode="before")
    @classmethod
    def _from_names(cls, value: object) -> object:
        return [{each: "agree"} if isinstance(each, str) else each for each in as_list(value)]

    def effect(self, case: Case) -> float | str | None:
        own: float | str | None = getattr(self, case.value)
        return self.agree if own is None and case in AGREEING else own

    def conditions(self) -> dict[str, Condition]:
        return {**super().conditions(), "when_either": self.when_either}


ALL_MATERIALS = "all"
Weight = Annotated[float, Field(ge=-100, le=100)]


class WeightTable(Model):
    """The weight that every pair starts with, and under each rule's name the weights of its cases."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, dict[Case, Weight]]

    prior: Weight = 0

    @property
    def rules(self) -> dict[str, dict[Case, float]]:
        return self.__pydantic_extra__


class PassSpec(Conditional):
    keys: Names = Field(min_length=1)
    kinds: dict[str, Conditional] = Field(default_factory=dict)
    rules: dict[str, RuleSpec] = Field(default_factory=dict)
    merge: float = 0
    review: float | None = None
    against_under: float | None = Field(default=None, gt=0)
    against_vetoes: bool = False
    wave: int = Field(default=1, ge=1)
    overrules: bool = False

    weights: dict[str, WeightTable] = Field(default_factory=dict)
    """With these the pass gives a probability. A material's weights are added to those under `all`."""
    weights_by: str = "format"
    identifiers: Names = ()
    confirmed_by: Names = ()


class Clustering(Model):
    tie_margin: float | None = Field(default=None, ge=0, le=1)
    tie_points: float | None = Field(default=None, ge=0)
    outvote: bool = False
    crowd: int = Field(default=50, ge=2)
    """So many candidates of each other make a crowd, in which not every pair is compared."""


class MatchRules(Model):
    vocabulary: dict[str, Language] = Field(default_factory=dict)
    """Words to add to the shipped ones, under labels of the user's choice."""
    indices: dict[str, IndexSpec] = Field(default_factory=dict)
    dividers: dict[str, DividerSpec] = Field(default_factory=dict)
    keys: dict[str, KeySpec] = Field(default_factory=dict)
    passes: dict[str, PassSpec] = Field(default_factory=dict)
    clustering: Clustering = Field(default_factory=Clustering)
