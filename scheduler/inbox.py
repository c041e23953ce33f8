"""Asking Twilio for the texts that have come in, so that no public address is needed."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta

from operations.base import dead_ends, lines, receipts
from operations.desk import Desk
from rules.phone import Text
from scheduler.twilio import Trouble, Twilio
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

POLL_SECONDS = 4
FURTHEST_BACK = timedelta(days=1)


class Inbox:
    def __init__(self, desk: Desk, twilio: Twilio, hear: Callable[[Text], None]) -> None:
        self._desk, self._twilio, self._hear = desk, twilio, hear
        self._turn = threading.Lock()
        self._trouble: str | None = None  # as last noted; empty if all was well

    def poll(self, until: datetime | None = None) -> None:
        """Oldest first, so that a text already heard shows that all before it were."""
        with self._turn:
            try:
                for text in reversed(self._unheard()):
                    if until and text.sent_at > until:
                        break
                    self._hear(text)
                self._note("")
            except Trouble as trouble:
                self._note(trouble.error)
            except DatabaseAway as away:
                log.warning("Texts could not be read: %s", away)

    def _unheard(self) -> list[Text]:
        with self._desk.glance() as tx:
            since = max(tx.centre.listening_since or tx.now, tx.now - FURTHEST_BACK)
        since, found = since.replace(microsecond=0), list[Text]()
        for page in self._twilio.texts(since):
            if not page:
                continue
            with self._desk.glance() as tx:
                known = receipts.known(tx, [text.key for text in page])
            fresh = [text for text in page if text.key not in known and text.sent_at >= since]
            found += fresh
            if len(fresh) < len(page):
                break
        return found

    def _note(self, trouble: str) -> None:
        if trouble == self._trouble:
            return
        if trouble:
            log.warning("Texts could not be read: %s", trouble)
        with suppress(DatabaseAway), self._desk.change() as tx:
            if trouble:
                lines.note_error(tx, trouble)
            else:
                dead_ends.mend(tx, lines.TOKEN)
        self._trouble = trouble
