"""What a session remembers, and when it forgets.

The roster, the agencies' offers and the state of what is open are each kept from one transaction
to the next, for as long as the database's version of it stands, whichever process writes. A session
keeps what it wrote itself to the last two, so it must write those through their rows, not in bulk.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlalchemy import event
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

ROSTER = frozenset((Unit, Person))
OFFERS = frozenset((Availability,))
STATE = frozenset((Request, Seat, Approval, Alarm, Centre, DeadEnd))
VERSIONED = ROSTER | OFFERS | STATE
HOLDERS = (Seat, Request, Alarm, Approval)
HOLDING = (
    *(Seat.held, Seat.ticket, Alarm.state, Request.state, Request.ticket, Request.team),
    *(Request.incident, Request.place, Request.need, Request.formation, Request.method),
    Request.wanted,
)
STATIONING = (Unit.cover, Unit.out_of_service)
_CHANGED = "changed"


class Versions(NamedTuple):
    """Each is read in the light of those before it, and so goes when they do."""

    roster: str = ""
    offers: str = ""
    state: str = ""


@dataclass
class Memory:
    versions: Versions = field(default_factory=Versions)
    roster: dict[object, Any] = field(default_factory=dict)
    offers: dict[object, Any] = field(default_factory=dict)
    state: dict[object, Any] = field(default_factory=dict)
    holdings: dict[object, Any] = field(default_factory=dict)  # what follows from the state
    # These last for one transaction.
    written: dict[Any, set[str]] = field(default_factory=dict)  # each row's changed attributes
    watcher: Callable[[], None] | None = None  # called before each flush

    def forget(self) -> None:
        self.roster.clear()
        self.holdings.clear()


def memory_of(session: Session) -> Memory:
    if "memory" not in session.info:
        session.info["memory"] = Memory()
    memory: Memory = session.info["memory"]
    return memory


def let_go(session: Session) -> None:
    """Leaves all but the roster to whoever has read it."""
    memory = memory_of(session)
    _keep_only(session, ROSTER)
    for kept in (memory.offers, memory.state, memory.holdings):
        kept.clear()


def drop_what_is_stale(session: Session, versions: Versions) -> None:
    memory = memory_of(session)
    if memory.versions == versions:
        return
    if memory.versions.roster != versions.roster:
        session.expunge_all()
        memory.roster.clear()
    if (memory.versions.roster, memory.versions.offers) != (versions.roster, versions.offers):
        let_go(session)
    else:
        _keep_only(session, ROSTER | OFFERS)
        memory.state.clear()
        memory.holdings.clear()
    memory.versions = versions


def drop_what_has_no_version(session: Session) -> None:
    for row in _rows_apart_from(session, VERSIONED - {Request}):
        if type(row) is not Request:
            session.expunge(row)
        elif "rings" in vars(row):
            session.expire(row, ["rings"])


def _keep_only(session: Session, tables: frozenset[type]) -> None:
    for row in _rows_apart_from(session, tables):
        session.expunge(row)


def _rows_apart_from(session: Session, tables: frozenset[type]) -> list[object]:
    rows = session.identity_map
    found = [rows.get(key) for key in rows.keys() if key[0] not in tables]  # noqa: SIM118
    return [row for row in found if row is not None]


def take_changed_requests(session: Session) -> set[Request]:
    """Those that have changed, or whose seats have, since this was last asked."""
    changed = memory_of(session).state.pop(_CHANGED, ())
    requests = {row.request if isinstance(row, Seat) else row for row in changed}
    return {row for row in requests if isinstance(row, Request)}


def _holding_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        _review_holdings(session, row)


def _review_holdings(session: Session, changed: object) -> None:
    memory = memory_of(session)
    memory.holdings.clear()
    memory.state.setdefault(_CHANGED, set()).add(changed)


def _seat_changed(seat: Seat, *_: object) -> None:
    if session := object_session(seat):
        _may_be_held(session, seat)


def _may_be_held(session: Session, seat: Seat) -> None:
    memory_of(session).state.get(Seat, set()).add(seat)


def _alarms_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).state.pop(Alarm, None)


def _stationing_changed(row: object, *_: object) -> None:
    if session := object_session(row):
        memory_of(session).forget()


def _added(session: Session, row: object) -> None:
    if isinstance(row, HOLDERS):
        _review_holdings(session, row)
    if isinstance(row, Seat):
        _may_be_held(session, row)
    if isinstance(row, Alarm):
        memory_of(session).state.pop(Alarm, None)


event.listen(Seat.held, "set", _seat_changed)
event.listen(Alarm.state, "set", _alarms_changed)
event.listen(Session, "transient_to_pending", _added)
for column in HOLDING:
    event.listen(column, "set", _holding_changed)
for posting in STATIONING:
    event.listen(posting, "set", _stationing_changed)
