"""A version that any write to the roster changes, and a column for inserting rows in batches."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"
ROSTER = ("units", "people")


def upgrade() -> None:
    for table in ("log", "outbox"):
        op.add_column(table, sa.Column("place_in_batch", sa.Integer()))
    op.create_table(
        "roster_version",
        sa.Column("version", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("version", name="pk_roster_version"),
    )
    # Random, so that a restored database cannot have the version of a different roster.
    if op.get_bind().dialect.name == "sqlite":
        _on_sqlite("hex(randomblob(16))")
    else:
        _on_postgresql("md5(random()::text || clock_timestamp()::text)")


def _on_sqlite(fresh: str) -> None:
    op.execute(f"INSERT INTO roster_version VALUES ({fresh})")
    for table in ROSTER:
        for change in ("INSERT", "UPDATE", "DELETE"):
            op.execute(
                f"CREATE TRIGGER {table}_note_{change.lower()} AFTER {change} ON {table} "
                f"BEGIN UPDATE roster_version SET version = {fresh}; END"
            )


def _on_postgresql(fresh: str) -> None:
    op.execute(f"INSERT INTO roster_version VALUES ({fresh})")
    op.execute(
        "CREATE FUNCTION note_roster_change() RETURNS trigger LANGUAGE plpgsql "
        f"AS $$ BEGIN UPDATE roster_version SET version = {fresh}; RETURN NULL; END $$"
    )
    for table in ROSTER:
        op.execute(
            f"CREATE TRIGGER {table}_note_change AFTER INSERT OR UPDATE OR DELETE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION note_roster_change()"
        )
