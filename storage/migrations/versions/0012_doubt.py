"""What a chief wrote after a yes, if it may take the yes back."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.add_column("approvals", sa.Column("doubt", sa.JSON()))
