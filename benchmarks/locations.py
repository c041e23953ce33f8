"""How well places are read as a fire agency's staff wrote them.

    python -m benchmarks.locations FILE

FILE is CSV with `location`, `county` (several split by `;`), `latitude` and `longitude`.
"""

import csv
from collections import Counter
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import typer

from benchmarks.figures import Figure, under
from benchmarks.reading import busy_desk
from handlers.parsing.order import read_order
from handlers.parsing.typed import plain
from handlers.parsing.words import Words
from operations.base.tx import Tx
from operations.teams.request import home_of
from rules.geography import Point, WhichPlace, locate, miles_between
from rules.refusal import Refusal, Unsure
from trials.rig import DISPATCHER

CLOSE_MILES = 25


class Fire(NamedTuple):
    words: str
    counties: list[str]
    point: Point


def measure(file: Path) -> list[Figure]:
    fires, outcomes, slowest = _fires(file), Counter[str](), 0.0
    with busy_desk() as desk, desk.read(DISPATCHER) as tx:
        for fire in fires:  # once untimed, to load the data
            _outcome(tx, fire)
        for fire in fires:
            started = perf_counter()
            outcomes[_outcome(tx, fire)] += 1
            slowest = max(slowest, perf_counter() - started)

    def share(outcome: str) -> str:
        return f"{outcomes[outcome] / len(fires):.1%} ({outcomes[outcome]:,} of {len(fires):,})"

    enough, few = outcomes["close"] >= 0.75 * len(fires), outcomes["wrong"] <= 0.01 * len(fires)
    return [
        Figure(f"Places within {CLOSE_MILES} miles", "at least 75%", share("close"), enough),
        Figure("Places farther, in a wrong county", "at most 1%", share("wrong"), few),
        Figure("Places farther, in the right county", "", share("far")),
        Figure("Places asked about", "", share("asked")),
        Figure("Places refused", "", share("refused")),
        under("Slowest place", slowest, 0.05),
    ]


def _outcome(tx: Tx, fire: Fire) -> str:
    try:
        order = read_order(tx, Words(plain(f"planned Sample Fire at {fire.words}")))
        found = locate(order.place, order.county or None, home_of(tx.profile))
    except (WhichPlace, Unsure):
        return "asked"
    except Refusal:
        return "refused"
    if miles_between(found.point, fire.point) <= CLOSE_MILES:
        return "close"
    return "far" if found.county in fire.counties else "wrong"


def _fires(file: Path) -> list[Fire]:
    needs = f"{file} needs rows with location, county, latitude and longitude"
    try:
        with file.open(encoding="utf-8-sig", newline="") as lines:
            fires = [_fire(row) for row in csv.DictReader(lines, restval="")]
    except (OSError, KeyError, ValueError) as error:
        raise typer.BadParameter(f"{needs}: {error}") from None
    if not fires:
        raise typer.BadParameter(needs)
    return fires


def _fire(row: dict[str, str]) -> Fire:
    counties = [name.strip() for name in row["county"].split(";")]
    return Fire(row["location"], counties, Point(float(row["latitude"]), float(row["longitude"])))


def main(file: Path) -> None:
    """Read each place as if typed in a request at Verdugo."""
    for figure in measure(file):
        print(f"{figure.measure}: {figure.shown}")


if __name__ == "__main__":
    typer.run(main)
