"""The question asked about a doubtful place, and the place text that answers it."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from rules.geography.coordinates import coordinates_text
from rules.geography.point import Point
from rules.refusal import Refusal

MOST_CHOICES = 6
LONGEST_LABEL = 70
LONGEST_PIN = 130

_PINNED = re.compile(r"(.+) \(([^():]+): (-?[0-9]{1,2}\.[0-9]{4}), (-?[0-9]{1,3}\.[0-9]{4})\)")


class WhichPlace(Refusal):
    """Each choice is a button's label, and a place that `locate` reads with no further question."""

    def __init__(self, message: str, choices: Mapping[str, str]) -> None:
        super().__init__(message, "place")
        self.choices = dict(choices)


class Spot(NamedTuple):
    """A point, and what it rests on."""

    basis: str
    point: Point
    county: str | None


def which_place(message: str, words: str, spots: Iterable[Spot]) -> WhichPlace:
    choices: dict[str, str] = {}
    for spot in islice(spots, MOST_CHOICES):
        label = _label(spot)
        if label in choices:
            label = f"{label[: LONGEST_LABEL - 21]} ({coordinates_text(spot.point)})"
        choices[label] = f"{words} ({spot.basis}: {coordinates_text(spot.point)})"
    return WhichPlace(message, choices)


def unpinned(text: str) -> tuple[str, str, Point] | None:
    """The words, the basis and the point of a choice that `which_place` offered."""
    pinned = _PINNED.fullmatch(text)
    if not pinned:
        return None
    point = Point(float(pinned[3]), float(pinned[4]))
    on_the_map = abs(point.latitude) <= 90 and abs(point.longitude) <= 180
    return (pinned[1], pinned[2], point) if on_the_map else None


def _label(spot: Spot) -> str:
    county = f", {spot.county} County" if spot.county and "County" not in spot.basis else ""
    basis = re.sub("^the (?:city|town|postal area) of |, not the county$", "", spot.basis)
    return (basis[0].upper() + basis[1:])[: LONGEST_LABEL - len(county)] + county
