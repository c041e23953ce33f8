"""Recommending the units of a team, with the reason for each choice and each omission."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rules.geography import Point, miles_between
from rules.limits import excluded
from rules.profile import Profile
from rules.selection import best_shares

# More than the total distance of any team, in the thousandths of a mile that are compared.
FARTHEST = 1 << 30


class Apparatus(NamedTuple):
    id: int
    agency: str
    point: Point
    key_station: bool = False


@dataclass(frozen=True)
class Brief:
    """What is wanted. With no `usual` seats and no `turns`, the closest units go."""

    seats: int
    incident: Point
    usual: Mapping[str, int] = field(default_factory=dict)
    turns: Sequence[str] = ()
    exclusions_apply: bool = True

    @property
    def closest(self) -> bool:
        return not self.usual and not self.turns


@dataclass(frozen=True)
class Situation:
    free: Sequence[Apparatus]
    aboard: Sequence[str] = ()  # the agency of each unit that stays on the team regardless
    held: frozenset[int] = frozenset()  # preferred, so that a team changes no more than it must
    elsewhere: Mapping[str, str] = field(default_factory=dict)
    caps: Mapping[str, tuple[int, str]] = field(default_factory=dict)
    key_cover: Mapping[str, int] = field(default_factory=dict)  # key-station units in quarters
    given: Mapping[str, int] = field(default_factory=dict)  # like units on other teams


@dataclass(frozen=True)
class Recommendation:
    picks: dict[int, str]  # unit -> why it goes; empty for a usual seat
    passed: dict[str, str]  # agency -> why it sends no more
    notable: list[str]  # agencies that a dispatcher would have expected to send more


Line = list[tuple[Apparatus, float]]


def recommend(profile: Profile, brief: Brief, situation: Situation) -> Recommendation:
    """Most seats, then most usual seats, then the profile's order, then least distance."""
    lines, limited = _lines(profile, brief, situation)
    aboard = Counter(situation.aboard)
    usual = Counter(brief.usual) - aboard
    order = brief.turns or (
        profile.rotation.substitutes if profile.rotation and brief.usual else ()
    )
    places = {agency: place for place, agency in enumerate(dict.fromkeys(order))}

    # One integer carries every criterion: each outweighs all that rank below it put together.
    base = brief.seats + 1
    passes = aboard + Counter(situation.given)  # a list is taken up where the last team left it
    levels = len(places) * ((brief.seats + max(passes.values(), default=0)) if brief.turns else 1)
    kept = FARTHEST * base ** (levels + 1)

    def worth(unit: Apparatus, miles: float, nth: int) -> int:
        total = kept * base * base - round(miles * 1000)
        if unit.id in situation.held:
            total += kept
        if nth < usual[unit.agency]:
            total += kept * base
        elif unit.agency in places:
            rounds = nth + passes[unit.agency] if brief.turns else 0
            total += FARTHEST * base ** (levels - rounds * len(places) - places[unit.agency])
        return int(total)

    offers = {
        agency: [worth(unit, miles, nth) for nth, (unit, miles) in enumerate(line[: brief.seats])]
        for agency, line in lines.items()
    }
    apart = profile.limits.never_together if brief.exclusions_apply else ()
    shares = best_shares(brief.seats, offers, apart)

    chosen = [(a, nth, *lines[a][nth]) for a, count in shares.items() for nth in range(count)]
    chosen.sort(
        key=lambda c: (c[1] >= usual[c[0]], c[0] if c[1] < usual[c[0]] else "", -offers[c[0]][c[1]])
    )
    picks = {
        unit.id: "" if nth < usual[agency] else _why(profile, brief, places.get(agency), miles)
        for agency, nth, unit, miles in chosen
    }
    if brief.exclusions_apply:
        limited = excluded(profile, {}, shares) | limited
    full = bool(brief.usual) and not any(picks.values())
    passed = {
        agency: limited.get(agency) or _outranked(brief, full, agency in places, line[count][1])
        for agency, line in lines.items()
        if (count := shares.get(agency, 0)) < len(line) or agency in limited
    }
    if brief.closest:
        reach = max((miles for *_, miles in chosen), default=0.0)
        nearer = {
            unit.agency
            for unit in situation.free
            if unit.agency in limited
            and unit.id not in picks
            and miles_between(unit.point, brief.incident) < reach
        }
        return Recommendation(picks, passed, sorted(nearer))
    due = sorted(brief.turns, key=lambda agency: passes[agency])
    expected = usual or Counter(due[: brief.seats])
    return Recommendation(picks, passed, [a for a in expected if shares.get(a, 0) < expected[a]])


def _lines(
    profile: Profile, brief: Brief, situation: Situation
) -> tuple[dict[str, Line], dict[str, str]]:
    """Each agency's units in the order it would send them, and what cut a line short."""
    lines: dict[str, Line] = defaultdict(list)
    for unit in situation.free:
        lines[unit.agency].append((unit, miles_between(unit.point, brief.incident)))
    caps = dict(situation.caps)
    if brief.exclusions_apply:
        barred = excluded(profile, situation.elsewhere, situation.aboard)
        caps |= {agency: (0, why) for agency, why in barred.items()}
    limited: dict[str, str] = {}
    held, spare_keys = situation.held, not brief.closest
    for agency, line in lines.items():
        line.sort(key=lambda u: (u[0].id not in held, spare_keys and u[0].key_station, u[1]))
        if brief.closest and profile.limits.keep_a_key_station:
            keys = [entry for entry in line if entry[0].key_station]
            if keys and len(keys) >= situation.key_cover.get(agency, 0):
                line.remove(keys[-1])
                if not line or keys[-1][1] < line[0][1]:
                    limited[agency] = f"keeps its last key station{profile.cite('key_station')}"
        if agency in caps and len(line) > caps[agency][0]:
            del line[caps[agency][0] :]
            limited[agency] = caps[agency][1]
    return lines, limited


def _why(profile: Profile, brief: Brief, place: int | None, miles: float) -> str:
    if brief.closest:
        return f"closest, {miles:.1f} mi{profile.cite('closest')}"
    if place is None:
        return (
            f"substitute: nearest that may go, {miles:.1f} mi{profile.cite('nearest_substitute')}"
        )
    if brief.turns:
        return f"number {place + 1} on the list{profile.cite('lists')}"
    return f"substitute: number {place + 1} in the substitution order{profile.cite('substitutes')}"


def _outranked(brief: Brief, full: bool, listed: bool, miles: float) -> str:
    if full:
        return "the team's usual engines filled every seat"
    if listed:
        return "its next unit is later in the order"
    if brief.closest:
        return f"its next unit is farther, {miles:.1f} mi"
    return f"another substitute came before its next unit, {miles:.1f} mi away"
