"""After the roster or a duty changes: whoever should have had a question or an order gets it."""

from collections.abc import Iterator

from sqlalchemy import bindparam, select, update

from operations.base.people import asked_of, everyone, everyone_ever
from operations.base.tx import Priority, Tx
from operations.delivery import phone
from operations.delivery.open_changes import pass_changes_on
from operations.staffing.seats import called_out_for
from rules.events import Notice
from storage.tables import CENTRE, Outbox, Person, Request
from storage.tables.base import Json

ASKING = (Notice.APPROVAL, Notice.ORDERS, Notice.CALLOUT)
ASKED = select(Outbox).where(Outbox.subject == bindparam("code"), Outbox.notice.in_(ASKING))
STOP_FOLLOWING_THE_RETIRED = (
    update(Outbox)
    .where(Outbox.follows, Outbox.subject != CENTRE)
    .where(Outbox.person_id.in_(select(Person.id).where(~Person.active)))
    .values(follows=False, due_at=None)
)


def catch_up(tx: Tx) -> None:
    if len(everyone(tx)) < len(everyone_ever(tx)):
        tx.session.execute(STOP_FOLLOWING_THE_RETIRED)
    for request in tx.active_requests():
        rows = list(tx.session.scalars(ASKED, {"code": request.code}))
        _pass_questions_on(tx, request, rows)
        for notice, person, about in _owed(tx, request, rows):
            own = (r for r in rows if (r.notice, r.person, r.about) == (notice, person, about))
            if not any(row.follows or row.address == person.slack_id for row in own):
                tx.send(notice, person, request, Priority.CALLOUT, about, follows=True)
    pass_changes_on(tx)


def _pass_questions_on(tx: Tx, request: Request, rows: list[Outbox]) -> None:
    """Marked, so that if the question comes back it is a fresh message, with its rings."""
    for asked in request.pending:
        for row in rows:
            if row.about == {"approval": asked.id} and row.person not in asked_of(tx, asked):
                row.about = row.about | {"passed": True}
                phone.stop(tx, row)
                tx.touch(request)


def _owed(tx: Tx, request: Request, rows: list[Outbox]) -> Iterator[tuple[Notice, Person, Json]]:
    for asked in [] if request.paused_at else request.pending:
        for person in asked_of(tx, asked):
            yield Notice.APPROVAL, person, {"approval": asked.id}
    silent = [seat for seat in request.ordered if seat.awaited_since]
    for seat in silent:
        if seat.person:
            yield Notice.ORDERS, seat.person, {"seat": seat.id}
    for agency in dict.fromkeys(seat.agency for seat in silent if seat.unit):
        for chief in called_out_for(tx, request, agency):
            yield Notice.CALLOUT, chief, {"agency": agency}
