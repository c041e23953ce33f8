"""What the agencies have offered, and what is already spoken for."""

from collections.abc import Iterator
from functools import cached_property

from sqlalchemy import select

from operations.lookup import all_units
from operations.people import everyone
from operations.tx import Tx
from rules.availability import stands
from rules.days import shift_on_duty
from rules.geography import Point
from storage.tables import Availability, Person, Seat, Unit


class Offers:
    """A snapshot: make another after seats or inputs change."""

    def __init__(self, tx: Tx) -> None:
        self.tx = tx
        self.inputs = {row.agency: row for row in tx.session.scalars(select(Availability))}

    @cached_property
    def held(self) -> list[Seat]:
        return list(self.tx.session.scalars(select(Seat).where(Seat.held).order_by(Seat.ticket)))

    def stands(self, agency: str) -> bool:
        row = self.inputs.get(agency)
        known = agency in self.tx.profile.agencies
        return known and stands(self.tx.profile, row.reported_at if row else None, self.tx.now)

    def lists_unit(self, unit: Unit) -> bool:
        """By the agency's latest input, however old."""
        row = self._input(unit.agency)
        return unit.active and (unit.id in row.units if row else self._standing)

    def lists_person(self, person: Person, post: str, agency: str) -> bool:
        if not person.active or agency not in person.agencies:
            return False
        if row := self._input(agency):
            return person.id in row.people.get(post, ())
        return self._standing

    def lists(self, seat: Seat) -> bool:
        if seat.person:
            return self.lists_person(seat.person, seat.post, seat.agency)
        return seat.unit is not None and self.lists_unit(seat.unit)

    def units(self, agency: str | None = None) -> list[Unit]:
        return [u for u in all_units(self.tx) if agency in (None, u.agency) and self.lists_unit(u)]

    def officers(self, post: str) -> Iterator[tuple[Person, str]]:
        """Each person who can be picked for a post, with the agency that offers them."""
        for person in everyone(self.tx):
            for agency in person.agencies:
                if self.lists_person(person, post, agency) and self.stands(agency):
                    shift = shift_on_duty(self.tx.profile, agency, self.tx.now)
                    if self._input(agency) or not shift or person.shift in (None, shift):
                        yield person, agency

    def _input(self, agency: str) -> Availability | None:
        row = self.inputs.get(agency)
        return row if row and row.reported_at else None

    @property
    def _standing(self) -> bool:
        """With no daily input in the profile, everything is offered until an agency says not."""
        return self.tx.profile.duties.availability is None


def position(tx: Tx, unit: Unit) -> Point:
    """A unit with no coordinates is taken to be at the centre."""
    if unit.latitude is None or unit.longitude is None:
        return tx.profile.point
    return Point(unit.latitude, unit.longitude)
