"""Which ground the map shows, and where on it a point falls."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import cos, radians
from statistics import median
from typing import NamedTuple, Self

from rules.coverage.stations import Station
from rules.geography import Point, miles_between

WIDTH = 1000
_LEAST_HEIGHT, _MOST_HEIGHT, _MARGIN = 640, 1150, 70
_LEAST_MILES_ACROSS = 9
_MILES_A_DEGREE = miles_between(Point(0, 0), Point(1, 0))

Spot = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, spot: Spot, width: float, height: float) -> Self:
        x, y = spot
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    def touches(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


@dataclass(frozen=True)
class Frame:
    center: Point
    pixels_a_mile: float
    height: int

    @classmethod
    def holding(cls, points: list[Point]) -> Self:
        north, east = zip(*points, strict=True)
        center = Point((min(north) + max(north)) / 2, (min(east) + max(east)) / 2)
        tall = (max(north) - min(north)) * _MILES_A_DEGREE
        wide = (max(east) - min(east)) * _MILES_A_DEGREE * cos(radians(center.latitude))
        scale = min(
            (WIDTH - 2 * _MARGIN) / max(wide, _LEAST_MILES_ACROSS),
            (_MOST_HEIGHT - 2 * _MARGIN) / max(tall, _LEAST_MILES_ACROSS),
        )
        return cls(center, scale, max(_LEAST_HEIGHT, round(tall * scale) + 2 * _MARGIN))

    def spot(self, point: Point) -> Spot:
        degree = _MILES_A_DEGREE * self.pixels_a_mile
        east = (point.longitude - self.center.longitude) * cos(radians(self.center.latitude))
        north = point.latitude - self.center.latitude
        return WIDTH / 2 + east * degree, self.height / 2 - north * degree

    def circle(self, point: Point, miles: float) -> Box:
        """Round on the ground, and so not quite round far from the map's middle latitude."""
        across = 2 * miles * self.pixels_a_mile
        stretch = cos(radians(self.center.latitude)) / max(0.1, cos(radians(point.latitude)))
        return Box.around(self.spot(point), across * stretch, across)

    def holds(self, box: Box) -> bool:
        return box.left >= 0 and box.top >= 0 and box.right <= WIDTH and box.bottom <= self.height


def outliers(points: Mapping[Station, Point]) -> list[Station]:
    """The few so far from the rest that to show them would shrink the others to a blot."""
    if len(points) < 3:
        return []
    north, east = zip(*points.values(), strict=True)
    middle = Point(median(north), median(east))
    miles = {station: miles_between(point, middle) for station, point in points.items()}
    few = max(1, len(points) // 20)
    reach = sorted(miles.values())[-few - 1]
    return [station for station in points if miles[station] > max(20, 2.5 * reach)]
