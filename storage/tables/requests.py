"""Requests, their seats and their approvals. The unique indexes are the last line of defense."""

from datetime import datetime
from typing import Any, cast
from zlib import crc32

from sqlalchemy import CheckConstraint, ForeignKey, Index, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.consent import Slot
from rules.geography import Point
from rules.lifecycle import ACTIVE, OUT, Fact, Ground, Outcome, SeatState, State, Step, next_state
from rules.profile.teams import OVERHEAD
from rules.trip import Leg, has_served, start_time
from rules.wording import at_place
from storage.tables.base import Base, Json, new_stamp, only_one
from storage.tables.phone import Ring
from storage.tables.roster import Person, Unit

__all__ = ["ACTIVE", "OUT", "Approval", "Request", "Seat"]


class Request(Base):
    __tablename__ = "requests"
    __table_args__ = (
        only_one("one_request_a_number", "team", where="state NOT IN ('home', 'cancelled')"),
    )

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    ticket: Mapped[int]  # the order in which things were held, which limits are counted in
    state: Mapped[State] = mapped_column(index=True)
    team: Mapped[str | None] = mapped_column(index=True)
    turn: Mapped[int | None]
    need: Mapped[str]
    formation: Mapped[str]
    method: Mapped[str]
    wanted: Mapped[list[Json]]  # each {"kind", "type", "count"}
    position: Mapped[str | None]  # where one person is wanted, and no units
    unable: Mapped[bool] = mapped_column(default=False, server_default=false())  # to fill it
    requested_by: Mapped[str] = mapped_column(default="")
    stamp: Mapped[str | None] = mapped_column(default=new_stamp)
    # Whoever last took a step on it. Its alerts go to whoever has the desk.
    coordinator_id: Mapped[int] = mapped_column(ForeignKey("people.id"))

    incident: Mapped[str]
    place: Mapped[str]
    latitude: Mapped[float]
    longitude: Mapped[float]
    basis: Mapped[str | None]  # what the point rests on, where that is not simply the place
    search: Mapped[str | None]  # words for a map, where they are more exact than the point
    county: Mapped[str | None]
    region: Mapped[str | None]
    miles: Mapped[float]
    miles_to_line: Mapped[float]
    county_note: Mapped[str | None]  # who typed a county that spared the approvals, and why
    scope: Mapped[str]  # changes with the place, so that a yes is never carried over
    details: Mapped[Json]
    report_at: Mapped[datetime | None]
    # A new place that is not yet agreed: the columns above, and "corrects" unless it reassigns.
    move: Mapped[Json | None]
    # Incidents it has left: the same columns, with "until" and its steps there as ISO times.
    earlier: Mapped[list[Json]] = mapped_column(default=list)

    reasons: Mapped[list[str]] = mapped_column(default=list)
    # Usual units that are free again, and not put back because a chief has been asked.
    freed: Mapped[list[str]] = mapped_column(default=list, server_default="[]")
    # What filling it would leave: a "summary", and "warnings".
    at_home: Mapped[Json] = mapped_column(default=dict, server_default="{}")
    # While it is short: "why", in sentences, and whether a "better" type is free.
    shortage: Mapped[Json] = mapped_column(default=dict, server_default="{}")
    checklists: Mapped[Json] = mapped_column(default=dict)  # name -> the items ticked
    losses: Mapped[Json] = mapped_column(default=dict)  # "lost", "damaged", "left" -> words
    relief: Mapped[Json | None]  # asked for, and not yet carried out or refused
    # Both are written by `operations/base/journal.py` alone. The second holds log entries' ids.
    undo: Mapped[list[Json]] = mapped_column(default=list)
    taken_back: Mapped[list[int]] = mapped_column(default=list, server_default="[]")

    opened_at: Mapped[datetime] = mapped_column(index=True)
    ready_at: Mapped[datetime | None]
    paused_at: Mapped[datetime | None]  # its questions went stale, and wait for a coordinator
    dispatched_at: Mapped[datetime | None]
    enroute_at: Mapped[datetime | None]
    arrived_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    home_at: Mapped[datetime | None]
    cancelled_at: Mapped[datetime | None]
    eta: Mapped[datetime | None]  # at the incident while on its way there, and otherwise home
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
    def where(self) -> str:
        return f"{self.incident} {at_place(self.place)}"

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
    def resources(self) -> list["Seat"]:
        return [seat for seat in self.lineup if seat.is_resource]

    @property
    def working(self) -> list["Seat"]:
        """The lineup less those released or home."""
        return [seat for seat in self.lineup if seat.state in (SeatState.HELD, SeatState.ORDERED)]

    @property
    def waiting(self) -> list["Seat"]:
        return self._seats(SeatState.HELD)

    @property
    def ordered(self) -> list["Seat"]:
        return [seat for seat in self.lineup if seat.state == SeatState.ORDERED]

    @property
    def returning(self) -> list["Seat"]:
        return self._seats(SeatState.RETURNING)

    @property
    def movable(self) -> list["Seat"]:
        """Who would go to another incident. Once released, those on the drive home together."""
        if self.state == State.RELEASED:
            return [seat for seat in self.lineup if seat in self.returning and not seat.left_early]
        return self.working

    @property
    def away(self) -> list["Seat"]:
        """Dispatched and not yet home, whether or not still on the team."""
        return self._seats(SeatState.ORDERED, SeatState.RETURNING)

    @property
    def live(self) -> bool:
        """Unfinished, or with anyone still away."""
        return self.state in ACTIVE or bool(self.away)

    @property
    def pending(self) -> list["Approval"]:
        return [approval for approval in self.approvals if approval.outcome == Outcome.PENDING]

    @property
    def title(self) -> str:
        return f"{self.team} ({self.code})" if self.team else self.code

    @property
    def standing(self) -> str:
        """The state, as it ends the sentence "1201A is ..."."""
        return "closed as unable to fill" if self.unable else State(self.state).words

    @property
    def trip(self) -> list[Leg]:
        """Every incident that it has been sent to, the present one last."""
        legs, moved = [], None
        for left in self.earlier:
            steps = (
                _instant(left.get(f"{step}_at")) for step in ("enroute", "arrived", "released")
            )
            point = Point(left["latitude"], left["longitude"])
            legs.append(Leg(left["incident"], left["place"], point, left["details"], moved, *steps))
            moved = _instant(left["until"])
        present = Leg(
            self.incident, self.place, self.point, self.details, moved,
            self.enroute_at, self.arrived_at, self.released_at,
        )  # fmt: skip
        return [*legs, present]

    @property
    def served(self) -> bool:
        """Whether it has checked in anywhere, and so has used its turn."""
        return self.state in (State.ARRIVED, State.HOME) or has_served(self.trip)

    @property
    def started_at(self) -> datetime | None:
        """When its first unit's or officer's time began, or is due to."""
        starts = (seat.started_at for seat in self.seats if seat.state != SeatState.STOOD_DOWN)
        return min(filter(None, starts), default=self.dispatched_at)

    @property
    def ended_at(self) -> datetime | None:
        return self.released_at or self.cancelled_at

    def state_after(self, step: Step) -> State | None:
        """None if the life cycle does not allow the step now."""
        facts = {Fact.SERVED if self.served else Fact.NOT_SERVED}
        if self.dispatched_at:
            facts.add(Fact.SENT)
        if self.away:
            facts.add(Fact.UNITS_AWAY)
        return next_state(self.state, facts, step)

    def allows(self, step: Step) -> bool:
        return self.state_after(step) is not None

    def seat_of(self, post: str) -> "Seat | None":
        """Whoever holds the post. One released before the team no longer does."""
        seats = self.working if self.state in OUT else self.lineup
        return next((seat for seat in reversed(seats) if seat.post == post), None)

    def holder(self, post: str) -> Person | None:
        """Someone sent alone answers for their own order, as a leader does for a team."""
        seat = self.seat_of(OVERHEAD if post == "leader" and self.position else post)
        return seat.person if seat else None

    def _seats(self, *states: SeatState) -> list["Seat"]:
        return [seat for seat in self.seats if seat.state in states]


def _instant(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None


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
    post: Mapped[str]  # "unit", "leader", "trainee", "representative" or "overhead"
    agency: Mapped[str]
    unit_id: Mapped[int | None] = mapped_column(ForeignKey("units.id"))
    person_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))
    why: Mapped[str]

    held: Mapped[bool]  # not free for anything else
    dropped: Mapped[bool] = mapped_column(default=False)  # no longer part of the team
    stood_down: Mapped[bool] = mapped_column(default=False)  # let go before it left
    chosen: Mapped[bool] = mapped_column(default=False)  # a coordinator put it on
    taken_off: Mapped[bool] = mapped_column(default=False, server_default=false())  # by one
    unoffered: Mapped[bool] = mapped_column(default=False)  # when a coordinator put it on
    override: Mapped[str | None]  # their reason, where that broke a rule
    excused: Mapped[bool] = mapped_column(default=False, server_default=false())  # an exclusion

    # As it was when dispatched, whatever the roster says later: "name", "rank", "kind", "type".
    went_as: Mapped[Json | None]
    dispatched_at: Mapped[datetime | None]
    leaves_at: Mapped[datetime | None]  # when its order says to leave
    awaited_since: Mapped[datetime | None]  # when orders went that are not yet acknowledged
    # What is awaited is a stand-down or a new place.
    awaits_change: Mapped[bool] = mapped_column(default=False, server_default=false())
    silent_since: Mapped[datetime | None]  # if that change found earlier orders unacknowledged
    # This officer had their agency's duty when sent, so their word counts for its units too.
    has_duty: Mapped[bool] = mapped_column(default=False, server_default=false())
    acknowledged_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    stood_down_at: Mapped[datetime | None]  # when its order was called off, before it left
    home_at: Mapped[datetime | None]
    backfilled_at: Mapped[datetime | None]
    backfill_promised: Mapped[datetime | None]
    backfill_taken_by: Mapped[str | None]
    uncovered_at: Mapped[datetime | None]  # when the engine that backfilled it left
    crews: Mapped[list[Json]] = mapped_column(default=list)  # a history, as in `rules/crews.py`
    relief_crew: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")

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
    def state(self) -> SeatState:
        """Read from the columns that the unique indexes guard, so the two cannot disagree."""
        if not self.held:
            return SeatState.STOOD_DOWN if self.stood_down else SeatState.HOME
        if self.released_at:
            return SeatState.RETURNING
        return SeatState.ORDERED if self.dispatched_at else SeatState.HELD

    @property
    def unanswered_since(self) -> datetime | None:
        """When the first of the orders went that are now awaited."""
        return (self.silent_since if self.awaits_change else None) or self.awaited_since

    @property
    def due_at(self) -> datetime | None:
        return self.leaves_at or self.dispatched_at

    def was_sent_after(self, at: datetime) -> bool:
        return self.dispatched_at is not None and self.dispatched_at > at

    @property
    def started_at(self) -> datetime | None:
        """When its pay and its backfill start."""
        ordered, due = self.dispatched_at, self.leaves_at
        if not (self.request and ordered and due and due > ordered):
            return ordered
        start = start_time(self.request.trip, ordered, due)
        return min(start, self.released_at or self.home_at or start)

    @property
    def backfill_from(self) -> datetime | None:
        return self.uncovered_at or self.started_at

    @property
    def left_early(self) -> bool:
        """Whether it came off the order before the rest of its team."""
        ended = self.request and (self.request.ended_at or self.request.home_at)
        return self.dropped or bool(self.released_at and (not ended or self.released_at < ended))

    @property
    def who(self) -> Unit | Person:
        return self.unit or cast(Person, self.person)

    @property
    def pinned(self) -> bool:
        """Released as one flag for both."""
        return self.taken_off if self.dropped else self.chosen

    @pinned.setter
    def pinned(self, by_hand: bool) -> None:
        setattr(self, "taken_off" if self.dropped else "chosen", by_hand)

    @property
    def leads(self) -> bool:
        return self.post in ("leader", OVERHEAD)

    @property
    def is_resource(self) -> bool:
        """What was ordered, as against the officers who go with it."""
        return self.unit is not None or self.post == OVERHEAD

    @property
    def role(self) -> str:
        """Its post or, for someone sent alone, the position that was ordered."""
        return (self.request and self.request.position) or self.post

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
        return f"{self.agency} {self.name}" if self.unit else self.name

    @property
    def name(self) -> str:
        if went_as := self.went_as:
            return str(went_as["name"])
        who = self.unit or self.person
        return who.name if who else self.post

    @property
    def typed(self) -> str:
        """As a command can always name it."""
        return self.unit.code if self.unit else self.who.name

    @property
    def particulars(self) -> Json:
        """As it went or, until it does, as the roster has it."""
        return self.went_as or self.on_the_roster

    @property
    def on_the_roster(self) -> Json:
        if self.unit:
            return {"name": self.unit.name, "kind": self.unit.kind, "type": self.unit.type}
        if self.person:
            return {"name": self.person.name, "rank": self.person.rank}
        return {"name": self.post}

    @property
    def slot(self) -> Slot:
        return Slot(self.label, self.post, self.particulars.get("kind"))


class Approval(Base):
    __tablename__ = "approvals"
    __table_args__ = (
        only_one("one_open_question", "request_id", "kind", "agency", where="outcome = 'pending'"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[int] = mapped_column(ForeignKey("requests.id"), index=True)
    kind: Mapped[Ground]
    agency: Mapped[str]  # empty where the question is about the whole team
    roles: Mapped[list[str]]  # whoever holds one of them may answer
    scope: Mapped[str]  # what it was asked about; an answer is good for nothing else
    covers: Mapped[Json]  # how many of each post it asks for in all or, once approved, allows
    # Each a `rules.consent.Slot`: those asked about, and all that the agency may send with this
    # answer. A no grants what an earlier yes did.
    asked: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")
    granted: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")
    terms: Mapped[Json] = mapped_column(default=dict, server_default="{}")  # "kind", "severity"
    version: Mapped[int] = mapped_column(default=1, server_default="1")  # of those asked about
    known: Mapped[list[str]] = mapped_column(default=list, server_default="[]")  # last told of
    redrawn_at: Mapped[datetime | None]
    # What an answer by text must quote: one for each version, the present one last.
    codes: Mapped[list[str]] = mapped_column(default=list, server_default="[]")
    wrong_codes: Mapped[int] = mapped_column(default=0, server_default="0")
    leaves: Mapped[int | None]  # the fewest engines that it said the agency would have at home
    outdated: Mapped[bool] = mapped_column(default=False, server_default=false())  # by fewer
    objected_at: Mapped[datetime | None]  # too late to take the yes back
    doubt: Mapped[Json | None]  # `words` that may take the yes back, and `at` what time
    question: Mapped[str]
    facts: Mapped[list[str]]  # as they were put to the person asked
    minutes: Mapped[int]
    asked_at: Mapped[datetime]
    closes_at: Mapped[datetime]
    reached_at: Mapped[datetime | None]
    undelivered: Mapped[bool] = mapped_column(default=False)  # a message to a decider failed
    reminded: Mapped[bool] = mapped_column(default=False)
    outcome: Mapped[Outcome]
    decided_at: Mapped[datetime | None]
    decided_by: Mapped[str | None]
    set_aside: Mapped[bool] = mapped_column(default=False)  # its answer was taken back
    reopened: Mapped[bool] = mapped_column(default=False, server_default=false())  # its no

    request: Mapped[Request] = relationship(back_populates="approvals")

    @property
    def asked_slots(self) -> list[Slot]:
        return [Slot(**slot) for slot in self.asked]

    @property
    def granted_slots(self) -> list[Slot]:
        return [Slot(**slot) for slot in self.granted]

    @property
    def declined(self) -> list[str]:
        """Those asked about that its answer refuses."""
        if self.outcome in (Outcome.PENDING, Outcome.WITHDRAWN):
            return []
        granted = {(slot.name, slot.post) for slot in self.granted_slots}
        return [slot.name for slot in self.asked_slots if (slot.name, slot.post) not in granted]

    @property
    def adds_to_a_yes(self) -> bool:
        """It asked only about more, and not about all that the agency sends."""
        asked = {slot.name for slot in self.asked_slots}
        return any(slot.name not in asked for slot in self.granted_slots)

    @property
    def is_by_count(self) -> bool:
        """A part given as a number, which leaves open which units go."""
        is_part = self.outcome == Outcome.APPROVED and bool(self.declined)
        return is_part and not any(slot.exact for slot in self.granted_slots)

    @property
    def barred(self) -> list[str]:
        """Those that may not go even in another's place."""
        return [] if self.is_by_count else self.declined

    @property
    def is_yes(self) -> bool:
        return self.outcome == Outcome.APPROVED and not self.set_aside

    @property
    def is_good(self) -> bool:
        """A yes on which anything may still be sent."""
        return self.is_yes and not (self.outdated or self.objected_at)

    @property
    def is_no(self) -> bool:
        """To all that it asked, or to part."""
        refuses = self.outcome in (Outcome.DENIED, Outcome.EXPIRED) or bool(self.declined)
        return refuses and not self.set_aside

    def is_asked_of_the_same(self, other: "Approval") -> bool:
        """The same decider on the same ground, though the place may differ."""
        return (self.kind, self.agency) == (other.kind, other.agency)

    @property
    def target(self) -> str:
        """How a button names it, with the version that the button stood beside."""
        version = f".{self.version}" if self.version > 1 else ""
        return f"{self.request.code} #{self.id}{version}"
