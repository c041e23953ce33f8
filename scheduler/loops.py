"""The two things that run unprompted: the tick and the sender."""

import logging
import threading
import time
from datetime import UTC

from apscheduler.schedulers.background import BackgroundScheduler

from operations.desk import Desk
from scheduler.delivery import Sender
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

TICK_SECONDS = 0.5
POLL_SECONDS = 1.0  # for retries, and for rows that another process wrote


class Loops:
    def __init__(self, desk: Desk, sender: Sender) -> None:
        self._desk, self._sender = desk, sender
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._send, name="sender", daemon=True)
        # A late job must still run, which by default it would not.
        self.jobs = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        self.ticked_at: float | None = None

    def start(self) -> None:
        self._tick()
        self.jobs.add_job(self._tick, "interval", seconds=TICK_SECONDS)
        self.jobs.start()
        self._thread.start()

    def stop(self, seconds: float) -> None:
        """Starts nothing new, and gives the sends in flight this long to be recorded."""
        self.jobs.shutdown(wait=False)
        self._stopping.set()
        self._sender.wake.set()
        self._thread.join(seconds)

    def _tick(self) -> None:
        try:
            self._desk.tick()
            self.ticked_at = time.monotonic()
        except DatabaseAway as away:
            log.warning("The tick could not reach the database: %s", away)

    def _send(self) -> None:
        while not (self._stopping.is_set() and self._sender.idle):
            self._sender.wake.clear()
            try:
                if self._sender.send_due(claim=not self._stopping.is_set()):
                    continue
            except DatabaseAway as away:
                log.warning("The sender could not reach the database: %s", away)
            except Exception:
                log.exception("The sender failed")
            self._sender.wake.wait(POLL_SECONDS)
