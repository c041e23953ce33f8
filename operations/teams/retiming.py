"""Correcting the time of a step that has been taken."""

from datetime import datetime

from operations.base.guards import authorize
from operations.base.journal import begin_step
from operations.base.timing import (
    Mark,
    Marks,
    between_steps,
    happened,
    marks,
    require_not_elsewhere,
)
from operations.base.tx import Tx
from operations.staffing.seats import redate
from rules.crews import since
from rules.events import Event
from rules.lifecycle import State, Step
from rules.refusal import Refusal
from storage.tables import Request, Seat

COLUMNS = {
    "requested": "opened_at",
    "dispatched": "dispatched_at",
    "en route": "enroute_at",
    "checked in at the incident": "arrived_at",
    "released": "released_at",
    "cancelled": "cancelled_at",
    "home": "home_at",
}


def correct_time(tx: Tx, request: Request, said: Mark, at: datetime) -> str:
    """For the two times that no step of a trip takes: the order's own, and a reassignment's."""
    authorize(tx, request, Step.RETIME)
    if marks(request)[said] is None:
        raise Refusal(f"{request.title} has not been {said}.")
    return retime(tx, request, said, at)


def retime(tx: Tx, request: Request, said: Mark, at: datetime) -> str:
    """Whoever took the step with the team moves with it. The caller has authorized it."""
    old, when = marks(request)[said], between_steps(tx, request, at, said)
    begin_step(tx, request, Step.RETIME, f'the time of "{said}"', small=True)
    if said == "reassigned":
        request.earlier = [*request.earlier[:-1], request.earlier[-1] | {"until": when.isoformat()}]
    else:
        setattr(request, COLUMNS[said], when)
    for seat in request.seats if old else ():
        if said == "dispatched" and seat.dispatched_at == old:
            redate(tx, seat, happened(tx, when, {}, _later_marks(seat)))
        elif said in ("released", "cancelled", "reassigned") and seat.released_at == old:
            if said == "reassigned" or not seat.dropped:
                retime_seat(tx, seat, State.RELEASED, max(when, seat.dispatched_at or when))
        elif said == "home" and seat.home_at == old:
            retime_seat(
                tx, seat, State.HOME, max(when, seat.released_at or seat.dispatched_at or when)
            )
    text = f"{request.name} was {said} at {tx.clock(when)}: time corrected."
    tx.log(Event.TIME_CORRECTED, text, request, when=when.isoformat())
    return text


def retime_seat(tx: Tx, seat: Seat, to: State, when: datetime) -> None:
    if to == State.HOME:
        require_not_elsewhere(tx, seat, seat.home_at or seat.released_at or when, when)
        seat.home_at = when
    else:
        seat.released_at = happened(tx, when, {}, {f"home ({seat.label})": seat.home_at})


def _later_marks(seat: Seat) -> Marks:
    changed = since(seat.crews[1]) if len(seat.crews) > 1 else None
    return {
        f"given a new crew ({seat.label})": changed,
        f"released ({seat.label})": seat.released_at,
        f"home ({seat.label})": seat.home_at,
    }
