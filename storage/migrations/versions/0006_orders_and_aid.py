"""Requests that cannot be filled, single overhead, an alarm's chiefs, and units from outside."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("requests", _flag("unable"))
    op.add_column("requests", sa.Column("position", sa.Text()))
    op.add_column("requests", sa.Column("shortage", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("alarms", sa.Column("chiefs", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("units", _flag("outside"))


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
