"""Finds move-ups that bring every gap within given limits.

While some station is beyond its limit, one of the empty stations near it must be filled, so each
is tried. Once none is, an engine is found for each station chosen. Taking one may put another
station beyond its limit, and the first step then applies again. Any plan within the limits
therefore contains one that this search reaches.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from rules.coverage.area import Area, Gaps, Leg, Plan
from rules.coverage.distances import as_set, members


@dataclass
class Effort:
    """Counted in steps and not by a clock, so that a question always has the same answer."""

    steps_left: int
    cut_short: bool = False


class _OutOfStepsError(Exception):
    pass


def any_plan(area: Area, limits: Gaps, most: int, effort: Effort) -> Plan | None:
    return next(_Search(area, limits, most, effort).plans(), None)


def least_driving(area: Area, limits: Gaps, known: Plan, effort: Effort) -> Plan:
    """Of the plans within the limits that are no longer than the known one."""
    search = _Search(area, limits, len(known), effort)
    search.to_beat = _driving(area, known)
    for plan in search.plans():
        known, search.to_beat = plan, _driving(area, plan)
    return known


def _driving(area: Area, plan: Plan) -> int:
    return sum(area.feet[source][to] for source, to in plan)


def _destinations(plan: Plan, waiting: tuple[int, ...]) -> int:
    return as_set([*waiting, *(leg.to for leg in plan)])


class _Search:
    def __init__(self, area: Area, limits: Gaps, most: int, effort: Effort) -> None:
        self.area, self.most, self.effort = area, most, effort
        self.to_beat: float = inf  # feet of driving
        self._stop_at = effort.steps_left // 2  # one hard search must not starve those after it
        self._serves: list[int] = []  # for each station, those that an engine there would satisfy
        self._served_by: list[int] = []  # and those where an engine would satisfy it
        key_limit, ordinary = min(limits), ~area.key
        for station, neighbors in zip(area.stations, area.neighbors, strict=True):
            near, wide = neighbors.within(key_limit), neighbors.within(limits.overall)
            self._serves.append(near | (wide & ordinary))
            self._served_by.append(near if station.key else wide)
        engines = [(others & area.staffed).bit_count() for others in self._served_by]
        self._needy = as_set(n for n, count in enumerate(engines) if count == 0)
        self._fragile = as_set(n for n, count in enumerate(engines) if count <= most)
        fillable = area.fillable()
        self._hardest_first = sorted(
            members(self._fragile), key=lambda n: (self._served_by[n] & fillable).bit_count()
        )

    def plans(self) -> Iterator[Plan]:
        """Each with less driving than `to_beat`, which the caller may lower between them."""
        try:
            yield from self._extend((), (), self._needy, self.area.empty)
        except _OutOfStepsError:
            self.effort.cut_short = True

    def _extend(
        self, plan: Plan, waiting: tuple[int, ...], needy: int, free: int
    ) -> Iterator[Plan]:
        """`waiting` are to be filled but have no engine yet; `free` may still be chosen."""
        if needy:
            yield from self._choose_station(plan, waiting, needy, free)
        elif waiting:
            yield from self._choose_engine(plan, waiting, free)
        else:
            yield plan

    def _choose_station(
        self, plan: Plan, waiting: tuple[int, ...], needy: int, free: int
    ) -> Iterator[Plan]:
        free &= self.area.fillable(_destinations(plan, waiting))
        choices = list(members(self._choices(needy, free, self.most - len(plan) - len(waiting))))
        if self.to_beat < inf:
            choices.sort(key=self.area.shortest_drive)
        else:
            choices.sort(key=lambda to: (needy & ~self._serves[to]).bit_count())
        for to in choices:
            self._step()
            if self._driving_at_least(plan, (*waiting, to)) >= self.to_beat:
                return
            free &= ~(1 << to)  # every plan that has it is tried now, and need not be again
            yield from self._extend(plan, (*waiting, to), needy & ~self._serves[to], free)

    def _choices(self, needy: int, free: int, moves: int) -> int:
        """Stations of which one must be filled; none if this many moves cannot be enough."""
        if moves == 0:
            return 0
        if moves == 1:
            return self._serving_all(needy, free)
        self._step(1 + len(self._hardest_first) // 25)
        apart: list[int] = []  # choices with nothing in common, which need a move each
        taken = 0
        for station in self._hardest_first:
            if needy >> station & 1 and not self._served_by[station] & taken:
                apart.append(self._served_by[station] & free)
                taken |= apart[-1]
        return apart[0] if len(apart) <= moves and all(apart) else 0

    def _serving_all(self, needy: int, free: int) -> int:
        """Each candidate either serves all, or names a station that rules out others too."""
        found = 0
        while free:
            self._step()
            candidate = free.bit_length() - 1
            if missed := needy & ~self._serves[candidate]:
                free &= self._served_by[missed.bit_length() - 1]
            else:
                found |= 1 << candidate
                free ^= 1 << candidate
        return found

    def _choose_engine(self, plan: Plan, waiting: tuple[int, ...], free: int) -> Iterator[Plan]:
        to, rest = waiting[0], waiting[1:]
        filled = _destinations(plan, waiting)
        other_driving = self._driving_at_least(plan, rest)
        able = self.area.able_to_give(plan, to)
        self._step(6)
        for source in self.area.sources(to):
            self._step()
            if other_driving + self.area.feet[to][source] >= self.to_beat:
                return
            if able >> source & 1:
                longer = (*plan, Leg(source, to))
                yield from self._extend(longer, rest, self._stranded(longer, filled), free)

    def _stranded(self, plan: Plan, filled: int) -> int:
        """The stations that the plan's last move puts beyond their limits."""
        self._step(10)
        staffed = self.area.staffed & ~self.area.emptied(plan) | filled
        at_risk = self._serves[plan[-1].source] & self._fragile & ~self._served_from(filled)
        return as_set(n for n in members(at_risk) if not self._served_by[n] & staffed)

    def _served_from(self, filled: int) -> int:
        served = 0
        for station in members(filled):
            served |= self._serves[station]
        return served

    def _driving_at_least(self, plan: Plan, waiting: tuple[int, ...]) -> int:
        if self.to_beat == inf:
            return 0
        return _driving(self.area, plan) + sum(map(self.area.shortest_drive, waiting))

    def _step(self, steps: int = 1) -> None:
        self.effort.steps_left -= steps
        if self.effort.steps_left < self._stop_at:
            raise _OutOfStepsError
