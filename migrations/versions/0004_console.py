"""The tables of the console."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Name = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("name", Name, primary_key=True),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.Column("added", Number, nullable=False),
    )
    op.create_table(
        "sessions",
        sa.Column("digest", Name, primary_key=True),
        sa.Column("user_name", Name, nullable=False),
        sa.Column("expires", Number, nullable=False),
    )
    op.create_table(
        "secrets", sa.Column("purpose", Name, primary_key=True), sa.Column("secret", sa.Text(), nullable=False)
    )
    op.create_table(
        "search_entries",
        sa.Column("master", Number, primary_key=True, autoincrement=False),
        sa.Column("revision", Number, nullable=False),
        sa.Column("terms", sa.LargeBinary()),
    )
    op.create_table(
        "search_marks",
        sa.Column("version", Number, primary_key=True, autoincrement=False),
        *(sa.Column(name, Number, nullable=False) for name in ("changed", "master", "swept", "sweeping", "record")),
    )
    if op.get_bind().dialect.name == "postgresql":
        op.execute("CREATE TABLE search_words (master bigint PRIMARY KEY, terms tsvector NOT NULL)")
        op.execute("CREATE INDEX search_words_by_term ON search_words USING gin (terms)")
    else:
        # The terms come folded, and only their presence counts: no text, positions or lengths are kept.
        op.execute(
            "CREATE VIRTUAL TABLE search_words USING fts5"
            "(terms, content='', detail=none, columnsize=0, tokenize=\"ascii tokenchars '_'\")"
        )
