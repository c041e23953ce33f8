"""The stations as the search sees them: numbered, with what each can give and take."""

from collections import Counter
from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from rules.coverage.distances import Neighbors, as_set, feet_between, members
from rules.coverage.stations import Station
from rules.geography import Point


class Leg(NamedTuple):
    source: int
    to: int


Plan = tuple[Leg, ...]


class Gaps(NamedTuple):
    """The worst, in feet."""

    key: int
    overall: int


class Area:
    """At least one station must have an engine, and one must be empty."""

    def __init__(
        self,
        points: Mapping[Station, Point],
        movers: Mapping[Station, int],
        spare: Mapping[str, int],
    ) -> None:
        self.stations = list(points)
        self.feet = feet_between(list(points.values()))
        self.key = as_set(n for n, station in enumerate(points) if station.key)
        self.staffed = as_set(n for n, station in enumerate(points) if station.engines)
        self.empty = as_set(range(len(points))) & ~self.staffed
        self._spare = spare
        self._can_give = [_can_give(station, movers.get(station, 0)) for station in points]
        self._sources: dict[int, list[int]] = {}
        staffed = list(members(self.staffed))
        worst = max(min(map(self.feet[n].__getitem__, staffed)) for n in members(self.empty))
        self.neighbors = [Neighbors(row, worst) for row in self.feet]
        supply: Counter[str] = Counter()
        self._givers = {station.agency: 0 for station in points}
        for number, station in enumerate(points):
            if self._can_give[number]:
                supply[station.agency] += self._can_give[number]
                self._givers[station.agency] |= 1 << number
        self._lenders = sum(self._givers[agency] for agency in supply if spare.get(agency, 1) > 0)
        self._loans = sum(max(0, min(n, spare.get(agency, n))) for agency, n in supply.items())
        self._borrowers = as_set(n for n, to in enumerate(points) if not supply[to.agency])

    def fillable(self, chosen: int = 0) -> int:
        """The empty stations for which an engine may be left, once those chosen have theirs."""
        if (chosen & self._borrowers).bit_count() < self._loans:
            return self.empty
        return self.empty & ~self._borrowers

    def sources(self, to: int) -> list[int]:
        """The stations that could send it an engine, nearest first."""
        if to not in self._sources:
            able = members(self.able_to_give((), to))
            self._sources[to] = sorted(able, key=self.feet[to].__getitem__)
        return self._sources[to]

    def shortest_drive(self, to: int) -> int:
        return self.feet[to][self.sources(to)[0]]

    def able_to_give(self, plan: Plan, to: int) -> int:
        """The stations that could send it an engine, besides those that the plan takes."""
        given = [leg.source for leg in plan]
        agencies = [(self.stations[a].agency, self.stations[b].agency) for a, b in plan]
        lenders = [lender for lender, borrower in agencies if lender != borrower]
        able = self._lenders
        for agency in lenders:
            if lenders.count(agency) >= self._spare.get(agency, inf):
                able &= ~self._givers[agency]
        able |= self._givers[self.stations[to].agency]
        return able & ~as_set(n for n in given if given.count(n) >= self._can_give[n])

    def emptied(self, plan: Plan) -> int:
        given = [leg.source for leg in plan]
        return as_set(n for n in given if given.count(n) == self.stations[n].engines)

    def gaps_after(self, plan: Plan) -> Gaps:
        """For a plan that leaves the worst gap no worse."""
        emptied, filled = self.emptied(plan), as_set(leg.to for leg in plan)
        staffed, empty = (self.staffed & ~emptied) | filled, (self.empty & ~filled) | emptied
        feet = {n: self.neighbors[n].nearest(staffed) for n in members(empty)}
        key = max((feet[n] for n in members(empty & self.key)), default=0)
        return Gaps(key, max(feet.values(), default=0))


def _can_give(station: Station, movers: int) -> int:
    kept = 1 if station.key else 0
    return max(0, min(movers, station.engines - kept))
