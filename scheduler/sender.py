"""The one sender. Rows are claimed under the write lock, and rendered and sent outside it."""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Protocol

from operations.base import receipts
from operations.base.tx import Tx
from operations.delivery import leases, outbox
from operations.delivery.leases import LEASE, Lease
from operations.desk import Desk

TIDY_EVERY = timedelta(hours=1)

Outcome = Callable[[Tx, Any], None]  # stores what happened on the row


@dataclass(eq=False)
class Errand:
    lease: Lease
    run: Callable[[], Outcome]  # never raises
    outcome: Outcome | None = None


class Route(Protocol):
    """A way out: Slack, or the phone. Each has its own share of the threads."""

    def next_due(self, tx: Tx) -> datetime | None: ...
    def claim(self, tx: Tx, in_flight: int) -> Iterable[Errand]: ...


class Sender:
    def __init__(self, desk: Desk, routes: Sequence[Route], pool: Executor) -> None:
        self._desk, self._routes, self._pool = desk, routes, pool
        self._turn = threading.Lock()
        # Each is kept until its outcome is stored, so that a database outage repeats no message.
        self._errands: dict[Errand, Route] = {}
        self._renewed_at = desk.clock()
        self._tidy_at = desk.clock() + TIDY_EVERY  # what a restart has kept waiting goes first
        self.wake = threading.Event()

    @property
    def idle(self) -> bool:
        return not self._errands

    def send_due(self, claim: bool = True) -> bool:
        """One pass: stores what finished, and starts what is due. False if it did nothing."""
        with self._turn:
            is_woken = self.wake.is_set()
            self.wake.clear()
            done = {errand: outcome for errand in self._errands if (outcome := errand.outcome)}
            running = {e: route for e, route in self._errands.items() if e not in done}
            renew = running and self._desk.clock() >= self._renewed_at + LEASE / 4
            if not (done or renew or (claim and (is_woken or self._anything_due()))):
                return False
            with self._desk.change() as tx:
                _store(tx, done)
                if renew:
                    leases.renew(tx, [errand.lease for errand in running])
                started = self._claim(tx, list(running.values())) if claim else {}
                self._tidy(tx)
            if renew or not running:
                self._renewed_at = tx.now
            self._errands = running | started
            for errand in started:
                self._pool.submit(self._run, errand)
            return bool(done or started)

    def _anything_due(self) -> bool:
        with self._desk.peek() as tx:
            return any((due := route.next_due(tx)) and due <= tx.now for route in self._routes)

    def _claim(self, tx: Tx, running: list[Route]) -> dict[Errand, Route]:
        return {e: route for route in self._routes for e in route.claim(tx, running.count(route))}

    def _tidy(self, tx: Tx) -> None:
        if tx.now >= self._tidy_at:
            self._tidy_at = tx.now + TIDY_EVERY
            outbox.tidy(tx)
            receipts.tidy(tx)

    def _run(self, errand: Errand) -> None:
        errand.outcome = errand.run()
        self.wake.set()


def _store(tx: Tx, done: dict[Errand, Outcome]) -> None:
    rows = leases.release(tx, [errand.lease for errand in done])
    for errand, store in done.items():
        if row := rows.get(errand.lease):
            store(tx, row)
