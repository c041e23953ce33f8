"""A list of stations with no units: all that it can give is their coordinates."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rules.geography import Point, miles_between
from rules.geography.coordinates import read_coordinates
from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster import cells
from rules.roster.agencies import DEPARTMENT, agency_in
from rules.roster.columns import AGENCY_HEADINGS, Column, Layout
from rules.roster.health import some
from rules.roster.names import word_key
from rules.roster.records import Faults, Fields, Station, refuse_all
from rules.roster.tables import Header
from rules.roster.units import LATITUDE, LONGITUDE, STATION_HEADINGS, place_faults

NEITHER = "this lists stations, and is neither units nor people"
NUMBERED = re.compile(r"(?i)(.*?)(?:\b(?:station|sta|stn|fs)\b|\bfs|^)\W*(?:no\W*|number )?(\d+)\b")
NAMED = re.compile(
    r"(?i)\b(station|firehouse|fire (department|dept|district|camp))\b|^(fs|sta)\W*\d"
)
# Station numbers repeat from one department to the next, so a number alone must also be near.
NEAR_MILES = 25


class Placing(NamedTuple):
    points: dict[int, Point]  # position among the units -> its station's
    warnings: list[str]


def stations_layout() -> Layout:
    names = "name, station name, station id, facility, facility name, site name, label"
    return Layout(
        "stations",
        [
            Column("station", str, f"{STATION_HEADINGS}, {names}", required=True),
            Column("agency", str, AGENCY_HEADINGS),
            LATITUDE,
            LONGITUDE,
            Column(
                "position", _position, vague=r"location\d?|coordinates|latlong?|(the)?geom(etry)?"
            ),
        ],
    )


def is_placed(header: Header) -> bool:
    found = set(header.columns.values())
    return "position" in found or {"latitude", "longitude"} <= found


def is_station_name(text: str) -> bool:
    return bool(NAMED.search(text))


def read_station(
    profile: Profile, layout: Layout, typed: Mapping[str, str], where: str, is_firm: bool
) -> Station | None:
    """None for another department's station, or one with no position."""
    name, owner = (" ".join(typed.get(key, "").split()) for key in ("station", "agency"))
    numbered = NUMBERED.match(name[: cells.LONGEST_CELL])
    in_name = numbered[1] if numbered and word_key(DEPARTMENT.sub("", numbered[1])) else ""
    agencies = {agency_in(profile, text) for text in (in_name, owner) if text}
    if not name or None in agencies or len(agencies) > 1:
        return None
    fields = layout.read(typed)
    if fields.get("position") and fields.get("latitude") is None:
        fields |= fields["position"]
    if fields.get("latitude") is None and fields.get("longitude") is None:
        return None
    if faults := place_faults(profile, fields):
        raise Faults(faults)
    point = Point(fields["latitude"], fields["longitude"])
    return Station(where, next(iter(agencies), None), name, point, is_firm or bool(in_name))


def place_units(profile: Profile, stations: Sequence[Station], units: Sequence[Fields]) -> Placing:
    """Refuses a list that gives nothing, since it is then likely to be the wrong file."""
    housed: dict[str, list[int]] = {}
    for at, unit in enumerate(units):
        if unit["active"] and unit["station"]:
            housed.setdefault(_key(unit["station"]), []).append(at)
    claims: dict[int, list[Station]] = {}
    unmatched = []
    for station in stations:
        found = _housed_at(profile, station, housed.get(_key(station.name), []), units)
        for at in found:
            claims.setdefault(at, []).append(station)
        if not found:
            unmatched.append(station.name)
    placing = Placing({}, [])
    for at, rivals in claims.items():
        try:
            placing.points[at] = _point_for(units[at], rivals)
        except Refusal as doubt:
            placing.warnings.append(str(doubt))
    if stations and not placing.points:
        why = placing.warnings or ["No unit on the roster is at any of them. Import units first."]
        raise refuse_all([f"{stations[0].where}: {NEITHER}.", *dict.fromkeys(why)])
    if unmatched:
        placing.warnings.append(f"No unit on the roster could be matched to {some(unmatched)}.")
    return placing._replace(warnings=list(dict.fromkeys(placing.warnings)))


def _position(cell: str) -> Fields | None:
    """`(34.14, -118.26)`, or `POINT (-118.26 34.14)` with its longitude first."""
    if not cell:
        return None
    pair = re.search(r"(-?\d+\.\d+)[, ]+(-?\d+\.\d+)\)?$", cell)
    if not pair and (point := read_coordinates(cell)):
        return {"latitude": point.latitude, "longitude": point.longitude}
    if not pair:
        raise Refusal(f'"{cell}" is not a position such as (34.14, -118.26).')
    north, east = (pair[2], pair[1]) if cell.upper().startswith("POINT") else pair.groups()
    return {"latitude": LATITUDE.read(north), "longitude": LONGITUDE.read(east)}


def _housed_at(
    profile: Profile, station: Station, numbered: list[int], units: Sequence[Fields]
) -> list[int]:
    if station.agency:
        return [at for at in numbered if units[at]["agency"] == station.agency]
    is_near = miles_between(profile.point, station.point) <= NEAR_MILES
    return numbered if is_near and len({units[at]["agency"] for at in numbered}) == 1 else []


def _point_for(unit: Fields, rivals: list[Station]) -> Point:
    station, label = rivals[0], f"{unit['agency']} station {unit['station']}"
    if other := next((each for each in rivals if each.point != station.point), None):
        raise Refusal(f"{label} is in two places, at {station.where} and at {other.where}.")
    known = (unit["latitude"], unit["longitude"])
    if not station.is_firm and known not in ((None, None), tuple(station.point)):
        raise Refusal(
            f"{label} keeps its position, since a name and a city do not say whose station it "
            "is. To replace it, head the columns Station and Agency."
        )
    return station.point


def _key(name: str) -> str:
    if numbered := NUMBERED.match(name):
        return numbered[2].lstrip("0")
    return word_key(re.sub(r"(?i)\b(fire|station)\b", "", name))
