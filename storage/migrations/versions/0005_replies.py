"""What is needed to hear replies: a question's codes, answers by text, and what has been heard."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("approvals", sa.Column("codes", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column(
        "approvals", sa.Column("wrong_codes", sa.Integer(), nullable=False, server_default="0")
    )
    op.add_column("approvals", sa.Column("redrawn_at", sa.DateTime()))
    op.add_column("rings", sa.Column("words", sa.Text()))
    op.add_column("centre", sa.Column("listening_since", sa.DateTime()))
    op.create_table(
        "receipts",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_receipts"),
    )
