"""What a session remembers, and when it forgets.

The roster, the agencies' offers and the state of what is open are each kept from one transaction
to the next, for as long as the database's version of it stands, whichever process writes. A
session's own writes change those versions too, so all that it keeps was read from the database.
"""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, event, select
from sqlalchemy.orm import Session, object_session

from storage.tables import (
    Alarm,
    Approval,
    Availability,
    Centre,
    DeadEnd,
    Person,
    Request,
    Seat,
    Unit,
)
from storage.tables.records import StateVersion
from storage.tables.roster import RosterVersion

SESSIONS_KEPT = 4
ROSTER = frozenset((Unit, Person))
OFFERS = frozenset((Availability,))
STATE = frozenset((Request, Seat, Approval, Alarm, Centre, DeadEnd))
VERSIONS = select(
    select(RosterVersion.version).scalar_subquery(), StateVersion.offers, StateVersion.state
)
HOLDERS = (Seat, Request, Alarm, Approval)
HOLDING = (
    *(Seat.held, Seat.ticket, Alarm.state, Request.state, Request.ticket, Request.team),
    *(Request.incident, Request.place, Request.need, Request.formation, Request.method),
    Request.wanted,
)
STATIONING = (Unit.cover, Unit.out_of_service)


@dataclass
class Memory:
    versions: tuple[str, str, str] = ("", "", "")  # of the next three
    roster: dict[object, Any] = field(default_factory=dict)
    offers: dict[object, Any] = field(default_factory=dict)
    state: dict[object, Any] = field(default_factory=dict)
    holdings: dict[object, Any] = field(default_factory=dict)  # what follows from the state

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
        _drop_what_is_stale(session, *connection.execute(VERSIONS).one())
        return session

    def give_back(self, session: Session) -> None:
        """Once it is `finish`ed, and any change that it made is committed."""
        self._spare.append(session)


def finish(session: Session) -> None:
    """Flushes, lets go of the connection without committing it, and drops what has no version."""
    session.commit()
    for row in _rows_apart_from(session, ROSTER | OFFERS):
        if type(row) not in STATE:
            session.expunge(row)
        elif "rings" in vars(row):
            session.expire(row, ["rings"])


def let_go(session: Session) -> None:
    """Leaves all but the roster to whoever has read it."""
    memory = memory_of(session)
    _keep_only(session, ROSTER)
    for kept in (memory.offers, memory.state, memory.holdings):
        kept.clear()


def _drop_what_is_stale(session: Session, roster: str, offers: str, state: str) -> None:
    """Each is read in the light of those before it, and so goes when they do."""
    memory = memory_of(session)
    if memory.versions == (roster, offers, state):
        return
    if memory.versions[0] != roster:
        session.expunge_all()
        memory.roster.clear()
    if memory.versions[:2] != (roster, offers):
        let_go(session)
    else:
        _keep_only(session, ROSTER | OFFERS)
        memory.state.clear()
        memory.holdings.clear()
    memory.versions = (roster, offers, state)


def _keep_only(session: Session, tables: frozenset[type]) -> None:
    for row in _rows_apart_from(session, tables):
        session.expunge(row)


def _rows_apart_from(session: Session, tables: frozenset[type]) -> list[object]:
    rows = session.identity_map
    found = [rows.get(key) for key in rows.keys() if key[0] not in tables]  # noqa: SIM118
    return [row for row in found if row is not None]


def _holding_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).holdings.clear()


def _alarms_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).state.pop(Alarm, None)


def _stationing_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).forget()


def _added(session: Session, row: object) -> None:
    if isinstance(row, HOLDERS):
        memory_of(session).holdings.clear()
    if isinstance(row, Alarm):
        memory_of(session).state.pop(Alarm, None)


event.listen(Alarm.state, "set", _alarms_changed)
event.listen(Session, "transient_to_pending", _added)
for column in HOLDING:
    event.listen(column, "set", _holding_changed)
for posting in STATIONING:
    event.listen(posting, "set", _stationing_changed)
