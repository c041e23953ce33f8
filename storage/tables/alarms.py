"""Incidents in the center's own area. Their units are seats, as a request's are."""

from datetime import datetime
from zlib import crc32

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.geography import Point
from rules.lifecycle import AlarmState
from storage.tables.base import Base, Json, new_stamp
from storage.tables.roster import Person
from storage.tables.seats import Seat

LIVE = (AlarmState.OPEN, AlarmState.DISPATCHED)


class Alarm(Base):
    """Times inside the JSON columns are ISO text."""

    __tablename__ = "alarms"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    state: Mapped[AlarmState] = mapped_column(index=True)
    stamp: Mapped[str | None] = mapped_column(default=new_stamp)
    kind: Mapped[str]  # its entry in the profile
    incident: Mapped[str]
    address: Mapped[str]  # as typed
    hydrants: Mapped[bool]
    tactical: Mapped[str | None]  # its radio channel
    located: Mapped[str | None]  # the part of the address that the map knows
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    coordinator_id: Mapped[int] = mapped_column(ForeignKey("people.id"))

    level: Mapped[int]
    # One {"call", "takes", "instead_of", "level"} for each unit called for; a seat has its index.
    places: Mapped[list[Json]]
    places_sent: Mapped[int] = mapped_column(default=0)

    size_up: Mapped[Json] = mapped_column(default=dict)
    command: Mapped[Json] = mapped_column(default=dict)  # "name", "holder", "post", "passed_to"
    # By name, each {"supervisor", "where", "seats"}.
    sectors: Mapped[Json] = mapped_column(default=dict)
    checklists: Mapped[Json] = mapped_column(default=dict)  # name -> item -> when it was ticked
    checks: Mapped[list[Json]] = mapped_column(default=list)  # {"at", "accounted", "report"}
    # Each {"at", "by", "details", "steps", "cleared_at", "calls"}.
    maydays: Mapped[list[Json]] = mapped_column(default=list)
    water: Mapped[Json] = mapped_column(default=dict)  # label -> words

    # The chief officers who are responding or on scene, by call sign.
    chiefs: Mapped[list[str]] = mapped_column(default=list, server_default="[]")
    opened_at: Mapped[datetime]
    dispatched_at: Mapped[datetime | None]
    managed_at: Mapped[datetime | None]  # from when it has had, or has needed, a commander
    terminated_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    waiting_since: Mapped[datetime | None]  # when the units not yet dispatched were called for

    coordinator: Mapped[Person] = relationship(lazy="joined")
    seats: Mapped[list[Seat]] = relationship(
        back_populates="alarm", lazy="selectin", order_by=Seat.id
    )

    @property
    def code(self) -> str:
        return f"A{self.id}"

    @property
    def name(self) -> str:
        return f"alarm {self.code}"

    @property
    def title(self) -> str:
        return f"{self.code}, {self.incident} at {self.address}"

    @property
    def point(self) -> Point | None:
        if self.latitude is None or self.longitude is None:
            return None
        return Point(self.latitude, self.longitude)

    @property
    def live(self) -> bool:
        return self.state in LIVE

    @property
    def lineup(self) -> list[Seat]:
        """Every unit that is on it or has served on it."""
        return [seat for seat in self.seats if not seat.dropped]

    @property
    def held(self) -> list[Seat]:
        return [seat for seat in self.seats if seat.held]

    @property
    def waiting(self) -> list[Seat]:
        return [seat for seat in self.held if not seat.dispatched_at]

    @property
    def edition(self) -> str:
        """Changes whenever the units that wait to be dispatched do."""
        return f"#{crc32(str([seat.id for seat in self.waiting]).encode())}"

    @property
    def away(self) -> list[Seat]:
        return [seat for seat in self.held if seat.dispatched_at]

    @property
    def vacant(self) -> list[int]:
        filled = {seat.place for seat in self.lineup}
        return [place for place in range(len(self.places)) if place not in filled]

    @property
    def first_arrival(self) -> datetime | None:
        return min((seat.arrived_at for seat in self.lineup if seat.arrived_at), default=None)

    @property
    def open_maydays(self) -> list[int]:
        """Their numbers, from 1."""
        return [n for n, mayday in enumerate(self.maydays, 1) if not mayday["cleared_at"]]
