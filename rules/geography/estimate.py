"""Where a mention puts the fire, and how far from there it could be."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from rules.geography.choices import Spot
from rules.geography.county import County, find_county
from rules.geography.home import Home
from rules.geography.mentions import Mention, Role
from rules.geography.outlines import counties_within, county_at, point_in
from rules.geography.places import POSTAL, Kind, Place
from rules.geography.point import Point, miles_between, moved

FARTHEST_MILES = 100
_CITY_POPULATION = 20_000
_MAPPED_WITHIN = {Kind.LANDMARK: 2, Kind.POST_OFFICE: 2, Kind.LOCALITY: 5}
_NEAR_MILES = 3
_DOUBT_PER_MILE = 0.4  # eight compass points leave about 22 degrees either way
_LEEWAY_MILES = 10
_AGREE_MILES = 30


@dataclass(frozen=True)
class Estimate:
    mention: Mention
    place: Place

    @cached_property
    def point(self) -> Point:
        miles, degrees = self.mention.offset
        if not miles or degrees is None or miles > FARTHEST_MILES:
            return self.place.point
        return moved(self.place.point, miles, degrees)

    @cached_property
    def spot(self) -> Spot:
        if self.point == self.place.point:
            return Spot(_title(self.place), self.point, self.place.county)
        return Spot(self._relation, self.point, county_at(self.point))

    def agrees_with(self, other: "Estimate") -> bool:
        return miles_between(self.point, other.point) <= _AGREE_MILES

    def spot_in(self, county: str) -> Spot | None:
        """Where it is if the county is known. None if the words cannot reach that county."""
        if self.spot.county == county:
            return self.spot
        middle, miles = self._doubt
        if not miles:
            return None
        loose = self.mention.role == Role.NEAR or self.place.kind == Kind.LOCALITY
        point = point_in(county, middle, miles)
        if loose and not point:
            point = point_in(county, middle, miles + _LEEWAY_MILES)
        return Spot(f"{county} County {self._relation}", point, county) if point else None

    def spot_beside(self, county: str) -> Spot | None:
        point = point_in(county, self.point, _NEAR_MILES)
        return Spot(f"{county} County near {self.place.name}", point, county) if point else None

    def sides(self, home: Home | None) -> Iterator[Spot]:
        """Its spot, then any that it could as well be on the other side of the region's line."""
        yield self.spot
        middle, miles = self._doubt
        if not home or not miles:
            return
        inside = self.spot.county in home.counties
        for county in counties_within(middle, miles):
            if (county in home.counties) != inside and (spot := self.spot_in(county)):
                yield spot

    @property
    def _doubt(self) -> tuple[Point, float]:
        """The middle and the radius of the circle that the fire is likely in."""
        miles, degrees = self.mention.offset
        mapped = _MAPPED_WITHIN.get(self.place.kind, 0)
        if miles and miles <= FARTHEST_MILES:
            return self.point, mapped + (miles if degrees is None else miles * _DOUBT_PER_MILE)
        if degrees is not None:
            return moved(self.point, _NEAR_MILES, degrees), mapped + _NEAR_MILES
        return self.point, mapped + (_NEAR_MILES if self.mention.role == Role.NEAR else 0)

    @property
    def _relation(self) -> str:
        offset = self.mention.offset
        if offset.degrees is None:
            return f"near {self.place.name}"
        if not offset.miles or offset.miles > FARTHEST_MILES:
            return f"{offset.way} of {self.place.name}"
        miles = f"{round(offset.miles, 2):g} {'mile' if offset.miles == 1 else 'miles'}"
        return f"{miles} {offset.way} of {self.place.name}"


def middle_of(county: County) -> Spot:
    return Spot(f"the middle of {county.name} County", county.centre, county.name)


def _title(place: Place) -> str:
    if place.kind == Kind.LANDMARK:
        return place.name
    if place.kind in POSTAL:
        return f"the postal area of {place.name}"
    kind = "city" if place.population >= _CITY_POPULATION else "town"
    return f"the {kind} of {place.name}" + (", not the county" if find_county(place.name) else "")
