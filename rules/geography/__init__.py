"""California's places, counties and mutual-aid regions, offline."""

from rules.geography.county import counties, county_fips, county_named
from rules.geography.locating import Location, locate
from rules.geography.outlines import miles_to_line
from rules.geography.places import suggest_places
from rules.geography.point import Point, miles_between

__all__ = [
    "Location",
    "Point",
    "counties",
    "county_fips",
    "county_named",
    "locate",
    "miles_between",
    "miles_to_line",
    "suggest_places",
]
