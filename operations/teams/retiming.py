"""Correcting the time of a step that has been taken."""

from datetime import datetime

from operations.base.guards import authorize
from operations.base.journal import begin_step
from operations.base.timing import (
    Mark,
    Marks,
    between_marks,
    between_steps,
    happened,
    marks,
    require_not_elsewhere,
)
from operations.base.tx import Tx
from operations.staffing.leaving import reconsider_leaving
from operations.staffing.seats import redate
from rules.crews import since
from rules.events import Event
from rules.lifecycle import State, Step
from rules.refusal import Refusal
from rules.trip import leg_at
from storage.tables import Request, Seat

COLUMNS = {
    "requested": "opened_at",
    "dispatched": "dispatched_at",
    "en route": "enroute_at",
    "checked in at the incident": "arrived_at",
    "released": "released_at",
    "canceled": "cancelled_at",
    "home": "home_at",
}
EARLIER_STEPS = {State.ENROUTE: "en route to", State.ARRIVED: "checked in at"}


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
        _set_earlier(request, len(request.earlier) - 1, "until", when)
    else:
        setattr(request, COLUMNS[said], when)
    for seat in request.seats:
        if old:
            _move_with_the_team(tx, seat, said, old, when)
        elif said == "released" and _came_home_unreleased(seat, when):
            seat.released_at = when
    return _corrected(tx, request, said, when)


def retime_earlier(tx: Tx, request: Request, to: State, at: datetime) -> str:
    """A step toward an incident that the team has since been moved from."""
    trip = request.trip
    leg = leg_at(trip, at)
    if leg is trip[-1] or to not in EARLIER_STEPS:
        raise Refusal(
            f"{request.title} was not with an earlier incident at {tx.clock(at)}.", "time"
        )
    said = f"{EARLIER_STEPS[to]} {leg.incident}"
    when = between_marks(tx, request, at, said)
    begin_step(tx, request, Step.RETIME, f'the time of "{said}"', small=True)
    _set_earlier(request, trip.index(leg), f"{to}_at", when)
    return _corrected(tx, request, said, when)


def _set_earlier(request: Request, place: int, name: str, when: datetime) -> None:
    legs = list(request.earlier)
    legs[place] = legs[place] | {name: when.isoformat()}
    request.earlier = legs


def _move_with_the_team(tx: Tx, seat: Seat, said: Mark, old: datetime, when: datetime) -> None:
    ends = said == "reassigned" or (said in ("released", "canceled") and not seat.dropped)
    if said == "dispatched" and seat.dispatched_at == old:
        redate(tx, seat, happened(tx, when, {}, _later_marks(seat)))
    elif ends and old in (seat.released_at, seat.stood_down_at):
        retime_seat(tx, seat, State.RELEASED, max(when, seat.dispatched_at or when))
    elif said == "home" and seat.home_at == old:
        retime_seat(tx, seat, State.HOME, when)


def _came_home_unreleased(seat: Seat, when: datetime) -> bool:
    return not (seat.released_at or seat.dropped) and bool(seat.home_at and seat.home_at >= when)


def _corrected(tx: Tx, request: Request, said: str, when: datetime) -> str:
    text = f"{request.name} was {said} at {tx.clock(when)}: time corrected."
    tx.log(Event.TIME_CORRECTED, text, request, when=when.isoformat())
    return " ".join([text, *reconsider_leaving(tx, request)])


def retime_seat(tx: Tx, seat: Seat, to: State, when: datetime) -> None:
    if to == State.HOME:
        require_not_elsewhere(tx, seat, seat.home_at or seat.released_at or when, when)
        seat.home_at = when
    elif seat.stood_down:
        seat.stood_down_at = when
    else:
        seat.released_at = happened(tx, when, {}, {f"home ({seat.label})": seat.home_at})


def _later_marks(seat: Seat) -> Marks:
    changed = since(seat.crews[1]) if len(seat.crews) > 1 else None
    return {
        f"given a new crew ({seat.label})": changed,
        f"released ({seat.label})": seat.released_at or seat.stood_down_at,
        f"home ({seat.label})": seat.home_at,
    }
