"""The few figures that say whether work is getting done."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, func, select

from operations.tx import Tx
from storage.tables import Approval, Base, Outbox, Request
from storage.tables.requests import ACTIVE

STUCK_AFTER = timedelta(minutes=5)
STUCK_ATTEMPTS = 7  # about a minute of backing off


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

    # Each retry moves a message's due time on, so its age alone would never show an outage.
    failing = Outbox.due_at.is_not(None) & (Outbox.attempts >= STUCK_ATTEMPTS)
    oldest = tx.session.scalar(select(func.min(Outbox.due_at))) or tx.now
    return Vitals(
        waiting=count(Outbox, Outbox.due_at.is_not(None)),
        stuck=count(Outbox, failing | (Outbox.due_at < tx.now - STUCK_AFTER)),
        longest_wait=max(tx.now - oldest, timedelta()),
        active_requests=count(Request, Request.state.in_(ACTIVE)),
        pending_approvals=count(Approval, Approval.outcome == "pending"),
    )
