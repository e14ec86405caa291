"""Builds the master of a cluster."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from mastermerge.marc.record import DELIMITER, Field, Record
from mastermerge.merging.member import Member
from mastermerge.merging.preferred import Ranking
from mastermerge.merging.spec import MergeRules

_NO_LINKS: Mapping[str, str] = MappingProxyType({})


@dataclass(slots=True)
class Master:
    record: Record
    preferred: Member


@dataclass(slots=True)
class MasterExplanation(Master):
    origins: list[tuple[str, ...]]
    """For each field, the names of the members it came from. Empty for a generated field."""
    why_preferred: str


class MasterBuilder:
    def __init__(self, rules: MergeRules, organisation: str) -> None:
        self._organisation = organisation
        self._ranking = Ranking(rules.preferred)
        self._work_tag = rules.works.field

    def build(
        self,
        members: Sequence[Member],
        master_id: str,
        *,
        work_id: str | None = None,
        absorbed: Sequence[str] = (),
        linked: Mapping[str, str] = _NO_LINKS,
    ) -> Master:
        return self.explain(members, master_id, work_id=work_id, absorbed=absorbed, linked=linked)

    def explain(
        self,
        members: Sequence[Member],
        master_id: str,
        *,
        work_id: str | None = None,
        absorbed: Sequence[str] = (),
        linked: Mapping[str, str] = _NO_LINKS,
    ) -> MasterExplanation:
        ranked = self._ranking.ranked(members)
        found: dict[Field, tuple[str, ...]] = {("001", master_id): (), ("003", self._organisation): ()}
        for member in ranked:
            found["035", f"  {DELIMITER}a({member.source}){member.id}"] = ()
            for tag, content in member.record.fields:
                if tag not in ("001", "003", "005", self._work_tag) and (member is ranked[0] or tag > "849"):
                    found[tag, content] = (member.name,)
        for old in sorted(absorbed):
            found["035", f"  {DELIMITER}z({self._organisation}){old}"] = ()
        if work_id:
            found[self._work_tag, f"  {DELIMITER}a{self._organisation}{DELIMITER}b{work_id}"] = ()
        fields = sorted(found, key=lambda field: field[0])
        own = ranked[0].record.leader
        record = Record(f"00000c{own[6:9]}a2200000{own[17:20]}4500", fields)
        return MasterExplanation(record, ranked[0], [found[f] for f in fields], self._ranking.why_first(ranked))

    def tombstone(self, master_id: str, successor: str | None) -> Record:
        fields = [("001", master_id), ("003", self._organisation)]
        if successor:
            fields.append(("787", f"08{DELIMITER}iReplaced by:{DELIMITER}w({self._organisation}){successor}"))
        return Record("00000dam a2200000uu 4500", fields)
