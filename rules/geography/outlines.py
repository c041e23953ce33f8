"""County outlines: which one holds a point, and how far it is to a region's line."""

import gzip
import json
from functools import cache, lru_cache
from math import cos, inf, radians
from typing import TYPE_CHECKING, NamedTuple

from rules.geography.county import county_named
from rules.geography.gazetteer import DATA
from rules.geography.point import Point, miles_between, moved

if TYPE_CHECKING:
    from shapely import Geometry

_OFFSHORE_MILES = 15  # enough for the middle of the Santa Barbara Channel
_OFFSHORE_DEGREES = 0.3  # a little more than that, in any direction
_SAME_MILES = 0.001


class _Outlines(NamedTuple):
    counties: dict[str, "Geometry"]
    state_line: "Geometry"


def county_at(point: Point) -> str | None:
    """The county holding the point, or the nearest if it is just offshore."""
    import shapely

    outlines = _outlines()
    spot = shapely.Point(point.longitude, point.latitude)
    for name, area in outlines.counties.items():
        if area.intersects(spot):
            return name
    nearby = [
        (_miles_to(point, area), name)
        for name, area in outlines.counties.items()
        if shapely.dwithin(area, spot, _OFFSHORE_DEGREES)
    ]
    miles, name = min(nearby, default=(inf, ""))
    # From the sea the nearest part of California is its coast; from land, the state line.
    offshore = miles + _SAME_MILES < _miles_to(point, outlines.state_line)
    return name if offshore and miles <= _OFFSHORE_MILES else None


def counties_within(middle: Point, miles: float) -> list[str]:
    circle = _circle(middle, miles)
    return [name for name, area in _outlines().counties.items() if area.intersects(circle)]


def point_in(county: str, middle: Point, miles: float) -> Point | None:
    """A point well inside the part of the county that is within these miles, if any part is."""
    part = _outlines().counties[county].intersection(_circle(middle, miles))
    if part.is_empty:
        return None
    inside = part.representative_point()
    return Point(inside.y, inside.x)


def _circle(middle: Point, miles: float) -> "Geometry":
    import shapely

    return shapely.Polygon([moved(middle, miles, degrees)[::-1] for degrees in range(0, 360, 15)])


def miles_to_line(point: Point, counties: frozenset[str]) -> float:
    """From either side, to where these counties meet other land. Infinite with no counties."""
    return _miles_to(point, _line(counties)) if counties else inf


def _miles_to(point: Point, geometry: "Geometry") -> float:
    import shapely

    # A degree of longitude is shorter than one of latitude: even them out to find the nearest.
    squeeze = cos(radians(point.latitude))
    flat = shapely.transform(geometry, lambda xy: xy * (squeeze, 1))
    spot = shapely.Point(point.longitude * squeeze, point.latitude)
    x, y = shapely.shortest_line(flat, spot).coords[0]
    return miles_between(point, Point(y, x / squeeze))


@lru_cache(maxsize=16)
def _line(counties: frozenset[str]) -> "Geometry":
    import shapely

    outlines = _outlines()
    names = {county_named(name) for name in counties}
    edge = shapely.union_all([outlines.counties[name] for name in names]).boundary
    beyond = [area.boundary for name, area in outlines.counties.items() if name not in names]
    shared = shapely.intersection(edge, [*beyond, outlines.state_line])
    return shapely.line_merge(shapely.union_all(shared))


@cache
def _outlines() -> _Outlines:
    from shapely.geometry import shape

    shapes = json.loads(gzip.decompress((DATA / "outlines.json.gz").read_bytes()))
    # Left unprepared: a prepared geometry is not safe to share between threads.
    areas = {name: shape(outline) for name, outline in shapes["counties"].items()}
    return _Outlines(areas, shape(shapes["state_line"]))
