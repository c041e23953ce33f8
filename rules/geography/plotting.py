"""From typed coordinates to a point, asking when they are too far away to be meant."""

from collections.abc import Iterator

from rules.geography.choices import Spot, which_place
from rules.geography.coordinates import UnsignedLongitude, coordinates_text, read_coordinates
from rules.geography.home import Home
from rules.geography.outlines import county_at
from rules.geography.point import Point, miles_between

_MIDDLE_OF_CALIFORNIA = Point(37.2, -119.5)
_PLAUSIBLE_MILES = 1_000


def plotted(coordinates: str, text: str, home: Home | None) -> Point | None:
    """`text` is all that was typed, which a choice keeps."""
    try:
        point = read_coordinates(coordinates)
    except UnsignedLongitude as unsigned:
        spots = list(_repairs(unsigned.west)) or [_corrected(unsigned.west)]
        raise which_place(str(unsigned), text, spots) from None
    if point is None:
        return None
    miles = miles_between(home.point if home else _MIDDLE_OF_CALIFORNIA, point)
    if miles > _PLAUSIBLE_MILES:
        as_typed = Spot(f"the point as typed, {miles:,.0f} miles away", point, None)
        message = f'"{text}" is {miles:,.0f} miles away. Is that right?'
        raise which_place(message, text, [*_repairs(point), as_typed])
    return point


def _repairs(point: Point) -> Iterator[Spot]:
    """What a wrong sign, a slipped decimal point or a lost digit would have been in California."""
    north, west = abs(point.latitude), abs(point.longitude)
    for latitude in (north, north * 10):
        for longitude in (west, west * 10, west * 100, west + 100):
            repaired = Point(latitude, -longitude)
            near = miles_between(repaired, _MIDDLE_OF_CALIFORNIA) < _PLAUSIBLE_MILES
            if near and latitude < 90 and longitude < 180 and county_at(repaired):
                yield _corrected(repaired)


def _corrected(point: Point) -> Spot:
    return Spot(f"corrected to {coordinates_text(point)}", point, county_at(point))
