"""What a source's report says of its authority records."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mastermerge.authorities.numbers import number_key
from mastermerge.catalogue.lookup import known_records
from mastermerge.engine.context import Context
from mastermerge.marc.brief import heading_text
from mastermerge.reports.faults import FaultKind, Flaw
from mastermerge.store.authorities import leads_for, stored_authorities
from mastermerge.store.names import record_id
from mastermerge.store.originals import Original, decode_original
from mastermerge.store.packing import digests
from mastermerge.store.schema.catalogue import originals

_RIVALS = "Another record has this former number too, so it leads to neither."
_NO_TARGET = "The record that this one is redirected to is not loaded."


@dataclass
class AuthorityFigures:
    records: int = 0
    persons: int = 0
    undifferentiated: int = 0
    """Those of the persons that are only a name."""
    redirected: int = 0


class FlawedAuthority(NamedTuple):
    record_id: str
    heading: str
    flaw: Flaw


@dataclass
class InspectedAuthorities:
    figures: Counter[str] = field(default_factory=Counter)
    flawed: list[FlawedAuthority] = field(default_factory=list)
    unconverted: Counter[str] = field(default_factory=Counter)


def inspect_authorities(context: Context, numbers: Sequence[int]) -> InspectedAuthorities:
    with context.database.read() as tx:
        stored, known = stored_authorities(tx, numbers), known_records(tx, numbers)
        leads = leads_for(tx, digests({key for one in stored.values() for key in one.keys}))
        rows = tx.fetch(Original.select(originals).where(tx.among(originals.c.record, stored)))
    found = InspectedAuthorities()
    for row in rows:
        one, record = stored[row.record], known[row.record]
        found.unconverted.update(decode_original(context.rules, record.source, row).unconverted)
        found.figures.update(
            records=1,
            persons=one.is_person,
            undifferentiated=one.is_person and not one.differentiated,
            redirected=leads.is_redirected(one),
        )
        flaws = [
            Flaw(
                FaultKind.BROKEN_LINK,
                "035 $z",
                number,
                _RIVALS,
            )
            for number in one.former
            if leads.of(number_key(number)) is None
        ]
        if one.targets and leads.staying(one).targets == one.targets:
            flaws.append(Flaw(FaultKind.BROKEN_LINK, "682 $0", one.targets[0], _NO_TARGET))
        id, heading = record_id(record.control_number), heading_text(one.heading)
        found.flawed += [FlawedAuthority(id, heading, flaw) for flaw in flaws]
    return found
