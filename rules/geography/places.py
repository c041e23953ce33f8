"""Cities and towns by name."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from rules.geography.coordinates import coordinates_text
from rules.geography.county import counties
from rules.geography.gazetteer import LONGEST_NAME, rows, spelling
from rules.geography.point import Point


class Place(NamedTuple):
    name: str
    county: str
    point: Point
    population: int


def places_named(name: str) -> list[Place]:
    return list(_by_spelling().get(spelling(name), ()))


def places_short_for(name: str) -> list[Place]:
    """Those whose name, or the second half of a double name, begins with these whole words."""
    typed = f"{spelling(name)} "
    return [
        place
        for full, places in _by_spelling().items()
        for place in places
        if full.startswith(typed) or f"{_second_half(place.name)} ".startswith(typed)
    ]


def place_names() -> list[str]:
    return [places[0].name for places in _by_spelling().values()]


def full_name(place: Place) -> str:
    """A way to type this place that can mean no other."""
    if sum(other.county == place.county for other in places_named(place.name)) > 1:
        return f"{place.name} ({coordinates_text(place.point)})"
    return f"{place.name}, {place.county} County"


def suggest_places(typed: str, limit: int = 20) -> list[str]:
    """For a type-ahead: the name itself, then by first letters, then by a later word, then slips.

    Larger places come first within each. `locate` resolves every entry.
    """
    from rapidfuzz import fuzz, process

    wanted, entries = spelling(typed[:LONGEST_NAME]), _entries()
    ranked = [
        *(entry for entry in entries if entry.name == wanted),
        *(entry for entry in entries if entry.words.startswith(wanted)),
        *(entry for entry in entries if f" {wanted}" in entry.name),
    ]
    if not ranked:
        names = [entry.name for entry in entries]
        near = process.extract(wanted, names, scorer=fuzz.ratio, score_cutoff=75, limit=None)
        ranked = [entries[index] for _, _, index in near]
    return list(dict.fromkeys(entry.text for entry in ranked))[:limit]


class _Entry(NamedTuple):
    text: str
    name: str
    words: str


@cache
def _entries() -> list[_Entry]:
    places = [place for namesakes in _by_spelling().values() for place in namesakes]
    places.sort(key=lambda place: -place.population)
    named = [(full_name(place), place.name) for place in places]
    named += [(f"{county} County", county) for county in counties()]
    return [_Entry(text, spelling(name), spelling(text)) for text, name in named]


def _second_half(name: str) -> str:
    """Montrose, of La Crescenta-Montrose; but nothing of Mid-City or Carmel-by-the-Sea."""
    halves = name.split("-")
    return spelling(halves[1]) if len(halves) == 2 and len(halves[0]) > 3 else ""


@cache
def _by_spelling() -> dict[str, list[Place]]:
    places = defaultdict(list)
    for row in rows("places.csv"):
        point = Point(float(row["latitude"]), float(row["longitude"]))
        place = Place(row["name"], row["county"], point, int(row["population"]))
        places[spelling(place.name)].append(place)
    return dict(places)
