"""The exact search on a statewide roster. It touches no database."""

import gc
import random
from itertools import combinations
from statistics import median
from time import perf_counter

from benchmarks.figures import Figure, ratio, under
from benchmarks.site import Site
from rules.geography import Point, miles_between
from rules.profile import Profile, load_profile
from rules.team import Apparatus, Brief, Situation, recommend
from trials.rig import PROFILE, check

AGENCIES, ENGINES_EACH, AGENCIES_AN_EXCLUSION = 1000, 5, 20
SEATS, ROSTERS, REPEATS = 5, 20, 3


def measure(site: Site) -> list[Figure]:
    profile = load_profile(PROFILE)
    gc.collect()
    gc.freeze()  # as the running bot does
    pairs = [
        (_seconds(profile, AGENCIES, seed), _seconds(profile, AGENCIES // 10, seed))
        for seed in range(ROSTERS)
    ]
    whole, tenth = zip(*pairs, strict=True)
    return [
        under("Selection: 1,000 agencies, 5,000 engines, 50 exclusions", max(whole), 0.05),
        ratio("The same, to a tenth of that", median(whole), median(tenth), 12),
    ]


def _seconds(profile: Profile, agencies: int, seed: int) -> float:
    """The exclusions are all among the agencies nearest the fire, where they bite."""
    chance = random.Random(seed)

    def anywhere() -> Point:
        return Point(chance.uniform(33, 41), chance.uniform(-123, -116))

    fire = anywhere()
    free = [Apparatus(n, f"A{n % agencies}", anywhere()) for n in range(agencies * ENGINES_EACH)]
    by_distance = sorted(free, key=lambda unit: miles_between(unit.point, fire))
    exclusions = agencies // AGENCIES_AN_EXCLUSION
    nearest = list(dict.fromkeys(unit.agency for unit in by_distance))[: exclusions // 2 + 2]
    apart = tuple(chance.sample(list(combinations(nearest, 2)), exclusions))
    limits = profile.limits.model_copy(update={"never_together": apart})
    profile, times = profile.model_copy(update={"limits": limits}), []
    for _ in range(REPEATS):
        began = perf_counter()
        team = recommend(profile, Brief(SEATS, fire), Situation(free))
        times.append(perf_counter() - began)
    sent = {free[unit].agency for unit in team.picks}
    check(len(team.picks) == SEATS and not any(set(pair) <= sent for pair in apart), "a wrong team")
    return median(times)
