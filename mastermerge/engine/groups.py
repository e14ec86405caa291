"""Big candidate groups, kept from one batch to the next. Descriptions never change, so nothing here goes stale."""

from collections import OrderedDict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from mastermerge.rules import Rules

if TYPE_CHECKING:
    from mastermerge.matching.groups import CandidateGroup

_MOST_DESCRIPTIONS = 60_000


@dataclass
class BigGroup:
    divided: "CandidateGroup"
    bodies: dict[int, bytes] = field(default_factory=dict)


class GroupCache:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._groups: OrderedDict[int, BigGroup] = OrderedDict()

    def get(self, key_name: str, key: int) -> BigGroup:
        if key not in self._groups:
            self._groups[key] = BigGroup(self._rules.matcher.group(key_name))
        self._groups.move_to_end(key)
        return self._groups[key]

    def trim(self) -> None:
        """Forget the groups that were used longest ago, but never the last: it may be what all the work is about."""
        size = sum(len(group.bodies) for group in self._groups.values())
        while size > _MOST_DESCRIPTIONS and len(self._groups) > 1:
            size -= len(self._groups.popitem(last=False)[1].bodies)
