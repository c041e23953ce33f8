"""After the roster or a duty changes: whoever should have had a question or a dispatch gets it."""

from sqlalchemy import select, update

from operations.base.people import may_answer, on_duty
from operations.base.tx import Priority, Tx
from storage.tables import CENTRE, Outbox, Person, Request
from storage.tables.base import Json

ASKING = ("approval", "orders", "callout")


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


def _owed(tx: Tx, request: Request, rows: list[Outbox]) -> list[tuple[str, Person, Json]]:
    owed: list[tuple[str, Person, Json]] = []
    for asked in request.pending:
        owed += [("approval", person, {"approval": asked.id}) for person in may_answer(tx, asked)]
    silent = [s for s in request.working if s.dispatched_at and not s.acknowledged_at]
    owed += [("orders", seat.person, {"seat": seat.id}) for seat in silent if seat.person]
    # A second call-out, to another chief, could be taken for a second dispatch.
    called = {row.about["agency"] for row in rows if row.notice == "callout" and row.sent_at}
    for agency in dict.fromkeys(seat.agency for seat in silent if seat.unit):
        if agency not in called:
            owed += [("callout", chief, {"agency": agency}) for chief in on_duty(tx, agency)]
    return owed
