"""Puts back what release e3cd06c left behind, without today's models."""

import json
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from practice.services.surfaces import Message
from storage.database import MIGRATIONS, Database

RELEASE = Path(__file__).with_name("e3cd06c")
PROFILE = str(RELEASE / "verdugo.toml")


def read(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


def stopped_at():
    return datetime.fromisoformat(read("database")["at"])


def restore_database(url):
    database, config = Database(url), Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with database.locked() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0001")
        _load(connection, read("database")["tables"])
    database.close()


def _load(connection, tables):
    schema = sa.MetaData()
    schema.reflect(connection)
    highest_ever = dict(tables["sqlite_sequence"][1:])
    for table in schema.sorted_tables:
        names, *rows = tables[table.name]
        if not rows:
            continue
        if table.name in ("alembic_version", "centre"):  # the migration gave each a row
            connection.execute(table.delete())
        # Untyped, so that times and JSON go in as the very text that the release wrote.
        raw = sa.table(table.name, *map(sa.column, names))
        flags = {column.name for column in table.c if isinstance(column.type, sa.Boolean)}
        records = [
            {name: bool(v) if name in flags else v for name, v in zip(names, row, strict=True)}
            for row in rows
        ]
        connection.execute(raw.insert(), records)
        if "id" in names:
            last = highest_ever.get(table.name) or max(record["id"] for record in records)
            _count_on_from(connection, table.name, last)


def _count_on_from(connection, table, last):
    statement = (
        "UPDATE sqlite_sequence SET seq = :last WHERE name = :table"
        if connection.dialect.name == "sqlite"
        else "SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)"
    )
    connection.execute(sa.text(statement), {"table": table, "last": last})


def restore_messages(slack):
    """Returns them as they were posted, whatever is edited later."""
    workspace = slack.workspace
    posted = [
        Message(m["channel"], m["ts"], m["text"], m["blocks"], workspace.names, m.get("thread_ts"))
        for m in read("slack")
    ]
    workspace.messages.update({message.ts: message for message in posted})
    return posted
