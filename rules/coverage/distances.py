"""Distances between numbered stations. A set of stations is an integer, with a bit for each."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, repeat
from math import asin, cos, dist, inf, radians, sin
from operator import or_

from rules.geography import Point, miles_between

FEET_A_MILE = 5280
_EARTH_DIAMETER_FEET = 2 * FEET_A_MILE * miles_between(Point(0, 0), Point(0, 1)) / radians(1)


def as_set(numbers: Iterable[int]) -> int:
    stations = 0
    for number in numbers:
        stations |= 1 << number
    return stations


def members(stations: int) -> Iterator[int]:
    while stations:
        lowest = stations & -stations
        yield lowest.bit_length() - 1
        stations ^= lowest


def feet_between(points: Sequence[Point]) -> list[list[int]]:
    """`miles_between` for every pair, in whole feet so that ties are exact, and far faster."""
    spots = [_on_globe(point) for point in points]
    rows = [
        [round(_EARTH_DIAMETER_FEET * asin(dist(spot, other))) for other in spots[: number + 1]]
        for number, spot in enumerate(spots)
    ]
    for number, row in enumerate(rows):
        row.extend([later[number] for later in rows[number + 1 :]])
    return rows


def miles_to_nearest(points: Iterable[Point], others: Sequence[Point]) -> list[float]:
    """For each point; infinite if there are no others."""
    if not others:
        return [inf for _ in points]
    spots, miles = [_on_globe(other) for other in others], []
    for point in points:
        chords = list(map(dist, repeat(_on_globe(point)), spots))
        miles.append(miles_between(point, others[chords.index(min(chords))]))
    return miles


class Neighbors:
    """The stations around one station, for any radius up to `farthest`."""

    def __init__(self, feet: Sequence[int], farthest: int) -> None:
        near = [number for number, away in enumerate(feet) if away <= farthest]
        near.sort(key=feet.__getitem__)
        self._feet = [feet[number] for number in near]
        self._sets = list(accumulate([1 << number for number in near], or_, initial=0))

    def within(self, feet: int) -> int:
        return self._sets[bisect_right(self._feet, feet)]

    def nearest(self, stations: int) -> int:
        """Feet to the nearest of these, one of which must be within `farthest`."""
        return self._feet[bisect_right(self._sets, 0, key=lambda near: near & stations) - 1]


def _on_globe(point: Point) -> tuple[float, float, float]:
    """On a globe a hair under 1 across, so that no rounding takes a chord out of asin's range."""
    north, east, radius = radians(point.latitude), radians(point.longitude), 0.5 - 1e-15
    return radius * cos(north) * cos(east), radius * cos(north) * sin(east), radius * sin(north)
