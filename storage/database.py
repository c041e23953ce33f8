"""Connections and transactions. Writers take turns, across threads and across processes."""

import sqlite3
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.orm import Session

from rules.refusal import Refusal
from storage.sessions import Sessions, finish, salvage

WRITE_LOCK = 0x5354524B  # any number, so long as every process uses the same one
WAIT_SECONDS = 10
TURN_SECONDS = 25  # the longest wait for the write lock
FROZEN_SECONDS = 15  # after which PostgreSQL takes the lock from a process that does nothing
CONNECTIONS = 8  # two processes and a release fit the 20 of Heroku's smallest plan
MIGRATIONS = Path(__file__).with_name("migrations")

# The limits last for this transaction only, so they never cut off a long export.
TAKE_TURN = text(
    f"SELECT set_config('lock_timeout', '{TURN_SECONDS}s', true), "
    f"set_config('idle_in_transaction_session_timeout', '{FROZEN_SECONDS}s', true), "
    f"pg_advisory_xact_lock({WRITE_LOCK})"
)


class DatabaseAway(Exception):  # noqa: N818
    """The database could not be reached, or the connection was lost."""


class Discarded(Exception):  # noqa: N818
    """Rolls a change back on purpose."""


class CommitCut(DatabaseAway):
    """It was lost during the commit, so the change may or may not stand."""


class Database:
    def __init__(self, url: str) -> None:
        self.url = _normalise(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.file = Path(str(self.url.database)) if self.is_sqlite else None
        self.engine = _sqlite(self.url) if self.is_sqlite else _postgresql(self.url)
        # SQLite's own wait is a sleep-and-retry loop; threads queue here instead.
        self._writers: deque[object] = deque()
        self._moved = threading.Condition()
        self._sessions = Sessions()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """One consistent view of the data, which holds up no writer."""
        with self._connected() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            with self._session(connection, writes=False) as session:
                yield session
                if session.dirty or session.new or session.deleted:  # no longer as stored
                    session.close()
                    return
                finish(session, connection)
        self._sessions.give_back(session)

    @contextmanager
    def peeking(self) -> Iterator[Session]:
        """With no transaction and nothing remembered, for what an idle bot asks twice a second."""
        with self._connected() as connection:
            if not self.is_sqlite:
                connection.execution_options(isolation_level="AUTOCOMMIT")
            with Session(connection) as session:
                yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self.locked() as connection, self._session(connection, writes=True) as session:
            yield session
            finish(session, connection)
        self._sessions.give_back(session)

    @contextmanager
    def locked(self) -> Iterator[Connection]:
        """Every change is checked against the state it will be applied to. Commits on leaving."""
        with self._turn(), self._connected() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.execute(TAKE_TURN)
            yield connection
            try:
                connection.commit()
            except DBAPIError as error:
                if error.connection_invalidated:
                    raise CommitCut(str(error.orig).strip()) from error
                raise

    def is_awaited(self) -> bool:
        """Whether another thread of this process is waiting for its turn to write."""
        return len(self._writers) > 1

    def migrate(self) -> None:
        """Where there is nothing to do, it takes no lock and does not load Alembic."""
        if self._revision() == latest_revision():
            return
        from alembic import command
        from alembic.config import Config
        from alembic.util import CommandError

        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        with self.locked() as connection:
            config.attributes["connection"] = connection
            try:
                command.upgrade(config, "head")
            except CommandError as error:
                raise Refusal(
                    f"This database was written by a later Strike Desk ({error}). Upgrade it."
                ) from error

    def close(self) -> None:
        self.engine.dispose()

    def _revision(self) -> str | None:
        try:
            with self._connected() as connection:
                if inspect(connection).has_table("alembic_version"):
                    revision = connection.scalar(text("SELECT version_num FROM alembic_version"))
                    return str(revision)
        except DBAPIError as error:
            raise Refusal(f"The database at DATABASE_URL cannot be read: {error.orig}") from error
        return None

    @contextmanager
    def _session(self, connection: Connection, writes: bool) -> Iterator[Session]:
        session = self._sessions.take(connection, writes)
        try:
            yield session
        except BaseException as error:
            if isinstance(error, Refusal | Discarded) and salvage(session):
                self._sessions.give_back(session)
            else:
                session.close()
            raise

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """First come, first served.

        A plain lock lets a run of commands shut the sender out until its leases lapse, and
        another process then sends the same messages again.
        """
        place = object()
        try:
            with self._moved:
                self._writers.append(place)
                if not self._moved.wait_for(lambda: self._writers[0] is place, TURN_SECONDS):
                    raise DatabaseAway("an earlier change has had no answer")
            yield
        finally:
            with self._moved:
                self._writers.remove(place)
                self._moved.notify_all()

    @contextmanager
    def _connected(self) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except PoolTimeout as error:
            raise DatabaseAway("every connection is waiting for an answer") from error
        except DBAPIError as error:
            if error.connection_invalidated or isinstance(error, OperationalError | InterfaceError):
                raise DatabaseAway(" ".join(str(error.orig).split())) from error
            raise


def latest_revision() -> str:
    """A migration's file name starts with its revision, and revisions count up."""
    return max(file.name.partition("_")[0] for file in MIGRATIONS.glob("versions/[0-9]*.py"))


def passwords(url: str) -> list[str]:
    parsed = _normalise(url)
    return [
        word for word in (parsed.password, *parsed.normalized_query.get("password", ())) if word
    ]


def _normalise(url: str) -> URL:
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError) as error:
        raise Refusal("DATABASE_URL is not a URL such as sqlite:///strikedesk.db.") from error
    if "@" in (parsed.host or ""):  # the rest of the password, which an error would then print
        raise Refusal("Write an @ in DATABASE_URL's password as %40.")
    if parsed.get_backend_name() in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed.get_backend_name() != "sqlite" or parsed.database in (None, "", ":memory:"):
        raise Refusal("DATABASE_URL must name a SQLite file or a PostgreSQL database.")
    return parsed


def _sqlite(url: URL) -> Engine:
    engine = create_engine(
        url,
        connect_args={"timeout": WAIT_SECONDS, "isolation_level": None, "cached_statements": 512},
        max_overflow=40,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        # Processes that open a new file together collide here, and SQLite does not wait.
        until = time.monotonic() + WAIT_SECONDS / 5
        while time.monotonic() < until:
            with suppress(sqlite3.OperationalError):
                connection.execute("PRAGMA journal_mode=WAL")
                break
            time.sleep(0.02)
        for pragma in ("journal_mode=WAL", "foreign_keys=ON", "synchronous=FULL"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgresql(url: URL) -> Engine:
    import psycopg

    # Without these, a server that vanishes from the network is waited on for many minutes.
    patience = {"connect_timeout": 3, "tcp_user_timeout": 10_000}
    patience |= {"keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3}
    engine = create_engine(
        url,
        paramstyle="numeric_dollar",
        # No prepared statements, which a pooler in front of the server may not keep.
        connect_args={**patience, "prepare_threshold": None},
        isolation_level="READ COMMITTED",  # a writer must see what was committed while it waited
        pool_size=CONNECTIONS,
        max_overflow=0,
        pool_timeout=WAIT_SECONDS,
        pool_use_lifo=True,
        pool_pre_ping=True,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect", insert=True)
    def configure(connection: Any, _record: Any) -> None:
        # Statements go as they are. The usual cursor rewrites each long one again, in Python.
        connection.cursor_factory = psycopg.RawCursor
        connection.server_cursor_factory = psycopg.RawServerCursor

    return engine
