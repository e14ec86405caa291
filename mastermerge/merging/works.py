"""Keys that the editions, translations and formats of one work share."""

from mastermerge.marc.record import Record
from mastermerge.merging.spec import WorkRules


class WorkKeys:
    def __init__(self, rules: WorkRules) -> None:
        self._rules = rules

    def keys(self, record: Record) -> list[str]:
        creator = record.values("100", "a")
        title = record.values("240", "anp") or record.values("245", "anp")
        if not (self._rules.enabled and creator and title):
            return []
        return ["".join(filter(str.isalnum, "".join([*creator, *title]).casefold()))]
