"""The exact search on a statewide roster. It touches no database."""

import gc
import random
from collections.abc import Sequence
from itertools import combinations
from statistics import median
from time import perf_counter
from typing import NamedTuple

from benchmarks.figures import Figure, ratio, under
from benchmarks.site import Site
from rules.geography import Point, miles_between
from rules.profile import Profile, load_profile
from rules.team import Apparatus, Brief, Situation, recommend
from trials.rig import PROFILE, check

AGENCIES, ENGINES_EACH, AGENCIES_AN_EXCLUSION = 1000, 5, 20
SEATS, ROSTERS, REPEATS, PARTS = 5, 20, 5, 10


class Order(NamedTuple):
    profile: Profile
    brief: Brief
    situation: Situation


def measure(site: Site) -> list[Figure]:
    profile = load_profile(PROFILE)
    gc.collect()
    gc.freeze()  # as the running bot does
    pairs = [_whole_and_tenth(profile, random.Random(seed)) for seed in range(ROSTERS)]
    whole, tenth = zip(*pairs, strict=True)
    return [
        under("Selection: 1,000 agencies, 5,000 engines, 50 exclusions", max(whole), 0.05),
        ratio("The same, to a tenth of that", median(whole), median(tenth), 12),
    ]


def _whole_and_tenth(profile: Profile, chance: random.Random) -> tuple[float, float]:
    """Ten small orders are timed together. One alone is too brief to be interrupted, so a busy
    machine would slow only the large one."""
    large = [_order(profile, AGENCIES, chance)]
    small = [_order(profile, AGENCIES // PARTS, chance) for _ in range(PARTS)]
    turns = [(_seconds_each(large), _seconds_each(small)) for _ in range(REPEATS)]
    whole, tenth = map(median, zip(*turns, strict=True))
    return whole, tenth


def _order(profile: Profile, agencies: int, chance: random.Random) -> Order:
    """The exclusions are all among the agencies nearest the fire, where they bite."""

    def anywhere() -> Point:
        return Point(chance.uniform(33, 41), chance.uniform(-123, -116))

    fire = anywhere()
    free = [Apparatus(n, f"A{n % agencies}", anywhere()) for n in range(agencies * ENGINES_EACH)]
    by_distance = sorted(free, key=lambda unit: miles_between(unit.point, fire))
    exclusions = agencies // AGENCIES_AN_EXCLUSION
    nearest = list(dict.fromkeys(unit.agency for unit in by_distance))[: exclusions // 2 + 2]
    apart = tuple(chance.sample(list(combinations(nearest, 2)), exclusions))
    limits = profile.limits.model_copy(update={"never_together": apart})
    order = Order(
        profile.model_copy(update={"limits": limits}), Brief(SEATS, fire), Situation(free)
    )
    picks = recommend(*order).picks
    sent = {free[unit].agency for unit in picks}
    check(len(picks) == SEATS and not any(set(pair) <= sent for pair in apart), "a wrong team")
    return order


def _seconds_each(orders: Sequence[Order]) -> float:
    began = perf_counter()
    for order in orders:
        recommend(*order)
    return (perf_counter() - began) / len(orders)
