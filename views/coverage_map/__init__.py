"""The coverage map: a PNG that reads on a phone, and the same in words."""

from collections.abc import Iterable

from rules.coverage.stations import Station, require_coordinates
from views.coverage_map.words import alt_text

__all__ = ["alt_text", "draw_map"]


def draw_map(stations: Iterable[Station], title: str, when: str) -> bytes:
    from views.coverage_map.page import draw_page  # loads Pillow

    roster = list(stations)
    require_coordinates(roster)
    return draw_page(roster, title, when)
