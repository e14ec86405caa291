"""Whether a record that changed under its id was corrected, or overwritten by another book.

A correction keeps the master id. Another book must not, since an id never passes to another edition.
"""

from collections.abc import Mapping

from sqlalchemy import select

from mastermerge.engine.context import Context
from mastermerge.engine.neighbourhoods import Neighbour
from mastermerge.errors import UnreadableRecord
from mastermerge.marc.record import Record
from mastermerge.matching.verdict import AGREEING, Case
from mastermerge.rules import Rules
from mastermerge.store.packing import decompress
from mastermerge.store.schema import originals, superseded
from mastermerge.store.transaction import Reading

# The facts that tell editions apart, by their indices in the default profile.
_FACTS = ("title", "person", "isbn", "year", "edition", "pages", "publisher", "carrier", "format", "language", "part")


def overwritten_records(
    context: Context, tx: Reading, records: Mapping[int, Neighbour], sources: Mapping[int, str]
) -> set[int]:
    query = select(superseded, originals.c.format, originals.c.encoding, originals.c.data)
    query = query.where(originals.c.record == superseded.c.record, tx.among(superseded.c.record, records))
    overwritten = set()
    for number, *versions in tx.rows(query):
        source = sources[records[number].source]
        try:
            old, new = (
                context.rules.decoder(source, encoding).decode(format, decompress(data)).record
                for format, encoding, data in (versions[:3], versions[3:])
            )
        except UnreadableRecord:
            continue  # The source's encoding was changed, and the old version cannot speak any more.
        if is_another_book(context.default_rules, old, new):
            overwritten.add(number)
    return overwritten


def is_another_book(rules: Rules, old: Record, new: Record) -> bool:
    """One changed fact is a correction, unless it is the title and no ISBN vouches for it. Two are another edition."""
    a, b = (rules.matcher.describe(record, "", "") for record in (old, new))
    if not rules.matcher.evaluate(a, b).veto:
        return False
    cases = {row.index: row.case for one in rules.matcher.explain(a, b).passes for row in one.rows}
    conflicts = [fact for fact in _FACTS if cases.get(fact) == Case.CONFLICT]
    return len(conflicts) > 1 or (conflicts == ["title"] and cases.get("isbn") not in AGREEING)
