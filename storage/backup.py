"""Copying a SQLite database, whole and checked, while the bot writes to it."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from rules.refusal import Refusal
from storage.database import WAIT_SECONDS, Database

HEROKU = "On Heroku, use heroku pg:backups."


def back_up(database: Database, file: Path) -> None:
    if database.file is None:
        command = f'pg_dump --format=custom --file={file} "$DATABASE_URL"'
        raise Refusal(f"PostgreSQL has its own tool for this:\n  {command}\n{HEROKU}")
    if file.exists():
        raise Refusal(f"{file} already exists. Choose another name.")
    _copy(database.file, file)


def restore(database: Database, file: Path) -> None:
    if database.file is None:
        command = f'pg_restore --no-owner --single-transaction --dbname="$DATABASE_URL" {file}'
        raise Refusal(f"PostgreSQL has its own tool for this:\n  {command}\n{HEROKU}")
    # SQLite would replay a journal left by the old database onto the restored one.
    parts = (Path(f"{database.file}{suffix}") for suffix in ("", "-wal", "-shm"))
    if in_the_way := [str(part) for part in parts if part.exists()]:
        raise Refusal(f"Nothing is overwritten. Stop the bot and move {', '.join(in_the_way)}.")
    _copy(file, database.file)


def _copy(source: Path, target: Path) -> None:
    """The target appears complete, or not at all."""
    if not source.is_file():
        raise Refusal(f"There is no database at {source}.")
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".strikedesk-") as folder:
            draft = Path(folder, "copy")
            draft.touch(mode=0o600)  # it holds phone numbers
            with (
                closing(sqlite3.connect(source, timeout=WAIT_SECONDS)) as original,
                closing(sqlite3.connect(draft)) as copy,
            ):
                original.backup(copy)
                copy.execute("PRAGMA journal_mode=DELETE")  # one file, with nothing beside it
                copy.execute("SELECT version_num FROM alembic_version, centre")
                if (verdict := copy.execute("PRAGMA integrity_check").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict)
            os.replace(draft, target)
    except sqlite3.Error as error:
        raise Refusal(f"{source} was not copied as a Strike Desk database: {error}.") from error
    except OSError as error:
        raise Refusal(f"Cannot write {target}: {error.strerror}.") from error
