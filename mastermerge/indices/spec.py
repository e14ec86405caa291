"""The `indices` section of a profile."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from mastermerge.indices import notation
from mastermerge.indices.normalisers.registry import normalisers
from mastermerge.model import Model, as_list, unknown

Mistake = tuple[tuple[str, ...], str]
"""The path to a setting, and what is wrong with it."""


def _known_normaliser(name: str) -> str:
    if name not in normalisers():
        raise ValueError(unknown("normaliser", name, list(normalisers())))
    return name


NormaliserName = Annotated[str, AfterValidator(_known_normaliser)]
Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]
"""One name, or a list of them."""

Condition = dict[str, Names]
"""For each index, the values of which a record must have one. `any` stands for every value."""


def undefined(path: tuple[str, ...], kind: str, name: str, defined: Mapping[str, object]) -> Iterator[Mistake]:
    if name not in defined:
        yield path, f"no {kind} is named '{name}'; choose from {', '.join(defined) or 'none'}"


class Conditional(Model):
    """Something that holds only for some records."""

    when: Condition = Field(default_factory=dict)
    unless: Condition = Field(default_factory=dict)

    def conditions(self) -> dict[str, Condition]:
        return {"when": self.when, "unless": self.unless}

    def condition_mistakes(self, path: tuple[str, ...], indices: Mapping[str, "IndexSpec"]) -> Iterator[Mistake]:
        for word, condition in self.conditions().items():
            for name, values in condition.items():
                yield from undefined((*path, word, name), "index", name, indices)
                if name in indices:
                    yield from indices[name].value_mistakes((*path, word, name), [v for v in values if v != "any"])


class Shaping(Model):
    """How a text becomes values. The options apply in the order in which they stand here."""

    pattern: str | None = None
    normaliser: NormaliserName = "verbatim"
    words: int | None = Field(default=None, ge=1)
    letters: int | None = Field(default=None, ge=1)
    min_letters: int | None = Field(default=None, ge=1)
    ignore: Names = ()

    @field_validator("pattern")
    @classmethod
    def _compiles(cls, pattern: str | None) -> str | None:
        try:
            re.compile(pattern or "")
        except re.error as error:
            raise ValueError(f"'{pattern}' is not a regular expression: {error}") from None
        return pattern


class IndexSpec(Shaping, Conditional):
    label: str | None = None
    """What reasons call it. Else its name does."""
    fields: str | None = None
    of: Names = ()
    table: Callable[[str, str], tuple[str, ...]] | None = None
    """From a record's source and id to its values. A profile gives a path, which loading replaces."""
    normaliser: NormaliserName = "text"
    join: bool | None = None
    original_script: bool = False
    first: bool = False
    stored: bool = True

    @field_validator("fields", mode="before")
    @classmethod
    def _in_notation(cls, fields: object) -> object:
        if fields is None:
            return None
        text = " ".join(map(str, fields)) if isinstance(fields, list | tuple) else str(fields)
        notation.parse(text)
        return text

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if self.table:
            if self.fields or self.of:
                raise ValueError("an index with a table takes its values from there; remove 'fields' and 'of'")
        elif normalisers()[self.normaliser].whole_record:
            if self.fields or self.of:
                raise ValueError(f"the normaliser '{self.normaliser}' reads the whole record; remove 'fields' and 'of'")
        elif bool(self.fields) == bool(self.of):
            raise ValueError("give either 'fields', such as 245abnp, or 'of' with the name of another index")
        return self

    def value_mistakes(self, path: tuple[str, ...], values: Iterable[str]) -> Iterator[Mistake]:
        """A value that this index never has would switch a condition off without a word."""
        normaliser = normalisers()[self.normaliser]
        for value in values if not (self.table or self.words or self.letters) else ():
            if normaliser.gives is not None and value not in normaliser.gives:
                yield path, unknown("value", value, list(dict.fromkeys(normaliser.gives)))
            elif normaliser.gives is None and (fault := normaliser.fault_in(value)):
                yield path, f"the normaliser '{self.normaliser}' never gives {value!r}; {fault}"

    def needs(self) -> tuple[str, ...]:
        return (*self.of, *self.when, *self.unless)


def in_working_order(specs: Mapping[str, IndexSpec]) -> list[str]:
    """The names, each after those that it needs. Indices that need each other are left out."""
    ordered: list[str] = []
    while True:
        before = len(ordered)
        for name, spec in specs.items():
            if name not in ordered and all(need in ordered or need not in specs for need in spec.needs()):
                ordered.append(name)
        if len(ordered) == before:
            return ordered


def index_mistakes(path: tuple[str, ...], specs: Mapping[str, IndexSpec]) -> Iterator[Mistake]:
    ordered = in_working_order(specs)
    for name, spec in specs.items():
        for origin in spec.of:
            yield from undefined((*path, name, "of"), "index", origin, specs)
        yield from spec.condition_mistakes((*path, name), specs)
        if name not in ordered:
            yield (*path, name), "this index depends on a circle of 'of', 'when' and 'unless'; break the circle"


def unused_options(specs: Mapping[str, IndexSpec]) -> Iterator[str]:
    """These are no errors, because release 0.1 took profiles that have them."""
    for name, spec in specs.items():
        if spec.table or normalisers()[spec.normaliser].whole_record:
            for option in Shaping.model_fields:
                if option != "normaliser" and getattr(spec, option):
                    yield (
                        f"indices.{name}.{option} has no effect, because this index is not made from a text. "
                        f"Put it in a second index that has 'of: {name}'."
                    )
