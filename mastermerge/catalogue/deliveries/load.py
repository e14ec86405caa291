"""Storing the records of files, a batch at a time. The masters follow when the catalogue is settled."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import groupby, islice
from typing import Any, NamedTuple

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.engine.intake.delivery import Intake, begin_intake
from mastermerge.engine.intake.entries import Entry, Reject, Sender, prepare_entries
from mastermerge.engine.intake.tally import Tally
from mastermerge.reading.files import read_file, size_of
from mastermerge.reading.piece import Piece
from mastermerge.rules import Rules
from mastermerge.store.deliveries import DeliveryKind, DeliveryState

_BATCH_RECORDS = 2000
_BATCH_BYTES = 6_000_000
_RECORDS_FOR_A_FURTHER_BATCH = 25_000
_MOST_BATCHES_AT_ONCE = 4


class Delivery(NamedTuple):
    source: str
    origin: str
    """Where it came from, for the history: file names, or an address."""
    pieces: Iterable[Piece]


class PiecesJob(NamedTuple):
    sender: Sender
    pieces: list[Piece]


class PreparedBatch(NamedTuple):
    pieces: list[Piece]
    entries: list[Entry | Reject]


def check_files(
    files: Mapping[str, Sequence[str]], rules: Rules, encoding: str | None = None, *, deletions: bool = False
) -> None:
    """Look into every file, so that one in the wrong format stops the run before anything has changed."""
    for source, paths in files.items():
        for path in filter(os.path.isfile, paths):
            pieces: Any = read_file(
                path, encoding or rules.source(source).encoding, deletions=deletions, warn=lambda _: None
            )
            with closing(pieces):
                next(pieces, None)


def file_deliveries(
    catalogue: Catalogue, files: Mapping[str, Sequence[str]], encoding: str | None = None, *, deletions: bool = False
) -> list[Delivery]:
    """One delivery for each source. The files are read when its pieces are asked for."""

    def pieces(source: str) -> Iterator[Piece]:
        own, progress = encoding or catalogue.rules.source(source).encoding, catalogue.progress
        for path in files[source]:
            yield from read_file(path, own, progress.advance, deletions=deletions, warn=progress.warn)

    sizes = [size_of(path) for paths in files.values() for path in paths]
    catalogue.progress.begin("Reading", None if None in sizes else sum(filter(None, sizes)))
    origins = {source: ", ".join(map(_short_name, paths)) for source, paths in files.items()}
    return [Delivery(source, origins[source][:500], pieces(source)) for source in files]


def load_files(
    catalogue: Catalogue, files: Mapping[str, Sequence[str]], *, encoding: str | None = None, keep_repeats: bool = False
) -> list[Intake]:
    return take_in(catalogue, file_deliveries(catalogue, files, encoding), encoding=encoding, keep_repeats=keep_repeats)


def _short_name(path: str) -> str:
    return "standard input" if path == "-" else os.path.basename(path) or path


def take_in(
    catalogue: Catalogue, deliveries: Iterable[Delivery], *, encoding: str | None = None, keep_repeats: bool = False
) -> list[Intake]:
    """Store the deliveries without any check, as for a scratch catalogue. A stored one takes them by `receive_all`."""
    intakes = store_deliveries(catalogue, deliveries, encoding=encoding, keep_repeats=keep_repeats)
    with catalogue.database.write() as tx:
        for intake in intakes:
            intake.writer.save(tx, DeliveryState.APPLIED)
    return intakes


def store_deliveries(
    catalogue: Catalogue,
    deliveries: Iterable[Delivery],
    *,
    kind: DeliveryKind = DeliveryKind.UPDATE,
    encoding: str | None = None,
    keep_repeats: bool = False,
) -> list[Intake]:
    """Store the records of one delivery for each source. The deliveries are left unfinished."""
    intakes: dict[str, Intake] = {}

    def jobs() -> Iterator[PiecesJob]:
        for one in deliveries:
            with catalogue.database.write() as tx:
                intakes[one.source] = begin_intake(
                    catalogue.context, tx, one.source, one.origin, kind, encoding=encoding, keep_repeats=keep_repeats
                )
            yield from (PiecesJob(intakes[one.source].sender, batch) for batch in batched(one.pieces))

    for sender, results in groupby(catalogue.pool.map(prepare_entries, jobs()), key=lambda result: result[0].sender):
        prepared = (PreparedBatch(job.pieces, entries) for job, entries in results)
        commit_batches(intakes[sender.name], prepared)
    return list(intakes.values())


def commit_batches(
    intake: Intake, prepared: Iterator[PreparedBatch], advance: Callable[[int], None] = lambda _: None
) -> None:
    """Each commit has the records together with the note that they need matching."""
    at_once = 1
    while several := list(islice(prepared, at_once)):
        pieces = [piece for batch in several for piece in batch.pieces]
        stored = intake.store(pieces, [entry for batch in several for entry in batch.entries])
        # In a big store, each commit rewrites many pages of the key tables. So commit less often there.
        at_once = min(1 + stored // _RECORDS_FOR_A_FURTHER_BATCH, _MOST_BATCHES_AT_ONCE)
        advance(len(pieces))


def batched(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    batch, size = [], 0
    for piece in pieces:
        batch.append(piece)
        size += len(piece.data)
        if len(batch) == _BATCH_RECORDS or size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def total(intakes: Iterable[Intake]) -> Tally:
    tally = Tally()
    for intake in intakes:
        tally.add(intake.tally)
    return tally
