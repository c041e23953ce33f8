"""Which notices go on to the phone, and what stops each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from operations.base.gathering import open_items
from operations.base.people import asked_of, on_duty
from operations.base.tx import Priority, Tx
from operations.delivery.news import changes_orders, entries, is_overtaken
from operations.teams.acknowledging import owed_by
from rules.events import Event, Notice
from rules.lifecycle import Outcome
from storage.tables import Alarm, Approval, Deadline, Outbox, Person, Request, Ring, Seat, Subject

APPROVAL, DISPATCH, CHANGE, ESCALATION = "approval", "dispatch", "change of orders", "escalation"
MAYDAY = "Mayday"
MESSAGE, REPLY = "message", "reply"  # texts alone: for someone with no Slack, and to a text
URGENT = "urgent report"
AT_ONCE = (CHANGE, MAYDAY, URGENT)


@dataclass(frozen=True)
class Ladder:
    reason: str
    steps: str  # its timings, as a key of the profile's `phone_ladder`
    # Asked at the last moment before each text and call, so that any answer stops it.
    wanted: Callable[[Tx, Any, Outbox, Ring], bool]
    whom: Callable[[Tx, Any, Outbox], Person | None] = lambda tx, subject, row: row.person


def _undecided(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    asked = tx.session.get_one(Approval, row.about["approval"])
    is_open = asked.outcome == Outcome.PENDING and tx.now < asked.closes_at
    return is_open and not request.paused_at and ring.person in asked_of(tx, asked)


def _awaits_dispatch(seat: Seat) -> bool:
    """A change says only what is new, so it cannot stand in for orders that were never heard."""
    return bool(seat.awaited_since) and not (seat.awaits_change and seat.acknowledged_at)


def _officer_is_silent(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    """Only the leader must acknowledge. The others are phoned if Slack fails them."""
    silent = (seat for seat in request.ordered if _awaits_dispatch(seat))
    return any(s.id == row.about["seat"] and (s.leads or not row.ts) for s in silent)


def _agency_is_silent(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    sent = [seat for seat in request.ordered if seat.agency == row.about["agency"]]
    if units := [seat for seat in sent if seat.unit]:
        is_silent = any(map(_awaits_dispatch, units))
        return is_silent and ring.person in on_duty(tx, row.about["agency"])
    return not row.ts and any(seat.awaited_since for seat in sent)


def _one_who_was_sent(tx: Tx, subject: Subject, row: Outbox) -> Person | None:
    if not isinstance(subject, Request) or not changes_orders(tx, row):
        return None
    sent = {ring.person for ring in subject.rings if ring.reason == DISPATCH}
    seated = any(seat.dispatched_at for seat in subject.seats)
    # A chief who came on duty since the dispatch has taken its units over.
    relieving = seated and row.person is not None and "coordinator" not in row.person.roles
    owes = row.person is not None and owed_by(tx, subject, row.person)
    return row.person if row.person in sent or relieving or owes else None


def _may_not_know(tx: Tx, request: Request, row: Outbox, ring: Ring) -> bool:
    """Whoever needed the phone to be sent is not watching Slack, and so is texted regardless."""
    if is_overtaken(tx, request, row):
        return False
    if owed_by(tx, request, ring.person):
        return True
    if ring.kind == "call":
        return not row.ts and any(entry.event != Event.CORRECTED for entry in entries(tx, row))
    if _is_off_the_team(request, ring.person):
        return True
    phoned = any(r.reason == DISPATCH and r.sid and r.person is ring.person for r in request.rings)
    return not row.ts or (phoned and not request.arrived_at)


def _is_off_the_team(request: Request, person: Person) -> bool:
    """A trainee is never asked to acknowledge that, and no longer has a leader to tell them."""
    own = [seat for seat in request.seats if seat.person is person and seat.dispatched_at]
    return bool(own) and own[-1].left_early and not own[-1].leads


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
    is_news = row.priority == Priority.ESCALATION and not row.about.get("repeat")
    return row.person if is_news else None


def _any_still_open(tx: Tx, center: Subject, row: Outbox, ring: Ring) -> bool:
    return bool(open_items(tx, row))


def _untaken(tx: Tx, center: Subject, row: Outbox, ring: Ring) -> bool:
    if "withdrawal" in row.about:  # worth a text, but no call
        return ring.kind == "text"
    reports = (each for each in tx.centre.urgent if each["number"] == row.about["urgent"])
    return any(not each["taken_by"] for each in reports)


_OVERDUE = Ladder(ESCALATION, "escalation", _still_overdue, _once_overdue)
_LEADER_OVERDUE = Ladder(ESCALATION, "escalation", _still_leads, _once_overdue)

LADDERS = {
    Notice.APPROVAL: Ladder(APPROVAL, "approval", _undecided),
    Notice.ORDERS: Ladder(DISPATCH, "dispatch", _officer_is_silent),
    Notice.CALLOUT: Ladder(DISPATCH, "dispatch", _agency_is_silent),
    Notice.NEWS: Ladder(CHANGE, "dispatch", _may_not_know, _one_who_was_sent),
    Notice.OVERDUE: Ladder(ESCALATION, "escalation", _any_still_open, _once_overdue),
    Notice.URGENT: Ladder(URGENT, "dispatch", _untaken),
    Notice.WHICH_MAYDAY: Ladder(MAYDAY, "dispatch", lambda tx, center, row, ring: True),
    Notice.MAYDAY: Ladder(MAYDAY, "dispatch", _mayday_untouched),
    **dict.fromkeys((Notice.ENROUTE, Notice.CHECKIN, Notice.REPORT, Notice.HOME), _LEADER_OVERDUE),
    **dict.fromkeys(
        (
            Notice.DECISION,
            Notice.FILL,
            Notice.ACKNOWLEDGE,
            Notice.ARRIVE,
            Notice.BACKFILL,
            Notice.AVAILABILITY,
        ),
        _OVERDUE,
    ),
}
