"""When a relief crew left quarters, and when the crew that it relieved was back."""

from collections.abc import Sequence
from datetime import datetime

from operations.base.access import speaks_for
from operations.base.examples import example
from operations.base.guards import authorize
from operations.base.journal import begin_step
from operations.base.lookup import find_seat
from operations.base.timing import happened
from operations.base.tx import Tx
from rules.crews import reliefs, since
from rules.events import Event
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat

LEFT, BACK = "left", "back"


def record_travel(tx: Tx, request: Request, units: Sequence[str], end: str, at: datetime) -> str:
    """For each unit's latest relief. With no units, every one that has had a relief."""
    crewed = [seat for seat in request.seats if seat.unit and seat.crews]
    seats = [find_seat(tx, request, typed, crewed) for typed in units]
    seats = seats or [seat for seat in crewed if reliefs(seat.crews)]
    if not (seats and all(speaks_for(tx, seat.agency) for seat in seats)):
        authorize(tx, request, Step.RELIEVE)
    if not (seats and all(reliefs(seat.crews) for seat in seats)):
        raise Refusal(
            "Record the crew change first: "
            f"/strike relieved {request.name} {example(tx, 'E21')} 0900"
        )
    begin_step(tx, request, Step.CREW, "the relief's travel time", small=True)
    for seat in seats:
        _record(tx, seat, end, at)
    names = listed(seat.label for seat in seats)
    text = f"The relief for {names} left quarters at {tx.clock(at)}."
    if end == BACK:
        text = f"The crew relieved on {names} was back in quarters at {tx.clock(at)}."
    tx.log(Event.CREW, text, request)
    return text


def _record(tx: Tx, seat: Seat, end: str, at: datetime) -> None:
    crews, place = list(seat.crews), reliefs(seat.crews)[-1]
    changed = {f"relieved ({seat.label})": since(crews[place])}
    if end == LEFT:
        when = happened(tx, at, {"dispatched": seat.dispatched_at}, changed)
    else:
        when = happened(tx, at, changed)
    crews[place] = crews[place] | {end: when.isoformat()}
    seat.crews = crews
