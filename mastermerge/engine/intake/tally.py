"""The counts of a delivery."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from mastermerge.engine.intake.entries import Entry, Reject
from mastermerge.reading.piece import INDEXED_KINDS, Piece

MOST_EXAMPLES = 10


def is_of_authorities(counts: Mapping[str, int]) -> bool:
    """Whether a delivery with these counts has authority records and no titles."""
    return counts.get("authorities", 0) >= max(1, sum(counts.get(name, 0) for name in ("new", "changed", "unchanged")))


@dataclass
class Tally:
    read: int = 0
    new: int = 0
    changed: int = 0
    overwritten: int = 0
    """The changed records that became another book."""
    renumbered: int = 0
    unchanged: int = 0
    deleted: int = 0
    idle_deletions: int = 0
    """Deletions of records that the source did not have."""
    suppressed: int = 0
    """The records that their library hides. Those that were stored are also among the deleted."""
    holdings: int = 0
    authorities: int = 0
    """The authority records among the new, the changed and the unchanged ones."""
    rejected: int = 0
    repeated_ids: int = 0
    shared_ids: int = 0
    """The OAI items that are stored under another id, because their own belongs to another record."""
    outdated: int = 0
    """The records of an accepted delivery that were passed over, because a newer delivery had changed them."""
    suspended: int = 0
    resumed: int = 0
    """These two count decisions."""
    repairs: Counter[str] = field(default_factory=Counter)
    reject_examples: list[str] = field(default_factory=list)
    repeat_examples: list[str] = field(default_factory=list)
    tracebacks: list[str] = field(default_factory=list)
    """Of the first rejects that made our own code fail."""

    @property
    def overwriters(self) -> str:
        """What the overwritten records have become, for a message."""
        return "other persons or things" if is_of_authorities(vars(self)) else "other books"

    def count_reject(self, piece: Piece, reject: Reject) -> None:
        self.rejected += 1
        example = f"{piece.file}, record {piece.position}: {reject.cause}"
        if len(self.reject_examples) < MOST_EXAMPLES:
            self.reject_examples.append(example)
        if reject.traceback and len(self.tracebacks) < MOST_EXAMPLES:
            self.tracebacks.append(f"{example}\n{reject.traceback}")

    def count_shared_id(self, piece: Piece, entry: Entry) -> None:
        if entry.kind in INDEXED_KINDS and entry.aliases and entry.id != entry.own_id:
            self.shared_ids += 1
            if len(self.repeat_examples) < MOST_EXAMPLES:
                self.repeat_examples.append(
                    f"{piece.file}, record {piece.position}: id {entry.own_id}, kept as {entry.id}"
                )

    def counts(self) -> dict[str, int]:
        return {name: value for name, value in vars(self).items() if isinstance(value, int)}

    def add(self, other: "Tally") -> None:
        for name, value in other.counts().items():
            setattr(self, name, getattr(self, name) + value)
        self.repairs += other.repairs
        self.reject_examples = (self.reject_examples + other.reject_examples)[:MOST_EXAMPLES]
        self.repeat_examples = (self.repeat_examples + other.repeat_examples)[:MOST_EXAMPLES]
        self.tracebacks = (self.tracebacks + other.tracebacks)[:MOST_EXAMPLES]


class NumberSet:
    """A set of record numbers that takes one bit for each, since there may be a hundred million."""

    def __init__(self) -> None:
        self._bits = bytearray()

    def add(self, number: int) -> None:
        if number >> 3 >= len(self._bits):
            self._bits.extend(bytes((number >> 3) + 4096 - len(self._bits)))
        self._bits[number >> 3] |= 1 << (number & 7)

    def copy(self) -> "NumberSet":
        other = NumberSet()
        other._bits = self._bits.copy()
        return other

    def __contains__(self, number: int) -> bool:
        return number >> 3 < len(self._bits) and bool(self._bits[number >> 3] >> (number & 7) & 1)
