"""Cities, towns and smaller communities by name."""

from collections import defaultdict
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from rules.geography.coordinates import coordinates_text
from rules.geography.county import counties
from rules.geography.gazetteer import LONGEST_NAME, rows, spelling
from rules.geography.point import Point, miles_between
from rules.geography.words import words_of

_SAME_PLACE_MILES = 5


class Kind(StrEnum):
    TOWN = "town"
    VILLAGE = "village"
    LANDMARK = "landmark"  # a lake, a pass, a peak, a base or a hamlet
    POST_OFFICE = "post office"  # mapped at its ZIP code's point
    LOCALITY = "locality"  # somewhere in another place's ZIP code


POSTAL = (Kind.POST_OFFICE, Kind.LOCALITY)


class Place(NamedTuple):
    name: str
    county: str
    point: Point
    population: int
    kind: Kind = Kind.TOWN


def places_named(name: str) -> list[Place]:
    """Towns only."""
    return [place for place in _by_spelling().get(spelling(name), ()) if place.kind == Kind.TOWN]


def places_spelled(words: str) -> tuple[Place, ...]:
    """Of every kind, from a `spelling`. Tule Lake is Tulelake, as no town is spelled so."""
    places = _by_letters().get(words.replace(" ", ""), ())
    if words in _by_spelling():
        return tuple(place for place in places if spelling(place.name) == words)
    return places


def places_like(words: str) -> list[Place]:
    """Those that a `spelling` may be a slip for, the closest first."""
    from rapidfuzz import fuzz, process

    names = _by_spelling()
    near = process.extract(words, list(names), scorer=fuzz.ratio, score_cutoff=82, limit=3)
    return [place for name, _, _ in near for place in names[name]]


def places_short_for(name: str) -> list[Place]:
    """Those whose name, or the second half of a double name, begins with these whole words."""
    typed = f"{spelling(name)} "
    return [place for words, place in _beginnings() if words.startswith(typed)]


def place_names() -> list[str]:
    return [places[0].name for places in _by_spelling().values()]


def full_name(place: Place) -> str:
    """A way to type this place that can mean no other."""
    if sum(other.county == place.county for other in places_spelled(spelling(place.name))) > 1:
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
def _beginnings() -> list[tuple[str, Place]]:
    named = [(words, place) for words, places in _by_spelling().items() for place in places]
    halves = [(f"{half} ", place) for _, place in named if (half := _second_half(place.name))]
    return sorted(named + halves, key=lambda entry: -entry[1].population)


@cache
def _by_spelling() -> dict[str, list[Place]]:
    """Without the localities, which are too roughly mapped to be suggested."""
    places = defaultdict(list)
    for place in _places():
        if place.kind != Kind.LOCALITY:
            places[spelling(place.name)].append(place)
    return dict(places)


@cache
def _by_letters() -> dict[str, tuple[Place, ...]]:
    places = defaultdict(list)
    for place in sorted(_places(), key=lambda place: -place.population):
        for letters in {_letters(place), "".join(words_of(place.name))}:
            places[letters].append(_in_full(place))
    return {letters: tuple(namesakes) for letters, namesakes in places.items()}


def _in_full(place: Place) -> Place:
    """Mail to La Canada goes to La Cañada Flintridge: such a locality is the town itself."""
    if place.kind != Kind.LOCALITY or spelling(place.name) in _by_spelling():
        return place
    longer = places_short_for(place.name)
    same = len(longer) == 1 and miles_between(longer[0].point, place.point) <= _SAME_PLACE_MILES
    return longer[0] if same else place


def _letters(place: Place) -> str:
    return spelling(place.name).replace(" ", "")


@cache
def _places() -> list[Place]:
    """A landmark takes the place of a postal name that is spelled the same."""
    landmarks = _read("landmarks.csv")
    names = {_letters(place) for place in landmarks}
    others = _read("places.csv") + _read("communities.csv")
    return landmarks + [p for p in others if _letters(p) not in names or p.kind not in POSTAL]


def _read(file: str) -> list[Place]:
    return [
        Place(
            row["name"],
            row["county"],
            Point(float(row["latitude"]), float(row["longitude"])),
            int(row.get("population", 0)),
            Kind(row.get("kind", Kind.TOWN)),
        )
        for row in rows(file)
    ]
