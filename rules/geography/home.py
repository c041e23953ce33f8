"""The dispatch center, as far as reading a place needs it."""

from functools import lru_cache
from typing import NamedTuple

from rules.geography.gazetteer import spelling
from rules.geography.point import Point


class Home(NamedTuple):
    """Its point, its member cities' names and the counties of its region."""

    point: Point
    cities: frozenset[str]
    counties: frozenset[str]

    def has_member(self, name: str) -> bool:
        return spelling(name) in _spellings(self.cities)


@lru_cache(maxsize=4)
def _spellings(names: frozenset[str]) -> frozenset[str]:
    return frozenset(map(spelling, names))
