"""From what a coordinator types to a point, a county and a region. Nothing is guessed."""

import re
from dataclasses import dataclass, replace

from rules.geography.choices import LONGEST_PIN, Spot, unpinned
from rules.geography.coordinates import coordinates_among, coordinates_text, read_coordinates
from rules.geography.county import County, find_county, get_county, says_county
from rules.geography.describing import WAYS, spot_described
from rules.geography.estimate import middle_of
from rules.geography.gazetteer import LONGEST_PLACE, spelling
from rules.geography.home import Home
from rules.geography.outlines import county_at
from rules.geography.places import Kind, Place, places_named, places_spelled
from rules.geography.plotting import plotted
from rules.geography.point import Point, miles_between
from rules.geography.qualifiers import take_counties, take_last_county
from rules.geography.words import names_a_corner, names_a_street, words_of
from rules.refusal import Refusal

_STATE = re.compile(r"(?i)(?:^|[, ]+)(?:ca|calif|california)\.?(?: 9\d{4})?(?:,? usa?)?$")
_NAMED_POINT = re.compile(r"(.+?) ?\(([^()]+[0-9][^()]+)\)")
_ROUNDING_MILES = 0.01


@dataclass(frozen=True)
class Location:
    """Outside California there is no county and no region.

    `basis` is what the point rests on, unless that is simply the town or the coordinates typed.
    `search` is for a map link, when the words are more exact than the point.
    """

    label: str
    point: Point
    county: str | None
    region: str | None
    basis: str | None = None
    search: str | None = None


def locate(text: str, county: str | None = None, home: Home | None = None) -> Location:
    """Raises `WhichPlace` when in doubt. A typed `county` stands, whatever the map says."""
    chosen = unpinned(text) if len(text) <= LONGEST_PLACE + LONGEST_PIN else None
    if len(chosen[0] if chosen else text) > LONGEST_PLACE:
        raise Refusal(f"A place can be {LONGEST_PLACE} characters at most. Give {WAYS}.", "place")
    typed = get_county(county) if county and county.strip() else None
    if chosen:
        words, basis, point = chosen
        found = _in_words(words, Spot(basis, point, county_at(point)))
    else:
        found = _read(_tidy(text), typed, home)
    if not typed or typed.name == found.county:
        return found
    mapped = f"in {found.county} County" if found.county else "outside California"
    label = f"{found.label} (mapped {mapped})"
    return replace(found, label=label, county=typed.name, region=typed.region)


def names_a_place(text: str) -> bool:
    """Whether the whole text is a town, with or without its county, a county or coordinates."""
    if len(text) > LONGEST_PLACE:
        return False
    text = _tidy(text)
    try:
        return bool(_namesakes(text) or find_county(text) or read_coordinates(text))
    except Refusal:
        return coordinates_among(text) == text


def _tidy(text: str) -> str:
    return _STATE.sub("", " ".join(text.split()).strip(", "))


def _read(text: str, typed: County | None, home: Home | None) -> Location:
    if not spelling(text):
        if typed:
            return _county(typed)
        raise Refusal(f"Where is the incident? Give {WAYS}.", "place")
    if found := _by_coordinates(text, home):
        return found
    if county := _county_alone(text, typed):
        return _county(county)
    return _in_words(text, spot_described(text, typed, home))


def _by_coordinates(text: str, home: Home | None) -> Location | None:
    named = _NAMED_POINT.fullmatch(text)
    if point := plotted(text, text, home):
        label = coordinates_text(point)
    elif named and (point := plotted(named[2], text, home)):
        label = f"{named[1]} ({coordinates_text(point)})"
    elif (among := coordinates_among(text)) and (point := plotted(among, text, home)):
        label = text
    else:
        return None
    return _location(label, point, county_at(point))


def _county_alone(text: str, typed: County | None) -> County | None:
    """A bare name that is also a town's is the town, unless the typed county rules that out."""
    county, towns = find_county(text), places_named(text)
    if says_county(text) or not towns:
        return county
    elsewhere = typed and all(town.county != typed.name for town in towns)
    return county if elsewhere and county == typed else None


def _county(county: County) -> Location:
    spot = middle_of(county)
    return _location(f"{county.name} County", spot.point, spot.county, spot.basis)


def _in_words(text: str, spot: Spot) -> Location:
    for place in _namesakes(text):
        if miles_between(place.point, spot.point) < _ROUNDING_MILES:
            plain = place.kind != Kind.LOCALITY and not find_county(place.name)
            return _location(place.name, place.point, place.county, None if plain else spot.basis)
    found = _location(text, spot.point, spot.county, spot.basis)
    return replace(found, search=f"{text}, California") if _is_exact(text, spot) else found


def _namesakes(text: str) -> list[Place]:
    """The places whose name is the whole text, but for any county."""
    words, named = take_counties(words_of(text))
    words, last = take_last_county(words)
    places = places_spelled(" ".join(words))
    return [p for p in places if all(p.county == c.name for c in [*named, last] if c)]


def _is_exact(text: str, spot: Spot) -> bool:
    """Whether a street map would make more of the words than the point does."""
    words = words_of(text)
    if not words or coordinates_among(text):
        return False
    if spot.basis.startswith("the middle of"):
        return True
    return names_a_corner(words) or (names_a_street(words) and " mile" not in spot.basis)


def _location(label: str, point: Point, county: str | None, basis: str | None = None) -> Location:
    return Location(label, point, county, get_county(county).region if county else None, basis)
