"""Sending the outbox. Rows are claimed under the write lock, and rendered and sent outside it."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor
from datetime import timedelta
from functools import partial

from operations import outbox
from operations.desk import Desk
from operations.outbox import Claim
from operations.tx import Priority, Tx
from scheduler.notices import render
from scheduler.slack import Failure, Line

log = logging.getLogger(__name__)

IN_FLIGHT = 16
KEPT_FOR_URGENT = 6  # so that slow routine sends never make a call-out wait
LONGEST_WAIT = timedelta(seconds=60)

Outcome = Callable[[Tx], None]


class Pace:
    """Slack takes about one post a second in a channel, and short bursts."""

    def __init__(self, burst: int = 4, seconds: Callable[[], float] = time.monotonic) -> None:
        self._burst, self._seconds = burst, seconds
        self._clear_at: dict[int | None, float] = {}

    def allows(self, destination: int | None) -> bool:
        now = self._seconds()
        clear_at = max(self._clear_at.get(destination, now), now)
        if clear_at - now > self._burst - 1:
            return False
        self._clear_at[destination] = clear_at + 1
        return True


class Sender:
    def __init__(self, desk: Desk, line: Line, pool: Executor, pace: Pace | None) -> None:
        self._desk, self._line, self._pool, self._pace = desk, line, pool, pace
        self._turn = threading.Lock()
        self._rendering = threading.Lock()  # many at once would only slow the commands down
        self._in_flight = 0
        # Kept until they are stored, so that a database outage repeats no message.
        self._outcomes: list[Outcome] = []
        self.wake = threading.Event()

    @property
    def idle(self) -> bool:
        return self._in_flight == 0

    def send_due(self, claim: bool = True) -> bool:
        """One pass: stores what finished, and starts what is due. False if it did nothing."""
        with self._turn:
            outcomes = self._outcomes[:]
            if not outcomes and not (claim and self._anything_due()):
                return False
            with self._desk.change() as tx:
                for store in outcomes:
                    store(tx)
                claims = self._claim(tx, self._in_flight - len(outcomes)) if claim else []
            del self._outcomes[: len(outcomes)]
            self._in_flight += len(claims) - len(outcomes)
            for each in claims:
                self._pool.submit(self._deliver, each)
            return bool(outcomes or claims)

    def _anything_due(self) -> bool:
        with self._desk.read() as tx:
            due = outbox.next_due(tx)
            return due is not None and due <= tx.now

    def _claim(self, tx: Tx, in_flight: int) -> list[Claim]:
        claims: list[Claim] = []
        for row in outbox.claimable(tx):
            urgent = row.priority <= Priority.ESCALATION and not row.ts
            if in_flight + len(claims) >= IN_FLIGHT - (0 if urgent else KEPT_FOR_URGENT):
                break
            if row.ts or self._pace is None or self._pace.allows(row.person_id):
                claims.append(outbox.claim(tx, row))
        return claims

    def _deliver(self, claim: Claim) -> None:
        outcome: Outcome
        try:
            outcome = self._send(claim)
        except Failure as failure:
            log.warning("A message to %s failed: %s", claim.address or "the channel", failure)
            outcome = _after(claim, failure)
        except Exception as error:  # one bad row must not stop the rest
            log.exception("Outbox row %s could not be sent", claim.row)
            outcome = _after(claim, Failure(type(error).__name__))
        self._outcomes.append(outcome)
        self.wake.set()

    def _send(self, claim: Claim) -> Outcome:
        with self._rendering, self._desk.read() as tx:
            row = outbox.for_rendering(tx, claim)
            content = render(tx, row) if row else None
        if content is None or content.digest == claim.digest:
            return partial(outbox.drop, claim=claim)
        channel, ts = self._line.send(claim, content)
        return partial(outbox.sent, claim=claim, channel=channel, ts=ts, digest=content.digest)


def _after(claim: Claim, failure: Failure) -> Outcome:
    if failure.permanent:
        return partial(outbox.give_up, claim=claim, error=failure.error)
    wait = min(timedelta(seconds=2 ** min(claim.attempts, 10)), LONGEST_WAIT)
    if failure.retry_after is not None:
        wait = timedelta(seconds=failure.retry_after)
    return partial(outbox.retry, claim=claim, error=failure.error, wait=wait)
