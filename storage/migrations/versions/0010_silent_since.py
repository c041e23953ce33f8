"""How long someone had already been silent when their orders changed."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("seats", sa.Column("silent_since", sa.DateTime()))
