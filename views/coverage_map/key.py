"""Under the map: the scale, and what the shapes and shades mean."""

from collections import Counter
from collections.abc import Sequence

from rules.coverage.stations import Staffing, Station
from rules.wording import counted
from views.coverage_map.canvas import INK, Canvas, Type
from views.coverage_map.frame import Box, Frame
from views.coverage_map.ground import BANDS, FARTHEST
from views.coverage_map.markers import draw_marker, draw_star

HEIGHT, MARGIN = 190, 28
_WORDS, _SMALL = Type(32, "Semibold"), Type(30)
_COLUMN, _SWATCH, _SCALE_LEFT, _LONGEST_SCALE = 240, 150, 690, 280


def draw_key(canvas: Canvas, top: float, stations: Sequence[Station], frame: Frame) -> None:
    _shapes(canvas, top + 44, stations)
    _shades(canvas, top + 106)
    _scale(canvas, top + 106, frame)


def _shapes(canvas: Canvas, y: float, stations: Sequence[Station]) -> None:
    counts, x = Counter(station.staffing for station in stations), MARGIN + 20
    for staffing in Staffing:
        draw_marker(canvas, (x, y), staffing, 19)
        canvas.text((x + 33, y), f"{counts[staffing]} {staffing}", _WORDS)
        x += _COLUMN
    if any(station.key for station in stations):
        draw_star(canvas, (x, y), 16)
        canvas.text((x + 30, y), "key station", _WORDS)


def _shades(canvas: Canvas, y: float) -> None:
    canvas.text((MARGIN, y), "Miles to the nearest engine", _SMALL)
    bands = [*BANDS.values(), FARTHEST]
    canvas.rectangle(Box(MARGIN - 1, y + 23, MARGIN + len(bands) * _SWATCH + 1, y + 69), INK)
    for number, band in enumerate(bands):
        middle = (MARGIN + (number + 0.5) * _SWATCH, y + 46)
        canvas.rectangle(Box.around(middle, _SWATCH, 44), band.color)
        canvas.text(middle, band.words, _WORDS, "mm")


def _scale(canvas: Canvas, y: float, frame: Frame) -> None:
    rounded = [step * 10**power for power in range(4) for step in (1, 2, 3, 5)]
    miles = max(n for n in rounded if n * frame.pixels_a_mile <= _LONGEST_SCALE)
    right = _SCALE_LEFT + miles * frame.pixels_a_mile
    canvas.text((_SCALE_LEFT, y), counted(miles, "mile"), _SMALL)
    canvas.rectangle(Box(_SCALE_LEFT, y + 43, right, y + 49), INK)
    for x in (_SCALE_LEFT, right):
        canvas.rectangle(Box.around((x, y + 46), 4, 28), INK)
