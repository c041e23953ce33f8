"""What a session remembers, and when it forgets.

The roster is kept from one transaction to the next, for as long as the database's version of it
stands, whichever process writes. What is held is kept within a transaction, until it changes.
"""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, event, select
from sqlalchemy.orm import Session, object_session

from storage.tables import Alarm, Approval, Person, Request, Seat, Unit
from storage.tables.roster import RosterVersion

SESSIONS_KEPT = 4
VERSION = select(RosterVersion.version)
ROSTER = frozenset((Unit, Person))
HOLDERS = (Seat, Request, Alarm, Approval)
HOLDING = (
    *(Seat.held, Seat.ticket, Alarm.state, Request.state, Request.ticket, Request.team),
    *(Request.incident, Request.place, Request.need, Request.formation, Request.method),
    Request.wanted,
)
STATIONING = (Unit.cover, Unit.out_of_service)


@dataclass
class Memory:
    version: str | None = None
    roster: dict[object, Any] = field(default_factory=dict)
    holdings: dict[object, Any] = field(default_factory=dict)

    def forget(self) -> None:
        self.roster.clear()
        self.holdings.clear()


def memory_of(session: Session) -> Memory:
    if "memory" not in session.info:
        session.info["memory"] = Memory()
    memory: Memory = session.info["memory"]
    return memory


class Sessions:
    """Each is used by one transaction at a time. One that is not given back is simply dropped."""

    def __init__(self) -> None:
        self._spare: deque[Session] = deque(maxlen=SESSIONS_KEPT)

    def take(self, connection: Connection, autoflush: bool) -> Session:
        try:
            session = self._spare.pop()
        except IndexError:
            session = Session(expire_on_commit=False)
        session.bind, session.autoflush = connection, autoflush
        memory, version = memory_of(session), connection.scalar(VERSION)
        if version != memory.version:
            session.expunge_all()
            memory.forget()
            memory.version = version
        return session

    def give_back(self, session: Session) -> None:
        """Once it is `finish`ed, and any change that it made is committed."""
        self._spare.append(session)


def finish(session: Session) -> None:
    """Flushes, lets go of the connection without committing it, and keeps only the roster."""
    session.commit()
    memory_of(session).holdings.clear()
    rows = session.identity_map
    for key in [key for key in rows.keys() if key[0] not in ROSTER]:  # noqa: SIM118
        if (row := rows.get(key)) is not None:
            session.expunge(row)


def _holding_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).holdings.clear()


def _stationing_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).forget()


def _added(session: Session, row: object) -> None:
    if isinstance(row, HOLDERS):
        memory_of(session).holdings.clear()


event.listen(Session, "transient_to_pending", _added)
for column in HOLDING:
    event.listen(column, "set", _holding_changed)
for posting in STATIONING:
    event.listen(posting, "set", _stationing_changed)
