"""Gaps and move-up advice, with brute force as the judge."""

import random
from collections import Counter
from itertools import combinations, permutations
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.coverage import advice as advising
from rules.coverage.advice import Advice, Mover, advise
from rules.coverage.stations import Staffing, Station, gaps
from rules.geography import Point, miles_between

MILE = 1 / miles_between(Point(0, 0), Point(1, 0))


def at(mile, own=0, key=False, agency="GLN", covering=0):
    """On a road that runs north, and named for its milepost."""
    return Station(agency, str(mile), Point(34 + mile * MILE, -118), key, own, covering)


def engines_of(stations):
    homes = [station for station in stations for _ in range(station.engines)]
    return [Mover(n, f"E{n}", home.agency, home) for n, home in enumerate(homes)]


def moves(stations, **options):
    advice = advise(stations, engines_of(stations), **options)
    return [f"{move.mover.station.name} to {move.to.name}" for move in advice.moves]


def test_a_station_is_staffed_covered_or_empty():
    stations = [at(22, own=1, covering=1), at(23, covering=1), at(24)]
    assert [station.staffing for station in stations] == list(Staffing)
    assert (stations[0].label, stations[0].engines) == ("GLN 22", 2)


def test_a_gap_runs_to_the_nearest_engine_whoever_owns_it():
    unplaced = Station("GLN", "9", None, False, 1, 0)
    assert gaps([at(0, 1), at(4), at(5, covering=1), unplaced]) == {at(4): pytest.approx(1)}
    assert gaps([at(4), unplaced]) == {at(4): inf}


def test_an_engine_moves_from_where_it_is_least_missed():
    stations = [at(0, 1), at(1, 1), at(8)]
    advice = advise(stations, engines_of(stations))
    assert moves(stations) == ["1 to 8"]
    assert (advice.before, advice.after) == pytest.approx((7, 1))
    assert advice.worst == at(8)


def test_a_key_station_comes_before_a_wider_gap():
    assert moves([at(0, 2), at(2, key=True), at(-9)], most=1) == ["0 to 2"]


def test_a_key_station_next_door_to_an_engine_does_not_use_up_the_move():
    assert moves([at(0, 2), at(0.25, key=True), at(-9)], most=1) == ["0 to -9"]


def test_a_key_station_keeps_its_last_engine():
    assert moves([at(0, 1, key=True), at(1, 1, key=True), at(8)]) == []
    assert moves([at(0, 3, key=True), at(9), at(-9), at(1)]) == ["0 to -9", "0 to 9"]


def test_not_even_a_key_station_is_filled_by_opening_a_worse_gap():
    stations = [at(0, 1), at(2, key=True), at(-1)]
    assert moves(stations) == []


def test_two_moves_are_found_where_neither_helps_alone():
    assert moves([at(0, 3), at(6), at(-6)]) == ["0 to -6", "0 to 6"]


def test_a_move_must_gain_enough():
    assert moves([at(0, 2), at(0.4)]) == []
    assert moves([at(0, 2), at(0.5)]) == ["0 to 0.5"]


def test_an_agency_with_none_to_spare_still_moves_its_own():
    assert moves([at(0, 2), at(5, agency="BRK")], spare={"GLN": 0}) == []
    assert moves([at(0, 2), at(5)], spare={"GLN": 0}) == ["0 to 5"]


def test_there_is_no_advice_without_a_gap_or_an_engine():
    unplaced = Station("GLN", "9", None, False, 2, 0)
    assert advise([], []) == advise([at(0, 1)], []) == Advice((), 0, 0, None)
    assert advise([at(0), unplaced], engines_of([unplaced])) == Advice((), inf, inf, at(0))


def feet(a, b):
    return round(miles_between(a.point, b.point) * 5280)


def outcome(stations, pairs, spare):
    """The worst key gap, worst gap, moves and driving; none if the moves break a rule."""
    engines = Counter({station: station.engines for station in stations if station.point})
    engines.subtract(mover.station for mover, _ in pairs)
    engines.update(to for _, to in pairs)
    lost = Counter(m.station.agency for m, to in pairs if m.station.agency != to.agency)
    if any(count > spare.get(agency, inf) for agency, count in lost.items()):
        return None
    if any(mover.station.key and not engines[mover.station] for mover, _ in pairs):
        return None
    gap = {a: min((feet(a, b) for b in +engines), default=inf) for a in engines}
    return (
        max((gap[station] for station in gap if station.key), default=0),
        max(gap.values(), default=0),
        len(pairs),
        sum(feet(mover.station, to) for mover, to in pairs),
    )


def brute_force(stations, movers, spare, most, charge):
    empty = [station for station in stations if station.point and not station.engines]
    movers = [mover for mover in movers if mover.station.point]
    every = [
        outcome(stations, list(zip(chosen, places, strict=True)), spare)
        for count in range(most + 1)
        for chosen in combinations(movers, count)
        for places in permutations(empty, count)
    ]
    allowed = [plan for plan in every if plan and plan[1] <= every[0][1]]
    key = min(allowed, key=lambda plan: (plan[0] + charge * plan[2], plan[0]))[0]
    kept = [plan for plan in allowed if plan[0] <= key]
    return key, min(kept, key=lambda plan: (plan[1] + charge * plan[2], *plan[1:]))


def roster(chance, size, grid):
    """A coarse grid makes ties, and stations that share an address."""
    stations = []
    for number in range(size):
        point = Point(
            34 + chance.randrange(grid) / grid / 6, -118 + chance.randrange(grid) / grid / 6
        )
        stations.append(
            Station(
                agency=chance.choice("ABC"),
                name=str(number),
                point=point if chance.random() < 0.95 else None,
                key=chance.random() < 0.25,
                own=chance.choice([0, 0, 0, 0, 1, 1, 1, 2]),
                covering=int(chance.random() < 0.1),
            )
        )
    return stations


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    seed=st.integers(0, 10**9),
    size=st.sampled_from([9, 8, 7, 5, 3]),
    grid=st.sampled_from([1000, 4]),
    spare=st.dictionaries(st.sampled_from("ABC"), st.integers(-1, 2)),
    most=st.sampled_from([3, 3, 3, 2, 1]),
    worthwhile=st.sampled_from([0.5, 0, 2]),
)
def test_the_advice_equals_brute_force(seed, size, grid, spare, most, worthwhile):
    chance = random.Random(seed)
    stations = roster(chance, size, grid)
    movers = [mover for mover in engines_of(stations) if chance.random() < 0.85][:6]
    advice = advise(stations, movers, spare, most, worthwhile)
    key, best = brute_force(stations, movers, spare, most, worthwhile * 5280)
    found = outcome(stations, [(move.mover, move.to) for move in advice.moves], spare)
    assert advice.exact
    assert found[0] <= key
    assert found[1:] == best[1:]
    assert advice.after * 5280 == pytest.approx(best[1], abs=1)
    assert len({move.mover for move in advice.moves}) == len(advice.moves)
    assert advise(stations[::-1], movers[::-1], spare, most, worthwhile) == advice


@pytest.mark.parametrize("steps", [0, 100, 400])
def test_a_search_cut_short_says_so_and_keeps_the_rules(monkeypatch, steps):
    monkeypatch.setattr(advising, "MOST_STEPS", steps)
    stations, spare = [at(-n, 1) for n in range(20)] + [at(n) for n in range(1, 30)], {}
    advice = advise(stations, engines_of(stations), spare)
    assert not advice.exact
    assert outcome(stations, [(move.mover, move.to) for move in advice.moves], spare)
    assert advice.after <= advice.before
