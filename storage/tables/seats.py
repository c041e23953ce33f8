"""Who is on what. The unique indexes are the last defense against sending one twice."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, cast

from sqlalchemy import CheckConstraint, ForeignKey, Index, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.consent import Slot
from rules.lifecycle import SeatState
from rules.profile.teams import OVERHEAD
from rules.trip import start_time
from storage.tables.base import Base, Json, only_one
from storage.tables.roster import Person, Unit

if TYPE_CHECKING:
    from storage.tables.requests import Request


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

    request: Mapped["Request | None"] = relationship(back_populates="seats")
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
