"""The busiest week in a list of real fires, as requests, with the invariants checked throughout."""

import csv
from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.figures import Figure, ms, percentile
from benchmarks.site import Bench, Site
from bot.training import drill
from operations.staffing.readiness import uncovered
from storage.tables import Request
from tests.invariants import check_invariants
from trials import checks
from trials.rig import Failed, check

COLUMNS = ("name", "latitude", "longitude", "start_date", "acres")
DAY, WEEK = timedelta(days=1), 7
LARGE = 1000  # acres, from which a fire gets a planned team for two days, and not one for a day


class Fire(NamedTuple):
    name: str
    place: str
    acres: float


def busiest_week(file: Path) -> dict[date, list[Fire]]:
    """Raises ValueError for a file that is not a list of fires."""
    days: dict[date, list[Fire]] = {}
    with file.open(encoding="utf-8-sig", newline="") as lines:
        for row in csv.DictReader(lines, restval=""):
            if missing := [column for column in COLUMNS if column not in row]:
                raise ValueError(f"it has no {missing[0]} column")
            name = " ".join(word for word in row["name"].split() if word.isalpha())
            fire = Fire(name, f"{row['latitude']},{row['longitude']}", float(row["acres"] or 0))
            days.setdefault(date.fromisoformat(row["start_date"]), []).append(fire)
    if not days:
        raise ValueError("it has no rows")
    weeks = ([first + DAY * n for n in range(WEEK)] for first in sorted(days))
    busiest = max(weeks, key=lambda week: sum(len(days.get(day, ())) for day in week))
    return {day: days.get(day, []) for day in busiest}


def measure(site: Site) -> list[Figure]:
    if site.fires is None:
        return [Figure("The busiest week, replayed", "", "skipped: no file of fires")]
    week = busiest_week(site.fires)
    with site.centre() as bench:
        bench.start()
        replay = Replay(bench)
        replay.run(list(week.values()))
        checks.invariants(bench.rig)
        delivered = checks.delivery(bench.rig)
    outcomes = ", ".join(f"{times} {name}" for name, times in sorted(replay.outcomes.items()))
    return [
        Figure(f"{replay.outcomes.total()} fires from {min(week)}, replayed", "counted", outcomes),
        Figure(
            "Invariants, after each command", "all hold", f"held {len(replay.waits)} times", True
        ),
        Figure("Delivery", "all arrive", delivered, True),
        Figure("An answer in that week, p95", "counted", ms(percentile(replay.waits, 95))),
    ]


class Replay:
    """One coordinator asks for a team for every fire, and every chief says yes."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._rig = bench, bench.rig
        self.outcomes = Counter[str]()
        self.waits: list[float] = []

    def run(self, days: list[list[Fire]]) -> None:
        """The list gives no hours, so each day's fires all start together."""
        homecomings: dict[int, list[str]] = {}
        for day, fires in enumerate([*days, [], []]):
            for code in homecomings.pop(day, ()):
                self._types(f"release {code}", "is released")
                self._types(f"home {code}", "is home")
            drill.offer_everything(self._rig.desk)
            for fire in fires:
                large = fire.acres >= LARGE
                if sent := self._send(fire, "planned" if large else "immediate"):
                    homecomings.setdefault(day + 1 + large, []).append(sent)
            self._rig.settle()
            self._rig.skip(DAY)
            self._rig.settle()
        with self._rig.desk.read() as tx:
            check(not tx.active_requests(), "a team never came home")

    def _send(self, fire: Fire, need: str) -> str | None:
        said = self._types(f'request {need} "{fire.name}" at {fire.place}')
        if "Requested by" not in said:
            self.outcomes["refused"] += 1
            return None
        code = self._bench.newest().code
        read = partial(self._read, code)
        while asked := read(lambda request: [f"#{each.id}" for each in request.pending]):
            self._types(f"approve {code} {asked[0]}", "Approved")
        if "is dispatched" not in self._types(f"fill {code}"):
            self._types(f"cancel {code}", "is canceled")
            self.outcomes["could not be filled"] += 1
            return None
        for agency in set(read(lambda request: [seat.agency for seat in uncovered(request)])):
            self._types(f"backfill {code} {agency} done", "backfilled")
        self._types(f"arrived {code}", "is checked in")
        self.outcomes["sent"] += 1
        return code

    def _read(self, code: str, part: Callable[[Request], list[str]]) -> list[str]:
        with self._rig.desk.read() as tx:
            return part(tx.session.get_one(Request, int(code[1:])))

    def _types(self, text: str, expecting: str = "") -> str:
        seconds, said = self._bench.types(text, expecting)
        self.waits.append(seconds)
        with self._rig.desk.read() as tx:
            try:
                check_invariants(tx)
            except AssertionError as broken:
                raise Failed(f"after {text}, an invariant is broken: {broken}") from broken
        return said
