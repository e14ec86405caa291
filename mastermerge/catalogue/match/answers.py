"""What `match` says of each record."""

from dataclasses import dataclass, field
from enum import StrEnum


class MatchResult(StrEnum):
    JOINS = "joins"
    """It would come into a master that the catalogue has, or bring back one that it had."""
    STAYS = "stays"
    """It is stored already, and would keep its master."""
    NEW = "new"
    """It would get a new master."""
    SKIPPED = "skipped"
    """It has no master of its own, as a holdings record or a deletion has none."""
    REJECTED = "rejected"


class StoredAs(StrEnum):
    """How the record compares with the one that the catalogue has under its name."""

    UNCHANGED = "unchanged"
    CHANGED = "changed"
    ANOTHER_BOOK = "another book"


@dataclass
class ProbableMaster:
    """A master that the record resembles, but would not join."""

    master: str | None
    """None for a master that the load would make."""
    title: str
    partner: str
    """The member that is most like the record."""
    similarity: float
    reason: str


@dataclass
class MatchedRecord:
    file: str
    position: int
    result: MatchResult
    reason: str
    record: str | None = None
    """The name that it would have."""
    title: str | None = None
    stored: StoredAs | None = None
    master_now: str | None = None
    """The master of the stored record of that name."""
    master: str | None = None
    """None for a new one."""
    master_title: str | None = None
    partner: str | None = None
    similarity: float | None = None
    members: list[str] = field(default_factory=list)
    """The first of the other records that its master would have."""
    member_count: int = 0
    absorbs: list[str] = field(default_factory=list)
    """The masters that would become part of its master."""
    probable: list[ProbableMaster] = field(default_factory=list)
    probable_count: int = 0


@dataclass
class Matches:
    records: list[MatchedRecord]
    warnings: list[str]
