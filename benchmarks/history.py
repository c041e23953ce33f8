"""A center with ten years behind it, against one with none."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import cycle, islice
from statistics import median
from time import perf_counter
from typing import Any

from sqlalchemy import Connection, insert, select, text, update

from benchmarks.calls import there_and_back
from benchmarks.dispatch import request
from benchmarks.figures import Figure, ratio
from benchmarks.processes import CAN_INSPECT, peak_megabytes, strikedesk
from benchmarks.site import Bench, Site
from storage.tables import Base, Deadline
from trials.rig import DISPATCHER, check

DEPLOYMENTS, ENTRIES_EACH, YEARS = 5000, 100, 10
WARM_UP, ROUNDS = 2, 100  # medians of 20 differ by as much as the target allows
MOST = 1.2
Row = dict[str, Any]


def measure(site: Site) -> list[Figure]:
    with site.centre() as old, site.centre() as new:
        for bench in (old, new):
            bench.start()
            there_and_back(bench)
        with old.rig.desk.database.locked() as connection:
            _repeat_for_years(connection)

        def compare(name: str, seconds: Callable[[Bench], float]) -> Figure:
            pairs = [(seconds(old), seconds(new)) for _ in range(WARM_UP + ROUNDS)]
            long, short = map(median, zip(*pairs[WARM_UP:], strict=True))
            return ratio(f"Ten years of history to none: {name}", long, short, MOST)

        figures = [compare("`request`", request_and_cancel)]
        for bench in (old, new):
            request(bench, "planned Canyon Fire at Malibu")
        figures.append(compare("Home", _home))
        for bench in (old, new):
            bench.rig.kill(bench.rig.bots[0])  # so that the tick being timed is the only one
        figures.append(compare("tick", _tick))
        return [*figures, _export(old, new)]


def request_and_cancel(bench: Bench) -> float:
    seconds = request(bench, "planned Canyon Fire at Malibu")
    bench.types(f"cancel {bench.newest().code}", "is canceled")
    bench.rig.settle()
    return seconds


def _home(bench: Bench) -> float:
    seconds, _ = bench.time(lambda: bench.rig.slack.open_home(DISPATCHER), "views.publish")
    bench.rig.settle()
    return seconds


def _tick(bench: Bench) -> float:
    """One that finds every deadline due, and so works each out afresh."""
    with bench.rig.desk.change() as tx:
        tx.session.execute(update(Deadline).values(due_at=tx.now))
    began = perf_counter()
    bench.rig.desk.tick()
    return perf_counter() - began


def _export(old: Bench, new: Bench) -> Figure:
    name = "Ten years of history to none: export's memory"
    if not CAN_INSPECT:
        return Figure(name, "", "skipped: needs Linux")
    (long, lines), (short, _) = _exported(old), _exported(new)
    check(lines > DEPLOYMENTS * ENTRIES_EACH, f"the export stopped after {lines} lines")
    found = f"{long / short:.2f}× ({long:.0f} MB to {short:.0f} MB)"
    return Figure(name, f"at most {MOST}×", found, long <= MOST * short)


def _exported(bench: Bench) -> tuple[float, int]:
    peak, lines = 0.0, 0
    with strikedesk(bench, "export") as (pid, output):
        while piece := output.read(1 << 14):
            peak, lines = max(peak, peak_megabytes(pid)), lines + piece.count(b"\n")
    return peak, lines


def _repeat_for_years(connection: Connection) -> None:
    """Copies the one finished deployment, with its seats and its log, back through the years."""
    tables = [Base.metadata.tables[name] for name in ("requests", "seats", "log")]
    (first,), seats, log = (
        [dict(row) for row in connection.execute(select(table)).mappings()] for table in tables
    )
    log = [entry for entry in log if entry["subject"] == "R1"]

    def copies(rows: list[Row], own: Callable[[int], Row]) -> Iterator[Row]:
        for number in range(2, DEPLOYMENTS + 2):
            ago = timedelta(days=365 * YEARS) * (DEPLOYMENTS + 2 - number) / DEPLOYMENTS
            for row in rows:
                kept = {name: value for name, value in row.items() if name != "id"}
                times = {n: value - ago for n, value in row.items() if isinstance(value, datetime)}
                yield kept | times | own(number)

    history = (
        copies([first], lambda number: {"id": number}),
        copies(seats, lambda number: {"request_id": number}),
        copies([*islice(cycle(log), ENTRIES_EACH)], lambda number: {"subject": f"R{number}"}),
    )
    for table, rows in zip(tables, history, strict=True):
        while batch := list(islice(rows, 10_000)):
            connection.execute(insert(table), batch)
    if connection.dialect.name == "postgresql":
        connection.execute(text("ANALYZE"))  # as its autovacuum would have, long ago
