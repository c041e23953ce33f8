"""What can be read from a street address without a street map."""

import re
from contextlib import suppress

from rules.geography import Point, miles_between
from rules.geography.coordinates import coordinates_text, read_coordinates
from rules.geography.places import places_named
from rules.profile import Profile
from rules.refusal import Refusal

_COORDINATES = re.compile(r"\(?-?\d{1,3}\.\d+[, ]+-?\d{1,3}\.\d+\)?")
_PARTS = re.compile(r",| in ", re.IGNORECASE)
_AFTER_THE_STREET = re.compile(r"(?i) (?:st|street|ave|avenue|blvd|rd|road|dr|drive|ln|way|pl)\.? ")
_STATE_AND_ZIP = re.compile(r"(?: (?:CA|California))?(?: \d{5})?$", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(r"^\d+[A-Za-z]?(?:[- ]\d+(?:/\d)?)? (?:block (?:of )?)?(?=\S)")


def position_of(profile: Profile, address: str) -> tuple[str, Point] | None:
    """Coordinates, or a nearby town after a comma or the street. Never refuses or guesses."""
    found: list[tuple[str, Point]] = []
    with suppress(Refusal):
        if (typed := _COORDINATES.search(address)) and (point := read_coordinates(typed[0])):
            found.append((coordinates_text(point), point))
    parts = [*_AFTER_THE_STREET.split(address)[1:], *_PARTS.split(address)]
    for part in reversed(parts):
        towns = places_named(_STATE_AND_ZIP.sub("", part.strip()))
        found += [(f"the middle of {town.name}", town.point) for town in towns]
    reach = profile.alarms.reach_miles
    return next((f for f in found if miles_between(profile.point, f[1]) <= reach), None)


def street_of(address: str) -> str:
    """What command is named for: Main St, of 12 Main St, Glendale."""
    first = _PARTS.split(_COORDINATES.sub("", address))[0].strip()
    return _HOUSE_NUMBER.sub("", first) or address
