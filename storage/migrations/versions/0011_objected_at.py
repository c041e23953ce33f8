"""When a yes was objected to, after its units had gone."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("approvals", sa.Column("objected_at", sa.DateTime()))
