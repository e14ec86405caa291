"""The order of a cluster's members. The first is the preferred member, and the others fill its gaps in turn."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mastermerge.marc.record import DELIMITER
from mastermerge.merging.member import Member
from mastermerge.merging.spec import Criterion

# Leader/17, with OCLC's letters. "Unknown" and local codes say nothing against a record, so they stand above those
# that admit to being brief.
_LEVELS = {
    " ": (6, "full"),
    "I": (6, "full"),
    "L": (6, "full"),
    "1": (5, "full, not examined"),
    "4": (5, "core"),
    "2": (3, "less than full"),
    "K": (3, "less than full"),
    "M": (3, "less than full"),
    "7": (3, "minimal"),
    "3": (2, "abbreviated"),
    "8": (1, "prepublication"),
    "5": (1, "preliminary"),
}
_UNKNOWN_LEVEL = (4, "unknown")

# The description comes from the preferred member alone, so its parts weigh more than what any member can add.
_DESCRIPTION = {"245": "title", "250": "edition", "260": "imprint", "264": "imprint", "300": "extent", "008": "codes"}
_DESCRIPTION_CODES = {"title": "abcnp", "edition": "a", "imprint": "abc", "extent": "abce", "codes": ""}
_POINTS_FOR_A_PART = 3


def _level(member: Member) -> tuple[int, str]:
    return _LEVELS.get(member.record.leader[17:18], _UNKNOWN_LEVEL)


def _completeness(member: Member) -> int:
    """Points for the parts of the description, and one for each other kind of bibliographic field."""
    tags = set()
    parts = set()
    for tag, content in member.record.fields:
        tags.add(tag)
        if area := _DESCRIPTION.get(tag):
            parts.add(area)
            parts.update([area + code for code in _DESCRIPTION_CODES[area] if DELIMITER + code in content])
    return _POINTS_FOR_A_PART * len(parts) + len(tags.intersection(_BIBLIOGRAPHIC) - member.holdings_tags)


_BIBLIOGRAPHIC = frozenset(
    {f"{number:03}" for number in range(100, 840) if "9" not in str(number)} - _DESCRIPTION.keys()
    | {"010", "020", "022", "024", "028", "034", "041", "050", "082", "490", "880"}
)


def _authority_links(member: Member) -> int:
    return sum(f"{DELIMITER}0" in content for tag, content in member.record.fields if "100" <= tag < "840")


def _last_change(member: Member) -> int:
    stamp = (member.record.first("005") or "")[:14]
    return int(stamp.ljust(14, "0")) if stamp.isdecimal() else 0


class _Measure(NamedTuple):
    score: Callable[[Member], int]
    reason: str
    shown: Callable[[Member], object] | None = None


_MEASURES: dict[Criterion, _Measure] = {
    "decision": _Measure(lambda member: member.decision, "a cataloguer chose it in decision {own}"),
    "priority": _Measure(
        lambda member: member.priority, "its source has the highest priority ({own}, against {other} for {rival})"
    ),
    "encoding_level": _Measure(
        lambda member: _level(member)[0],
        "it has the best encoding level ({own}, against {other} for {rival})",
        lambda member: _level(member)[1],
    ),
    "completeness": _Measure(_completeness, "it is the most complete ({own} points, against {other} for {rival})"),
    "authority_links": _Measure(
        _authority_links, "it has the most authority links ({own}, against {other} for {rival})"
    ),
    "newest": _Measure(_last_change, "it was changed last (005 is {own}, against {other} for {rival})"),
}


class Ranking:
    def __init__(self, criteria: Sequence[Criterion]) -> None:
        # A profile that forgets the criterion must not make `prefer` and `redirect` do nothing.
        complete: Sequence[Criterion] = criteria if "decision" in criteria else ["decision", *criteria]
        self._measures = [_MEASURES[criterion] for criterion in complete]

    def ranked(self, members: Sequence[Member]) -> list[Member]:
        if len(members) == 1:
            return list(members)
        scores = [measure.score for measure in self._measures]
        return sorted(members, key=lambda member: ([-score(member) for score in scores], member.name))

    def why_first(self, ranked: Sequence[Member]) -> str:
        first = ranked[0]
        if len(ranked) == 1:
            return f"{first.name} is preferred because it is the only member."
        rival = ranked[1]
        for score, reason, shown in self._measures:
            if score(first) != score(rival):
                value = shown or score
                cause = reason.format(own=value(first), other=value(rival), rival=rival.name)
                return f"{first.name} is preferred because {cause}."
        return (
            f"{first.name} is preferred because it ties with {rival.name} on every criterion and its name sorts first."
        )
