"""What a place rests on, a team's ETA, and an alarm's radio channel."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("requests", sa.Column("basis", sa.Text()))
    op.add_column("requests", sa.Column("search", sa.Text()))
    op.add_column("requests", sa.Column("eta", sa.DateTime()))
    op.add_column("alarms", sa.Column("tactical", sa.Text()))
