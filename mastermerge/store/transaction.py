"""A transaction on either store. Many rows at once are read and written as `Row` classes."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import starmap
from typing import Any, Generic, Self, TypeVar

from msgspec import Struct, json
from msgspec.structs import astuple
from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    FromClause,
    Select,
    Table,
    any_,
    func,
    literal,
    literal_column,
    select,
)
from sqlalchemy.types import ARRAY

from mastermerge.store.bulk import BulkWriter
from mastermerge.store.schema.catalogue import causes, state

_JSON_VALUES: Select[Any] = select(literal_column("value"))


class Row(Struct, frozen=True, gc=False):
    """Some columns of a table's row. Each field has the name of its column."""

    @classmethod
    def select(cls, *tables: FromClause, **expressions: ColumnElement[Any]) -> "RowQuery[Self]":
        """Each field comes from the expression of its name, or else from the first table that has such a column."""
        columns = {name: column for table in reversed(tables) for name, column in table.c.items()} | expressions
        return RowQuery(cls, select(*[columns[name] for name in cls.__struct_fields__]))


R = TypeVar("R", bound=Row)


class RowQuery(Generic[R]):
    """A query whose rows are of one class."""

    def __init__(self, make: Callable[..., R], query: Select[Any]) -> None:
        self.make = make
        self.query = query

    def where(self, *conditions: ColumnElement[bool]) -> "RowQuery[R]":
        return RowQuery(self.make, self.query.where(*conditions))

    def order_by(self, *columns: ColumnElement[Any]) -> "RowQuery[R]":
        return RowQuery(self.make, self.query.order_by(*columns))

    def limit(self, most: int) -> "RowQuery[R]":
        return RowQuery(self.make, self.query.limit(most))

    def select_from(self, tables: FromClause) -> "RowQuery[R]":
        return RowQuery(self.make, self.query.select_from(tables))


class Reading:
    """A consistent view of the store. It holds no lock."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.is_postgresql = connection.dialect.name == "postgresql"

    @cached_property
    def state(self) -> dict[str, Any]:
        """The one row of the table `state`."""
        return dict(self.connection.execute(select(state)).one()._asdict())

    @property
    def revision(self) -> int:
        return int(self.state["revision"])

    def fetch(self, rows: RowQuery[R]) -> list[R]:
        """This costs half as much as `rows`. From SQLite, a boolean comes as 0 or 1."""
        return list(starmap(rows.make, self.tuples(rows.query)))

    def fetch_in_batches(self, rows: RowQuery[R], size: int = 2000) -> Iterator[list[R]]:
        """For results that may not fit in memory."""
        return (list(starmap(rows.make, batch)) for batch in self.stream(rows.query, size))

    def rows(self, query: Executable) -> Sequence[Any]:
        return self.connection.execute(query).all()

    def tuples(self, query: Executable) -> list[Any]:
        """The rows as the driver gives them."""
        with self.connection.execute(query) as result:
            return list(result.cursor.fetchall())

    def stream(self, query: Executable, size: int = 2000) -> Iterator[Sequence[Any]]:
        """The rows in batches, for results that may not fit in memory."""
        with self.connection.execute(query, execution_options={"stream_results": True}) as result:
            yield from result.partitions(size)

    def first(self, query: Executable) -> Any:
        return self.connection.execute(query).first()

    def column(self, query: Executable) -> Sequence[Any]:
        return [row[0] for row in self.tuples(query)]

    def scalar(self, query: Executable) -> Any:
        return self.connection.execute(query).scalar()

    def mapping(self, query: Executable) -> dict[Any, Any]:
        """The first column of each row, mapped to the second."""
        return dict(self.tuples(query))

    def among(self, column: ColumnElement[Any], values: Iterable[int] | Iterable[str]) -> ColumnElement[bool]:
        """`column IN values`, as one parameter: both stores limit the number of parameters."""
        given = list(values)
        if _are_consecutive(given):
            return column.between(given[0], given[-1])
        if self.is_postgresql:
            return column == any_(literal(given, ARRAY(column.type)))
        return column.in_(_JSON_VALUES.select_from(func.json_each(json.encode(given).decode())))


class Writing(Reading):
    """A transaction that changes the store. Keep it short, because other writers wait for it.

    The rows given to `insert`, `upsert`, `update` or `delete` in one call are all of one class.
    """

    def __init__(self, connection: Connection, now: int) -> None:
        super().__init__(connection)
        self.state["revision"] += 1
        # The search index follows the stamps, so they must rise even if the clock is set back.
        self.state["stamp"] = max(now, self.state["stamp"] + 1)

    @property
    def stamp(self) -> int:
        return int(self.state["stamp"])

    def next_number(self, counter: str) -> int:
        """A new number for a "record", "description" (an index set), "master" or "work"."""
        number: int = self.state[f"last_{counter}"] + 1
        self.state[f"last_{counter}"] = number
        return number

    # The next five matter only in a draft, which is written beside others. Under the lock nothing else can change.

    def reserve(self, **counts: int) -> None:
        """Say how many numbers of each counter will be needed at most. Do so before using the revision or the stamp."""

    def require_lock(self) -> None:
        """What follows is not safe beside other writers."""

    def assume(self, holds: Callable[[], bool]) -> None:
        """What is written is right only if this still holds at the commit."""

    def holding(self, query: Select[Any], *, only_free: bool = False) -> Select[Any]:
        """Nobody else can change this query's rows until the commit. `only_free` leaves out those that others hold."""
        return query

    def changed_since(self, table: Table, numbers: Collection[int], revision: int) -> set[int]:
        """The rows that have changed since that revision, or are being changed. The others stay so until the commit."""
        return set(self.column(select(table.c.id).where(self.among(table.c.id, numbers), table.c.revision > revision)))

    def cause(self, text: str) -> int:
        """Note why this transaction changes things, for the masters' history."""
        self.put(causes, revision=self.revision, at=self.stamp, text=storable(text))
        return self.revision

    def execute(self, statement: Executable) -> int:
        return self.connection.execute(statement).rowcount

    def add(self, table: Table, **values: Any) -> int:
        """Insert one row under the table's next id."""
        number: int = (self.scalar(select(func.max(table.c.id))) or 0) + 1
        self.execute(table.insert().values(id=number, **values))
        return number

    def put(self, table: Table, **values: Any) -> None:
        """Insert one row, or overwrite these columns if its key exists."""
        BulkWriter(self.connection, table, list(values)).upsert([tuple(values.values())])

    def change(self, table: Table, **values: Any) -> None:
        """Set columns of one row. The table's key is among the values, and picks the row."""
        BulkWriter(self.connection, table, list(values)).update([tuple(values.values())])

    def insert(self, table: Table, rows: Sequence[Row]) -> None:
        self._write(BulkWriter.insert, table, rows)

    def upsert(self, table: Table, rows: Sequence[Row]) -> None:
        """Insert rows, or overwrite their columns where the key exists. No key may come twice."""
        self._write(BulkWriter.upsert, table, rows)

    def update(self, table: Table, rows: Sequence[Row]) -> None:
        """Set the rows' columns. The table's key is among them, and picks the row."""
        self._write(BulkWriter.update, table, rows)

    def delete(self, table: Table, keys: Sequence[Row]) -> None:
        self._write(BulkWriter.delete, table, keys)

    def delete_among(self, column: Any, values: Collection[int]) -> None:
        if values:
            self.execute(column.table.delete().where(self.among(column, values)))

    def _write(self, operation: Callable[[BulkWriter, Any], None], table: Table, rows: Sequence[Row]) -> None:
        if rows:
            operation(BulkWriter(self.connection, table, rows[0].__struct_fields__), list(map(astuple, rows)))


def storable(text: str) -> str:
    """Text from outside, as both stores accept it: without NUL or the undecodable bytes of a file name."""
    return text.replace("\0", " ").encode("utf-8", "replace").decode()


def _are_consecutive(values: list[Any]) -> bool:
    """Whether these are many consecutive numbers, as in the batches of a first load."""
    if len(values) < 100 or not isinstance(values[0], int) or values[-1] - values[0] != len(values) - 1:
        return False
    return values == list(range(values[0], values[-1] + 1))
