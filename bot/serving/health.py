"""Whether the bot is doing its job. Asking never waits on the database or on Slack."""

import logging
import time
from collections.abc import Callable

from operations.desk import Desk
from operations.overview.vitals import Vitals, vitals
from scheduler.loops import Loops
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

LOOK_SECONDS = 3  # each look costs an idle bot more than a tick does
STALE_SECONDS = 15
HEARTBEAT_SECONDS = 60

PROBLEMS = {
    "tick": "the tick is stale",
    "database": "the database is away",
    "outbox": "the outbox is stuck",
    "socket": "the socket to Slack is down",
}


class Health:
    def __init__(
        self,
        desk: Desk,
        loops: Loops,
        connected: Callable[[], bool],
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self._desk, self._loops, self._connected, self._seconds = desk, loops, connected, seconds
        self._looked_at: float | None = None
        self._reported: list[str] = []
        self.vitals: Vitals | None = None  # none while the database is away

    def look(self) -> None:
        try:
            with self._desk.glance() as tx:
                self.vitals, self._looked_at = vitals(tx), self._seconds()
        except DatabaseAway:
            self.vitals = None
        if (problems := self.problems()) != self._reported:
            log.info("Health: %s", "; ".join(problems) or "all is well")
            self._reported = problems

    def checks(self) -> dict[str, bool]:
        return {
            "tick": self._fresh(self._loops.ticked_at),
            "database": self.vitals is not None and self._fresh(self._looked_at),
            "outbox": not (self.vitals and self.vitals.stuck),
            "socket": self._connected(),
        }

    def problems(self) -> list[str]:
        failed = [PROBLEMS[name] for name, passed in self.checks().items() if not passed]
        return [*failed, *(self.vitals.phone_faults if self.vitals else ())]

    def warnings(self) -> list[str]:
        """What wants mending, though the bot works. Anyone may ask, so it names nobody."""
        count = self.vitals.opted_out if self.vitals else 0
        return [f"{count} on the roster opted out of texts; doctor says who"] if count else []

    def _fresh(self, moment: float | None) -> bool:
        return moment is not None and self._seconds() - moment < STALE_SECONDS


class Heartbeat:
    """Pings an outside monitor while all is well, so that silence raises the alarm."""

    def __init__(
        self, url: str, health: Health, seconds: Callable[[], float] = time.monotonic
    ) -> None:
        self._url, self._health, self._seconds = url, health, seconds
        self._next_at = seconds()

    def beat(self) -> None:
        import httpx

        if self._seconds() < self._next_at or self._health.problems():
            return
        self._next_at = self._seconds() + HEARTBEAT_SECONDS
        try:
            answer = httpx.get(self._url, timeout=5)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            log.warning("The heartbeat failed: %s", type(error).__name__)
        else:
            if not answer.is_success:
                log.warning("The heartbeat was answered with HTTP %s", answer.status_code)
