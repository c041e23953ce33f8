"""python -m benchmarks [--fires FILE] [--locations FILE] [--database NAME] [MEASURE...]"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import psycopg
import typer
from rich import box
from rich.console import Console
from rich.table import Table

from benchmarks import (
    acks,
    busy,
    calls,
    coverage,
    deadlines,
    dispatch,
    exposure,
    history,
    idle,
    night,
    reading,
    replay,
    rosters,
    selection,
    statewide,
)
from benchmarks.locations import measure as measure_locations
from benchmarks.site import Site
from trials.postgres import Cluster, program
from trials.rig import Failed

MEASURES = {
    "acks": acks.measure,
    "dispatch": dispatch.measure,
    "busy": busy.measure,
    "statewide": statewide.measure,
    "deadlines": deadlines.measure,
    "selection": selection.measure,
    "reading": reading.measure,
    "coverage": coverage.measure,
    "rosters": rosters.measure,
    "history": history.measure,
    "idle": idle.measure,
    "calls": calls.measure,
    "night": night.measure,
    "replay": replay.measure,
    "exposure": exposure.measure,
}


class Kind(StrEnum):
    SQLITE = "sqlite"
    POSTGRESQL = "postgresql"


@contextmanager
def durable_cluster() -> Iterator[Cluster]:
    """The trials' cluster does not wait for the disk, as a real one must."""
    with Cluster() as cluster:
        with psycopg.connect(cluster.url, autocommit=True) as server:
            for setting in ("fsync", "full_page_writes"):
                server.execute(f"ALTER SYSTEM SET {setting} = on")
            server.execute("SELECT pg_reload_conf()")
        yield cluster


def main(
    names: Annotated[list[str] | None, typer.Argument(help=", ".join(MEASURES))] = None,
    fires: Annotated[Path | None, typer.Option(help="A CSV file of fires to replay.")] = None,
    database: Annotated[Kind | None, typer.Option(help="Only this one.")] = None,
    locations: Annotated[Path | None, typer.Option(help="A CSV file of places to read.")] = None,
) -> None:
    """Time real bot processes against a stand-in for Slack, and print one table."""
    if unknown := set(names or ()) - MEASURES.keys():
        raise typer.BadParameter(f"There is no {unknown.pop()}. There is: {', '.join(MEASURES)}.")
    try:
        if fires:
            replay.busiest_week(fires)
    except (OSError, ValueError) as error:
        raise typer.BadParameter(f"{fires} cannot be replayed: {error}") from None
    located = measure_locations(locations) if locations else []
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="strikedesk-")))
        sites = [] if database == Kind.POSTGRESQL else [Site(folder, None, fires)]
        if database != Kind.SQLITE and program("initdb"):
            sites.append(Site(folder, stack.enter_context(durable_cluster()), fires))
        elif database != Kind.SQLITE:
            print("PostgreSQL is skipped: its server is not installed.", file=sys.stderr)
        table, failed = _run(names or list(MEASURES), sites)
    for figure in located:
        table.add_row(figure.measure, figure.target, figure.shown)
    Console(markup=False, width=None if sys.stdout.isatty() else 250).print(table)
    raise typer.Exit(failed)


def _run(names: list[str], sites: list[Site]) -> tuple[Table, bool]:
    """A missed target is only marked, since a busy machine can cause one. A fault fails the run."""
    lines: dict[tuple[str, str], dict[str, str]] = {}
    failed = False
    for name in names:
        for site in sites:
            print(f"{name} on {site.name}...", file=sys.stderr)
            try:
                for figure in MEASURES[name](site):
                    lines.setdefault((figure.measure, figure.target), {})[site.name] = figure.shown
            except Failed as failure:
                lines.setdefault((name, ""), {})[site.name], failed = f"FAILED: {failure}", True
    table = Table("Measure", "Target", *(site.name for site in sites), box=box.MARKDOWN)
    for heading, found in lines.items():
        table.add_row(*heading, *(found.get(site.name, "") for site in sites))
    return table, failed


if __name__ == "__main__":
    typer.run(main)
