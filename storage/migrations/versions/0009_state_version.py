"""A version that any write to a request, an alarm, an offer or the center changes."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"
STATE = ("requests", "seats", "approvals", "alarms", "availability", "centre")


def upgrade() -> None:
    op.create_table(
        "state_version",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_state_version"),
    )
    if op.get_bind().dialect.name == "sqlite":
        _on_sqlite("hex(randomblob(16))")
    else:
        _on_postgresql("md5(random()::text || clock_timestamp()::text)")


def _on_sqlite(fresh: str) -> None:
    op.execute(f"INSERT INTO state_version VALUES (1, {fresh})")
    for table in STATE:
        for change in ("INSERT", "UPDATE", "DELETE"):
            op.execute(
                f"CREATE TRIGGER {table}_note_{change.lower()} AFTER {change} ON {table} "
                f"BEGIN UPDATE state_version SET version = {fresh}; END"
            )


def _on_postgresql(fresh: str) -> None:
    op.execute(f"INSERT INTO state_version VALUES (1, {fresh})")
    op.execute(
        "CREATE FUNCTION note_state_change() RETURNS trigger LANGUAGE plpgsql "
        f"AS $$ BEGIN UPDATE state_version SET version = {fresh}; RETURN NULL; END $$"
    )
    for table in STATE:
        op.execute(
            f"CREATE TRIGGER {table}_note_change AFTER INSERT OR UPDATE OR DELETE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION note_state_change()"
        )
