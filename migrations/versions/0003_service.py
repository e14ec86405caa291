"""The tables of the service."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    leased = sa.text("leased_until <> 0")
    op.create_index("queue_leased", "queue", ["leased_until"], sqlite_where=leased, postgresql_where=leased)
    op.create_table(
        "elastic_ledgers",
        sa.Column("stem", sa.Text(), primary_key=True),
        sa.Column("generation", sa.Text(), nullable=False),
        sa.Column("through", Number, nullable=False),
        sa.Column("descriptions", Number, nullable=False),
        sa.Column("documents", Number, nullable=False),
        sa.Column("newest", sa.Text(), nullable=False),
    )
    op.create_table(
        "daily_runs",
        sa.Column("id", Number, primary_key=True, autoincrement=False),
        sa.Column("requested", Number, nullable=False),
        sa.Column("finished", Number),
        sa.Column("exported_until", Number),
        sa.Column("summary", sa.Text()),
    )
