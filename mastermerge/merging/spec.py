"""The rules that choose the preferred member, build the master and group masters into works."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from mastermerge.model import Model

Criterion = Literal["decision", "priority", "encoding_level", "completeness", "authority_links", "newest"]
Verb = Literal["keep", "fill", "add", "carry", "drop"]
Comparison = Literal["exact", "text", "number", "isbn", "term", "heading", "series", "link", "url"]


def _as_text(value: Any) -> Any:
    """YAML reads an unquoted 986 or 9 as a number."""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _tag_pattern(pattern: str) -> str:
    if re.fullmatch(r"[0-9]{3}-[0-9]{3}", pattern):
        if pattern[:3] > pattern[4:]:
            raise ValueError(f"the range {pattern!r} runs backwards; put the lower tag first")
    elif not re.fullmatch(r"[0-9A-Za-z]{3}", pattern):
        raise ValueError(f"{pattern!r} is not a tag (245), a pattern (6XX) or a range (760-787)")
    return pattern


def _subfield_code(code: str) -> str:
    if not re.fullmatch(r"[!-~]", code) or code in "68":
        raise ValueError(f"{code!r} cannot hold a mark; give one letter or digit other than 6 and 8")
    return code


def _local_tag(tag: str) -> str:
    if not re.fullmatch(r"9[0-9]{2}|[0-8]9[0-9]|[1-8][0-9]9|0[1-8]9", tag) or tag == "490":
        raise ValueError(f"{tag!r} is not a tag that MARC 21 leaves to local use; choose one such as 986")
    return tag


TagPattern = Annotated[str, BeforeValidator(_as_text), AfterValidator(_tag_pattern)]
SubfieldCode = Annotated[str, BeforeValidator(_as_text), AfterValidator(_subfield_code)]
LocalTag = Annotated[str, BeforeValidator(_as_text), AfterValidator(_local_tag)]
Words = dict[str, list[Annotated[str, BeforeValidator(_as_text)]]]
"""Lists of words under labels of the user's choice, such as languages, so that one list can be added or replaced."""


class TagRule(Model):
    """What the master takes from the members' fields of one tag. A bare verb is short for `{rule: verb}`."""

    rule: Verb
    compare: Comparison | None = None
    """How `add` tells that a field is not new. By default, as suits the tag."""
    mark: SubfieldCode = "9"
    """The subfield in which `carry` names the field's source."""

    @model_validator(mode="before")
    @classmethod
    def _from_verb(cls, value: Any) -> Any:
        return {"rule": value} if isinstance(value, str) else value


class WorkRules(Model):
    enabled: bool = True
    field: LocalTag = "986"
    generic_words: Words = Field(default_factory=dict)
    """A title that has only these words names no particular work."""
    genre_words: Words = Field(default_factory=dict)
    """Early in a subtitle, these show that it only says what kind of work this is."""
    about_words: Words = Field(default_factory=dict)
    """In a subtitle, these show a book about a work, or a companion to it."""
    text_words: Words = Field(default_factory=dict)
    """In a subtitle, these show that the book holds the work itself, whatever it says about it."""
    adaptation_words: Words = Field(default_factory=dict)
    """In a subtitle or a statement of responsibility, these show that someone else has retold the work."""
    original_title_phrases: Words = Field(default_factory=dict)
    """A note that begins with one of these goes on with the title of the original."""
    original_title_tags: list[LocalTag] = Field(default_factory=list)
    """Local fields whose `$a` is the title of the original."""


class MergeRules(Model):
    preferred: list[Criterion] = Field(default=["decision", "priority", "encoding_level", "completeness"])
    master: dict[TagPattern, TagRule] = Field(default_factory=dict)
    works: WorkRules = WorkRules()
