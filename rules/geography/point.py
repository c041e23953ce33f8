"""A point on the ground, and the straight-line miles between two."""

from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

_EARTH_RADIUS_MILES = 3958.8
MILES_PER_DEGREE = 69.09


class Point(NamedTuple):
    latitude: float
    longitude: float


def miles_between(a: Point, b: Point) -> float:
    """Along the great circle."""
    lat_a, lat_b = radians(a.latitude), radians(b.latitude)
    north = sin((lat_b - lat_a) / 2)
    east = sin(radians(b.longitude - a.longitude) / 2)
    haversine = north * north + cos(lat_a) * cos(lat_b) * east * east
    return 2 * _EARTH_RADIUS_MILES * asin(min(1.0, sqrt(haversine)))


def moved(point: Point, miles: float, degrees: float) -> Point:
    """On a compass bearing. The earth is taken as flat, which holds within a county or two."""
    north = miles * cos(radians(degrees)) / MILES_PER_DEGREE
    east = miles * sin(radians(degrees)) / MILES_PER_DEGREE / cos(radians(point.latitude))
    return Point(point.latitude + north, point.longitude + east)
