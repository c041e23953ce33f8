"""From what a coordinator types to a point, a county and a region. Nothing is guessed."""

import re
from dataclasses import dataclass

from rules.geography.coordinates import coordinates_text, read_coordinates
from rules.geography.county import County, counties, find_county, get_county, says_county
from rules.geography.gazetteer import LONGEST_NAME, spelling
from rules.geography.outlines import county_at
from rules.geography.places import Place, full_name, place_names, places_named, places_short_for
from rules.geography.point import Point
from rules.refusal import Refusal, did_you_mean

_STATE = re.compile(r"(?i)(?:^|[, ]+)(?:ca|calif|california)\.?(?: 9\d{4})?(?:,? usa?)?$")
_NAMED_POINT = re.compile(r"(.+?) ?\(([^()]+[0-9][^()]+)\)")
_WAYS = "a town (Wrightwood), a county (Kern County) or coordinates (34.19,-118.10)"
_MOST_CHOICES = 8
_CITY_POPULATION = 20_000


@dataclass(frozen=True)
class Location:
    """Outside California there is no county and no region."""

    label: str
    point: Point
    county: str | None
    region: str | None


def locate(text: str, county: str | None = None) -> Location:
    """A place, a county or coordinates. A typed `county` stands, whatever the map says."""
    if len(text) > LONGEST_NAME:
        raise Refusal(f"A place can be {LONGEST_NAME} characters at most. Give {_WAYS}.", "place")
    typed = get_county(county) if county and county.strip() else None
    text = _STATE.sub("", " ".join(text.split()).strip(", "))
    if not spelling(text):
        if typed:
            return _location(*_centre(typed))
        raise Refusal(f"Where is the incident? Give {_WAYS}.", "place")
    label, point, mapped = _by_coordinates(text) or _by_name(text, typed)
    if typed and typed != mapped:
        label += f" (mapped in {mapped.name} County)" if mapped else " (mapped outside California)"
    return _location(label, point, typed or mapped)


_Found = tuple[str, Point, County | None]


def _location(label: str, point: Point, county: County | None) -> Location:
    if county is None:
        return Location(label, point, None, None)
    return Location(label, point, county.name, county.region)


def _by_coordinates(text: str) -> _Found | None:
    named = _NAMED_POINT.fullmatch(text)
    point = read_coordinates(named[2] if named else text)
    if point is None:
        return None
    county = county_at(point)
    label = f"{named[1]} ({coordinates_text(point)})" if named else coordinates_text(point)
    return label, point, get_county(county) if county else None


def _by_name(text: str, typed: County | None) -> _Found:
    name, qualifier = _split_county(text)
    within = qualifier or typed
    namesake = find_county(name)
    places = places_named(name)
    inside = [place for place in places if within and place.county == within.name]
    only_a_county = says_county(name) or not (places or within)
    if namesake and not inside and (only_a_county or namesake == within):
        return _centre(namesake)
    if qualifier and places and not inside:
        raise Refusal(
            f"The map has no {name} in {qualifier.name} County. It has {_choices(places)}. "
            f"Type that, or {qualifier.name} County alone, or coordinates.",
            "place",
        )
    exact = inside or places
    places = exact or _shortened(name, within)
    # One word is too little to go on: Phoenix is not Phoenix Lake.
    word = spelling(name)
    if not (exact or within or " " in word) and any(
        spelling(p.name).startswith(word) for p in places
    ):
        raise Refusal(f'"{name}" is not on the map. Did you mean {_choices(places)}?', "place")
    if len(places) > 1:
        raise Refusal(f'"{name}" could be {_choices(places)}. Type the one you mean.', "place")
    if places:
        return _label(places[0]), places[0].point, get_county(places[0].county)
    # "Reno, Nevada" is not in Nevada County.
    if within and (typed or not spelling(text).endswith(" nevada")):
        return f"{name} (not on the map; centre of {within.name} County)", within.centre, within
    raise _unknown(text)


def _split_county(text: str) -> tuple[str, County | None]:
    """`Greenfield, Kern`, or `Greenfield Kern County`, as the name and the county."""
    name, comma, rest = text.rpartition(",")
    if comma and (county := find_county(rest)):
        return name.strip(), county
    if says_county(text) and not find_county(text):
        words = text.split()
        for cut in range(1, len(words)):
            if county := find_county(" ".join(words[cut:])):
                return " ".join(words[:cut]), county
    return text, None


def _shortened(name: str, within: County | None) -> list[Place]:
    return [place for place in places_short_for(name) if not within or place.county == within.name]


def _centre(county: County) -> _Found:
    return f"{county.name} County (centre)", county.centre, county


def _label(place: Place) -> str:
    if not find_county(place.name):
        return place.name
    kind = "city" if place.population >= _CITY_POPULATION else "town"
    return f"{place.name} (the {kind}, not the county)"


def _choices(places: list[Place]) -> str:
    largest = sorted(places, key=lambda place: -place.population)[:_MOST_CHOICES]
    more = f" or {len(places) - len(largest)} more" if len(places) > len(largest) else ""
    return " or ".join(f'"{full_name(place)}"' for place in largest) + more


def _unknown(text: str) -> Refusal:
    known = [f"{name} County" for name in counties()] if says_county(text) else place_names()
    return Refusal(
        f'"{text}" is not on the map of California.{did_you_mean(text, known)} Give {_WAYS}. '
        "For a small place, add its county after a comma; for another state, give coordinates.",
        "place",
    )
