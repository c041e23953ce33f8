"""Which engines to move up, and where."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType

from rules.coverage.area import Area, Gaps, Plan
from rules.coverage.distances import FEET_A_MILE
from rules.coverage.search import Effort, any_plan, least_driving
from rules.coverage.stations import Station, gaps, located

MOST_STEPS = 120_000


@dataclass(frozen=True)
class Mover:
    """An engine that may move, at the station where it now is."""

    unit: int
    label: str
    agency: str
    station: Station


@dataclass(frozen=True)
class Move:
    mover: Mover
    to: Station

    @property
    def words(self) -> str:
        unit = self.mover.label.replace("-", " ", 1)
        return f"{unit} to {self.to.agency} station {self.to.name}"


@dataclass(frozen=True)
class Advice:
    moves: tuple[Move, ...]
    before: float  # miles from the worst-off station to an engine
    after: float  # the same as `before`, if the moves help only key stations
    worst: Station | None  # the worst-off before; none if no station is empty
    exact: bool = True  # false if the search was cut short, and better moves may exist

    @property
    def benefit(self) -> str:
        if self.worst is None or self.after > self.before - 0.05:
            return "That puts an engine at, or nearer to, a key station."
        these = "this move" if len(self.moves) == 1 else f"the {len(self.moves)} suggested moves"
        return (
            f"{self.worst.agency} station {self.worst.name} is {self.before:.1f} miles from an "
            f"engine, in a straight line. With {these}, no station is over {self.after:.1f}."
        )


def advise(
    stations: Iterable[Station],
    movers: Iterable[Mover],
    spare: Mapping[str, int] = MappingProxyType({}),
    most: int = 3,
    worthwhile_miles: float = 0.5,
) -> Advice:
    """The fewest move-ups that bring the worst-off station nearest to an engine.

    A station's gap is the straight line, to the foot, to the nearest station with an engine.
    Stations with no coordinates, and their engines, take no part.

    A plan sends up to `most` movers to stations now empty, one to each. It may not empty a key
    station, make the worst gap larger, or take more than `spare[agency]` engines from an agency's
    stations to those of others. Doing nothing is a plan. Each move is charged `worthwhile_miles`,
    so that moves are advised only if they gain that much apiece.

    1. Find the plan with the least worst key-station gap plus charges, on a tie the lesser gap.
       Keep the plans whose worst key-station gap is no larger than that one's.
    2. Of those, take the least worst gap of any station plus charges, on a tie the lesser gap;
    3. then the fewest moves; then the least driving, in straight lines.

    What is still tied is settled the same way whatever the order of the arguments. The search
    takes at most `MOST_STEPS`. If it needs more, the best plan found is returned, within all the
    rules of a plan but with `exact` false.
    """
    points = located(sorted(stations, key=lambda station: (station.agency, station.name)))
    before = gaps(points)
    if not before:
        return Advice((), 0.0, 0.0, None)
    worst = max(before, key=lambda station: (before[station], station.key))
    ready = _by_station(mover for mover in movers if mover.station in points)
    if not any(station.engines for station in ready):
        return Advice((), before[worst], before[worst], worst)
    area = Area(points, {station: len(there) for station, there in ready.items()}, spare)
    effort = Effort(MOST_STEPS)
    plan = _best_plan(area, most, round(worthwhile_miles * FEET_A_MILE), effort)
    moves = _moves(area, plan, ready)
    after = max(gaps(_moved(points, moves)).values(), default=0.0) if moves else before[worst]
    return Advice(moves, before[worst], after, worst, exact=not effort.cut_short)


def _best_plan(area: Area, most: int, charge: int, effort: Effort) -> Plan:
    plan: Plan = ()
    limits = area.gaps_after(plan)
    for aim in Gaps._fields:  # key stations first
        for moves in range(max(1, len(plan)), most + 1):
            gain = max(1, charge * (moves - len(plan)))
            target = getattr(area.gaps_after(plan), aim) - gain
            plan = _tightest(area, limits, aim, target, moves, effort) or plan
        limits = limits._replace(**{aim: getattr(area.gaps_after(plan), aim)})
    return least_driving(area, limits, plan, effort) if plan else plan


def _tightest(
    area: Area, limits: Gaps, aim: str, target: int, most: int, effort: Effort
) -> Plan | None:
    """The plan with the least gap of one kind, if any reaches the target, found by halving."""
    best, low, high = None, 0, target
    trying, halving = high, False
    while low <= high:
        plan = any_plan(area, limits._replace(**{aim: trying}), most, effort)
        if plan is None:
            low = trying + 1
        else:
            best, high = plan, getattr(area.gaps_after(plan), aim) - 1
        # Asking for one foot less than the best so far often ends the search at once.
        halving = not halving
        trying = (low + high) // 2 if halving else high
    return best


def _by_station(movers: Iterable[Mover]) -> dict[Station, list[Mover]]:
    found = defaultdict(list)
    for mover in sorted(movers, key=lambda mover: mover.unit):
        found[mover.station].append(mover)
    return dict(found)


def _moves(area: Area, plan: Plan, ready: Mapping[Station, list[Mover]]) -> tuple[Move, ...]:
    """Those to key stations come first."""
    waiting = {station: iter(movers) for station, movers in ready.items()}
    legs = sorted(plan, key=lambda leg: (not area.stations[leg.to].key, leg.to))
    return tuple(Move(next(waiting[area.stations[a]]), area.stations[b]) for a, b in legs)


def _moved(stations: Iterable[Station], moves: tuple[Move, ...]) -> list[Station]:
    """Only the number of engines is right, not whose they are."""
    engines = {station: station.engines for station in stations}
    for move in moves:
        engines[move.mover.station] -= 1
        engines[move.to] += 1
    return [replace(station, own=count, covering=0) for station, count in engines.items()]
