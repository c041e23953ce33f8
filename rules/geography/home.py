"""The dispatch center, as far as reading a place needs it."""

from typing import NamedTuple

from rules.geography.gazetteer import spelling
from rules.geography.point import Point


class Home(NamedTuple):
    """Its point, its member cities' names and the counties of its region."""

    point: Point
    cities: frozenset[str]
    counties: frozenset[str]

    def has_member(self, name: str) -> bool:
        return spelling(name) in map(spelling, self.cities)
