"""Authority records."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("state", sa.Column("authorities_changed", Number, nullable=False, server_default="0"))
    op.create_table(
        "authorities",
        sa.Column("record", Number, primary_key=True, autoincrement=False),
        sa.Column("body", sa.LargeBinary(), nullable=False),
    )
