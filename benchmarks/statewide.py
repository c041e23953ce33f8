"""A center with 50 times the sample's agencies, units and people."""

import csv
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from datetime import time
from pathlib import Path
from statistics import median
from time import perf_counter

from sqlalchemy import event

from benchmarks.figures import Figure, ms, ratio, under
from benchmarks.history import request_and_cancel
from benchmarks.site import Bench, Site
from bot.serving.service import spare_the_collector
from bot.training.drill import sample_rosters
from rules.days import DAY, calendar_day
from rules.profile import load_profile
from rules.profile.loading import SHIPPED
from rules.times import local_instant
from trials.rig import DISPATCHER, PROFILE, Setup, check

TIMES, WARM_UP, ROUNDS = 50, 2, 15
DEGREES_APART, ABREAST = 0.4, 5
LATE = time(9, 5)
Row = dict[str, str]


def measure(site: Site) -> list[Figure]:
    setup = enlarged(site.folder, TIMES)
    with site.centre(setup) as large, site.centre() as sample:
        for bench in (large, sample):
            bench.start()
        pairs = [
            (request_and_cancel(large), request_and_cancel(sample)) for _ in range(WARM_UP + ROUNDS)
        ]
        slow, quick = map(median, zip(*pairs[WARM_UP:], strict=True))
        for bench in (large, sample):
            bench.rig.kill(bench.rig.bots[0])  # so that the tick being timed is the only one
        spare_the_collector()  # as the running bot does
        (seconds, statements), (_, few) = _catch_up(large), _catch_up(sample)
        waited = _wait_behind_the_tick(large)
        agencies = len(large.rig.desk.profile.agencies)
    return [
        ratio(f"`request` with {TIMES} times the roster, to the sample", slow, quick, 3),
        under(f"The 09:05 catch-up tick with {agencies} agencies", seconds, 1),
        Figure("Its statements", "not growing", f"{statements} to {few}", statements <= 2 * few),
        Figure("A change's longest wait behind it", "measured", ms(waited)),
    ]


def _sleep_until_late(bench: Bench) -> None:
    """Nobody has reported, and the bot has been down since before the first prompt."""
    profile, clock = bench.rig.desk.profile, bench.rig.clock
    tomorrow = calendar_day(profile, clock()) + DAY
    clock.jump(local_instant(tomorrow, LATE, profile.zone) - clock())


def _catch_up(bench: Bench) -> tuple[float, int]:
    _sleep_until_late(bench)
    with _counting(bench) as statements:
        began = perf_counter()
        bench.rig.desk.tick()
        seconds = perf_counter() - began
    late = [entry for entry in bench.rig.export()["log"] if "had not reported" in entry["text"]]
    check(len(late) == len(bench.rig.desk.profile.agencies), "not every agency was found late")
    return seconds, len(statements)


def _wait_behind_the_tick(bench: Bench) -> float:
    """The longest that any of a run of changes waits for its turn to write."""
    _sleep_until_late(bench)
    desk, longest = bench.rig.desk, 0.0
    with ThreadPoolExecutor(1) as other_thread:
        tick = other_thread.submit(desk.tick)
        while not tick.done():
            began = perf_counter()
            with desk.change(DISPATCHER):
                longest = max(longest, perf_counter() - began)
            wait([tick], timeout=0.05)
        tick.result()
    return longest


@contextmanager
def _counting(bench: Bench) -> Iterator[list[str]]:
    engine, statements = bench.rig.desk.database.engine, list[str]()

    def note(connection: object, cursor: object, statement: str, *_: object) -> None:
        statements.append(statement)

    event.listen(engine, "before_cursor_execute", note)
    try:
        yield statements
    finally:
        event.remove(engine, "before_cursor_execute", note)


def enlarged(folder: Path, times: int) -> Setup:
    """The sample center, with copies of its agencies laid out to the north of it."""
    profile, units, people = (folder / name for name in ("large.toml", "units.csv", "people.csv"))
    agencies = load_profile(PROFILE).agencies
    more = "".join(
        f'{code}{copy} = {{ name = "{agency.name} {copy}" }}\n'
        for copy in range(1, times)
        for code, agency in agencies.items()
    )
    text = (SHIPPED / f"{PROFILE}.toml").read_text(encoding="utf-8")
    profile.write_text(text.replace("[agencies]\n", f"[agencies]\n{more}"), encoding="utf-8")
    for sample, file, moved in zip(
        sample_rosters(PROFILE), (units, people), (_unit, _person), strict=True
    ):
        with sample.open(encoding="utf-8") as source:
            rows = list(csv.DictReader(source))
        copies = [moved(row, copy) for copy in range(1, times) for row in rows if row["agency"]]
        with file.open("w", encoding="utf-8", newline="") as target:
            writer = csv.DictWriter(target, list(rows[0]))
            writer.writeheader()
            writer.writerows([*rows, *copies])
    return Setup(str(profile), (units, people))


def _unit(row: Row, copy: int) -> Row:
    north, west = (DEGREES_APART * steps for steps in divmod(copy, ABREAST))
    return row | {
        "agency": _agencies(row, copy),
        "latitude": f"{float(row['latitude']) + north:.4f}",
        "longitude": f"{float(row['longitude']) - west / 2:.4f}",
    }


def _person(row: Row, copy: int) -> Row:
    return row | {
        "name": f"{row['name']} {copy}",
        "agency": _agencies(row, copy),
        "slack_id": f"{row['slack_id']}X{copy}",
        "email": "",
        "phone": "",
    }


def _agencies(row: Row, copy: int) -> str:
    return ";".join(f"{code}{copy}" for code in row["agency"].split(";"))
