"""What the database itself guarantees, on whichever of the two the suite is using."""

import sqlite3
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import insert, select, text
from sqlalchemy.exc import DBAPIError, IntegrityError

from rules.refusal import Refusal
from storage.backup import back_up, restore
from storage.database import MIGRATIONS, CommitCut, Database, latest_revision
from storage.tables import Approval, Base, Centre, Request, Seat
from tests import harness
from trials.postgres import program
from trials.rig import until


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        database.migrate()
        yield database


def test_the_migrations_build_what_the_models_describe(database):
    assert latest_revision() == ScriptDirectory(str(MIGRATIONS)).get_current_head()
    with database.locked() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_a_database_from_a_later_version_is_refused(database):
    with database.locked() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(Refusal, match="a later Strike Desk"):
        database.migrate()


@pytest.mark.parametrize("change", ["UPDATE log SET text = ''", "DELETE FROM log"])
def test_the_log_refuses_changes(desk, change):
    with pytest.raises(DBAPIError, match="append-only"), desk.bot.desk.change() as tx:
        tx.session.execute(text(change))


@pytest.mark.parametrize(
    ("table", "which", "finished"),
    [
        (Seat, Seat.unit_id.is_not(None), {"held": False}),
        (Seat, Seat.person_id.is_not(None), {"held": False}),
        (Request, Request.team.is_not(None), {"state": "home"}),
        (Approval, Approval.outcome == "pending", {"outcome": "denied"}),
    ],
)
def test_nothing_can_be_held_twice(desk, table, which, finished):
    desk.open("planned Park Fire at Chico")

    def copy(**changes):
        with desk.bot.desk.database.locked() as connection:
            row = connection.execute(select(table.__table__).where(which)).first()._asdict()
            connection.execute(insert(table).values(row | {"id": 999} | changes))

    with pytest.raises(IntegrityError, match=r"(?i)unique"):
        copy()
    copy(**finished)


def test_writers_on_separate_connections_take_turns(database, database_url):
    def count(_):
        with closing(Database(database_url)) as own:
            for _ in range(20):
                with own.writing() as session:
                    session.get_one(Centre, 1).ticket += 1

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(count, range(4)))
    with database.reading() as session:
        assert session.get_one(Centre, 1).ticket == 80


def test_a_run_of_changes_does_not_shut_another_writer_out(database):
    order = []

    def write(name):
        with database.locked():
            order.append(name)

    sender = threading.Thread(target=write, args=["sender"])
    with database.locked():
        sender.start()
        until("the sender to queue", lambda: len(database._writers) == 2)
    write("command")
    sender.join()
    assert order == ["sender", "command"]


def test_a_connection_cut_at_the_commit_is_not_called_unsaved(database):
    if database.is_sqlite:
        pytest.skip("SQLite has no connection to cut")

    def cut_a_change():
        with database.locked() as connection, database.reading() as other:
            own = connection.scalar(text("SELECT pg_backend_pid()"))
            other.execute(text("SELECT pg_terminate_backend(:own, 5000)"), {"own": own})

    with pytest.raises(CommitCut):
        cut_a_change()
    with database.writing() as session:
        assert session.get_one(Centre, 1)


def test_a_restored_backup_carries_on_where_it_was_taken(desk, database_url, tmp_path):
    desk.open("planned Park Fire at Chico")
    live, file, before = desk.bot.desk.database, tmp_path / "backup", desk.export()
    with live.writing() as unfinished:
        unfinished.get_one(Request, 1).incident = "Never saved"
        unfinished.flush()
        if live.is_sqlite:
            back_up(live, file)
            restore(Database(database_url), file)
        else:
            with pytest.raises(Refusal, match="pg_dump --format=custom"):
                back_up(live, file)
            source = desk.settings.database_url.get_secret_value()
            dump = [program("pg_dump"), "--format=custom", f"--file={file}", source]
            load = ["--no-owner", "--single-transaction", f"--dbname={database_url}", file]
            subprocess.run(dump, check=True)
            subprocess.run([program("pg_restore"), *load], check=True)
    desk.stop()

    restored = harness.Centre(desk.slack, desk.clock, database_url, "verdugo")
    assert restored.export() == before
    restored.wait(hours=1)
    assert "expired" in dict(restored.request().asked).values()
    assert restored.open() == "R2"
    restored.stop()


def test_backup_and_restore_overwrite_nothing_and_take_only_our_databases(tmp_path):
    live, new = (Database(f"sqlite:///{tmp_path}/{name}") for name in ("live", "new"))
    with pytest.raises(Refusal, match="There is no database"):
        back_up(live, tmp_path / "copy")
    live.migrate()
    back_up(live, tmp_path / "copy")
    with pytest.raises(Refusal, match="already exists"):
        back_up(live, tmp_path / "copy")
    with pytest.raises(Refusal, match="Cannot write"):
        back_up(live, tmp_path / "nowhere/copy")
    with pytest.raises(Refusal, match="live-wal"):
        restore(live, tmp_path / "copy")
    live.close()

    (tmp_path / "notes").write_text("Not a database. " * 100)
    with closing(sqlite3.connect(tmp_path / "other")) as other:
        other.execute("CREATE TABLE recipes (name)")
    for name in ("notes", "other"):
        with pytest.raises(Refusal, match="was not copied"):
            restore(new, tmp_path / name)
    with pytest.raises(Refusal, match="not a database"):
        Database(f"sqlite:///{tmp_path}/notes").migrate()
    assert {file.name for file in tmp_path.iterdir()} == {"live", "copy", "notes", "other"}


def test_an_unescaped_password_is_refused_without_being_shown():
    with pytest.raises(Refusal, match="%40") as refusal:
        Database("postgres://user:half@secret@db/centre")
    assert "secret" not in str(refusal.value)
