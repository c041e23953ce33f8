"""The few figures that say whether work is getting done."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, ScalarSelect, bindparam, func, select

from operations.base import lines
from operations.base.tx import Tx
from rules.lifecycle import ACTIVE, Outcome
from storage.tables import Approval, Base, Outbox, Request
from storage.tables.base import Instant

STUCK_AFTER = timedelta(minutes=5)
STUCK_ATTEMPTS = 10  # half a minute of backing off for a call-out, and two for the rest


@dataclass(frozen=True)
class Vitals:
    waiting: int
    stuck: int
    longest_wait: timedelta
    active_requests: int
    pending_approvals: int
    phone_faults: Sequence[str] = ()
    opted_out: int = 0  # people


def _count(table: type[Base], condition: ColumnElement[bool]) -> ScalarSelect[int]:
    return select(func.count()).select_from(table).where(condition).scalar_subquery()


_LONG_AGO, _WAITING = bindparam("long_ago", type_=Instant), Outbox.due_at.is_not(None)
# Each retry moves a message's due time on, so that alone would never show an outage.
_UNSENT = Outbox.sent_at.is_(None) & Outbox.error.is_not(None) & (Outbox.created_at < _LONG_AGO)
_STUCK = (Outbox.due_at < _LONG_AGO) | (Outbox.attempts >= STUCK_ATTEMPTS) | _UNSENT
FIGURES = select(
    _count(Outbox, _WAITING),
    _count(Outbox, _WAITING & _STUCK),
    select(func.min(Outbox.due_at)).scalar_subquery(),
    _count(Request, Request.state.in_(ACTIVE)),
    _count(Approval, Approval.outcome == Outcome.PENDING),
)


def vitals(tx: Tx) -> Vitals:
    found = tx.session.execute(FIGURES, {"long_ago": tx.now - STUCK_AFTER}).one()
    waiting, stuck, oldest, requests, approvals = found
    longest_wait = max(tx.now - (oldest or tx.now), timedelta())
    phone = (lines.faults(tx), len(lines.opted_out(tx))) if tx.phones else ((), 0)
    return Vitals(waiting, stuck, longest_wait, requests, approvals, *phone)
