"""One transaction: who acts, when, and what must follow from what they change."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import IntEnum
from functools import partial
from typing import Any, NamedTuple, TypeVar, cast

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, selectinload

from rules.events import Event, Notice
from rules.lifecycle import ACTIVE, State
from rules.profile import Profile
from rules.times import clock_text
from storage.memory import memory_of, take_changed_requests
from storage.tables import (
    CENTRE,
    SUBJECTS,
    Centre,
    Deadline,
    LogEntry,
    Outbox,
    Person,
    Request,
    Seat,
    Subject,
)
from storage.tables.alarms import LIVE, Alarm
from storage.tables.base import Json

AUTOMATIC = "Strike Desk"
CHANNEL = None  # as a recipient: the coordination channel
ONLY_IN_THE_LOG = (Event.PHONED,)  # no posted message shows these
Recipient = Person | None
T = TypeVar("T")

# Built once, like every query that most transactions run: building one costs more than running it.
WITH_TEAMS = (selectinload(Request.seats), selectinload(Request.approvals))
_STILL_AWAY = select(Seat.request_id).where(Seat.held)  # of a team that is otherwise finished
IS_ACTIVE = Request.id.in_(select(Request.id).where(Request.state.in_(ACTIVE)).union(_STILL_AWAY))
OUTLINES = (
    select(Request.id, Request.ticket, Request.state, Request.team, Request.incident, Request.place)
    .where(IS_ACTIVE)
    .order_by(Request.ticket)
)
REQUESTS = select(Request).where(Request.id.in_(bindparam("ids"))).options(*WITH_TEAMS)
# With no flush, since a subject's deadlines are read before any of them is changed.
DEADLINES = (
    select(Deadline).where(Deadline.subject == bindparam("code")).execution_options(autoflush=False)
)
LIVE_ALARMS = select(Alarm).where(Alarm.state.in_(LIVE)).order_by(Alarm.id)


class Priority(IntEnum):
    MAYDAY = -1
    CALLOUT = 0
    ESCALATION = 1
    CARD = 2
    REMINDER = 3
    ROUTINE = 4
    HOME = 5


class Outline(NamedTuple):
    """Enough of a request to tell whether it is worth loading."""

    id: int
    ticket: int
    state: State
    team: str | None
    incident: str
    place: str

    @classmethod
    def of(cls, request: Request) -> "Outline":
        return cls(*(getattr(request, name) for name in cls._fields))

    @property
    def code(self) -> str:
        return f"R{self.id}"

    @property
    def title(self) -> str:
        return f"{self.team} ({self.code})" if self.team else self.code


@dataclass(frozen=True)
class Heard:
    """How the actor's words came in, where that was not by a command or a button."""

    written_at: datetime | None = None
    topic: Subject | None = None  # what the message that they replied to is about
    by_phone: str = ""  # "text" or "keypad". A caller's number can be forged, so it counts for less
    in_other_thread: bool = False  # of a message that says nothing of what they are answering
    signed: str = ""  # for the log, where it could have been any of several people
    read_at: datetime | None = None  # when the words that they replied to were fixed
    overtaken: bool = False  # second thoughts that they wrote later have already been heard


@dataclass
class Tx:
    session: Session
    profile: Profile
    now: datetime
    actor: Person | None = None
    phones: bool = False  # whether texts and calls can be made

    touched: dict[str, Subject] = field(default_factory=dict)
    entries: list[tuple[LogEntry, list[Recipient]]] = field(default_factory=list)
    queued: list[Outbox] = field(default_factory=list)
    units_moved: bool = False  # something became free, or stopped being free
    people_changed: bool = False  # who holds a post, or how they are reached
    discarded: bool = False
    _read: dict[str, Any] = field(default_factory=dict)
    end_step: Callable[[], None] | None = None  # records the step being taken, for undo
    heard: Heard = field(default_factory=Heard)
    unchanged: set[str] = field(default_factory=set)  # touched, but with nothing to redraw

    @property
    def centre(self) -> Centre:
        return cast(Centre, self.subject(CENTRE))

    @property
    def by(self) -> str:
        if self.actor is None:
            return AUTOMATIC
        name = self.heard.signed or self.actor.name
        return f"{name}, by {self.heard.by_phone}" if self.heard.by_phone else name

    def clock(self, moment: datetime, dated: bool = False) -> str:
        """Local time, with its day unless that is today. `dated` gives the day regardless."""
        seen_from = moment + timedelta(days=2) if dated else self.now
        return clock_text(moment, seen_from, self.profile.zone)

    def once(self, name: str, read: Callable[[], T]) -> T:
        """Reads it the first time that this transaction asks, and again after `roster_changed`."""
        return _recalled(self._read, name, read)

    def of_roster(self, name: object, read: Callable[[], T]) -> T:
        """For what follows from units, people and the profile alone. It outlasts the change."""
        kept = memory_of(self.session).roster
        if kept.get(Profile) is not self.profile:
            kept.clear()
            kept[Profile] = self.profile
        return _recalled(kept, name, read)

    def of_offers(self, name: str, read: Callable[[], T]) -> T:
        """For the agencies' input. It is kept until any of that changes."""
        return _recalled(memory_of(self.session).offers, name, read)

    def of_state(self, name: object, read: Callable[[], T]) -> T:
        """For what is read from `storage.memory.STATE`. It is kept until any of that changes."""
        return _recalled(memory_of(self.session).state, name, read)

    def of_holdings(self, name: str, read: Callable[[], T]) -> T:
        """For what follows from who is held for what. It is read again after that changes."""
        return _recalled(memory_of(self.session).holdings, name, read)

    def subject(self, code: str) -> Subject:
        """A request comes with its seats and approvals, so that drawing it runs no query."""
        return self.of_state(code, partial(self._load, SUBJECTS[code[0]], int(code[1:])))

    def _load(self, table: type[Subject], number: int) -> Subject:
        if table is Request:  # not by `get`, which would leave one that is already in as it is
            return self.session.scalars(REQUESTS, {"ids": [number]}).one()
        return cast(Subject, self.session.get_one(table, number))

    def outlines(self) -> list[Outline]:
        """Of the requests that are unfinished, or that still have anyone away."""
        return self.of_holdings("outlines", self._outlines_now)

    def _outlines_now(self) -> list[Outline]:
        """Read once. After that, only the requests that have changed are outlined again."""
        known = self.of_state(
            Outline, lambda: {row.id: Outline(*row) for row in self.session.execute(OUTLINES)}
        )
        for request in take_changed_requests(self.session):
            if request.state in ACTIVE or any(seat.held for seat in request.seats):
                known[request.id] = Outline.of(request)
            else:
                known.pop(request.id, None)
        return sorted(known.values(), key=lambda outline: outline.ticket)

    def requests(self, outlines: Iterable[Outline]) -> list[Request]:
        ids, kept = {each.code: each.id for each in outlines}, memory_of(self.session).state
        if unread := [number for code, number in ids.items() if code not in kept]:
            kept.update((r.code, r) for r in self.session.scalars(REQUESTS, {"ids": unread}))
        return [kept[code] for code in ids]

    def active_requests(self) -> list[Request]:
        return self.requests(self.outlines())

    def active_teams(self) -> list[Request]:
        """The unfinished requests that have a team number."""
        return self.requests(o for o in self.outlines() if o.team and o.state in ACTIVE)

    def live_alarms(self) -> list[Alarm]:
        return [*self.of_state(Alarm, lambda: self.session.scalars(LIVE_ALARMS).all())]

    def deadlines(self, code: str) -> dict[str, Deadline]:
        """A subject's, by key. Only `deadlines.sync` adds to them or takes from them."""

        def read() -> dict[str, Deadline]:
            return {row.key: row for row in self.session.scalars(DEADLINES, {"code": code})}

        return self.once(f"deadlines of {code}", read)

    def ticket(self) -> int:
        self.centre.ticket += 1
        return self.centre.ticket

    def touch(self, subject: Subject, redraw: bool = True) -> None:
        """Its deadlines and the messages that follow it are brought up to date at commit."""
        if redraw:
            self.unchanged.discard(subject.code)
        elif subject.code not in self.touched:
            self.unchanged.add(subject.code)
        self.touched[subject.code] = memory_of(self.session).state[subject.code] = subject

    def roster_changed(self) -> None:
        self.session.flush()
        self._read.clear()
        memory_of(self.session).forget()
        memory_of(self.session).state.clear()
        self.touch_everything()

    def touch_everything(self) -> None:
        self.units_moved = self.people_changed = True
        self.touch(self.centre)
        for request in self.active_requests():
            self.touch(request)
        for alarm in self.live_alarms():
            self.touch(alarm)

    def discard(self) -> None:
        self.discarded = True

    def log(
        self,
        event: Event,
        text: str,
        subject: Subject | None = None,
        *,
        tell: Iterable[Recipient] = (),
        agency: str | None = None,
        reason: str | None = None,
        on_behalf_of: str | None = None,
        automatic: bool = False,
        **data: Any,
    ) -> None:
        """Records it, adds it to the subject's thread, and sends it to those in `tell`."""
        entry = LogEntry(
            at=self.now,
            by=AUTOMATIC if automatic else self.by,
            on_behalf_of=on_behalf_of,
            event=event,
            subject=subject.code if subject else None,
            agency=agency,
            text=text,
            reason=reason or None,
            data=data,
        )
        self.session.add(entry)
        others = [r for r in tell if automatic or r is CHANNEL or r is not self.actor]
        self.entries.append((entry, list(dict.fromkeys(others))))
        if subject:
            self.touch(subject, redraw=event not in ONLY_IN_THE_LOG)

    def send(
        self,
        notice: Notice,
        to: Recipient,
        subject: Subject | None,
        priority: Priority,
        about: Json | None = None,
        *,
        follows: bool = False,
        matter: str | None = None,
    ) -> Outbox:
        row = Outbox(
            notice=notice,
            about=about or {},
            subject=subject.code if subject else CENTRE,
            follows=follows,
            person=to,
            priority=priority,
            matter=matter,
            created_at=self.now,
            due_at=self.now,
        )
        self.session.add(row)
        self.queued.append(row)
        return row


def _recalled(kept: dict[Any, Any], name: object, read: Callable[[], T]) -> T:
    if name not in kept:
        kept[name] = read()
    return cast(T, kept[name])
