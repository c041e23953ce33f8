"""Keeping a need that is for the center's own area inside it."""

from operations.base.lookup import all_units
from operations.base.tx import Tx
from rules.geography import Point, miles_between
from rules.geography.gazetteer import spelling
from rules.geography.places import places_named
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables.base import Json


def check_in_area(tx: Tx, need: str, where: Json) -> None:
    profile, limit = tx.profile, tx.profile.need(need).within_miles
    if limit is not None and (why := _why_outside(tx, where, limit)):
        others = [name for name, other in profile.needs.items() if other.within_miles is None]
        raise Refusal(
            f"{where['place']} is {why}. {need.capitalize()} is for {profile.name}'s own area"
            f"{profile.cite('in_county_only')}. Request {listed(others, 'or')} need.",
            "need",
        )


def _why_outside(tx: Tx, where: Json, limit: float) -> str | None:
    """The map has no city limits, so a place that is no town is judged by the stations near it."""
    members = {spelling(agency.name) for agency in tx.profile.agencies.values()}
    if any(spelling(part) in members for part in where["place"].split(",")):
        return None
    point = Point(where["latitude"], where["longitude"])
    if any(town.point == point for town in places_named(where["place"])):
        return "not a member city"
    miles = min((miles_between(station, point) for station in _stations(tx)), default=0)
    return f"{miles:.1f} miles from the nearest station" if miles > limit else None


def _stations(tx: Tx) -> list[Point]:
    return [
        Point(unit.latitude, unit.longitude)
        for unit in all_units(tx)
        if unit.latitude is not None and unit.longitude is not None
    ]
