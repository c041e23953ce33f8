"""The few figures that say whether work is getting done."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, func, select

from operations.tx import Tx
from storage.tables import Approval, Base, Outbox, Request
from storage.tables.requests import ACTIVE

STUCK_AFTER = timedelta(minutes=5)
STUCK_ATTEMPTS = 10  # half a minute of backing off for a call-out, and two for the rest


@dataclass(frozen=True)
class Vitals:
    waiting: int
    stuck: int
    longest_wait: timedelta
    active_requests: int
    pending_approvals: int


def vitals(tx: Tx) -> Vitals:
    def count(table: type[Base], condition: ColumnElement[bool]) -> int:
        return tx.session.scalar(select(func.count()).select_from(table).where(condition)) or 0

    # Each retry moves a message's due time on, so that alone would never show an outage.
    long_ago, waiting = tx.now - STUCK_AFTER, Outbox.due_at.is_not(None)
    unsent = Outbox.sent_at.is_(None) & Outbox.error.is_not(None) & (Outbox.created_at < long_ago)
    stuck = (Outbox.due_at < long_ago) | (Outbox.attempts >= STUCK_ATTEMPTS) | unsent
    oldest = tx.session.scalar(select(func.min(Outbox.due_at))) or tx.now
    return Vitals(
        waiting=count(Outbox, waiting),
        stuck=count(Outbox, waiting & stuck),
        longest_wait=max(tx.now - oldest, timedelta()),
        active_requests=count(Request, Request.state.in_(ACTIVE)),
        pending_approvals=count(Approval, Approval.outcome == "pending"),
    )
