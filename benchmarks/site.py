"""Where a measure runs: fresh centers on one kind of database, and a stopwatch at Slack's door."""

import json
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from bot.training.drill import CHANNEL
from practice.faults import Fault
from practice.services.blocks import Json
from storage.tables import Request
from trials.postgres import Cluster
from trials.rig import DISPATCHER, PATIENCE, PROFILE, SAMPLE, Rig, Setup, centre, check

ANSWER = "response_url"


class Arrival(NamedTuple):
    at: float
    method: str
    args: Json


class Bench:
    """A center whose calls to Slack are timed as they arrive, before the stand-in reads them."""

    def __init__(self, rig: Rig) -> None:
        self.rig, self.events_url = rig, ""
        self.arrivals: list[Arrival] = []
        self.slack_takes = 0.0
        self._arrived = threading.Condition()
        rig.ledger.trouble = self._note

    def start(self) -> None:
        self.events_url = f"{self.rig.start().url}/slack/events"
        self.rig.slack.deliver_to_url(self.events_url)
        self.rig.settle()

    def time(self, act: Callable[[], object], method: str, **args: object) -> tuple[float, Json]:
        """The seconds from `act` to the first such call, and that call's arguments."""
        seen, began = len(self.arrivals), perf_counter()
        act()
        first = self.wait_for(seen, method, 1, **args)[0]
        return first.at - began, first.args

    def wait_for(self, seen: int, method: str, calls: int = 1, **args: object) -> list[Arrival]:
        def enough() -> list[Arrival]:
            found = [a for a in self.arrivals[seen:] if a.method == method]
            found = [a for a in found if args.items() <= a.args.items()]
            return found if len(found) >= calls else []

        with self._arrived:
            found = self._arrived.wait_for(enough, PATIENCE)
        check(found, f"waited {PATIENCE} s for {method} {args or ''}")
        return found

    def types(self, text: str, expecting: str = "", user: str = DISPATCHER) -> tuple[float, str]:
        """The seconds until it was answered, and the answer."""
        seconds, answer = self.time(lambda: self.rig.slack.command(user, text), ANSWER)
        said = json.dumps(answer, ensure_ascii=False)
        check(expecting in said, f"{text} was answered: {answer['text']}")
        return seconds, said

    def newest(self) -> Request:
        with self.rig.desk.read() as tx:
            return tx.active_requests()[-1]

    def environment(self) -> dict[str, str]:
        """For the `strikedesk` command, with none of the caller's own settings."""
        slack = self.rig.slack
        return {
            "PATH": os.environ["PATH"],
            "PYTHONPATH": str(Path(__file__).parents[1]),
            "DATABASE_URL": self.rig.url,
            "PORT": "0",
            "SLACK_API_URL": slack.api_url,
            "SLACK_APP_TOKEN": slack.app_token,
            "SLACK_BOT_TOKEN": slack.bot_token,
            "STRIKEDESK_CHANNEL": CHANNEL,
            "STRIKEDESK_PROFILE": PROFILE,
        }

    def _note(self, method: str, args: Json) -> Fault | None:
        with self._arrived:
            self.arrivals.append(Arrival(perf_counter(), method, args))
            self._arrived.notify_all()
        return Fault(delay=self.slack_takes) if self.slack_takes else None


@dataclass
class Site:
    folder: Path
    cluster: Cluster | None  # none for SQLite
    fires: Path | None
    _numbers: Iterator[int] = field(default_factory=count)

    @property
    def name(self) -> str:
        return "PostgreSQL" if self.cluster else "SQLite"

    @contextmanager
    def centre(self, setup: Setup = SAMPLE) -> Iterator[Bench]:
        """With its roster loaded and offered, and no bot running yet."""
        name = f"{self.name.lower()}_{next(self._numbers)}"
        file, log = self.folder / f"{name}.db", self.folder / f"{name}.log"
        url = self.cluster.create_database(name) if self.cluster else f"sqlite:///{file}"
        log.touch()
        with centre(url, log, 1, setup) as rig:
            yield Bench(rig)
        check("Traceback" not in log.read_text(), f"the bot logged a fault:\n{log.read_text()}")
