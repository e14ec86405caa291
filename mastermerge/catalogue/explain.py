"""Why two records share a master, or what keeps them apart."""

from dataclasses import dataclass, field

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.crowds import Crowd, crowd_between
from mastermerge.catalogue.linked_headings import LinkedName, as_matched, leads_of_title, linked_names
from mastermerge.catalogue.lookup import KnownRecord, find_record, known_records, members_of, read_record
from mastermerge.catalogue.obstacles import obstacle, opposition
from mastermerge.marc.record import Record
from mastermerge.matching.explanation import PassExplanation
from mastermerge.matching.verdict import NEVER_MERGE, OWN_SOURCE, Verdict
from mastermerge.rules import Rules
from mastermerge.store.decisions import Ruling, rulings_on
from mastermerge.store.names import master_id
from mastermerge.store.transaction import Reading


@dataclass
class ComparedPair:
    """What the rules say of two records, taken by themselves."""

    verdict: Verdict
    similarity: float
    veto: str | None
    reason: str
    shared_keys: list[tuple[str, str]]
    passes: list[PassExplanation]
    deciding_pass: str | None


@dataclass
class ExplainedPair(ComparedPair):
    """The same, and what has come of it in the catalogue."""

    records: tuple[str, str]
    masters: tuple[str | None, str | None]
    together: bool
    outcome: str
    decision: int | None = None
    """The decision that holds them together or apart."""
    linked_names: list[LinkedName] = field(default_factory=list)


def compare_records(rules: Rules, a: tuple[Record, str, str], b: tuple[Record, str, str]) -> ComparedPair:
    """Each side is a record with its source and id."""
    found = rules.matcher.explain(rules.matcher.describe(*a), rules.matcher.describe(*b), (a[0], b[0]))
    outcome = rules.evaluate(rules.describe(*a), rules.describe(*b))
    reason, veto = found.reason, outcome.veto
    if veto == NEVER_MERGE:
        source = a[1] if rules.source(a[1]).never_merge else b[1]
        reason, veto = f"The source {source} is set to never merge.", "source"
    elif veto == OWN_SOURCE:
        reason, veto = f"The records of the source {a[1]} may not merge with each other.", "source"
    return ComparedPair(
        outcome.verdict, round(outcome.score, 4), veto, reason, found.shared_keys, found.passes, found.outcome.pass_name
    )


def explain_pair(catalogue: Catalogue, first: str, second: str, *, private: bool = True) -> ExplainedPair:
    """Without `private`, the two are compared without their private fields, so that no index shows one."""
    rules = catalogue.rules
    with catalogue.database.read() as tx:
        a, b = find_record(tx, first), find_record(tx, second)
        left, right = ((read_record(tx, rules, record), record.source, record.control_number) for record in (a, b))
        if not private:
            left, right = ((rules.public(record, source), source, id) for record, source, id in (left, right))
        sides, linked = [], []
        for known, (record, source, id) in ((a, left), (b, right)):
            leads = leads_of_title(tx, record, source)
            sides.append((as_matched(record, source, leads), source, id))
            linked += linked_names(known.name, record, source, leads)
        comparison = compare_records(rules, *sides)
        members = members_of(tx, [record.master for record in (a, b) if record.master])
        ruling = _ruling_on(tx, a, b, members, comparison.verdict)
        outcome = _outcome(a, b, len(members), comparison.verdict, _named(tx, ruling) if ruling else None)
        apart = a.master and b.master and a.master != b.master and not ruling
        crowd = crowd_between(tx, rules, a, b) if apart and comparison.verdict is not Verdict.DISTINCT else None
        if crowd:
            outcome = f"{_apart(a, b)}. {_never_compared(crowd)}"
            if comparison.verdict is Verdict.MERGE and (other_cause := opposition(tx, rules, a, b, members, private)):
                outcome += f" {other_cause}"
        elif outcome is None:
            # Such a pair waits for review, whatever the rules say of the two alone.
            comparison.verdict, outcome = Verdict.REVIEW, f"{_apart(a, b)}."
            comparison.reason = f"{obstacle(tx, rules, a, b, members, private)} By themselves, these two would merge."
    masters = (master_id(a.master) if a.master else None, master_id(b.master) if b.master else None)
    together = a.master is not None and a.master == b.master
    names, decision = (a.name, b.name), ruling.id if ruling else None
    return ExplainedPair(
        **vars(comparison),
        records=names,
        masters=masters,
        together=together,
        outcome=outcome,
        decision=decision,
        linked_names=linked,
    )


def _ruling_on(
    tx: Reading, a: KnownRecord, b: KnownRecord, known: list[KnownRecord], verdict: Verdict
) -> Ruling | None:
    """The decision that holds two records together, or apart."""
    masters, pair = {record.number: record.master for record in known}, {a.number, b.number}
    rulings = sorted(rulings_on(tx, masters), key=lambda ruling: not pair <= set(ruling.involved))
    for ruling in rulings if a.master and b.master else ():
        if a.master != b.master:
            across = any({masters.get(x), masters.get(y)} == {a.master, b.master} for x, y in ruling.apart)
            if ruling.isolates or across:
                return ruling
        elif verdict is not Verdict.MERGE:
            joins = ruling.unites and masters.keys() >= set(ruling.records)
            if joins or (ruling.detaches and pair <= set(ruling.members)):
                return ruling
    return None


def _outcome(a: KnownRecord, b: KnownRecord, size: int, verdict: Verdict, decision: str | None) -> str | None:
    """None if other records keep apart two that would merge."""
    if a.master is None or b.master is None:
        return "They are not matched yet."
    state = f"They share the master {master_id(a.master)}" if a.master == b.master else _apart(a, b)
    if decision:
        return f"{state}, by {decision}."
    if a.master != b.master:
        return None if verdict is Verdict.MERGE else f"{state}."
    is_indirect = size > 2 and verdict is not Verdict.MERGE
    return f"{state}, through other members that they merge with." if is_indirect else f"{state}."


def _never_compared(crowd: Crowd) -> str:
    return (
        f"They were not compared with each other, because they are in a crowd: {crowd.records:,} records share the key"
        f" {crowd.key} {crowd.text}, and each is compared only with those that are most like it."
    )


def _apart(a: KnownRecord, b: KnownRecord) -> str:
    return f"They have different masters, {master_id(a.master or 0)} and {master_id(b.master or 0)}"


def _named(tx: Reading, ruling: Ruling) -> str:
    known = known_records(tx, ruling.records)
    return f"decision {ruling.id} ({ruling.kind} {' '.join(known[number].name for number in ruling.records)})"
