"""A water shuttle: what one tanker delivers, and how many a flow needs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from rules.profile.alarms import Shuttle
from rules.refusal import Refusal

# Each figure's least and most, and its unit.
RANGES = {
    "gallons": (50, 20_000, "gallons"),
    "miles": (0, 200, "miles"),
    "minutes": (0.5, 240, "minutes"),
    "need": (1, 20_000, "gpm"),
}


class Cell(NamedTuple):
    gpm: int
    miles: float
    tankers: int


@dataclass(frozen=True)
class Run:
    gallons: float
    miles: float  # there and back
    minutes: float  # to hook up, fill and dump
    need: float | None = None

    def __post_init__(self) -> None:
        for name, (least, most, unit) in RANGES.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise Refusal(f"{value:,g} {unit} is not between {least} and {most:,}.")


def flow(rule: Shuttle, run: Run) -> float:
    """Gallons a minute from one tanker."""
    return run.gallons / (run.minutes + rule.start_minutes + rule.minutes_a_mile * run.miles)


def by_formula(rule: Shuttle, run: Run) -> int | None:
    return math.ceil(round(run.need / flow(rule, run), 9)) if run.need else None


def by_table(rule: Shuttle, run: Run) -> Cell | None:
    """The next row and column up. None beyond the table, which is never extrapolated."""
    gpm = min((row for row in rule.tankers if run.need and row >= run.need), default=None)
    miles = min((column for column in rule.miles if column >= run.miles), default=None)
    if gpm is None or miles is None:
        return None
    return Cell(gpm, miles, rule.tankers[gpm][rule.miles.index(miles)])


def tankers(rule: Shuttle, run: Run) -> int | None:
    """The table knows nothing of tank size and the formula nothing of queues: take the larger."""
    counted, cell = by_formula(rule, run), by_table(rule, run)
    return counted and max(counted, cell.tankers if cell else 0) + rule.spare
