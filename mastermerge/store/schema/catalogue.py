"""The tables. Any change here needs a migration in migrations/versions.

Times are microseconds since 1970, in UTC. A revision numbers one write transaction. Bulky values have tables of their
own, so that the rows which change often stay small.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    SmallInteger,
    Table,
    Text,
    text,
)

metadata = MetaData()

# SQLite uses a key as its row id, and needs no extra index for it, only if its type is INTEGER.
Number = BigInteger().with_variant(Integer, "sqlite")
# Byte order on both stores, whatever the server's locale.
Name = Text().with_variant(Text(collation="C"), "postgresql")


def key(name: str, kind: Any = Number) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False)


def required(name: str, kind: Any = Number) -> Column[Any]:
    return Column(name, kind, nullable=False)


def partial_index(name: str, column: str) -> Index:
    """The migrations make it partial on PostgreSQL too. Saying so here would load that dialect for every command."""
    return Index(name, column, sqlite_where=text(f"{column} IS NOT NULL"))


# One row. Numbers are given out under the write lock, so their order is the order of commits, and none is used twice.
state = Table(
    "state",
    metadata,
    key("identity", Text),
    required("revision"),
    required("stamp"),
    required("last_record"),
    required("last_description"),
    required("last_master"),
    required("last_work"),
    Column("merges", Number, nullable=False, server_default="0"),  # how often a record or cluster has joined another
    Column("authorities_changed", Number, nullable=False, server_default="0"),  # a revision; see store/authorities.py
)

sources = Table(
    "sources",
    metadata,
    key("id"),
    required("name", Name),
    Column("rules", Number),  # the fingerprint of the rules that all its records were matched under; null if mixed
    Column("removed", Boolean),  # true while the library is taken out
    Column("rules_before_mixing", Number),
    Index("sources_by_name", "name", unique=True),
)

# A deleted record keeps its row, so that its decisions and its master id come back if it returns.
records = Table(
    "records",
    metadata,
    key("id"),
    required("source"),
    required("control_number", Name),
    Column("digest", Number),  # of the original and the rules
    Column("description", Number),  # its index set; -1 for an authority record; null once deleted
    Column("master", Number),
    Column("claims", LargeBinary),  # null for the usual single claim to its master
    required("handles", LargeBinary),
    required("delivered"),
    required("revision"),
    Index("records_by_name", "source", "control_number", unique=True),
    Index("records_by_description", "description"),
    partial_index("records_by_master", "master"),
)


def _originals(name: str) -> Table:
    return Table(
        name,
        metadata,
        key("record"),
        required("format", Text),
        Column("encoding", Text),  # as given with the delivery, which outranks the source's setting
        required("data", LargeBinary),
    )


originals = _originals("originals")

# The version of a changed record that was last clustered. It is kept until clustering has compared it with the new one.
superseded = _originals("superseded")

holdings = Table(
    "holdings",
    metadata,
    key("id"),  # drawn from the records' numbers
    required("source"),
    required("control_number", Name),
    required("parent", Name),
    required("digest"),
    required("format", Text),
    Column("encoding", Text),
    required("data", LargeBinary),
    Index("holdings_by_name", "source", "control_number", unique=True),
    Index("holdings_by_parent", "source", "parent"),
)

# The OAI identifiers of records, by which tombstones name them.
aliases = Table(
    "aliases",
    metadata,
    key("source"),
    key("alias"),
    required("control_number", Name),
    required("of_holdings", Boolean),
    sqlite_with_rowid=False,
)

rejects = Table(
    "rejects",
    metadata,
    key("id"),
    required("source"),
    required("digest"),
    required("at"),
    required("file", Text),
    required("position"),
    required("cause", Text),
    required("data", LargeBinary),
    Column("traceback", Text),  # if the record made our own code fail
    Index("rejects_by_digest", "source", "digest", unique=True),
)

# The index sets. Records with equal indices share one. It never changes, so a verdict on two of them stays true.
descriptions = Table(
    "descriptions",
    metadata,
    key("id"),
    required("digest"),
    required("keys", LargeBinary),
    required("body", LargeBinary),
    Index("descriptions_by_digest", "digest"),
)

candidate_keys = Table("candidate_keys", metadata, key("key"), key("description"), sqlite_with_rowid=False)

# The pairs with the verdict merge or review. Identical records that need review link their index set to itself.
links = Table(
    "links",
    metadata,
    key("newer"),
    key("older"),
    required("merges", Boolean),
    required("score", Double),
    required("wave", SmallInteger),
    Column("pass_name", Text),
    Column("doubted", Boolean),  # true for the verdict review, and for a merge that clustering has once refused
    Index("links_by_older", "older"),
    partial_index("links_in_doubt", "doubted"),
    sqlite_with_rowid=False,
)

handles = Table("handles", metadata, key("role", SmallInteger), key("handle"), key("record"), sqlite_with_rowid=False)

masters = Table(
    "masters",
    metadata,
    key("id"),
    required("live", Boolean),
    Column("successor", Number),
    Column("work", Number),
    Column("work_claims", LargeBinary),
    required("revision"),
    partial_index("masters_by_successor", "successor"),
    partial_index("masters_by_work", "work"),
)

# A master as it is published: the built record, or a tombstone.
publications = Table(
    "publications",
    metadata,
    key("master"),
    required("changed"),
    required("deleted", Boolean),
    Column("preferred", Number),
    required("sources", Text),  # source numbers, as ",1,5,"
    required("former_sources", Text),
    required("digest"),
    required("body", LargeBinary),
    Index("publications_by_change", "changed", "master"),
)

# Work to do, written in the same transaction as the change that calls for it.
queue = Table(
    "queue",
    metadata,
    key("stage", SmallInteger),
    key("item"),
    required("revision"),
    required("cause"),
    required("attempts", SmallInteger),
    required("leased_until"),
    Column("error", Text),
    Column("traceback", Text),
    sqlite_with_rowid=False,
)

causes = Table("causes", metadata, key("revision"), required("at"), required("text", Text))

history = Table(
    "history",
    metadata,
    key("master"),
    key("revision"),
    required("at"),
    required("cause"),
    required("events", LargeBinary),
    sqlite_with_rowid=False,
)

decisions = Table(
    "decisions",
    metadata,
    key("id"),
    required("kind", Text),
    required("first"),
    Column("second", Number),
    required("who", Text),
    required("why", Text),
    required("at"),
    required("state", Text),
    Column("undone_by", Text),
    Column("undone_at", Number),
    Index("decisions_by_first", "first"),
    Index("decisions_by_second", "second"),
)

refusals = Table(
    "refusals",
    metadata,
    key("id"),
    required("at"),
    required("source_record", Text),
    required("target_record", Text),
    required("who", Text),
    required("cause", Text),
)
