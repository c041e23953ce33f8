"""The coverage map: a PNG that reads on a phone, and the same in words."""

from collections.abc import Iterable

from rules.coverage.stations import Station, located
from rules.refusal import Refusal
from views.coverage_map.words import alt_text

__all__ = ["alt_text", "draw_map"]


def draw_map(stations: Iterable[Station], title: str, when: str) -> bytes:
    from views.coverage_map.page import draw_page  # loads Pillow

    roster = list(stations)
    if not located(roster):
        raise Refusal(
            "There is no map to draw, because no station has coordinates. "
            "Add latitude and longitude to the roster."
        )
    return draw_page(roster, title, when)
