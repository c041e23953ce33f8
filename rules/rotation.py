"""Whose turn it is: a written order of teams, or lists of agencies that turn over by date."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from rules.days import day_of
from rules.profile.teams import DatedList, Formation
from rules.resource_types import team_letter


@dataclass(frozen=True)
class Turns:
    """Turns are numbered for ever, and turn n belongs to order[n % len(order)]."""

    order: Sequence[str]
    fresh: int = 0  # the first turn that has been neither taken nor passed
    returned: frozenset[int] = frozenset()  # taken, then cancelled before checking in

    def team(self, turn: int) -> str:
        return self.order[turn % len(self.order)]

    def next_up(self, committed: Collection[str]) -> int | None:
        """The earliest unused turn whose team is neither held nor out."""
        return next((t for t in self._unused() if self.team(t) not in committed), None)

    def taking(self, turn: int) -> "Turns":
        """Earlier turns were skipped because their team was out: they are passed, not owed."""
        later = frozenset(t for t in self.returned if t > turn)
        return Turns(self.order, max(self.fresh, turn + 1), later)

    def returning(self, turn: int) -> "Turns":
        return Turns(self.order, self.fresh, self.returned | {turn})

    def retaking(self, turn: int) -> "Turns":
        return Turns(self.order, self.fresh, self.returned - {turn})

    def starting_at(self, team: str) -> "Turns":
        ahead = range(self.fresh, self.fresh + len(self.order))
        return Turns(self.order, next(t for t in ahead if self.team(t) == team))

    def _unused(self) -> list[int]:
        return [*sorted(self.returned), *range(self.fresh, self.fresh + len(self.order))]


def list_order(dated: DatedList, now: datetime, zone: ZoneInfo) -> tuple[str, ...]:
    """The list as it stands now: each cycle, its first agency moves to the end."""
    cycles = (day_of(now, dated.at, zone) - dated.starts).days // dated.days
    first = cycles % len(dated.agencies)
    return dated.agencies[first:] + dated.agencies[:first]


def spare_number(formation: Formation, committed: Collection[str]) -> str | None:
    """The lowest free number of a formation's range."""
    if formation.numbers is None:
        return None
    letter = formation.letter
    if letter is None:
        letter = team_letter(formation.type) if formation.type else ""
    low, high = formation.numbers
    numbers = (f"{number}{letter}" for number in range(low, high + 1))
    return next((number for number in numbers if number not in committed), None)


def renumbered(
    turns: Turns, order: Sequence[str], in_play: Collection[int]
) -> tuple[Turns, dict[int, int]]:
    """The same turns in an edited order, and the new number of each that is taken or returned.

    Every new number is past every old one, so that none can be mistaken for another.
    """
    edited, cursor, numbers = Turns(order), turns.fresh, {}
    for turn in sorted({*in_play, *turns.returned}):
        if turns.team(turn) in order:
            cursor = Turns(order, cursor).starting_at(turns.team(turn)).fresh
            numbers[turn], cursor = cursor, cursor + 1
    ahead = (turns.team(turn) for turn in range(turns.fresh, turns.fresh + len(turns.order)))
    coming = [team for team in ahead if team in order]

    def agreement(start: int) -> list[bool]:
        return [edited.team(start + step) == team for step, team in enumerate(coming)]

    # A team may be in the order twice, so what follows it decides which place is meant.
    fresh = max(range(cursor, cursor + len(order)), key=agreement)
    returned = frozenset(numbers[turn] for turn in turns.returned if turn in numbers)
    return Turns(order, fresh, returned), numbers


def carried_over(edited: DatedList, used: DatedList, now: datetime, zone: ZoneInfo) -> DatedList:
    """The edited list, turned so that whoever is first now stays first, or else the next due."""
    due = [agency for agency in list_order(used, now, zone) if agency in edited.agencies]
    if not due:
        return edited
    return with_first(edited, due[0], now, zone)


def with_first(dated: DatedList, agency: str, now: datetime, zone: ZoneInfo) -> DatedList:
    shift = list_order(dated, now, zone).index(agency)
    return dated.model_copy(update={"agencies": dated.agencies[shift:] + dated.agencies[:shift]})
