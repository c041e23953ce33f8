"""A station, the engines in it now, and how far an empty one is from help."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from rules.coverage.distances import miles_to_nearest
from rules.geography import Point
from rules.refusal import Refusal


class Staffing(StrEnum):
    STAFFED = "staffed"  # one of its own engines is there
    COVERED = "covered"  # only a backfill or a moved-up engine is
    EMPTY = "empty"


@dataclass(frozen=True)
class Station:
    agency: str
    name: str
    point: Point | None
    key: bool
    own: int
    covering: int

    @property
    def engines(self) -> int:
        return self.own + self.covering

    @property
    def staffing(self) -> Staffing:
        if self.own:
            return Staffing.STAFFED
        return Staffing.COVERED if self.covering else Staffing.EMPTY

    @property
    def label(self) -> str:
        return f"{self.agency} {self.name}"


def located(stations: Iterable[Station]) -> dict[Station, Point]:
    """Those that have coordinates, in the order given."""
    return {station: station.point for station in stations if station.point is not None}


def gaps(stations: Iterable[Station]) -> dict[Station, float]:
    """Straight-line miles from each empty station to the nearest engine; infinite if there is none.

    A station with no coordinates has no gap and closes none.
    """
    stations = list(stations)
    empty = located(station for station in stations if not station.engines)
    if not empty:
        return {}
    engines = [station.point for station in stations if station.point and station.engines]
    return dict(zip(empty, miles_to_nearest(empty.values(), engines), strict=True))


def require_coordinates(stations: Iterable[Station]) -> None:
    if not located(stations):
        raise Refusal(
            "There is no map to draw, because no station has coordinates. "
            "Add latitude and longitude to the roster."
        )
