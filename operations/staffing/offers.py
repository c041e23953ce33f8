"""What the agencies have offered, and what is already spoken for."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from operations.base.lookup import all_units, units_by_agency
from operations.base.people import everyone, inputs, on_the_roster
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.staffing.readiness import crew_of, fits
from rules.availability import stands
from rules.days import shift_on_duty
from rules.geography import Point
from storage.tables import Availability, Person, Request, Seat, Unit
from storage.tables.base import Json


class Offers:
    """A snapshot: make another after seats change."""

    def __init__(self, tx: Tx) -> None:
        self.tx = tx
        self.inputs = inputs(tx)
        self._stands: dict[str, bool] = {}

    @cached_property
    def where(self) -> Whereabouts:
        return Whereabouts(self.tx)

    @cached_property
    def held(self) -> list[Seat]:
        return list(self.where.seats.values())

    @cached_property
    def riding(self) -> dict[Person, Seat]:
        """Those named to the crew of a unit that a request holds."""
        tx, seats = self.tx, (seat for seat in self.held if seat.request_id and seat.unit)
        return {
            person: seat
            for seat in seats
            if (crew := crew_of(tx.profile, seat, tx.now))
            for person in on_the_roster(tx, seat.agency, crew)
        }

    def stands(self, agency: str) -> bool:
        if agency not in self._stands:
            profile, row = self.tx.profile, self.inputs.get(agency)
            is_fresh = stands(profile, row.reported_at if row else None, self.tx.now)
            self._stands[agency] = agency in profile.agencies and is_fresh
        return self._stands[agency]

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
        units = all_units(self.tx) if agency is None else units_by_agency(self.tx).get(agency, ())
        return [unit for unit in units if self.lists_unit(unit)]

    def officers(
        self, post: str, among: Iterable[Person] | None = None
    ) -> Iterator[tuple[Person, str]]:
        """Each person who can be picked for a post, with the agency that offers them."""
        for person in everyone(self.tx) if among is None else among:
            for agency in person.agencies:
                is_offered = self.stands(agency) and self.lists_person(person, post, agency)
                if is_offered and (not self._standing or self._is_on_shift(person, agency)):
                    yield person, agency

    def _is_on_shift(self, person: Person, agency: str) -> bool:
        shift = shift_on_duty(self.tx.profile, agency, self.tx.now)
        return not shift or person.shift in (None, shift)

    def _input(self, agency: str) -> Availability | None:
        row = self.inputs.get(agency)
        return row if row and row.reported_at else None

    @cached_property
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


def fitting_units(tx: Tx, request: Request, wanted: Json) -> dict[Unit, None]:
    """Every unit that fits a line of the request, in the roster's order."""
    kinds = frozenset(line["kind"] for line in request.wanted or ())
    key = (request.formation, kinds, wanted["kind"], wanted["type"], wanted.get("or_better"))
    return tx.of_roster(
        ("fitting", *key),
        lambda: dict.fromkeys(u for u in all_units(tx) if fits(tx.profile, request, u, wanted)),
    )
