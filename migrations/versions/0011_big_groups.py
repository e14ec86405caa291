"""The big candidate groups, and what the members of their crowds are compared with."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "big_groups",
        sa.Column("id", Number, primary_key=True, autoincrement=False),
        sa.Column("key", Number, nullable=False),
        sa.Column("key_name", sa.Text(), nullable=False),
        *(sa.Column(name, Number) for name in ("rules", "through", "filed", "filed_at_first")),
        sa.Column("entries", sa.LargeBinary()),
    )
    op.create_index("big_groups_by_key", "big_groups", ["key"], unique=True)
    op.create_table(
        "partners",
        *(sa.Column(name, Number, primary_key=True, autoincrement=False) for name in ("description", "key")),
        sa.Column("crowded", sa.Boolean(), nullable=False),
        sa.Column("older", sa.LargeBinary()),
        sqlite_with_rowid=False,
    )
    op.create_index("partners_by_key", "partners", ["key"])
