"""Keeps markers and names off one another."""

from collections.abc import Iterable, Mapping
from itertools import combinations
from math import cos, dist, sin

from rules.coverage.stations import Station
from views.coverage_map.frame import Box, Frame, Spot
from views.coverage_map.markers import RADIUS, reach

_MOST_NUMBERED, _ROUNDS, _CLEAR, _FARTHEST_NUDGE = 100, 100, 4, 3 * RADIUS
_STAR_ROOM = 7


def spread(spots: Mapping[Station, Spot]) -> dict[Station, Spot] | None:
    """Nudged apart until numbered markers fit; none if that would take any far from its ground."""
    if len(spots) > _MOST_NUMBERED:
        return None
    # The slight offset gives stations at one address a direction to part in.
    moved = [(x + cos(n) / 100, y + sin(n) / 100) for n, (x, y) in enumerate(spots.values())]
    room = [_room(station) for station in spots]
    for _ in range(_ROUNDS):
        if not _push_apart(moved, room):
            near = max(map(dist, moved, spots.values())) <= _FARTHEST_NUDGE
            return dict(zip(spots, moved, strict=True)) if near else None
    return None


def _room(station: Station) -> float:
    if station.key:
        return max(reach(station.staffing), RADIUS + _STAR_ROOM) + _CLEAR
    return reach(station.staffing) + _CLEAR / 2


def _push_apart(spots: list[Spot], room: list[float]) -> bool:
    """Whether any needed it."""
    pushed = False
    for a, b in combinations(range(len(spots)), 2):
        apart, needed = dist(spots[a], spots[b]), room[a] + room[b]
        if apart < needed:
            (ax, ay), (bx, by) = spots[a], spots[b]
            share = (needed + 1 - apart) / apart / 2
            x, y = (bx - ax) * share, (by - ay) * share
            spots[a], spots[b], pushed = (ax - x, ay - y), (bx + x, by + y), True
    return pushed


class Space:
    """The parts of the map already drawn on."""

    def __init__(self, frame: Frame, taken: Iterable[Box]) -> None:
        self._frame, self._taken = frame, list(taken)

    def claim(self, choices: Iterable[Spot], width: float, height: float) -> Spot | None:
        """The first of these with room around it."""
        spots = list(choices)
        across, down = zip(*spots, strict=True)
        region = Box(
            min(across) - width, min(down) - height, max(across) + width, max(down) + height
        )
        nearby = list(filter(region.touches, self._taken))
        for spot in spots:
            box = Box.around(spot, width, height)
            if self._frame.holds(box) and not any(map(box.touches, nearby)):
                self._taken.append(box)
                return spot
        return None
