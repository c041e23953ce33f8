"""The ground, shaded by distance to the nearest engine."""

from collections.abc import Mapping
from typing import NamedTuple

from rules.coverage.stations import Station
from rules.geography import Point
from views.coverage_map.canvas import Canvas
from views.coverage_map.frame import Frame


class Band(NamedTuple):
    words: str
    color: str


# Blue and orange stay apart in the common kinds of color blindness. Each band is also darker.
BANDS = {
    1.5: Band("0–1.5", "#f4f9ff"),
    3: Band("1.5–3", "#c9e0f5"),
    5: Band("3–5", "#fdb863"),
}
FARTHEST = Band("over 5", "#e07b28")
AREA_MILES = 3
OUTSIDE = Band(f"Gray: over {AREA_MILES} miles from any station, staffed or not.", "#d9d9d6")


def shaded(frame: Frame, points: Mapping[Station, Point]) -> Canvas:
    """Ground that no station is near stays gray, or every map would have an alarming border."""
    canvas = Canvas(frame.height, FARTHEST.color)
    engines = [point for station, point in points.items() if station.engines]
    for miles, band in sorted(BANDS.items(), reverse=True):
        for point in engines:
            canvas.ellipse(frame.circle(point, miles), band.color)
    canvas.keep_only([frame.circle(point, AREA_MILES) for point in points.values()], OUTSIDE.color)
    return canvas
