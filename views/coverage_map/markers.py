"""A station's marker: a circle if staffed, a square if covered, a diamond if empty."""

import re
from math import cos, pi, sin

from rules.coverage.stations import Staffing, Station
from views.coverage_map.canvas import INK, WHITE, Canvas, Type
from views.coverage_map.frame import Box, Spot

RADIUS = 24
_NAVY, _RED, _GOLD = "#1c4a7d", "#b3140f", "#ffd921"
_REACH = {Staffing.STAFFED: 1.0, Staffing.COVERED: 1.12, Staffing.EMPTY: 1.34}


def reach(staffing: Staffing, radius: float = RADIUS) -> float:
    """The room that it needs, from its middle."""
    return radius * _REACH[staffing]


def short_name(station: Station) -> str:
    """What fits in a marker: its number, or else its first letters."""
    if len(station.name) <= 3:
        return station.name
    number = re.search(r"(?<!\d)\d{1,4}(?!\d)", station.name)
    return number[0] if number else station.name[:3]


def draw_marker(canvas: Canvas, spot: Spot, staffing: Staffing, radius: float = RADIUS) -> None:
    rim = max(1, radius / 12)
    if staffing is Staffing.STAFFED:
        canvas.ellipse(Box.around(spot, 2 * (radius + rim), 2 * (radius + rim)), WHITE)
        canvas.ellipse(Box.around(spot, 2 * radius, 2 * radius), _NAVY)
    elif staffing is Staffing.COVERED:
        canvas.rectangle(Box.around(spot, 2 * radius, 2 * radius), _NAVY)
        canvas.rectangle(Box.around(spot, 2 * radius - 4 * rim, 2 * radius - 4 * rim), WHITE)
    else:
        canvas.polygon(_corners(spot, [reach(staffing, radius) + 1.5 * rim], 4), WHITE)
        canvas.polygon(_corners(spot, [reach(staffing, radius)], 4), _RED)


def draw_number(canvas: Canvas, spot: Spot, station: Station) -> None:
    text = short_name(station)
    style = Type(30, "Bold", _NAVY if station.staffing is Staffing.COVERED else WHITE)
    while style.width(text) > 2 * RADIUS - 7 and style.size > 12:
        style = style._replace(size=style.size - 2)
    canvas.text((spot[0], spot[1] + style.size / 3), text, style, "ms")


def star_spot(spot: Spot, radius: float) -> Spot:
    return spot[0], spot[1] - radius * 1.15


def draw_star(canvas: Canvas, spot: Spot, size: float) -> None:
    canvas.polygon(_corners(spot, [size * 1.3, size * 0.62], 10), INK)
    canvas.polygon(_corners(spot, [size, size * 0.45], 10), _GOLD)


def _corners(spot: Spot, radii: list[float], count: int) -> list[Spot]:
    """Clockwise from the top, at each radius in turn."""
    turns = [(2 * pi * n / count, radii[n % len(radii)]) for n in range(count)]
    return [(spot[0] + far * sin(turn), spot[1] - far * cos(turn)) for turn, far in turns]
