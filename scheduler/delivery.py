"""The outbox's route to Slack: how fast rows go, and what each failure means for its row."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial

from operations.base.tx import Priority, Tx
from operations.delivery import leases, outbox, undelivered
from operations.delivery.outbox import Claim
from operations.delivery.undelivered import NO_ACCOUNT
from operations.desk import Desk
from scheduler.drafts import Drafts
from scheduler.finding import Found
from scheduler.sender import Errand, Outcome
from scheduler.slack import Failure, Line
from storage.database import DatabaseAway
from storage.tables import Outbox
from views.blocks import Message
from views.content import Content, Files, Home

log = logging.getLogger(__name__)

IN_FLIGHT = 16
KEPT_FOR_URGENT = 6  # so that slow routine sends never make a call-out wait
URGENT_WAIT, LONGEST_WAIT = 4, 16  # seconds, and powers of two
BLIND_WAIT = 256
MAY_HAVE_POSTED = ("fatal_error", "internal_error", "request_timeout", "TimeoutError")
OWN_FAULT_TRIES = 3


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


def next_try(now: datetime, attempts: int, longest: int) -> datetime:
    """Waits double, and end on whole multiples of themselves.

    Rows that failed at different moments so fall due together, and go in order of urgency.
    """
    wait = min(2 ** min(attempts, 10), longest)
    return datetime.fromtimestamp((now.timestamp() // wait + 1) * wait, UTC)


class SlackRoute:
    def __init__(self, desk: Desk, line: Line, channel: str, pace: Pace | None) -> None:
        self._desk, self._line, self._channel, self._pace = desk, line, channel, pace
        self._rendering = threading.Lock()  # many at once would only slow the commands down

    def next_due(self, tx: Tx) -> datetime | None:
        return outbox.next_due(tx)

    def claim(self, tx: Tx, in_flight: int) -> Iterator[Errand]:
        # Apart, so that a call-out is never kept waiting while a Home or a form is drawn.
        first = Drafts(self._desk, self._rendering, urgent=True)
        later = Drafts(self._desk, self._rendering)
        for row in outbox.claimable(tx, self._channel):
            urgent = row.priority <= Priority.ESCALATION and not row.ts
            if in_flight >= IN_FLIGHT - (0 if urgent else KEPT_FOR_URGENT):
                return
            if row.ts or self._pace is None or self._pace.allows(row.person_id):
                in_flight += 1
                claim, drafts = outbox.claim(tx, row, self._channel), first if urgent else later
                drafts.add(claim.row)
                yield Errand(leases.take(tx, row), partial(self._deliver, claim, drafts))

    def _deliver(self, claim: Claim, drafts: Drafts) -> Outcome:
        try:
            content = drafts.take(claim.row)
            if found := self._earlier_post(claim, content):
                return partial(outbox.adopted, claim=claim, **found._asdict())
            return self._send(claim, content)
        except Failure as failure:
            if failure.until is None:
                log.warning("A message to %s failed: %s", claim.address, failure)
            is_blind = not self._line.can_look
            return partial(_failed, claim=claim, failure=failure, is_blind=is_blind)
        except DatabaseAway:
            return partial(_failed, claim=claim, failure=Failure("the database was away"))
        except Exception:  # one bad row must not stop the rest
            log.exception("Outbox row %s could not be sent", claim.row)
            own = Failure("a fault in Strike Desk", claim.attempts + 1 >= OWN_FAULT_TRIES)
            return partial(_failed, claim=claim, failure=own)

    def _earlier_post(self, claim: Claim, content: Content | None) -> Found | None:
        """Only messages carry a label."""
        is_labeled = claim.address != NO_ACCOUNT and not isinstance(content, Home | Files)
        return self._line.find(claim) if claim.may_be_posted and is_labeled else None

    def _send(self, claim: Claim, content: Content | None) -> Outcome:
        if content is None or (digest := content.digest) == claim.digest:
            return partial(outbox.drop, claim=claim)
        channel, ts = self._line.send(claim, content)

        def store(tx: Tx, row: Outbox) -> None:
            outbox.sent(tx, row, claim, channel, ts, digest)
            if isinstance(content, Message):
                undelivered.is_back(tx, row)

        return store


def _failed(tx: Tx, row: Outbox, claim: Claim, failure: Failure, is_blind: bool = False) -> None:
    """`is_blind`: Slack will not let us look for a post, so each further try may be a duplicate."""
    if failure.is_gone and (claim.ts or claim.thread_ts):
        outbox.post_afresh(tx, row, claim)
    elif failure.is_dead_end:
        undelivered.dead_end(tx, row, failure.error)
    elif failure.permanent:
        undelivered.refused(tx, row, failure.error)
    elif failure.until:
        row.tried_at = row.tried_at if claim.may_be_posted else None  # this try certainly failed
        outbox.retry(tx, row, failure.error, failure.until, counts=False)
    else:
        longest = URGENT_WAIT if claim.priority <= Priority.ESCALATION else LONGEST_WAIT
        if is_blind and claim.may_be_posted and failure.error in MAY_HAVE_POSTED:
            longest = BLIND_WAIT
        outbox.retry(tx, row, failure.error, next_try(tx.now, claim.attempts, longest))
