"""Which notices go on to the phone, and what stops each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from operations.base.tx import Priority, Tx
from operations.delivery.news import entries, is_overtaken
from rules.events import Event, Notice
from rules.lifecycle import Outcome
from storage.tables import Alarm, Approval, Deadline, Outbox, Person, Request, Ring, Subject

APPROVAL, DISPATCH, CHANGE, ESCALATION = "approval", "dispatch", "change of orders", "escalation"
MAYDAY = "Mayday"
MESSAGE, REPLY = "message", "reply"  # texts alone: for someone with no Slack, and to a text
AT_ONCE = (CHANGE, MAYDAY)
# The events after which someone who was sent should stop, go on after all, or go elsewhere.
CHANGES = {
    Event.CANCELLED,
    Event.UNDONE,
    Event.SWAPPED,
    Event.SEAT_RELEASED,
    Event.RELEASED,
    Event.REASSIGNED,
    Event.CORRECTED,
}


@dataclass(frozen=True)
class Ladder:
    reason: str
    steps: str  # its timings, as a key of the profile's `phone_ladder`
    # Asked at the last moment before each text and call, so that any answer stops it.
    wanted: Callable[[Tx, Any, Outbox, Ring], bool]
    whom: Callable[[Tx, Any, Outbox], Person | None] = lambda tx, subject, row: row.person


def _undecided(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    asked = tx.session.get_one(Approval, row.about["approval"])
    return asked.outcome == Outcome.PENDING and tx.now < asked.closes_at and not request.paused_at


def _officer_is_silent(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    """Only the leader must acknowledge. The others are phoned if Slack fails them."""
    silent = (seat for seat in request.ordered if seat.awaited_since)
    return any(s.id == row.about["seat"] and (s.leads or not row.ts) for s in silent)


def _agency_is_silent(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    sent = [seat for seat in request.ordered if seat.agency == row.about["agency"]]
    if units := [seat for seat in sent if seat.unit]:
        return any(seat.awaited_since for seat in units)
    return not row.ts and any(seat.awaited_since for seat in sent)


def _one_who_was_sent(tx: Tx, subject: Subject, row: Outbox) -> Person | None:
    if not isinstance(subject, Request) or CHANGES.isdisjoint(e.event for e in entries(tx, row)):
        return None
    sent = {ring.person for ring in subject.rings if ring.reason == DISPATCH}
    seated = any(seat.dispatched_at for seat in subject.seats)
    # A chief who came on duty since the dispatch has taken its units over.
    relieving = seated and row.person is not subject.coordinator
    return row.person if row.person in sent or relieving else None


def _may_not_know(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    """Whoever needed the phone to be sent is not watching Slack, and so is texted regardless."""
    if is_overtaken(tx, request, row):
        return False
    if ring.kind == "call":
        return not row.ts and any(entry.event != Event.CORRECTED for entry in entries(tx, row))
    phoned = any(r.reason == DISPATCH and r.sid and r.person is ring.person for r in request.rings)
    return not row.ts or (phoned and not request.arrived_at)


def _still_overdue(tx: Tx, subject: Subject, row: Outbox, ring: Ring) -> bool:
    deadline = tx.session.get(Deadline, row.matter)
    return deadline is not None and deadline.stage == "overdue"


def _still_leads(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    return ring.person is request.holder("leader") and _still_overdue(tx, request, row, ring)


def _mayday_untouched(tx: Tx, alarm: Alarm, row: Outbox, ring: Ring) -> bool:
    """A ticked step shows that a coordinator is working it."""
    number = row.about["mayday"]
    return number in alarm.open_maydays and not alarm.maydays[number - 1]["steps"]


def _once_overdue(tx: Tx, subject: Subject, row: Outbox) -> Person | None:
    return row.person if row.priority == Priority.ESCALATION else None


def _leader_once_overdue(tx: Tx, request: Request, row: Outbox) -> Person | None:
    """The channel is told, but has no phone."""
    return request.holder("leader") if row.priority == Priority.ESCALATION else None


_OVERDUE = Ladder(ESCALATION, "escalation", _still_overdue, _once_overdue)
_LEADER_OVERDUE = Ladder(ESCALATION, "escalation", _still_leads, _once_overdue)

LADDERS = {
    Notice.APPROVAL: Ladder(APPROVAL, "approval", _undecided),
    Notice.ORDERS: Ladder(DISPATCH, "dispatch", _officer_is_silent),
    Notice.CALLOUT: Ladder(DISPATCH, "dispatch", _agency_is_silent),
    Notice.NEWS: Ladder(CHANGE, "dispatch", _may_not_know, _one_who_was_sent),
    Notice.CHECKIN: Ladder(ESCALATION, "escalation", _still_leads, _leader_once_overdue),
    Notice.MAYDAY: Ladder(MAYDAY, "dispatch", _mayday_untouched),
    **dict.fromkeys((Notice.ENROUTE, Notice.REPORT, Notice.HOME), _LEADER_OVERDUE),
    **dict.fromkeys(
        (Notice.DECISION, Notice.FILL, Notice.ACKNOWLEDGE, Notice.BACKFILL, Notice.AVAILABILITY),
        _OVERDUE,
    ),
}
