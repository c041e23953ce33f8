"""Offering the paperwork, once, when a team is home."""

from collections.abc import Iterator

from sqlalchemy import select

from operations.base.deadlines import Duty, Matter
from operations.base.people import on_duty
from operations.base.tx import Priority, Tx
from operations.paperwork.access import served
from rules.events import Event, Notice
from rules.lifecycle import FINISHED
from rules.timeline import Stage, timeline
from storage.tables import LogEntry, Request

OFFERED = Event.PAPERWORK_OFFERED


def _unoffered(tx: Tx, request: Request) -> Iterator[Matter]:
    if request.state in FINISHED and request.home_at:
        events = select(LogEntry.event).where(
            LogEntry.subject == request.code, LogEntry.event.in_((Event.HOME, OFFERED))
        )
        if tx.session.scalar(events.order_by(LogEntry.id.desc()).limit(1)) == Event.HOME:
            yield Matter("home", timeline(Stage("prompt", request.home_at)))


def _offer(tx: Tx, request: Request, matter: Matter) -> None:
    """Not sent as the duty's reminders, which would be withdrawn as the matter closes."""
    seats = served(request)
    leaders = [seat.person for seat in seats if seat.leads and seat.person]
    chiefs = [
        chief for agency in sorted({s.agency for s in seats}) for chief in on_duty(tx, agency)
    ]
    for person in dict.fromkeys([*leaders, *chiefs]):
        tx.send(Notice.PAPERWORK, person, request, Priority.ROUTINE)
    text = f"The paperwork is ready: /strike forms {request.code}"
    tx.log(OFFERED, text, request, automatic=True)


OFFER_PAPERWORK = Duty(Notice.PAPERWORK, Request, _unoffered, then={"prompt": _offer})
