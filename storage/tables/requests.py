"""Requests, their seats and their approvals. The unique indexes are the last line of defence."""

from datetime import datetime
from typing import Any
from zlib import crc32

from sqlalchemy import CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.geography import Point
from storage.tables.base import Base, Json, only_one
from storage.tables.phone import Ring
from storage.tables.roster import Person, Unit

OUT = ("dispatched", "enroute", "arrived")
ACTIVE = ("open", *OUT, "released")


class Request(Base):
    __tablename__ = "requests"
    __table_args__ = (
        only_one("one_request_a_number", "team", where="state NOT IN ('home', 'cancelled')"),
    )

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    ticket: Mapped[int]  # the order in which things were held, which limits are counted in
    state: Mapped[str] = mapped_column(index=True)
    team: Mapped[str | None] = mapped_column(index=True)
    turn: Mapped[int | None]
    need: Mapped[str]
    formation: Mapped[str]
    method: Mapped[str]
    wanted: Mapped[list[Json]]  # each {"kind", "type", "count"}
    requested_by: Mapped[str] = mapped_column(default="")
    # Whoever last took a step on it, since a deployment outlasts a dispatcher's shift.
    coordinator_id: Mapped[int] = mapped_column(ForeignKey("people.id"))

    incident: Mapped[str]
    place: Mapped[str]
    latitude: Mapped[float]
    longitude: Mapped[float]
    county: Mapped[str | None]
    region: Mapped[str | None]
    miles: Mapped[float]
    miles_to_line: Mapped[float]
    scope: Mapped[str]  # changes with the place, so that an approval is never carried over
    details: Mapped[Json]
    report_at: Mapped[datetime | None]
    move: Mapped[Json | None]  # a reassignment that is waiting for its approvals
    # Incidents it has left: the columns above, with "until" as an ISO time.
    earlier: Mapped[list[Json]] = mapped_column(default=list)

    reasons: Mapped[list[str]] = mapped_column(default=list)
    checklists: Mapped[Json] = mapped_column(default=dict)  # name -> the items ticked
    losses: Mapped[Json] = mapped_column(default=dict)  # "lost", "damaged", "left" -> words
    relief: Mapped[Json | None]  # asked for, and not yet carried out or refused
    undo: Mapped[list[Json]] = mapped_column(default=list)

    opened_at: Mapped[datetime] = mapped_column(index=True)
    ready_at: Mapped[datetime | None]
    dispatched_at: Mapped[datetime | None]
    enroute_at: Mapped[datetime | None]
    arrived_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    home_at: Mapped[datetime | None]
    cancelled_at: Mapped[datetime | None]
    reported_at: Mapped[datetime | None]
    report: Mapped[Json] = mapped_column(default=dict)

    coordinator: Mapped[Person] = relationship(lazy="joined")
    seats: Mapped[list["Seat"]] = relationship(back_populates="request", order_by="Seat.id")
    approvals: Mapped[list["Approval"]] = relationship(
        back_populates="request", order_by="Approval.id"
    )
    rings: Mapped[list[Ring]] = relationship(viewonly=True, order_by="Ring.id")

    @property
    def code(self) -> str:
        return f"R{self.id}"

    @property
    def name(self) -> str:
        return self.team or self.code

    @property
    def point(self) -> Point:
        return Point(self.latitude, self.longitude)

    @property
    def lineup(self) -> list["Seat"]:
        """The team as it stands, or as it last stood."""
        seats = (seat for seat in self.seats if not seat.dropped)
        return sorted(seats, key=lambda s: (0, s.label) if s.unit else (1, s.post))

    @property
    def edition(self) -> str:
        """Changes whenever the lineup does."""
        return f"#{crc32(str([seat.id for seat in self.lineup]).encode())}"

    @property
    def engines(self) -> list["Seat"]:
        return [seat for seat in self.lineup if seat.unit]

    @property
    def working(self) -> list["Seat"]:
        """The lineup less those released or home."""
        return [seat for seat in self.lineup if seat.held and not seat.released_at]

    @property
    def waiting(self) -> list["Seat"]:
        """Held, and not yet dispatched."""
        return [seat for seat in self.seats if seat.held and not seat.dispatched_at]

    @property
    def away(self) -> list["Seat"]:
        """Dispatched and not yet home, whether or not still on the team."""
        return [seat for seat in self.seats if seat.held and seat.dispatched_at]

    @property
    def pending(self) -> list["Approval"]:
        return [approval for approval in self.approvals if approval.outcome == "pending"]

    @property
    def title(self) -> str:
        return f"{self.team} ({self.code})" if self.team else self.code

    @property
    def standing(self) -> str:
        """The state, as it ends the sentence "1201A is ..."."""
        words = {"open": "not dispatched", "enroute": "en route", "arrived": "at the incident"}
        return words.get(self.state, self.state)

    def seat_of(self, post: str) -> "Seat | None":
        """Whoever holds the post. One released before the team no longer does."""
        seats = self.working if self.state in OUT else self.lineup
        return next((seat for seat in reversed(seats) if seat.post == post), None)

    def holder(self, post: str) -> Person | None:
        seat = self.seat_of(post)
        return seat.person if seat else None


class Seat(Base):
    """One unit's or one person's time on a request, or one unit's on an alarm."""

    __tablename__ = "seats"
    __table_args__ = (
        only_one("one_seat_a_unit", "unit_id", where="held"),
        only_one("one_seat_a_person", "person_id", where="held"),
        Index(None, "post", "agency", "stood_down", "id"),
        Index(None, "held"),
        CheckConstraint("(request_id IS NULL) <> (alarm_id IS NULL)", name="one_holder_a_seat"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[int | None] = mapped_column(ForeignKey("requests.id"), index=True)
    alarm_id: Mapped[int | None] = mapped_column(ForeignKey("alarms.id"), index=True)
    ticket: Mapped[int]
    post: Mapped[str]  # "unit", "leader", "trainee" or "representative"
    agency: Mapped[str]
    unit_id: Mapped[int | None] = mapped_column(ForeignKey("units.id"))
    person_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))
    why: Mapped[str]

    held: Mapped[bool]  # not free for anything else
    dropped: Mapped[bool] = mapped_column(default=False)  # no longer part of the team
    stood_down: Mapped[bool] = mapped_column(default=False)  # never served, so uses no turn
    pinned: Mapped[bool] = mapped_column(default=False)  # a coordinator put it on, or took it off
    unoffered: Mapped[bool] = mapped_column(default=False)  # when a coordinator put it on
    override: Mapped[str | None]  # their reason, where that broke a rule

    dispatched_at: Mapped[datetime | None]
    acknowledged_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    home_at: Mapped[datetime | None]
    backfilled_at: Mapped[datetime | None]
    backfill_promised: Mapped[datetime | None]
    backfill_taken_by: Mapped[str | None]
    # One {"since": ISO time, "members": [...]} from dispatch, and one more for each relief.
    crews: Mapped[list[Json]] = mapped_column(default=list)

    # On an alarm only, where "acknowledged" is responding and "home" is cleared.
    place: Mapped[int | None]  # which of the alarm's places it fills
    staffing: Mapped[int | None]  # as the unit gave it
    arrived_at: Mapped[datetime | None]

    request: Mapped[Request | None] = relationship(back_populates="seats")
    # Untyped, since the alarm's module imports this one.
    alarm: Mapped[Any] = relationship("Alarm", back_populates="seats")
    unit: Mapped[Unit | None] = relationship(lazy="joined")
    person: Mapped[Person | None] = relationship(lazy="joined")

    @property
    def on_a_team(self) -> bool:
        return bool(self.request and self.request.team)

    @property
    def holder_name(self) -> str:
        """What the unit or person is committed to."""
        holder = self.request or self.alarm
        return holder.name if holder else ""

    @property
    def label(self) -> str:
        return self.unit.label if self.unit else self.person.name if self.person else self.post


class Approval(Base):
    __tablename__ = "approvals"
    __table_args__ = (
        only_one("one_open_question", "request_id", "kind", "agency", where="outcome = 'pending'"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[int] = mapped_column(ForeignKey("requests.id"), index=True)
    kind: Mapped[str]
    agency: Mapped[str]  # empty where the question is about the whole team
    roles: Mapped[list[str]]  # whoever holds one of them may answer
    scope: Mapped[str]  # what it was asked about; an answer is good for nothing else
    covers: Mapped[Json]  # how many of what it allows
    question: Mapped[str]
    facts: Mapped[list[str]]  # as they were put to the person asked
    minutes: Mapped[int]
    asked_at: Mapped[datetime]
    closes_at: Mapped[datetime]
    reached_at: Mapped[datetime | None]
    undelivered: Mapped[bool] = mapped_column(default=False)  # a message to a decider failed
    reminded: Mapped[bool] = mapped_column(default=False)
    outcome: Mapped[str]
    decided_at: Mapped[datetime | None]
    decided_by: Mapped[str | None]
    set_aside: Mapped[bool] = mapped_column(default=False)  # an answer that is asked again

    request: Mapped[Request] = relationship(back_populates="approvals")
