"""The records that truth tables name, taken from a catalogue."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.lookup import KnownRecord, known_records, read_records
from mastermerge.engine.intake.linked_headings import NamedFields, with_authorised_names
from mastermerge.errors import InputError
from mastermerge.indices.values import IndexSet
from mastermerge.reports.truth import SourceAndId, Truth
from mastermerge.store.authorities import IS_TITLE
from mastermerge.store.packing import batches, unpack_index_set
from mastermerge.store.schema.catalogue import descriptions, records
from mastermerge.store.sources import source_names
from mastermerge.store.transaction import Reading
from mastermerge.training.labelled_set import LabelledSet

_BATCH = 2000


class NamedTruth(NamedTuple):
    name: str
    truth: Truth
    weight: float


def labelled_sets(catalogue: Catalogue, truths: Sequence[NamedTruth]) -> list[LabelledSet]:
    sets = []
    with catalogue.database.read() as tx:
        sources, numbers = source_names(tx), {}
        live = select(records.c.source, records.c.control_number, records.c.id).where(IS_TITLE)
        # A spreadsheet may have dropped the zeros in front of an id.
        wanted = {(source, id.lstrip("0")) for one in truths for source, id in one.truth.names()}
        for rows in tx.stream(live):
            for row in rows:
                if (sources[row.source], row.control_number.lstrip("0")) in wanted:
                    numbers[sources[row.source], row.control_number] = row.id
        index_sets: dict[SourceAndId, IndexSet] = {}
        for some in batches(list(numbers.values()), _BATCH):
            index_sets |= _index_sets(tx, catalogue, list(known_records(tx, some).values()))
    for name, truth, weight in truths:
        sets.append(LabelledSet(name, catalogue.rules, index_sets, truth.respelled(numbers), weight))
        if not sets[-1].index_sets:
            example = ":".join(min(truth.names()))
            raise InputError(f"None of the records in {name}, such as {example}, was found; check the sources' names.")
    return sets


def _index_sets(tx: Reading, catalogue: Catalogue, known: list[KnownRecord]) -> dict[SourceAndId, IndexSet]:
    names = [(record.source, record.control_number) for record in known]
    if catalogue.database.scratch:
        wanted = {record.index_set for record in known if record.index_set}
        bodies = tx.mapping(select(descriptions.c.id, descriptions.c.body).where(tx.among(descriptions.c.id, wanted)))
        return dict(zip(names, [unpack_index_set(bodies[record.index_set]) for record in known], strict=True))
    # A kept store may have been indexed under other rules.
    read = read_records(tx, catalogue.rules, known)
    named = [NamedFields(read[record.number].by_tag(), *name) for record, name in zip(known, names, strict=True)]
    return dict(zip(names, catalogue.rules.describe_all(with_authorised_names(tx, named).titles), strict=True))
