"""Who has the desk or a chief's pen, changes that want acknowledging, and posts that may be out."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("centre", sa.Column("desk", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("centre", sa.Column("last_at_desk", sa.Integer()))
    latest = "SELECT coordinator_id FROM requests ORDER BY id DESC LIMIT 1"
    op.execute(f"UPDATE centre SET last_at_desk = ({latest})")
    op.add_column("centre", sa.Column("urgent", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("availability", sa.Column("acting_id", sa.Integer()))
    op.add_column("availability", sa.Column("acting_until", sa.DateTime()))
    for name in ("has_duty", "awaits_change"):
        op.add_column(
            "seats", sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
        )
    op.add_column("outbox", sa.Column("tried_at", sa.DateTime()))
    op.add_column("requests", sa.Column("stamp", sa.Text()))
    op.add_column("alarms", sa.Column("stamp", sa.Text()))
