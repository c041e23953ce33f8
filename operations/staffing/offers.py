"""What the agencies have offered, and what is already spoken for."""

from collections.abc import Iterator
from functools import cached_property

from operations.base.lookup import all_units
from operations.base.people import everyone, inputs
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.availability import stands
from rules.days import shift_on_duty
from rules.geography import Point
from storage.tables import Availability, Person, Seat, Unit


class Offers:
    """A snapshot: make another after seats change."""

    def __init__(self, tx: Tx) -> None:
        self.tx = tx
        self.inputs = inputs(tx)

    @cached_property
    def where(self) -> Whereabouts:
        return Whereabouts(self.tx)

    @cached_property
    def held(self) -> list[Seat]:
        return list(self.where.seats.values())

    def stands(self, agency: str) -> bool:
        row = self.inputs.get(agency)
        known = agency in self.tx.profile.agencies
        return known and stands(self.tx.profile, row.reported_at if row else None, self.tx.now)

    def lists_unit(self, unit: Unit) -> bool:
        """By the agency's latest input, however old."""
        row = self._input(unit.agency)
        if self._standing:
            return unit.active and not (row and unit.id in row.left_out.get("unit", ()))
        return unit.active and row is not None and unit.id in row.units

    def lists_person(self, person: Person, post: str, agency: str) -> bool:
        if not person.active or agency not in person.agencies:
            return False
        row = self._input(agency)
        if self._standing:
            return not (row and person.id in row.left_out.get(post, ()))
        return row is not None and person.id in row.people.get(post, ())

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
                    if not self._standing or not shift or person.shift in (None, shift):
                        yield person, agency

    def _input(self, agency: str) -> Availability | None:
        row = self.inputs.get(agency)
        return row if row and row.reported_at else None

    @property
    def _standing(self) -> bool:
        """With no daily input in the profile, everything is offered until an agency says not."""
        return self.tx.profile.duties.availability is None


def position(tx: Tx, unit: Unit) -> Point:
    """Where it would leave from. A unit with no coordinates is taken to be at the center."""
    if unit.cover and unit.cover["point"]:
        return Point(*unit.cover["point"])
    if unit.latitude is None or unit.longitude is None:
        return tx.profile.point
    return Point(unit.latitude, unit.longitude)
