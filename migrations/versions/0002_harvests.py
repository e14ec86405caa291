"""The tables of the harvests."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Name = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "harvests",
        sa.Column("source", Name, primary_key=True),
        sa.Column("set_spec", Name, primary_key=True),
        sa.Column("target", Number, nullable=False),
        sa.Column("mark", Number),
        sa.Column("completed", Number),
        sa.Column("began", Number),
        sa.Column("token", sa.Text()),
        sa.Column("received", Number, nullable=False),
    )
