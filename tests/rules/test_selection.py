"""The search against brute force, with the criteria written out one by one."""

from collections import Counter
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from rules.geography import Point, miles_between
from rules.profile import load_profile
from rules.profile.teams import Limits
from rules.team import Apparatus, Brief, Situation, recommend

VERDUGO = load_profile("verdugo")
AGENCIES = list(VERDUGO.agencies)[:7]
FIRE = Point(34.5, -118.5)

agencies = st.sampled_from(AGENCIES)
fleets = st.lists(st.tuples(agencies, st.integers(0, 60), st.booleans()), max_size=11)
pairs = st.lists(st.tuples(agencies, agencies).filter(lambda pair: pair[0] != pair[1]), max_size=5)
quick = settings(max_examples=250, derandomize=True, deadline=None, database=None)


def units_of(fleet):
    return [
        Apparatus(n, a, Point(34 - far / 100, -118), key) for n, (a, far, key) in enumerate(fleet)
    ]


def distance(team):
    return sum(round(miles_between(unit.point, FIRE) * 1000) for unit in team)


def legal_teams(units, limits, elsewhere, seats=5):
    for size in range(seats + 1):
        for team in combinations(units, size):
            here = {unit.agency for unit in team}
            out = here | set(elsewhere)
            apart = any({a, b} <= out and {a, b} & here for a, b in limits.never_together)
            if not apart and not here & set(elsewhere) & set(limits.one_team_only):
                yield team


def picked(profile, brief, units, elsewhere):
    cover = Counter(unit.agency for unit in units if unit.key_station)
    situation = Situation(units, elsewhere=dict.fromkeys(elsewhere, "1299A"), key_cover=cover)
    found = recommend(profile, brief, situation)
    return tuple(unit for unit in units if unit.id in found.picks), found


@quick
@given(
    fleets, pairs, st.sets(agencies, max_size=2), st.sets(agencies, max_size=2),
    st.lists(agencies, min_size=5, max_size=5), st.lists(agencies, unique=True, max_size=4),
)  # fmt: skip
def test_a_rotation_team_is_the_best_legal_one(fleet, apart, once, elsewhere, table, order):
    limits = Limits(one_team_only=tuple(once), never_together=tuple(apart))
    rotation = VERDUGO.rotation.model_copy(update={"substitutes": tuple(order)})
    profile = VERDUGO.model_copy(update={"limits": limits, "rotation": rotation})
    units, usual = units_of(fleet), Counter(table)

    def spares_key_stations(team):
        keyed = {unit.agency for unit in team if unit.key_station}
        return all(u in team or u.key_station or u.agency not in keyed for u in units)

    def merit(team):
        sent = Counter(unit.agency for unit in team)
        substitutes = sent - usual
        return len(team), (sent & usual).total(), [substitutes[a] for a in order], -distance(team)

    teams = [team for team in legal_teams(units, limits, elsewhere) if spares_key_stations(team)]
    team, found = picked(profile, Brief(5, FIRE, usual), units, elsewhere)
    assert team in teams
    assert merit(team) == max(map(merit, teams))

    sent = Counter(unit.agency for unit in team)
    assert sum(map(bool, found.picks.values())) == (sent - usual).total()
    assert set(found.notable) == set(usual - sent)
    assert {unit.agency for unit in units if unit not in team} <= set(found.passed)


@quick
@given(fleets, pairs, st.sets(agencies, max_size=2), st.sets(agencies, max_size=2))
def test_a_closest_team_is_the_best_legal_one(fleet, apart, once, elsewhere):
    limits = Limits(one_team_only=tuple(once), never_together=tuple(apart), keep_a_key_station=True)
    units = units_of(fleet)

    def leaves_cover(team):
        keyed = {unit.agency for unit in units if unit.key_station}
        return keyed == {unit.agency for unit in units if unit.key_station and unit not in team}

    teams = [team for team in legal_teams(units, limits, elsewhere) if leaves_cover(team)]
    team, _ = picked(
        VERDUGO.model_copy(update={"limits": limits}), Brief(5, FIRE), units, elsewhere
    )
    assert team in teams
    assert (len(team), -distance(team)) == max((len(t), -distance(t)) for t in teams)
