"""A version of the agencies' offers, and one of all else that is open, which triggers keep."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"
TABLES = {
    "offers": ("availability",),
    "state": ("requests", "seats", "approvals", "alarms", "centre", "dead_ends"),
}


def upgrade() -> None:
    op.create_table(
        "state_version",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        *(sa.Column(column, sa.Text(), nullable=False) for column in TABLES),
        sa.PrimaryKeyConstraint("id", name="pk_state_version"),
    )
    if op.get_bind().dialect.name == "sqlite":
        fresh, watch = "hex(randomblob(16))", _on_sqlite
    else:
        fresh, watch = "md5(random()::text || clock_timestamp()::text)", _on_postgresql
    op.execute(f"INSERT INTO state_version VALUES (1, {fresh}, {fresh})")
    for column in TABLES:
        watch(column, f"UPDATE state_version SET {column} = {fresh}")


def _on_sqlite(column: str, note: str) -> None:
    for table in TABLES[column]:
        for change in ("INSERT", "UPDATE", "DELETE"):
            op.execute(
                f"CREATE TRIGGER {table}_note_{change.lower()} AFTER {change} ON {table} "
                f"BEGIN {note}; END"
            )


def _on_postgresql(column: str, note: str) -> None:
    op.execute(
        f"CREATE FUNCTION note_{column}_change() RETURNS trigger LANGUAGE plpgsql "
        f"AS $$ BEGIN {note}; RETURN NULL; END $$"
    )
    for table in TABLES[column]:
        op.execute(
            f"CREATE TRIGGER {table}_note_change AFTER INSERT OR UPDATE OR DELETE ON {table} "
            f"FOR EACH STATEMENT EXECUTE FUNCTION note_{column}_change()"
        )
