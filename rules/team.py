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
    scale = _Scale(profile, brief, situation)
    worths = {agency: scale.weigh(agency, line[: brief.seats]) for agency, line in lines.items()}
    apart = profile.limits.never_together if brief.exclusions_apply else ()
    shares = best_shares(brief.seats, worths, apart)
    picks = _picks(profile, scale, lines, worths, shares)
    if brief.exclusions_apply:
        limited = excluded(profile, {}, shares) | limited
    full = bool(brief.usual) and not any(picks.values())
    passed = {
        agency: limited.get(agency) or _outranked(brief, full, agency in scale.places, line[n][1])
        for agency, line in lines.items()
        if (n := shares.get(agency, 0)) < len(line) or agency in limited
    }
    if brief.closest:
        return Recommendation(picks, passed, _nearer(brief, situation, picks, limited))
    expected = scale.expected()
    return Recommendation(picks, passed, [a for a in expected if shares.get(a, 0) < expected[a]])


class _Scale:
    """One integer carries every criterion: each outweighs all that rank below it put together."""

    def __init__(self, profile: Profile, brief: Brief, situation: Situation) -> None:
        self.brief, self.held = brief, situation.held
        aboard = Counter(situation.aboard)
        self.usual = Counter(brief.usual) - aboard
        substitutes = profile.rotation.substitutes if profile.rotation and brief.usual else ()
        order = dict.fromkeys(brief.turns or substitutes)
        self.places = {agency: place for place, agency in enumerate(order)}
        # A list is taken up where the last team left it.
        self.passes = aboard + Counter(situation.given)
        rounds = brief.seats + max(self.passes.values(), default=0) if brief.turns else 1
        self.base, self.levels = brief.seats + 1, len(self.places) * rounds
        self.kept: int = FARTHEST * self.base ** (self.levels + 1)
        self.seated = self.kept * self.base * self.base

    def weigh(self, agency: str, line: Line) -> list[int]:
        seated, kept, held = self.seated, self.kept, self.held
        worths = [
            seated + (kept if unit.id in held else 0) - round(miles * 1000) for unit, miles in line
        ]
        if agency not in self.usual and agency not in self.places:
            return worths
        return [worth + self._precedence(agency, nth) for nth, worth in enumerate(worths)]

    def is_usual(self, agency: str, nth: int) -> bool:
        return nth < self.usual[agency]

    def expected(self) -> Counter[str]:
        """How many each agency would send if all were free."""
        due = sorted(self.brief.turns, key=lambda agency: self.passes[agency])
        return self.usual or Counter(due[: self.brief.seats])

    def _precedence(self, agency: str, nth: int) -> int:
        if self.is_usual(agency, nth):
            return self.kept * self.base
        if agency not in self.places:
            return 0
        rounds = nth + self.passes[agency] if self.brief.turns else 0
        rank = rounds * len(self.places) + self.places[agency]
        return int(FARTHEST * self.base ** (self.levels - rank))


def _picks(
    profile: Profile,
    scale: _Scale,
    lines: Mapping[str, Line],
    worths: Mapping[str, Sequence[int]],
    shares: Mapping[str, int],
) -> dict[int, str]:
    """The usual seats by agency, and then the rest, best first."""
    seats = [(agency, nth) for agency, count in shares.items() for nth in range(count)]
    seats.sort(key=lambda seat: -worths[seat[0]][seat[1]])
    usual = sorted((seat for seat in seats if scale.is_usual(*seat)), key=lambda seat: seat[0])
    picks = {lines[agency][nth][0].id: "" for agency, nth in usual}
    for agency, nth in seats:
        unit, miles = lines[agency][nth]
        picks.setdefault(unit.id, _why(profile, scale.brief, scale.places.get(agency), miles))
    return picks


def _nearer(
    brief: Brief, situation: Situation, picks: Mapping[int, str], limited: Mapping[str, str]
) -> list[str]:
    """The agencies that a rule held back, although they had a unit nearer than one that goes."""
    relevant = [unit for unit in situation.free if unit.id in picks or unit.agency in limited]
    miles = {unit: miles_between(unit.point, brief.incident) for unit in relevant}
    reach = max((miles[unit] for unit in relevant if unit.id in picks), default=0.0)
    return sorted(
        {unit.agency for unit in relevant if unit.id not in picks and miles[unit] < reach}
    )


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
        if profile.limits.keep_a_key_station:
            keys = [entry for entry in line if entry[0].key_station]
            if keys and len(keys) >= situation.key_cover.get(agency, 0):
                line.remove(keys[-1])
                is_nearest = brief.closest and line and keys[-1][1] < line[0][1]
                if is_nearest or len(line) < brief.usual.get(agency, 1):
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
