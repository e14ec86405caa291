"""Where each number leads. The answer depends on the records and the redirects, never on the order they came in."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from mastermerge.authorities.authority import Authority
from mastermerge.authorities.numbers import number_key


class Claim(Enum):
    """What a number is to the record that it leads to."""

    CURRENT = auto()
    FORMER = auto()
    STANDARD = auto()


class Lead(Struct, frozen=True):
    claim: Claim
    record: Authority
    """The one that stays, with its copies' numbers. If it is not loaded, this has only the redirect's targets."""


class Leads:
    """Copies of one record, from several sources, count as one. It is known here by the key of its first number."""

    def __init__(self, authorities: Mapping[int, Authority], redirects: Mapping[int, int]) -> None:
        """Both are by record number. `redirects` are the cataloguers', the oldest first."""
        self._copies: dict[str, list[Authority]] = defaultdict(list)
        self._current: dict[str, set[str]] = defaultdict(set)
        self._former: dict[str, set[str]] = defaultdict(set)
        self._standard: dict[str, set[str]] = defaultdict(set)
        for one in best_first(authorities.values()):
            own = _identity(one)
            self._copies[own].append(one)
            claims = ((self._current, one.numbers), (self._former, one.former), (self._standard, one.standard))
            for claimants, numbers in claims:
                for number in numbers:
                    claimants[number_key(number)].add(own)
        self._redirects = {
            _identity(authorities[source]): _identity(authorities[target])
            for source, target in redirects.items()
            if source in authorities and target in authorities
        }
        self._ends: dict[str, str] = {}
        self._leads: dict[str, Lead | None] = {}

    def __bool__(self) -> bool:
        return bool(self._copies)

    def of(self, key: str) -> Lead | None:
        """None if no record has the number, or if it leads to several."""
        if key not in self._leads:
            self._leads[key] = self._lead(key)
        return self._leads[key]

    def staying(self, record: Authority) -> Authority:
        """The record that headings take in the place of this one. It may be the same, or a copy."""
        return self._staying(self._end(_identity(record)))

    def is_redirected(self, record: Authority) -> bool:
        return _identity(self.staying(record)) != _identity(record)

    def numbers(self) -> list[str]:
        """All that the records have or had, each in one spelling."""
        records = [one for _, copies in sorted(self._copies.items()) for one in copies]
        written = [number for one in records for number in (*one.numbers, *one.former, *one.standard)]
        return list({number_key(number): number for number in written}.values())

    def _lead(self, key: str) -> Lead | None:
        holders = self._holders(key)
        ends = set(map(self._end, holders or self._standard.get(key, ())))
        if len(ends) != 1:
            return None
        record = self._staying(ends.pop())
        if not holders:
            return Lead(Claim.STANDARD, record)
        return Lead(Claim.CURRENT if key in map(number_key, record.numbers) else Claim.FORMER, record)

    def _staying(self, own: str) -> Authority:
        """Without all that cannot change a heading, so that leads are equal if they give the same headings."""
        copies = self._copies[own]
        best = copies[0]
        if best.targets and not any(self._holders(number_key(number)) for number in best.targets):
            return Authority(best.name, 0, "", best.targets, targets=best.targets)
        numbers = tuple(dict.fromkeys([number for one in copies for number in one.numbers]))
        variants = tuple(sorted({form for one in copies for form in one.variants}))
        return replace(
            best, priority=0, changed="", numbers=numbers, former=(), standard=(), targets=(), variants=variants
        )

    def _holders(self, key: str) -> Collection[str]:
        return [key] if key in self._copies else self._current.get(key) or self._former.get(key, ())

    def _end(self, start: str) -> str:
        path: dict[str, None] = {}
        own: str | None = start
        while own is not None and own not in path and own not in self._ends:
            path[own] = None
            own = self._next(own)
        passed = list(path)
        end = passed[-1] if own is None else self._ends.get(own) or self._best_of_circle(passed[passed.index(own) :])
        self._ends |= dict.fromkeys(passed, end)
        return end

    def _best_of_circle(self, circle: list[str]) -> str:
        ranked = best_first(self._copies[own][0] for own in circle)
        return _identity(min(ranked, key=lambda one: (bool(one.targets), _identity(one) in self._redirects)))

    def _next(self, own: str) -> str | None:
        """A record that several claim stays itself, unless all of them but one give way to another of them."""
        rivals = self._successors(own)
        if len(rivals) > 1:
            rivals = {rival for rival in rivals if rivals.isdisjoint(self._successors(rival))}
        return rivals.pop() if len(rivals) == 1 else None

    def _successors(self, own: str) -> set[str]:
        """A cataloguer's redirect counts first, then the record's own, then others' former numbers."""
        if self._redirects.get(own, own) != own:
            return {self._redirects[own]}
        copies = self._copies[own]
        best = copies[0]
        if targets := {one for number in best.targets for one in self._holders(number_key(number))} - {own}:
            return targets
        claimants = {rival for one in copies for n in one.numbers for rival in self._former.get(number_key(n), ())}
        # A record that was changed after the one that claims its number is in use again.
        return {rival for rival in claimants - {own} if best.targets or not _is_newer(best, self._copies[rival][0])}


def _identity(record: Authority) -> str:
    return number_key(record.numbers[0])


def best_first(records: Iterable[Authority]) -> list[Authority]:
    """By the priority of the source, then the latest change, then the name."""
    by_name = sorted(records, key=lambda one: (one.name, one.numbers, one.heading))
    return sorted(by_name, key=lambda one: (one.priority, one.changed), reverse=True)


def _is_newer(record: Authority, other: Authority) -> bool:
    """By the day, since one run of an authority file's program touches both."""
    return bool(other.changed) and record.changed[:8] > other.changed[:8]
