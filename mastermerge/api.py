"""The Python API: merge some pymarc records, and explain a pair."""

import json
import logging
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike, fspath
from typing import Any

import pymarc
from sqlalchemy import select

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.deliveries.load import Delivery, take_in, total
from mastermerge.catalogue.explain import compare_records
from mastermerge.catalogue.lookup import members_of
from mastermerge.catalogue.status import set_aside
from mastermerge.config.load import Config, config_from, load_config
from mastermerge.config.settings import source_name_fault
from mastermerge.errors import MastermergeError, UnreadableRecord, UsageError
from mastermerge.marc.pymarc_records import to_pymarc
from mastermerge.reading.piece import Piece, RecordKind
from mastermerge.rules import Rules
from mastermerge.store.names import master_id, work_id
from mastermerge.store.publications import published_record
from mastermerge.store.schema.catalogue import masters, publications

ConfigArgument = str | PathLike[str] | Mapping[str, Any] | None


@dataclass(frozen=True, kw_only=True)
class Master:
    id: str
    record: pymarc.Record
    members: tuple[str, ...]
    """The records' names, as SOURCE:ID."""
    preferred: str
    work_id: str | None


@dataclass(frozen=True, kw_only=True)
class IndexComparison:
    index: str
    left: tuple[str, ...]
    right: tuple[str, ...]
    case: str
    effect: str


@dataclass(frozen=True, kw_only=True)
class Explanation:
    verdict: str
    """merge, review or distinct."""
    similarity: float
    reason: str
    shared_keys: tuple[str, ...]
    indices: tuple[IndexComparison, ...]
    """Those of the pass that decided."""

    def __str__(self) -> str:
        rows = (f"{r.index}: {'; '.join(r.left)} | {'; '.join(r.right)} ({r.case}, {r.effect})" for r in self.indices)
        return "\n".join([*rows, self.reason])


def merge(
    records: Mapping[str, Iterable[pymarc.Record]] | Iterable[pymarc.Record],
    *,
    profile: str | None = None,
    config: ConfigArgument = None,
) -> list[Master]:
    """Merge records, given by source name, or all of one source named `records`. They are not changed.

    `config` is the path of a configuration, or a mapping shaped like one. Without it the defaults apply.
    """
    by_source = records if isinstance(records, Mapping) else {"records": records}
    for source in by_source:
        if fault := source_name_fault(source):
            raise UsageError(f"{fault}.")
    # One process: starting more would need the caller's script to guard its top level.
    with Catalogue.scratch(_configuration(config, profile), processes=1) as catalogue:
        deliveries = (Delivery(source, source, _pieces(source, own)) for source, own in by_source.items())
        tally = total(take_in(catalogue, deliveries, keep_repeats=True))
        if tally.rejected:
            raise _with_notes(UnreadableRecord(tally.reject_examples[0]), *tally.tracebacks)
        catalogue.settle()
        return _masters(catalogue)


def explain(
    a: pymarc.Record,
    b: pymarc.Record,
    *,
    sources: tuple[str, str] = ("a", "b"),
    profile: str | None = None,
    config: ConfigArgument = None,
) -> Explanation:
    """What the rules say of two records, and why. `sources` names the sources whose settings apply."""
    rules = Rules(_configuration(config, profile))
    sides = []
    for source, record in zip(sources, (a, b), strict=True):
        (piece,) = _pieces(source, [record])
        delivered = rules.decoder(source).decode(piece.format, piece.data)
        if delivered.kind is RecordKind.AUTHORITY:
            raise UnreadableRecord(f"The record {delivered.id} is an authority record; give two bibliographic records.")
        sides.append((delivered.record, source, delivered.id))
    found = compare_records(rules, *sides)
    deciding = min(found.passes, key=lambda one: (one.name != found.deciding_pass, not one.rows))
    return Explanation(
        verdict=found.verdict.value,
        similarity=found.similarity,
        reason=found.reason,
        shared_keys=tuple(dict.fromkeys(name for name, _ in found.shared_keys)),
        indices=tuple(
            IndexComparison(index=row.index, left=row.left, right=row.right, case=row.case.value, effect=row.effect)
            for row in deciding.rows
        ),
    )


def _with_notes(error: Exception, *notes: str | None) -> Exception:
    for note in filter(None, notes):
        error.add_note(note)
    return error


def _configuration(config: ConfigArgument, profile: str | None) -> Config:
    if config is None or isinstance(config, Mapping):
        loaded = config_from(dict(config or {}), profile)
    else:
        loaded = load_config(fspath(config), profile)
    for notice in loaded.notices:
        # A program may treat warnings as errors, and must keep working. So this is only logged.
        logging.getLogger("mastermerge").warning(notice)
    return loaded


def _pieces(source: str, records: Iterable[pymarc.Record]) -> Iterator[Piece]:
    for position, record in enumerate(records, 1):
        if not isinstance(record, pymarc.Record):
            raise UnreadableRecord(
                f"{source}, record {position}: expected a pymarc.Record, not {type(record).__name__}; "
                "pymarc's reader gives None for a record that it cannot read."
            )
        yield Piece("json", json.dumps(record.as_dict()).encode(), source, position)


def _masters(catalogue: Catalogue) -> list[Master]:
    with catalogue.database.read() as tx:
        for failing in set_aside(tx):
            error = MastermergeError(f"{failing.name} could not be merged: {failing.error}")
            raise _with_notes(error, failing.traceback)
        query = select(publications, masters.c.work).where(masters.c.id == publications.c.master, masters.c.live)
        rows = tx.rows(query.order_by(masters.c.id))
        names: dict[int | None, dict[int, str]] = {}
        for member in members_of(tx, [row.master for row in rows]):
            names.setdefault(member.master, {})[member.number] = member.name
    return [
        Master(
            id=master_id(row.master),
            record=to_pymarc(published_record(row.body, row.changed)),
            members=tuple(names[row.master].values()),
            preferred=names[row.master][row.preferred],
            work_id=work_id(row.work) if row.work else None,
        )
        for row in rows
    ]
