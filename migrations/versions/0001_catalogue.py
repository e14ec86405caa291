"""The catalogue: records, descriptions, masters, the queue and decisions."""

from typing import Any
from uuid import uuid4

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Name = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def _key(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True, autoincrement=False)


def _where_present(column: str) -> dict[str, Any]:
    present = sa.text(f"{column} IS NOT NULL")
    return {"sqlite_where": present, "postgresql_where": present}


def upgrade() -> None:
    op.create_table(
        "aliases",
        _key("source", Number),
        _key("alias", Number),
        sa.Column("control_number", Name, nullable=False),
        sa.Column("of_holdings", sa.Boolean(), nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table("candidate_keys", _key("key", Number), _key("description", Number), sqlite_with_rowid=False)
    op.create_table(
        "causes",
        _key("revision", Number),
        sa.Column("at", Number, nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
    )
    op.create_table(
        "decisions",
        _key("id", Number),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("first", Number, nullable=False),
        sa.Column("second", Number),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("why", sa.Text(), nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("undone_by", sa.Text()),
        sa.Column("undone_at", Number),
    )
    op.create_index("decisions_by_first", "decisions", ["first"])
    op.create_index("decisions_by_second", "decisions", ["second"])
    op.create_table(
        "deliveries",
        _key("id", Number),
        sa.Column("source", Number, nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("counts", sa.Text(), nullable=False),
    )
    op.create_table(
        "descriptions",
        _key("id", Number),
        sa.Column("digest", Number, nullable=False),
        sa.Column("keys", sa.LargeBinary(), nullable=False),
        sa.Column("body", sa.LargeBinary(), nullable=False),
    )
    op.create_index("descriptions_by_digest", "descriptions", ["digest"])
    op.create_table(
        "handles",
        _key("role", sa.SmallInteger()),
        _key("handle", Number),
        _key("record", Number),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "history",
        _key("master", Number),
        _key("revision", Number),
        sa.Column("at", Number, nullable=False),
        sa.Column("cause", Number, nullable=False),
        sa.Column("events", sa.LargeBinary(), nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "holdings",
        _key("id", Number),
        sa.Column("source", Number, nullable=False),
        sa.Column("control_number", Name, nullable=False),
        sa.Column("parent", Name, nullable=False),
        sa.Column("digest", Number, nullable=False),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("encoding", sa.Text()),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.create_index("holdings_by_name", "holdings", ["source", "control_number"], unique=True)
    op.create_index("holdings_by_parent", "holdings", ["source", "parent"])
    op.create_table(
        "links",
        _key("newer", Number),
        _key("older", Number),
        sa.Column("merges", sa.Boolean(), nullable=False),
        sa.Column("score", sa.Double(), nullable=False),
        sa.Column("wave", sa.SmallInteger(), nullable=False),
        sa.Column("pass_name", sa.Text()),
        sa.Column("doubted", sa.Boolean()),
        sqlite_with_rowid=False,
    )
    op.create_index("links_by_older", "links", ["older"])
    op.create_index("links_in_doubt", "links", ["doubted"], **_where_present("doubted"))
    op.create_table(
        "masters",
        _key("id", Number),
        sa.Column("live", sa.Boolean(), nullable=False),
        sa.Column("successor", Number),
        sa.Column("work", Number),
        sa.Column("work_claims", sa.LargeBinary()),
        sa.Column("revision", Number, nullable=False),
    )
    op.create_index("masters_by_successor", "masters", ["successor"], **_where_present("successor"))
    op.create_index("masters_by_work", "masters", ["work"], **_where_present("work"))
    op.create_table(
        "originals",
        _key("record", Number),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("encoding", sa.Text()),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "publications",
        _key("master", Number),
        sa.Column("changed", Number, nullable=False),
        sa.Column("deleted", sa.Boolean(), nullable=False),
        sa.Column("preferred", Number),
        sa.Column("sources", sa.Text(), nullable=False),
        sa.Column("former_sources", sa.Text(), nullable=False),
        sa.Column("digest", Number, nullable=False),
        sa.Column("body", sa.LargeBinary(), nullable=False),
    )
    op.create_index("publications_by_change", "publications", ["changed", "master"])
    op.create_table(
        "queue",
        _key("stage", sa.SmallInteger()),
        _key("item", Number),
        sa.Column("revision", Number, nullable=False),
        sa.Column("cause", Number, nullable=False),
        sa.Column("attempts", sa.SmallInteger(), nullable=False),
        sa.Column("leased_until", Number, nullable=False),
        sa.Column("error", sa.Text()),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "records",
        _key("id", Number),
        sa.Column("source", Number, nullable=False),
        sa.Column("control_number", Name, nullable=False),
        sa.Column("digest", Number),
        sa.Column("description", Number),
        sa.Column("master", Number),
        sa.Column("claims", sa.LargeBinary()),
        sa.Column("handles", sa.LargeBinary(), nullable=False),
        sa.Column("delivered", Number, nullable=False),
        sa.Column("revision", Number, nullable=False),
    )
    op.create_index("records_by_description", "records", ["description"])
    op.create_index("records_by_master", "records", ["master"], **_where_present("master"))
    op.create_index("records_by_name", "records", ["source", "control_number"], unique=True)
    op.create_table(
        "refusals",
        _key("id", Number),
        sa.Column("at", Number, nullable=False),
        sa.Column("source_record", sa.Text(), nullable=False),
        sa.Column("target_record", sa.Text(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
    )
    op.create_table(
        "rejects",
        _key("id", Number),
        sa.Column("source", Number, nullable=False),
        sa.Column("digest", Number, nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("position", Number, nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.create_index("rejects_by_digest", "rejects", ["source", "digest"], unique=True)
    op.create_table(
        "sources",
        _key("id", Number),
        sa.Column("name", Name, nullable=False),
        sa.Column("rules", Number),
    )
    op.create_index("sources_by_name", "sources", ["name"], unique=True)
    op.create_table(
        "state",
        _key("identity", sa.Text()),
        sa.Column("revision", Number, nullable=False),
        sa.Column("stamp", Number, nullable=False),
        sa.Column("last_record", Number, nullable=False),
        sa.Column("last_description", Number, nullable=False),
        sa.Column("last_master", Number, nullable=False),
        sa.Column("last_work", Number, nullable=False),
    )
    op.create_table(
        "superseded",
        _key("record", Number),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("encoding", sa.Text()),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.execute(sa.text("INSERT INTO state VALUES (:identity, 0, 0, 0, 0, 0, 0)").bindparams(identity=uuid4().hex))
