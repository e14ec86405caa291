"""A delivery's counts in words, alike in the commands, the console and the log."""

from collections.abc import Mapping
from dataclasses import dataclass

from mastermerge.engine.intake.tally import is_of_authorities


@dataclass
class MasterChanges:
    created: int = 0
    restored: int = 0
    changed: int = 0
    joined: int = 0
    """Retired in favour of another."""
    retired: int = 0
    """Left without members."""


_OF_RECORDS = {
    "new": "new",
    "changed": "changed",
    "overwritten": "of them overwritten by another book",
    "renumbered": "renumbered",
    "unchanged": "unchanged",
    "deleted": "deleted",
    "suppressed": "suppressed by the library",
    "holdings": "holdings",
    "rejected": "rejected",
    "outdated": "passed over for a newer version",
}
_OF_AUTHORITY_RECORDS = _OF_RECORDS | {"overwritten": "of them overwritten by another person or thing"}
_OF_MASTERS = {
    "created": "created",
    "restored": "restored",
    "changed": "changed",
    "joined": "joined to another",
    "retired": "left without members",
}


def records_in_words(counts: Mapping[str, int]) -> str:
    if is_of_authorities(counts):
        return f"authority records, {_in_words(counts, _OF_AUTHORITY_RECORDS)}"
    told, authorities = _in_words(counts, _OF_RECORDS) or "no records", counts.get("authorities", 0)
    return f"{told}, with {authorities:,} authority record{'s' * (authorities > 1)} among them" if authorities else told


def masters_in_words(changes: MasterChanges) -> str:
    return _in_words(vars(changes), _OF_MASTERS) or "none changed"


def _in_words(counts: Mapping[str, int], words: Mapping[str, str]) -> str:
    return ", ".join(f"{counts[name]:,} {word}" for name, word in words.items() if counts.get(name))
