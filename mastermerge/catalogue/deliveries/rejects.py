"""The records that could not be read, and the holdings that found no record."""

from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

from sqlalchemy import exists, select

from mastermerge.catalogue.lookup import find_source
from mastermerge.engine.intake.holdings import IS_FIRST_ROW
from mastermerge.store.authorities import IS_TITLE
from mastermerge.store.names import record_id, time_text
from mastermerge.store.packing import decompress
from mastermerge.store.schema.catalogue import holdings, records, rejects, sources
from mastermerge.store.transaction import Reading, Writing
from mastermerge.writing.tables import table_row


class Rejected(NamedTuple):
    source: str
    file: str
    position: int | None
    cause: str
    when: str
    data: bytes
    traceback: str | None = None
    """If the record made our own code fail."""


def list_rejects(tx: Reading, source: str | None = None) -> Iterator[Rejected]:
    """The newest delivery's come last."""
    query = select(sources.c.name, rejects).where(sources.c.id == rejects.c.source, *_of_source(tx, source))
    for rows in tx.stream(query.order_by(rejects.c.id), 100):
        for row in rows:
            data = decompress(row.data)
            yield Rejected(row.name, row.file, row.position, row.cause, time_text(row.at), data, row.traceback)


def clear_rejects(tx: Writing, source: str | None = None) -> int:
    return tx.execute(rejects.delete().where(*_of_source(tx, source)))


def _of_source(tx: Reading, source: str | None) -> list[Any]:
    return [] if source is None else [rejects.c.source == find_source(tx, source)]


IS_ORPHAN = IS_FIRST_ROW & ~exists().where(
    records.c.source == holdings.c.source,
    records.c.control_number == holdings.c.parent,
    IS_TITLE,
)


def orphaned_holdings(tx: Reading) -> Iterator[Rejected]:
    query = select(sources.c.name, holdings).where(sources.c.id == holdings.c.source, IS_ORPHAN)
    for rows in tx.stream(query.order_by(holdings.c.id)):
        for row in rows:
            cause = f"the holdings record {record_id(row.control_number)} names no known record in its 004"
            yield Rejected(row.name, "", None, f"{cause} ({row.parent or 'none'})", "", decompress(row.data))


def write_rejects(rejected: Iterator[Rejected], data: BinaryIO, table: BinaryIO) -> None:
    """The bytes as they came, one after the other, and a table that says where each begins and why it is there."""
    table.write(table_row(["source", "file", "position", "cause", "offset", "length"]).encode())
    offset = 0
    for one in rejected:
        data.write(one.data)
        table.write(table_row([one.source, one.file, one.position, one.cause, offset, len(one.data)]).encode())
        offset += len(one.data)
