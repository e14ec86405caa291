"""One class for each kind of decision: what it names, what stands in its way, and what it warns of."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, assert_never

from mastermerge.authorities.authority import is_authority
from mastermerge.catalogue.decisions.edit_guards import check_against_master, check_tags, present_master
from mastermerge.catalogue.decisions.join_warnings import join_warnings
from mastermerge.catalogue.decisions.person_guards import PersonGuard
from mastermerge.catalogue.lookup import KnownRecord, members_of, read_record
from mastermerge.engine.stages.master_edits import stored_changes
from mastermerge.errors import Refused, UsageError
from mastermerge.masters.edits.changes import FieldChanges
from mastermerge.rules import Rules
from mastermerge.store.decisions import DecisionKind, Ruling, rulings_on
from mastermerge.store.edits import edit_rows
from mastermerge.store.transaction import Reading


class DecisionRules(ABC):
    """The rules of one kind of decision, for the records of one proposal."""

    record_count: ClassVar[int]
    has_direction: ClassVar[bool] = False
    """Whether the order of the two records matters."""
    can_wait: ClassVar[bool] = False
    """Whether it can be left for the daily run. The refusals of such a kind are logged."""
    newest_wins: ClassVar[bool] = False
    """Whether two can be in force against each other, as happens when their clusters join. The newer one counts."""
    keeps_members: ClassVar[bool] = False
    """Whether it keeps the members of the master that it was made on."""
    can_recur: ClassVar[bool] = False
    """Whether the same one can be needed twice, because another came between."""
    takes_persons: ClassVar[bool] = False
    """Whether it can name authority records."""

    def __init__(
        self,
        tx: Reading,
        records: Sequence[KnownRecord],
        members: Sequence[KnownRecord] = (),
        changes: FieldChanges | None = None,
    ) -> None:
        """`members` are those that it was made on, if it is an old or an imported decision."""
        self.tx = tx
        self.records = records
        self.numbers = [record.number for record in records]
        self.changes = changes or FieldChanges()
        self.is_old = bool(members)
        self.members = members or self.present_members()

    def check_usage(self, kind: DecisionKind) -> None:
        wanted = self.record_count
        if len(self.numbers) != wanted or len(set(self.numbers)) != wanted:
            raise UsageError(f"A decision to {kind} names {'one record' if wanted == 1 else 'two different records'}.")
        if self.changes:
            raise UsageError(f"A decision to {kind} changes no fields; make an edit for that.")

    def present_members(self) -> list[KnownRecord]:
        """The members that a new decision keeps."""
        return []

    def cluster(self) -> list[KnownRecord]:
        """The members of the first record's master, but for that record."""
        first = self.records[0]
        members = members_of(self.tx, [first.master]) if first.master else []
        return [member for member in members if member.number != first.number and not member.deleted]

    @abstractmethod
    def contradicted(self) -> list[int]:
        """The numbers of the decisions in force that this one contradicts."""

    def repeats(self, earlier: Ruling, rules: Rules) -> bool:
        """Whether an earlier decision of the same kind says this already."""
        if self.has_direction:
            return list(earlier.records) == self.numbers
        return set(earlier.records) == set(self.numbers)

    def guard(self, rules: Rules) -> list[str]:
        """Raise Refused if the records do not allow it. Returns the warnings."""
        return []


class Join(DecisionRules):
    record_count = 2

    def contradicted(self) -> list[int]:
        left, right = (_joined_to(self.tx, number).keys() for number in self.numbers)
        exclusions = [ruling.id for ruling in rulings_on(self.tx, self.numbers) if ruling.isolates]
        splits = [
            ruling.id
            for ruling in rulings_on(self.tx, left)
            if any(not left.isdisjoint(pair) and not right.isdisjoint(pair) for pair in ruling.apart)
        ]
        return sorted(exclusions + splits)

    def guard(self, rules: Rules) -> list[str]:
        return [warning.text for warning in join_warnings(self.tx, rules, *self.records)]


class Split(DecisionRules):
    record_count = 2

    def contradicted(self) -> list[int]:
        first, second = self.numbers
        return _joined_to(self.tx, first).get(second, [])


class Detach(DecisionRules):
    record_count = 1
    keeps_members = True

    def present_members(self) -> list[KnownRecord]:
        return self.cluster()

    def contradicted(self) -> list[int]:
        chains = _joined_to(self.tx, self.numbers[0])
        return sorted({chain[0] for member in self.members if (chain := chains.get(member.number))})

    def repeats(self, earlier: Ruling, rules: Rules) -> bool:
        return super().repeats(earlier, rules) and {member.number for member in self.members} <= set(earlier.members)

    def guard(self, rules: Rules) -> list[str]:
        (record,) = self.records
        if not self.members:
            raise Refused(f"{record.name} is alone under its master; to keep it so, exclude it.")
        if record.number in [member.number for member in self.members]:
            raise Refused(f"{record.name} cannot be detached from itself; take it out of the members.")
        return []


class Prefer(DecisionRules):
    record_count = 1
    newest_wins = True

    def contradicted(self) -> list[int]:
        (record,) = self.records
        members = {member.number for member in members_of(self.tx, [record.master])} if record.master else set()
        preferring = [ruling for ruling in rulings_on(self.tx, members) if ruling.preferred in members]
        return [ruling.id for ruling in preferring[-1:] if ruling.preferred != record.number]


class Exclude(DecisionRules):
    record_count = 1

    def contradicted(self) -> list[int]:
        return [ruling.id for ruling in rulings_on(self.tx, self.numbers) if ruling.unites]


class Redirect(Join):
    """The first record, the source, goes to the second, the target. Both are titles, or both are persons."""

    has_direction = True
    can_wait = True
    takes_persons = True

    def contradicted(self) -> list[int]:
        source = self.numbers[0]
        own = rulings_on(self.tx, self.numbers)
        preferring = [one.id for one in own if one.kind is DecisionKind.PREFER and one.first == source]
        # A record that has been redirected cannot be redirected again, and cannot be a target.
        redirected = [one.id for one in own if one.kind is DecisionKind.REDIRECT and one.first in self.numbers]
        return sorted({*super().contradicted(), *preferring, *redirected})

    def guard(self, rules: Rules) -> list[str]:
        from mastermerge.masters.redirect_guards import redirect_refusals, redirect_warnings

        source, target = self.records
        read = [read_record(self.tx, rules, record) for record in self.records]
        locked = [record for record in self.records if rules.source(record.source).never_merge]
        causes = [f"{record.name} is locked, as its source never merges" for record in locked]
        persons = PersonGuard(self.tx, self.records) if any(is_authority(one.leader) for one in read) else None
        if causes := causes + (persons.refusals() if persons else redirect_refusals(*read)):
            raise Refused(f"{source.name} is not redirected to {target.name}: {'; '.join(causes)}.")
        return persons.warnings() if persons else redirect_warnings(*read) + super().guard(rules)


class Edit(DecisionRules):
    """It names a member of the master. If it takes fields from a member, it names that one second."""

    record_count = 1
    keeps_members = True
    can_recur = True

    def present_members(self) -> list[KnownRecord]:
        return [self.records[0], *self.cluster()]

    def check_usage(self, kind: DecisionKind) -> None:
        if not self.changes:
            raise UsageError("An edit must add, drop or take something.")
        if len(self.records) != 1 + bool(self.changes.take):
            raise UsageError(
                "An edit names its master. It also names a member if, and only if, it takes a tag from it."
            )

    def contradicted(self) -> list[int]:
        return []

    def repeats(self, earlier: Ruling, rules: Rules) -> bool:
        (row,) = edit_rows(self.tx, [earlier.id]).values()
        if stored_changes(row) != self.changes or list(earlier.records[1:]) != self.numbers[1:]:
            return False
        if self.is_old:
            return self.numbers[0] in earlier.members
        master = present_master(self.tx, rules, self.records[0])
        again = master.edit(0, self.changes, earlier.second)
        return earlier.id in master.decisions and master.master(again).record == master.master().record

    def guard(self, rules: Rules) -> list[str]:
        check_tags(rules, self.changes, self.members)
        if self.is_old:
            return []
        return check_against_master(present_master(self.tx, rules, self.records[0]), self.changes, self.records)


def rules_of(kind: DecisionKind) -> type[DecisionRules]:
    match kind:
        case DecisionKind.JOIN:
            return Join
        case DecisionKind.SPLIT:
            return Split
        case DecisionKind.PREFER:
            return Prefer
        case DecisionKind.EXCLUDE:
            return Exclude
        case DecisionKind.REDIRECT:
            return Redirect
        case DecisionKind.DETACH:
            return Detach
        case DecisionKind.EDIT:
            return Edit
        case _:
            assert_never(kind)


def _joined_to(tx: Reading, start: int) -> dict[int, list[int]]:
    """The records that decisions join to this one, each with the chain of decisions that joins it."""
    chains: dict[int, list[int]] = {start: []}
    frontier = {start}
    while frontier:
        reached = {
            far: [*chains[near], ruling.id]
            for ruling in rulings_on(tx, frontier)
            if ruling.unites
            for near, far in (ruling.records, reversed(ruling.records))
            if near in frontier and far not in chains
        }
        chains |= reached
        frontier = set(reached)
    return chains
