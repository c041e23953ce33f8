"""Units, people, and what each agency last said it could send."""

from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column

from rules.wording import phone_text
from storage.tables.base import Base, Json


class Unit(Base):
    __tablename__ = "units"
    __table_args__ = (UniqueConstraint("agency", "name"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    agency: Mapped[str]
    name: Mapped[str]
    kind: Mapped[str] = mapped_column(default="engine")
    type: Mapped[int | None]
    station: Mapped[str | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    staffing: Mapped[int | None]
    key_station: Mapped[bool] = mapped_column(default=False)
    capabilities: Mapped[Json] = mapped_column(default=dict)
    # Members are {"name", "rank", "early_relief"}; a named crew holds for its duty day.
    crew: Mapped[list[Json]] = mapped_column(default=list)
    crew_at: Mapped[datetime | None]
    active: Mapped[bool] = mapped_column(default=True)  # retired, never deleted: history needs it
    out_of_service: Mapped[Json | None]  # "since", "reason", and whether it is "confirmed"
    # The station that it has moved up to, as `operations/coverage/moving.py` writes it.
    cover: Mapped[Json | None]
    # The unit whose unnamed backfill this is. Such a row is never active, and is on no roster.
    stands_in_for: Mapped[int | None]
    # Another center's, named on an alarm. It is never active, so nothing recommends it.
    outside: Mapped[bool] = mapped_column(default=False, server_default=false())

    @property
    def label(self) -> str:
        return f"{self.agency} {self.name}"

    @property
    def code(self) -> str:
        """As it can always be typed, even where two agencies share its name."""
        return f"{self.agency}-{self.name}"


class Person(Base):
    __tablename__ = "people"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    agencies: Mapped[list[str]] = mapped_column(default=list)
    roles: Mapped[list[str]] = mapped_column(default=list)
    rank: Mapped[str | None]
    qualifications: Mapped[list[str]] = mapped_column(default=list)
    courses: Mapped[Json] = mapped_column(default=dict)  # course -> ISO date, or null
    schedule: Mapped[str | None]
    shift: Mapped[str | None]
    minutes_to_staging: Mapped[int | None]
    slack_id: Mapped[str | None] = mapped_column(unique=True)
    email: Mapped[str | None]
    phone: Mapped[str | None]  # E.164
    active: Mapped[bool] = mapped_column(default=True)

    @property
    def contact(self) -> str:
        return f"{self.name}, {phone_text(self.phone)}" if self.phone else self.name


class Availability(Base):
    __tablename__ = "availability"

    agency: Mapped[str] = mapped_column(primary_key=True)
    reported_at: Mapped[datetime | None]
    units: Mapped[list[int]] = mapped_column(default=list)
    people: Mapped[Json] = mapped_column(default=dict)  # post -> person ids
    # The rest of its roster at the time, as "unit" or a post -> ids.
    left_out: Mapped[Json] = mapped_column(default=dict)
    handed_to_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))
    handed_at: Mapped[datetime | None]
    acting_id: Mapped[int | None]  # who answers for its Fire Chief
    acting_until: Mapped[datetime | None]


class RosterVersion(Base):
    """One row, which a trigger changes whenever anything writes to a unit or a person."""

    __tablename__ = "roster_version"

    version: Mapped[str] = mapped_column(primary_key=True)
