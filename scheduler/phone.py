"""The route to the phone: placing each text and call, then asking Twilio how it ended."""

import logging
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from operations.base.tx import Tx
from operations.delivery import leases, phone
from operations.delivery.outdated import outdated_with
from operations.desk import Desk
from operations.overview.asked import asks_of
from scheduler.delivery import next_try
from scheduler.notices import orders_now, render
from scheduler.sender import Errand, Outcome
from scheduler.twilio import Trouble, Twilio
from storage.database import DatabaseAway
from storage.tables import Outbox, Request, Ring
from views import phone as wording
from views.blocks import Message

log = logging.getLogger(__name__)

KEYS_ROUTE = "/twilio/keys"
PHONE_LINES = 4
LONGEST_WAIT = 32  # seconds
SKEW = timedelta(minutes=1)  # between Twilio's clock and ours
UNSURE_TRIES = 3  # each of which may have rung someone


class PhoneRoute:
    def __init__(self, desk: Desk, twilio: Twilio, public_url: str = "") -> None:
        self._desk, self._twilio, self._public_url = desk, twilio, public_url.rstrip("/")

    def next_due(self, tx: Tx) -> datetime | None:
        return phone.next_due(tx)

    def claim(self, tx: Tx, in_flight: int) -> Iterator[Errand]:
        for ring in phone.claimable(tx, PHONE_LINES - in_flight):
            was_tried = bool(ring.attempts or ring.claimed_until)  # perhaps by a sender that died
            run = partial(self._run, ring.id, ring.kind, ring.sid, was_tried)
            yield Errand(leases.take(tx, ring), run)

    def _run(self, ring_id: int, kind: str, sid: str | None, was_tried: bool) -> Outcome:
        try:
            if sid is None:
                return self._place(ring_id, was_tried)
            status, error = self._twilio.status(kind, sid)
            return partial(phone.polled, status=status, error=error)
        except Trouble as raised:
            log.warning("A %s failed: %s", f"check on a {kind}" if sid else kind, raised)
            trouble = raised
        except DatabaseAway:
            trouble = Trouble("the database was away")
        except Exception:  # one bad row must not stop the rest
            log.exception("Ring %s could not be placed", ring_id)
            trouble = Trouble("a fault in Strike Desk", may_have_gone=True)
        return partial(phone.polled, status=None) if sid else partial(_failed, trouble=trouble)

    def _place(self, ring_id: int, was_tried: bool) -> Outcome:
        with self._desk.glance() as tx:
            ring = phone.wanted(tx, ring_id)
            outdated = outdated_with(tx, ring) if ring else []
            words = ring and (ring.words or self._words(tx, ring, outdated))
            if not (ring and words):
                return phone.drop
            kind, number, since = ring.kind, ring.person.phone, ring.created_at
            speaks_for = [each.id for each in outdated if each is not ring]
        if not number:
            return partial(phone.conclude, status="no number")
        sid = self._already_sent(number, words, since) if was_tried and kind == "text" else None
        sid = sid or self._twilio.place(kind, number, words)
        return partial(phone.placed, sid=sid, speaks_for=speaks_for)

    def _already_sent(self, number: str, words: str, since: datetime) -> str | None:
        """In any doubt it is sent again. So is a call, whose words Twilio does not list."""
        try:
            last = self._twilio.last_text(number)
        except Trouble:
            return None
        if last is None or last.body != words or last.sent_at < since - SKEW:
            return None
        with self._desk.glance() as tx:
            return None if phone.is_recorded(tx, last.sid) else last.sid

    def _words(self, tx: Tx, ring: Ring, outdated: list[Ring]) -> str | None:
        row = ring.message
        message = _message(tx, row, outdated) if row else None
        if row is None or message is None:
            return None
        ask, key_url = next(iter(asks_of(tx, row, ring.person)), None), ""
        if ask and self._public_url:
            key_url = f"{self._public_url}{KEYS_ROUTE}?version={ask.version}"
        return wording.words(tx, ring, tx.subject(row.subject), message, ask, key_url)


def _message(tx: Tx, row: Outbox, outdated: list[Ring]) -> Message | None:
    """A text or a call comes minutes after Slack, and must not contradict what came between."""
    subject = tx.subject(row.subject)
    if isinstance(subject, Request) and outdated:
        return orders_now(tx, subject, [ring.message for ring in outdated if ring.message])
    message = render(tx, row)
    return message if isinstance(message, Message) else None


def _failed(tx: Tx, ring: Ring, trouble: Trouble) -> None:
    if trouble.permanent or (trouble.may_have_gone and ring.attempts + 1 >= UNSURE_TRIES):
        phone.conclude(tx, ring, "failed", trouble.error)
    elif trouble.retry_after:
        phone.retry(tx, ring, trouble.error, tx.now + timedelta(seconds=trouble.retry_after))
    else:
        phone.retry(tx, ring, trouble.error, next_try(tx.now, ring.attempts + 1, LONGEST_WAIT))
