"""python -m trials [--short] [--phones] [--seed N] [NAME...]"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, NamedTuple

import typer
from rich.console import Console
from rich.table import Table

from trials import kills, outage, race, recovery
from trials.postgres import Cluster
from trials.rig import Failed, Rig, Setup, centre

SQLITE, POSTGRESQL = "SQLite", "PostgreSQL"


class Trial(NamedTuple):
    name: str
    database: str
    run: Callable[[Rig, int], str]
    full: int = 0  # its size, where it has one
    short: int = 0


def trials(cluster: Cluster) -> list[Trial]:
    return [
        Trial("kills", SQLITE, kills.kills, full=200, short=12),
        Trial("kills", POSTGRESQL, kills.kills, full=200, short=12),
        Trial("race", POSTGRESQL, race.race, full=3, short=1),
        Trial("takeover", POSTGRESQL, race.takeover),
        Trial("faults", POSTGRESQL, outage.faults, full=60, short=3),
        Trial("outage", POSTGRESQL, outage.hour_down),
        Trial("restart", POSTGRESQL, lambda rig, _: recovery.database_restart(rig, cluster)),
        Trial("socket", SQLITE, recovery.socket_loss),
    ]


def main(
    names: Annotated[list[str] | None, typer.Argument(help="Only these trials.")] = None,
    short: Annotated[bool, typer.Option("--short", help="The sizes that CI runs.")] = False,
    phones: Annotated[bool, typer.Option("--phones", help="With texts and calls on.")] = False,
    seed: Annotated[int, typer.Option(help="Fixes the choices, though not the timing.")] = 1,
) -> None:
    """Run real bot processes against a stand-in for Slack, and break things."""
    table, failures = Table("Trial", "Database", "Result", "Seconds", show_lines=True), 0
    with Cluster() as cluster, tempfile.TemporaryDirectory(prefix="strikedesk-") as folder:
        every = trials(cluster)
        if unknown := set(names or ()) - {trial.name for trial in every}:
            known = ", ".join(dict.fromkeys(trial.name for trial in every))
            raise typer.BadParameter(f"There is no {unknown.pop()}. There is: {known}.")
        for trial in (each for each in every if not names or each.name in names):
            print(f"{trial.name} on {trial.database}...", file=sys.stderr)
            began, log = time.monotonic(), Path(folder, f"{trial.name}-{trial.database}.log")
            file = f"sqlite:///{folder}/{trial.name}.db"
            url = file if trial.database == SQLITE else cluster.create_database(trial.name)
            log.touch()
            try:
                with centre(url, log, seed, Setup(phones=phones)) as rig:
                    result = trial.run(rig, trial.short if short else trial.full)
            except Failed as failure:
                result, failures = f"FAILED: {failure}", failures + 1
                print(*log.read_text().splitlines()[-30:], result, sep="\n", file=sys.stderr)
            table.add_row(trial.name, trial.database, result, f"{time.monotonic() - began:.0f}")
    Console(markup=False).print(table)
    raise typer.Exit(bool(failures))


if __name__ == "__main__":
    typer.run(main)
