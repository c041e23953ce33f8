"""The two things that run unprompted: the tick and the sender."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import UTC

from apscheduler.schedulers.background import BackgroundScheduler

from operations.desk import Desk
from scheduler.sender import Sender
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

TICK_SECONDS = 0.5
POLL_SECONDS = 1.0  # for retries, and for rows that another process wrote


class Loops:
    def __init__(self, desk: Desk, sender: Sender) -> None:
        self._desk, self._sender = desk, sender
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._send, name="sender", daemon=True)
        # It would warn of every run that it skips while the last is still going. Health says so.
        errors_only = log.getChild("jobs")
        errors_only.setLevel(logging.ERROR)
        self.jobs = BackgroundScheduler(
            timezone=UTC,
            logger=errors_only,
            job_defaults={"misfire_grace_time": None},  # a late job must still run
        )
        self.ticked_at: float | None = None

    def every(self, seconds: float, job: Callable[[], object]) -> None:
        self.jobs.add_job(job, "interval", seconds=seconds)

    def start(self) -> None:
        self._tick()
        self.every(TICK_SECONDS, self._tick)
        self.jobs.start()
        self._thread.start()

    def stop(self) -> None:
        """Starts nothing new, and returns once the sends in flight are recorded."""
        self._stopping.set()
        self._sender.wake.set()
        if self.jobs.running:
            self.jobs.shutdown(wait=False)
        if self._thread.is_alive():
            self._thread.join()

    def _tick(self) -> None:
        try:
            self._desk.tick()
            self.ticked_at = time.monotonic()
        except DatabaseAway as away:
            log.warning("The tick could not reach the database: %s", away)
        except Exception:
            log.exception("The tick failed")

    def _send(self) -> None:
        while not (self._stopping.is_set() and self._sender.idle):
            try:
                self._sender.send_due(claim=not self._stopping.is_set())
            except DatabaseAway as away:
                log.warning("The sender could not reach the database: %s", away)
            except Exception:
                log.exception("The sender failed")
            if not (self._stopping.is_set() and self._sender.idle):
                self._sender.wake.wait(POLL_SECONDS)
