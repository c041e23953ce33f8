"""Offering the paperwork, once, when a team is home."""

from collections.abc import Iterator

from sqlalchemy import func, select

from operations.base.deadlines import Duty, Matter
from operations.base.people import on_duty
from operations.base.tx import Priority, Tx
from operations.paperwork.access import served
from rules.events import Event, Notice
from rules.lifecycle import FINISHED
from rules.timeline import Stage, timeline
from storage.tables import LogEntry, Outbox, Person, Request

OFFERED = Event.PAPERWORK_OFFERED


def _unoffered(tx: Tx, request: Request) -> Iterator[Matter]:
    if request.state in FINISHED and request.home_at:
        events = select(LogEntry.event).where(
            LogEntry.subject == request.code, LogEntry.event.in_((Event.HOME, OFFERED))
        )
        if tx.session.scalar(events.order_by(LogEntry.id.desc()).limit(1)) == Event.HOME:
            yield Matter("home", timeline(Stage("prompt", request.home_at)))


def offered_to(tx: Tx, request: Request) -> list[Person]:
    if not (request.state in FINISHED and request.home_at):
        return []
    seats = served(request)
    leaders = [seat.person for seat in seats if seat.leads and seat.person]
    chiefs = [
        chief for agency in sorted({s.agency for s in seats}) for chief in on_duty(tx, agency)
    ]
    return list(dict.fromkeys([*leaders, *chiefs]))


def _offer(tx: Tx, request: Request, matter: Matter) -> None:
    """Not sent as the duty's reminders, which would be withdrawn as the matter closes."""
    told = _told_it_is_home(tx, request)
    for person in offered_to(tx, request):
        if person not in told:
            tx.send(Notice.PAPERWORK, person, request, Priority.ROUTINE)
    text = f"The paperwork is ready: /strike forms {request.code}"
    tx.log(OFFERED, text, request, automatic=True)


def _told_it_is_home(tx: Tx, request: Request) -> list[Person | None]:
    """That message has the offer in it."""
    homes = select(func.max(LogEntry.id)).where(LogEntry.event == Event.HOME)
    home = tx.session.scalar(homes.where(LogEntry.subject == request.code))
    news = select(Outbox).where(Outbox.subject == request.code, Outbox.notice == Notice.NEWS)
    return [row.person for row in tx.session.scalars(news) if home in row.about["entries"]]


OFFER_PAPERWORK = Duty(Notice.PAPERWORK, Request, _unoffered, then={"prompt": _offer})
