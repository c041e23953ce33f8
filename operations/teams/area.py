"""Keeping a need that is for the center's own area inside it."""

from operations.base.lookup import all_units
from operations.base.tx import Tx
from rules.geography import Point, miles_between
from rules.geography.gazetteer import spelling
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables.base import Json


def check_in_area(tx: Tx, need: str, where: Json) -> None:
    profile, limit = tx.profile, tx.profile.need(need).within_miles
    if limit is None or _names_a_member_city(tx, where["place"]):
        return
    point = Point(where["latitude"], where["longitude"])
    miles = min((miles_between(station, point) for station in _stations(tx)), default=0)
    if miles > limit:
        others = [name for name, other in profile.needs.items() if other.within_miles is None]
        raise Refusal(
            f"{where['place']} is not in a member city, and is {miles:.1f} miles from the nearest "
            f"station. {need.capitalize()} is for {profile.name}'s own area"
            f"{profile.cite('in_county_only')}. Request {listed(others, 'or')} need.",
            "need",
        )


def _names_a_member_city(tx: Tx, place: str) -> bool:
    cities = {spelling(agency.name) for agency in tx.profile.agencies.values()}
    return any(spelling(part) in cities for part in place.split(","))


def _stations(tx: Tx) -> list[Point]:
    return [
        Point(unit.latitude, unit.longitude)
        for unit in all_units(tx)
        if unit.latitude is not None and unit.longitude is not None
    ]
