"""Copying an order's main turns to those whom the profile keeps informed."""

from operations.base.people import with_role
from operations.base.tx import Tx
from operations.staffing.closing import NOT_APPROVED
from rules.events import Event
from storage.tables import LogEntry, Request

TURNS = (Event.DISPATCHED, Event.ENROUTE, Event.REASSIGNED, Event.RELEASED, Event.UNABLE)


def keep_informed(tx: Tx) -> None:
    for entry, recipients in tx.entries if tx.profile.keep_informed else ():
        if _is_a_turn(tx, entry):
            holders = (p for role in tx.profile.keep_informed for p in with_role(tx, role))
            told = (*recipients, tx.actor)
            recipients += [person for person in dict.fromkeys(holders) if person not in told]


def _is_a_turn(tx: Tx, entry: LogEntry) -> bool:
    request = tx.subject(entry.subject) if entry.subject else None
    if not isinstance(request, Request):
        return False
    if entry.event == Event.CANCELLED:  # once it has gone, or for want of an approval
        return bool(request.dispatched_at) or entry.reason == NOT_APPROVED
    if entry.event == Event.HOME:  # with no release reported first
        return request.ended_at is None
    if entry.event == Event.UNDONE:
        undone = (tx.session.get_one(LogEntry, number) for number in entry.data.get("entries", ()))
        return any(each.event in (*TURNS, Event.CANCELLED) for each in undone)
    return entry.event in TURNS
