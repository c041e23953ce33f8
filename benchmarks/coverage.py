"""Move-up advice and the coverage map, on made-up rosters."""

import gc
import random
from collections.abc import Callable
from itertools import product
from math import sqrt
from statistics import median
from time import perf_counter

from benchmarks.figures import Figure, ratio, under
from benchmarks.reading import offline_desk
from benchmarks.site import Site
from bot.clock import MovableClock
from handlers.hearing import look
from operations.base.lookup import all_units
from operations.coverage.advice import _advised
from rules.coverage.advice import Advice, Mover, advise
from rules.coverage.stations import Station
from rules.geography import Point, miles_between
from storage.tables import Unit
from trials.rig import DISPATCHER, check
from views.coverage_map import draw_map

SMALL, LARGE, REPEATS = 50, 500, 3
EMPTY_SHARES, KEY_SHARE, AGENCY_DEGREES = (0.1, 0.35, 0.6), 0.1, 0.1


def measure(site: Site) -> list[Figure]:
    gc.collect()
    gc.freeze()  # as the running bot does
    nights = list(product(EMPTY_SHARES, (False, True), range(2)))
    timed = [(_advice(roster(SMALL, *night)), _advice(roster(LARGE, *night))) for night in nights]
    small, large = ([pair[side][0] for pair in timed] for side in (0, 1))
    exact = sum(advice.exact for pair in timed for _, advice in pair)
    small_map, large_map = (_map(roster(size, 0.6, False, 0)) for size in (SMALL, LARGE))
    return [
        under("`coverage` with advice, from the database: 50 stations", _command(SMALL), 0.05),
        under("`coverage` with advice, from the database: 500 stations", _command(LARGE), 0.5),
        under("Move-up advice: 50 stations, the slowest roster", max(small), 0.05),
        under("Move-up advice: 500 stations, the slowest roster", max(large), 0.5),
        ratio("Advice for 500 stations, to 50", median(large), median(small), 100),
        Figure("Advice proved to be the best", "", f"{exact} of {2 * len(nights)} rosters"),
        under("Coverage map: the slower of 50 and 500 stations", max(small_map, large_map), 1),
        ratio("The map of 500 stations, to 50", large_map, small_map, 3),
    ]


def roster(size: int, empty: float, clustered: bool, seed: int) -> list[Station]:
    """Stations as close together as a city's. The empty ones are anywhere, or around one fire."""
    chance, degrees = random.Random(seed), 0.035 * sqrt(size)
    points = [
        Point(33.9 + chance.uniform(0, degrees), -118.3 + chance.uniform(0, 1.2 * degrees))
        for _ in range(size)
    ]
    if clustered:
        fire = points[0]
        points.sort(key=lambda point: miles_between(point, fire))
    stations = []
    for number, point in enumerate(points):
        agency = "".join(chr(ord("A") + int(axis / AGENCY_DEGREES) % 26) for axis in point)
        engines = 0 if number < empty * size else chance.choice((1, 1, 1, 2))
        key = chance.random() < KEY_SHARE
        stations.append(Station(agency, str(number + 1), point, key, engines, 0))
    return stations


def _advice(stations: list[Station]) -> tuple[float, Advice]:
    """Each agency can spare one engine."""
    homes = [station for station in stations for _ in range(station.engines)]
    movers = [Mover(n, f"E{n}", home.agency, home) for n, home in enumerate(homes)]
    spare = {station.agency: 1 for station in stations}
    advice = advise(stations, movers, spare)
    check(advice.after <= advice.before + 0.001, "advice that opens a worse gap")
    return _seconds(lambda: advise(stations, movers, spare)), advice


def _command(size: int) -> float:
    """A third of the engines are out of service."""
    with offline_desk(MovableClock()) as desk:
        with desk.change() as tx:
            agencies, broken = list(tx.profile.agencies), {"reason": "", "confirmed": True}
            for unit in all_units(tx):
                unit.active = False
            for number, station in enumerate(roster(size, 0.35, True, 0)):
                latitude, longitude = station.point or (None, None)
                unit = Unit(agency=agencies[number % len(agencies)], name=f"E9{number:03}", type=1)
                unit.latitude, unit.longitude, unit.key_station = latitude, longitude, station.key
                unit.out_of_service = None if station.engines else broken
                tx.session.add(unit)

        def ask() -> None:
            _advised.cache_clear()
            with desk.read(DISPATCHER) as tx:
                check(look(tx, "coverage") is not None, "coverage gave no answer")

        return _seconds(ask)


def _map(stations: list[Station]) -> float:
    return _seconds(lambda: draw_map(stations, "Coverage", "14:00"))


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = perf_counter()
        work()
        times.append(perf_counter() - began)
    return median(times)
