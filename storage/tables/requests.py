"""A request for a team, from its opening until it is home."""

from datetime import datetime
from zlib import crc32

from sqlalchemy import ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.geography import Point
from rules.lifecycle import ACTIVE, OUT, Fact, Outcome, SeatState, State, Step, next_state
from rules.profile.teams import OVERHEAD
from rules.trip import Leg, has_served
from rules.wording import at_place
from storage.tables.approvals import Approval
from storage.tables.base import Base, Json, new_stamp, only_one
from storage.tables.phone import Ring
from storage.tables.roster import Person
from storage.tables.seats import Seat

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
    seats: Mapped[list[Seat]] = relationship(back_populates="request", order_by=Seat.id)
    approvals: Mapped[list[Approval]] = relationship(back_populates="request", order_by=Approval.id)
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
    def lineup(self) -> list[Seat]:
        """The team as it stands, or as it last stood."""
        seats = (seat for seat in self.seats if not seat.dropped)
        return sorted(seats, key=lambda s: (0, s.label) if s.unit else (1, s.post))

    @property
    def edition(self) -> str:
        """Changes whenever the lineup does."""
        return f"#{crc32(str([seat.id for seat in self.lineup]).encode())}"

    @property
    def engines(self) -> list[Seat]:
        return [seat for seat in self.lineup if seat.unit]

    @property
    def resources(self) -> list[Seat]:
        return [seat for seat in self.lineup if seat.is_resource]

    @property
    def working(self) -> list[Seat]:
        """The lineup less those released or home."""
        return [seat for seat in self.lineup if seat.state in (SeatState.HELD, SeatState.ORDERED)]

    @property
    def waiting(self) -> list[Seat]:
        return self._seats(SeatState.HELD)

    @property
    def ordered(self) -> list[Seat]:
        return [seat for seat in self.lineup if seat.state == SeatState.ORDERED]

    @property
    def returning(self) -> list[Seat]:
        return self._seats(SeatState.RETURNING)

    @property
    def movable(self) -> list[Seat]:
        """Who would go to another incident. Once released, those on the drive home together."""
        if self.state == State.RELEASED:
            return [seat for seat in self.lineup if seat in self.returning and not seat.left_early]
        return self.working

    @property
    def away(self) -> list[Seat]:
        """Dispatched and not yet home, whether or not still on the team."""
        return self._seats(SeatState.ORDERED, SeatState.RETURNING)

    @property
    def live(self) -> bool:
        """Unfinished, or with anyone still away."""
        return self.state in ACTIVE or bool(self.away)

    @property
    def pending(self) -> list[Approval]:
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

    def seat_of(self, post: str) -> Seat | None:
        """Whoever holds the post. One released before the team no longer does."""
        seats = self.working if self.state in OUT else self.lineup
        return next((seat for seat in reversed(seats) if seat.post == post), None)

    def holder(self, post: str) -> Person | None:
        """Someone sent alone answers for their own order, as a leader does for a team."""
        seat = self.seat_of(OVERHEAD if post == "leader" and self.position else post)
        return seat.person if seat else None

    def _seats(self, *states: SeatState) -> list[Seat]:
        return [seat for seat in self.seats if seat.state in states]


def _instant(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None
