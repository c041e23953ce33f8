"""A line of the table, and the arithmetic behind one."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple


class Figure(NamedTuple):
    measure: str
    target: str
    found: str
    met: bool | None = None  # none where there is nothing to meet

    @property
    def shown(self) -> str:
        return self.found + (" MISSED" if self.met is False else "")


def percentile(samples: Sequence[float], rank: int) -> float:
    """By nearest rank, so it is always a time that was seen."""
    return sorted(samples)[ceil(len(samples) * rank / 100) - 1]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{1 if seconds < 0.02 else 0}f} ms"


def under(measure: str, seconds: float, limit: float) -> Figure:
    return Figure(measure, f"under {limit * 1000:,.0f} ms", ms(seconds), seconds < limit)


def ratio(measure: str, seconds: float, baseline: float, most: float) -> Figure:
    found = f"{seconds / baseline:.2f}× ({ms(seconds)} to {ms(baseline)})"
    return Figure(measure, f"at most {most:g}×", found, seconds <= most * baseline)
