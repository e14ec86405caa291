"""A query as a tree. The search box is read into one, and any other query language can build one too."""

from dataclasses import dataclass
from enum import StrEnum


class SearchField(StrEnum):
    TITLE = "title"
    AUTHOR = "author"
    SUBJECT = "subject"
    PUBLISHER = "publisher"
    ISBN = "isbn"
    ISSN = "issn"
    ID = "id"


@dataclass(frozen=True)
class Word:
    """As it was typed. If it falls into several words, as Müller-Lyer does, each must occur."""

    text: str
    truncated: bool = False


@dataclass(frozen=True)
class Phrase:
    """Words that follow each other within one MARC field."""

    words: tuple[Word, ...]


@dataclass(frozen=True)
class InField:
    field: SearchField
    query: "QueryTree"


@dataclass(frozen=True)
class YearRange:
    """Both ends count. None leaves an end open."""

    first: int | None
    last: int | None


@dataclass(frozen=True)
class And:
    parts: tuple["QueryTree", ...]


@dataclass(frozen=True)
class Or:
    parts: tuple["QueryTree", ...]


@dataclass(frozen=True)
class Not:
    query: "QueryTree"


@dataclass(frozen=True)
class EveryMaster:
    pass


QueryTree = Word | Phrase | InField | YearRange | And | Or | Not | EveryMaster
