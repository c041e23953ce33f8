"""California's places, counties and mutual-aid regions, offline."""

from rules.geography.choices import WhichPlace
from rules.geography.county import counties, county_fips, county_named
from rules.geography.gazetteer import LONGEST_PLACE
from rules.geography.home import Home
from rules.geography.locating import Location, locate, names_a_place
from rules.geography.outlines import miles_to_line
from rules.geography.places import suggest_places
from rules.geography.point import Point, miles_between
from rules.geography.trailing import trailing_words

__all__ = [
    "LONGEST_PLACE",
    "Home",
    "Location",
    "Point",
    "WhichPlace",
    "counties",
    "county_fips",
    "county_named",
    "locate",
    "miles_between",
    "miles_to_line",
    "names_a_place",
    "suggest_places",
    "trailing_words",
]
