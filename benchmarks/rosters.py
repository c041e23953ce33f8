"""Importing a large roster, and refusing one that is past a limit."""

import csv
import os
import subprocess
import sys
from pathlib import Path
from statistics import mean
from time import sleep
from typing import NamedTuple

from openpyxl import Workbook

from benchmarks.figures import Figure, ratio
from benchmarks.processes import CAN_INSPECT, peak_megabytes
from benchmarks.site import Site
from rules.profile import load_profile
from storage.sheets.limits import MOST_BYTES, MOST_COLUMNS, MOST_ROWS
from trials.rig import PROFILE, check

PEOPLE = 10_000
SIZES = (10, PEOPLE // 2, PEOPLE)  # the first gives the cost of starting, which is taken off
ROUNDS = 4  # the sizes take turns, so that a busy spell falls on all of them
MOST_MEGABYTES = 200
LINEAR = 1.2  # how much more each person may cost in the larger file
HEADER = ["Last Name", "First Name", "Rank", "Quals", "Shift", "Office", "Cell", "Email"]


class Run(NamedTuple):
    seconds: float  # of the processor, which other work on the machine disturbs least
    megabytes: float


def measure(site: Site) -> list[Figure]:
    if not CAN_INSPECT:
        return [Figure("Importing a roster", "", "skipped: needs Linux")]
    figures = []
    for suffix in ("csv", "xlsx"):
        files = {n: _write(site.folder / f"people-{n}.{suffix}", _people(n)) for n in SIZES}
        rounds = [[_import(site, files[n], f"{n} added") for n in SIZES] for _ in range(ROUNDS)]
        start, small, large = (
            mean(run.seconds for run in each) for each in zip(*rounds, strict=True)
        )
        name, peak = f"Importing {PEOPLE:,} people from {suffix}", rounds[-1][-1].megabytes
        figures += [
            ratio(f"{name}, to half of them", large - start, small - start, 2 * LINEAR),
            Figure(f"{name}: memory", "under 200 MB", f"{peak:.0f} MB", peak < MOST_MEGABYTES),
        ]
    slowest = max(_import(site, file, "limit of").seconds for file in _past_the_limits(site.folder))
    return [*figures, ratio("Slowest refusal at a limit, to that import", slowest, large, 0.5)]


def _people(count: int) -> list[list[str]]:
    """As a department would keep them: under heading rows, with two phones and prose."""
    agencies, rows = list(load_profile(PROFILE).agencies.values())[:10], [HEADER]
    for number in range(count):
        if number % (count // len(agencies)) == 0:
            rows.append([agencies[number * len(agencies) // count].name])
        post = ["Captain", "Strike Team Leader / Engine Boss", "ABC"[number % 3]]
        phones = ["818-555-0100 x12", f"818-555-{number:04}"]
        rows.append([f"Number {number}", "Sample", *post, *phones, f"{number}@example.org"])
    return rows


def _past_the_limits(folder: Path) -> list[Path]:
    long = [["Name"], *([f"Sample {number}"] for number in range(MOST_ROWS + 1))]
    (heavy := folder / "heavy.csv").write_bytes(b" " * (MOST_BYTES + 1))
    wide = _write(folder / "wide.csv", [["Name"] * (MOST_COLUMNS + 1)])
    return [heavy, wide, _write(folder / "long.csv", long), _write(folder / "long.xlsx", long)]


def _write(file: Path, rows: list[list[str]]) -> Path:
    if file.suffix == ".csv":
        with file.open("w", newline="") as text:
            csv.writer(text).writerows(rows)
        return file
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file


def _import(site: Site, file: Path, expecting: str) -> Run:
    """With --add, over the sample roster, and with no Slack to ask."""
    command = [sys.executable, "-m", "bot", "import", "--add", str(file)]
    with site.centre() as bench, (site.folder / "import.out").open("w+") as said:
        env, before, peak = bench.environment() | {"SLACK_BOT_TOKEN": ""}, _child_seconds(), 0.0
        process = subprocess.Popen(command, env=env, cwd=site.folder, stdout=said, stderr=said)
        while process.poll() is None:
            peak = max(peak, peak_megabytes(process.pid))
            sleep(0.01)
        seconds = _child_seconds() - before
        said.seek(0)
        check(expecting in (text := said.read()), f"{file.name} was answered: {text[-300:]}")
    return Run(seconds, peak)


def _child_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system
