"""A running count of merges, since counting them in a large catalogue is too slow for a monitor."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    op.add_column("state", sa.Column("merges", number, nullable=False, server_default="0"))
