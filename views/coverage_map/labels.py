"""Names on the map, wherever there is room."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice, product
from math import dist, hypot

from rules.coverage.stations import Station, gaps
from rules.geography.places import Place, place_names, places_named
from views.coverage_map.canvas import Canvas, Type
from views.coverage_map.frame import Box, Frame, Spot
from views.coverage_map.layout import Space

_TOWN, _STATION = Type(29, "Semibold", "#3a4048"), Type(28, "Bold", "#8f0f0b")
_MOST_TOWNS, _MOST_LANDMARKS, _TOWNS_TRIED, _MOST_STATIONS = 13, 3, 120, 20
_CITY_POPULATION = 50_000


def name_towns(canvas: Canvas, frame: Frame, space: Space, stations: list[Spot]) -> None:
    """The largest that fit among those with a station, then a few others to steer by."""
    seen = [town for town in _towns() if frame.holds(Box.around(frame.spot(town.point), 0, 0))]
    near = max(frame.pixels_a_mile, 30)
    served, others = [], []
    for town in seen[:_TOWNS_TRIED]:
        spot = frame.spot(town.point)
        if any(dist(spot, station) <= near for station in stations):
            served.append(town)
        else:
            others.append(town)
    for towns, most in ((served, _MOST_TOWNS), (others, _MOST_LANDMARKS)):
        for town, spot in islice(_placed(towns, frame, space), most):
            canvas.text(spot, town.name, _TOWN, "mm", halo=2)


def _placed(towns: list[Place], frame: Frame, space: Space) -> Iterator[tuple[Place, Spot]]:
    """A city is miles wide, so its name may stand farther from its center than a village's."""
    for town in towns:
        (x, y), width = frame.spot(town.point), _TOWN.width(town.name) + 10
        miles = 3 if town.population >= _CITY_POPULATION else 1
        shifts = _shifts(round(min(126, max(48, miles * frame.pixels_a_mile))))
        if spot := space.claim(((x + a, y + b) for a, b in shifts), width, _TOWN.size):
            yield town, spot


@cache
def _shifts(farthest: int) -> list[Spot]:
    """Nearest first. A name is wide, so a shift sideways counts for less."""
    grid = product(range(-180, 181, 12), range(-126, 127, 6))
    ranked = sorted((hypot(across / 1.5, down), across, down) for across, down in grid)
    return [(across, down) for far, across, down in ranked if far <= farthest]


def name_empty_stations(canvas: Canvas, space: Space, spots: Mapping[Station, Spot]) -> None:
    """For a map too crowded to number every marker. Key stations, then the worst off."""
    miles = gaps(spots)
    for station in sorted(miles, key=lambda s: (not s.key, -miles[s]))[:_MOST_STATIONS]:
        (x, y), width = spots[station], _STATION.width(station.label)
        aside = width / 2 + 15
        choices = [(x + aside, y), (x - aside, y), (x, y - 28), (x, y + 28)]
        if spot := space.claim(choices, width, _STATION.size - 4):
            canvas.text(spot, station.label, _STATION, "mm", halo=3)


@cache
def _towns() -> list[Place]:
    towns = [town for name in place_names() for town in places_named(name)]
    return sorted(towns, key=lambda town: -town.population)
