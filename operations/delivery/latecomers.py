"""After the roster or a duty changes: whoever should have had a question or a dispatch gets it."""

from collections.abc import Iterator

from sqlalchemy import select, update

from operations.base.people import may_answer, on_duty
from operations.base.tx import Priority, Tx
from rules.events import Notice
from storage.tables import CENTRE, Outbox, Person, Request
from storage.tables.base import Json

ASKING = (Notice.APPROVAL, Notice.ORDERS, Notice.CALLOUT)


def catch_up(tx: Tx) -> None:
    retired = select(Person.id).where(~Person.active)
    theirs = update(Outbox).where(
        Outbox.follows, Outbox.subject != CENTRE, Outbox.person_id.in_(retired)
    )
    tx.session.execute(theirs.values(follows=False, due_at=None))
    for request in tx.active_requests():
        query = select(Outbox).where(Outbox.subject == request.code, Outbox.notice.in_(ASKING))
        rows = list(tx.session.scalars(query))
        for notice, person, about in _owed(tx, request, rows):
            own = (r for r in rows if (r.notice, r.person, r.about) == (notice, person, about))
            if not any(row.follows or row.address == person.slack_id for row in own):
                tx.send(notice, person, request, Priority.CALLOUT, about, follows=True)


def _owed(tx: Tx, request: Request, rows: list[Outbox]) -> Iterator[tuple[Notice, Person, Json]]:
    for asked in [] if request.paused_at else request.pending:
        for person in may_answer(tx, asked):
            yield Notice.APPROVAL, person, {"approval": asked.id}
    silent = [seat for seat in request.ordered if seat.awaited_since]
    for seat in silent:
        if seat.person:
            yield Notice.ORDERS, seat.person, {"seat": seat.id}
    # A second call-out, to another chief, could be taken for a second dispatch.
    called = {row.about["agency"] for row in rows if row.notice == Notice.CALLOUT and row.sent_at}
    for agency in dict.fromkeys(seat.agency for seat in silent if seat.unit):
        for chief in [] if agency in called else on_duty(tx, agency):
            yield Notice.CALLOUT, chief, {"agency": agency}
