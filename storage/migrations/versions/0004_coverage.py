"""Units that are out of service or covering, and what a chief was told would be left at home."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("units", sa.Column("out_of_service", sa.JSON(none_as_null=True)))
    op.add_column("units", sa.Column("cover", sa.JSON(none_as_null=True)))
    op.add_column("units", sa.Column("stands_in_for", sa.Integer()))
    op.add_column("seats", sa.Column("uncovered_at", sa.DateTime()))
    op.add_column("requests", sa.Column("at_home", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("approvals", sa.Column("leaves", sa.Integer()))
    op.add_column(
        "approvals", sa.Column("outdated", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("centre", sa.Column("advice", sa.JSON(), nullable=False, server_default="{}"))
