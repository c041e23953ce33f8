"""Puts the picture together: heading, map, key and notes."""

from collections.abc import Mapping, Sequence

from rules.coverage.stations import Staffing, Station, located
from views.coverage_map import key, markers, words
from views.coverage_map.canvas import Canvas, Type
from views.coverage_map.frame import WIDTH, Box, Frame, Spot, outliers
from views.coverage_map.ground import OUTSIDE, shaded
from views.coverage_map.labels import name_empty_stations, name_towns
from views.coverage_map.layout import Space, spread

_TITLE, _WHEN, _HEADLINE, _NOTE = Type(44, "Bold"), Type(34), Type(36, "Semibold"), Type(29)
_SMALL_RADIUS = 8
_CROWDED = "Too many stations to number. Some empty ones are named."

Line = tuple[str, Type]


def draw_page(stations: Sequence[Station], title: str, when: str) -> bytes:
    points = located(stations)
    remote = outliers(points)
    shown = {station: point for station, point in points.items() if station not in remote}
    frame = Frame.holding(list(shown.values()))
    spots = {station: frame.spot(point) for station, point in shown.items()}
    ground, notes = shaded(frame, points), [words.STRAIGHT_LINES, OUTSIDE.words]
    if apart := spread(spots):
        _draw_numbered(ground, frame, apart)
    else:
        _draw_crowded(ground, frame, spots)
        notes.append(_CROWDED)
    above = _wrapped([(title, _TITLE), (when, _WHEN), (words.headline(stations), _HEADLINE)])
    below = _wrapped([(note, _NOTE) for note in notes + words.notes(stations, remote)])
    map_top = _height(above) + 30
    key_top = map_top + frame.height
    page = Canvas(key_top + key.HEIGHT + _height(below) + 16)
    _write(page, 16, above)
    page.paste(ground, map_top)
    key.draw_key(page, key_top, stations, frame)
    _write(page, key_top + key.HEIGHT, below)
    return page.png()


def _draw_numbered(canvas: Canvas, frame: Frame, spots: Mapping[Station, Spot]) -> None:
    taken = _draw_markers(canvas, spots, markers.RADIUS)
    for station, spot in spots.items():
        markers.draw_number(canvas, spot, station)
    name_towns(canvas, frame, Space(frame, taken), list(spots.values()))


def _draw_crowded(canvas: Canvas, frame: Frame, spots: Mapping[Station, Spot]) -> None:
    """A name may hide a staffed station here, but never one that needs attention."""
    staffed = {s: spot for s, spot in spots.items() if s.staffing is Staffing.STAFFED}
    others = {s: spot for s, spot in spots.items() if s not in staffed}
    _draw_markers(canvas, staffed, _SMALL_RADIUS - 2)
    space = Space(frame, _draw_markers(canvas, others, _SMALL_RADIUS))
    name_empty_stations(canvas, space, spots)
    name_towns(canvas, frame, space, list(spots.values()))


def _draw_markers(canvas: Canvas, spots: Mapping[Station, Spot], radius: float) -> list[Box]:
    """Returns the room that they take."""
    taken = []
    for station, spot in spots.items():
        markers.draw_marker(canvas, spot, station.staffing, radius)
        across = radius + markers.reach(station.staffing, radius)
        taken.append(Box.around(spot, across, across))
    size = max(5, radius * 0.52)
    for star in (markers.star_spot(spot, radius) for s, spot in spots.items() if s.key):
        markers.draw_star(canvas, star, size)
        taken.append(Box.around(star, 2 * size, 2 * size))
    return taken


def _wrapped(paragraphs: list[Line]) -> list[Line]:
    lines = []
    for text, style in paragraphs:
        line = ""
        for word in text.split():
            if line and style.width(f"{line} {word}") > WIDTH - 2 * key.MARGIN:
                lines.append((line, style))
                line = ""
            line = f"{line} {word}".lstrip()
        lines.append((line, style))
    return lines


def _height(lines: list[Line]) -> int:
    return sum(round(style.size * 1.25) for _, style in lines)


def _write(canvas: Canvas, top: float, lines: list[Line]) -> None:
    for number, (text, style) in enumerate(lines):
        canvas.text((key.MARGIN, top + _height(lines[:number])), text, style, "la")
