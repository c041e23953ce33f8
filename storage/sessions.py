"""Sessions that are used again, each with what `storage/memory.py` lets it remember."""

import json
import threading
from collections import deque
from datetime import UTC
from typing import Any

from sqlalchemy import JSON, Connection, event, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import instance_state
from sqlalchemy.types import TypeEngine

from storage.memory import (
    ROSTER,
    VERSIONED,
    Versions,
    drop_what_has_no_version,
    drop_what_is_stale,
    let_go,
    memory_of,
)
from storage.tables.base import Instant, Named
from storage.tables.records import StateVersion
from storage.tables.roster import RosterVersion

SESSIONS_KEPT = 4
SUBJECTS_KEPT = 150  # past which a change starts afresh, so that finished ones do not pile up
VERSIONS = select(
    select(RosterVersion.version).scalar_subquery(), StateVersion.offers, StateVersion.state
)
# SQL typed by hand takes no turn. It waits for this, or it would pass for the writer's own change.
VERSIONS_HELD = VERSIONS.with_for_update(of=StateVersion)


class Sessions:
    """Each is used by one transaction at a time. One that is not given back is simply dropped."""

    def __init__(self) -> None:
        self._spare: deque[Session] = deque(maxlen=SESSIONS_KEPT)
        self._choosing = threading.Lock()

    def take(self, connection: Connection, writes: bool) -> Session:
        versions = Versions(*connection.execute(VERSIONS_HELD if writes else VERSIONS).one())
        session = self._best(versions)
        session.bind, session.autoflush = connection, writes
        drop_what_is_stale(session, versions)
        memory_of(session).watcher = None
        return session

    def give_back(self, session: Session) -> None:
        """Once it is `finish`ed, and any change that it made is committed."""
        with self._choosing:
            self._spare.append(session)

    def _best(self, versions: Versions) -> Session:
        with self._choosing:
            if not self._spare:
                return Session(expire_on_commit=False)
            current = [each for each in self._spare if memory_of(each).versions == versions]
            session = max(reversed(current), key=_remembered, default=self._spare[-1])
            self._spare.remove(session)
            return session


def _remembered(session: Session) -> int:
    """The latest to be given back may be the sender's, which has read next to nothing."""
    return len(memory_of(session).state)


def finish(session: Session, connection: Connection) -> None:
    """Flushes, and lets go of the connection without committing it."""
    session.commit()
    drop_what_has_no_version(session)
    memory = memory_of(session)
    written, memory.written = memory.written, {}
    if _has_the_roster(written):
        memory.versions = Versions()
    elif written and len(memory.state) > SUBJECTS_KEPT:
        let_go(session)
    elif written:
        for row, names in written.items():
            _put_as_stored(row, names)
        now = Versions(*connection.execute(VERSIONS).one())
        memory.versions = now._replace(roster=memory.versions.roster)


def salvage(session: Session) -> bool:
    """Keeps what a refused change had not touched. Returns whether the session can be used again.

    Otherwise each refusal would have the next command read the whole roster.
    """
    memory = memory_of(session)
    _note_writes(session)
    written, memory.written = memory.written, {}
    if not session.is_active or _has_the_roster(written):
        return False
    for row in session.new:
        if row in session:  # and not gone with another
            session.expunge(row)
    if written:
        let_go(session)
    drop_what_has_no_version(session)
    session.commit()
    return True


def _has_the_roster(written: dict[Any, set[str]]) -> bool:
    return any(type(row) in ROSTER for row in written)


def _put_as_stored(row: Any, names: set[str]) -> None:
    """So that no behavior depends on whether a row was remembered or read."""
    columns, values = row.__table__.columns, vars(row)
    for name in names:
        if name in columns and values.get(name) is not None:
            values[name] = _as_stored(columns[name].type, values[name])


def _as_stored(column: TypeEngine[Any], value: Any) -> Any:
    if isinstance(column, JSON):
        return json.loads(json.dumps(value))
    if isinstance(column, Instant):
        return value.astimezone(UTC)
    if isinstance(column, Named):
        return column.member(str(value))
    return column.python_type(value)


def _before_flush(session: Session, *_: object) -> None:
    _note_writes(session)
    if watcher := memory_of(session).watcher:
        watcher()


def _note_writes(session: Session) -> None:
    written = memory_of(session).written
    for row in (*session.new, *session.dirty, *session.deleted):
        if type(row) in VERSIONED:
            written.setdefault(row, set()).update(instance_state(row).committed_state)


event.listen(Session, "before_flush", _before_flush)
