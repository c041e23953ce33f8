"""A team's way out and back: en route, arrived, released, home."""

from datetime import datetime

from operations.base.access import actor, is_coordinator
from operations.base.guards import authorize, require_state
from operations.base.journal import begin_step
from operations.base.people import at_the_desk, concerned
from operations.base.timing import TYPED_TO_THE_MINUTE, Mark, as_of, between_steps, time_to_type
from operations.base.tx import Tx
from operations.base.whereabouts import sent_later, still_driving
from operations.staffing.answers import destination
from operations.staffing.closing import call_off
from operations.staffing.leaving import reconsider_leaving
from operations.staffing.questions import is_reassigning
from operations.staffing.review import review
from operations.staffing.seats import await_change, send_home, told, turn_back, vacate
from operations.teams.acknowledging import confirm, confirm_dispatch
from operations.teams.dispatch import still_returning
from operations.teams.retiming import EARLIER_STEPS, retime, retime_earlier
from rules.days import DAY
from rules.events import Event
from rules.lifecycle import FINISHED, ON_THE_WAY, State, Step
from rules.refusal import Refusal, Unsure
from rules.times import span_text
from rules.travel import travel_time
from rules.trip import leg_at
from rules.wording import listed
from storage.tables import Person, Request, Seat

STEPS = (State.DISPATCHED, State.ENROUTE, State.ARRIVED, State.RELEASED, State.HOME)
SAID: dict[State, Mark] = {
    State.DISPATCHED: "dispatched",
    State.ENROUTE: "en route",
    State.ARRIVED: "checked in at the incident",
    State.RELEASED: "released",
    State.HOME: "home",
}
STEP_TO = {
    State.ENROUTE: Step.LEAVE,
    State.ARRIVED: Step.ARRIVE,
    State.RELEASED: Step.RELEASE,
    State.HOME: Step.RETURN,
}


def advance(
    tx: Tx, request: Request, to: State, at: datetime | None, arrived: bool | None = None
) -> str:
    """Takes the step; or, where it is already taken and a time is given, corrects the time.

    `arrived` answers whether a team that never reported checking in did so.
    """
    to = State(to)
    authorize(tx, request, STEP_TO[to])
    _require_the_present_incident(tx, request, to, at)
    if _has_taken(request, to):
        if at is None:
            raise Refusal(_already(tx, request))
        return retime(tx, request, SAID[to], at)
    when = between_steps(tx, request, at, SAID[to])
    if to in (State.RELEASED, State.HOME) and request.state in ON_THE_WAY:
        return _end_unarrived(tx, request, to, at and when, arrived)
    require_state(request, STEP_TO[to])
    begin_step(tx, request, STEP_TO[to], f'the report "{SAID[to]}"')
    return take_step(tx, request, to, when)


def advance_earlier(tx: Tx, request: Request, to: State, at: datetime) -> str:
    authorize(tx, request, STEP_TO[to])
    return retime_earlier(tx, request, to, at)


def _require_the_present_incident(tx: Tx, request: Request, to: State, at: datetime | None) -> None:
    moved = request.trip[-1].reassigned_at
    if at and moved and to in EARLIER_STEPS and moved - at >= TYPED_TO_THE_MINUTE:
        incident = leg_at(request.trip, at).incident
        raise Unsure(
            f"{tx.clock(at)} is before it was reassigned, at {tx.clock(moved)}. Nothing was "
            f"changed. Is that when it was {EARLIER_STEPS[to]} {incident}?",
            {f"Yes, {incident}": f"{to} {request.code} earlier {tx.clock(at, dated=True)}"},
            "time",
        )


def _has_taken(request: Request, to: State) -> bool:
    if request.state == State.CANCELLED:
        is_back = to == State.HOME and request.home_at and not request.away
        return bool(is_back or (to == State.ENROUTE and request.dispatched_at))
    return request.state in STEPS and STEPS.index(request.state) >= STEPS.index(to)


def _already(tx: Tx, request: Request) -> str:
    at = getattr(request, f"{request.state}_at")
    since = f" since {tx.clock(at)}" if at else ""
    already = f"{request.title} is already {request.standing}{since}. Nothing changed."
    return f"{already} {still_returning(request)}".strip() if request.state in FINISHED else already


def _end_unarrived(
    tx: Tx, request: Request, to: State, at: datetime | None, arrived: bool | None
) -> str:
    when = at or tx.now
    if arrived is None and (doubt := _doubt_of_arrival(tx, request, to, when)):
        command = f"{'home' if to == State.HOME else 'release'} {request.code}"
        time = time_to_type(tx, at)
        raise Unsure(
            f"Did {request.name} arrive at {request.incident}? {doubt} Nothing has changed yet. "
            f"If you know when it did, first give that: /strike arrived {request.name} 1430",
            {
                "It arrived": f"{command} arrived{time}",
                "It turned back": f"{command} turned back{time}",
            },
        )
    if arrived or request.state_after(Step.RELEASE) == State.RELEASED:
        begin_step(tx, request, STEP_TO[to], f'the report "{SAID[to]}"')
        text = take_step(tx, request, to, when)
        later = f" To add when it arrived, with the day: /strike arrived {request.code} 9/8 1430"
        return text + later if arrived else text
    begin_step(tx, request, Step.CANCEL, "the cancellation")
    call_off(tx, request, "released before it arrived", at=when)
    review(tx, request)
    text = f"{request.name} never checked in, so this is a cancellation and uses no turn."
    if to == State.HOME and request.returning:
        return f"{text} {take_step(tx, request, to, when)}"
    return f"{text} {still_returning(request)}".strip()


def _doubt_of_arrival(tx: Tx, request: Request, to: State, when: datetime) -> str | None:
    """That decides whether its turn is used, so it is never assumed."""
    if to == State.HOME:
        return f"{request.title} has not checked in at the incident."
    if request.served:
        return None
    if request.reported_at:
        return f"{request.title} has reported, but is not marked as arrived."
    gone = when - (request.started_at or when)
    if gone > travel_time(tx.profile, request.miles):
        return f"It has been gone {span_text(gone)}, which is longer than the drive."
    return None


def take_step(tx: Tx, request: Request, to: State, when: datetime) -> str:
    ends = to in (State.RELEASED, State.HOME)
    tell, behind = _to_hear(tx, request, to), _to_turn_around(tx, request, to, when)
    if to == State.ENROUTE:
        confirm_dispatch(tx, [seat for seat in request.working if seat.leads], when)
    else:
        confirm(tx, request.working if ends else _left_together(request), when)
    setattr(request, f"{to}_at", when)
    if request.state != State.CANCELLED:
        request.state = to
    if to != State.ENROUTE:
        request.eta = None
    also = _end_seats(tx, request, to, when) if ends else []
    await_change(tx, behind, when)
    # A canceled team's number may be another's by now.
    name = request.title if request.state == State.CANCELLED else request.name
    text = " ".join([f"{name} is {SAID[to]}{as_of(tx, when)}", *also])
    if behind:
        text += f" {_labels(behind)} may still be driving to the incident, and must turn around."
    tx.log(Event(to), text, request, tell=tell, when=when.isoformat())
    text = " ".join([text, *reconsider_leaving(tx, request)])
    review(tx, request)
    return text


def _left_together(request: Request) -> list[Seat]:
    """The team's arrival says nothing of a unit that was sent after it."""
    later = sent_later(request)
    return [seat for seat in request.working if seat not in later]


def _to_turn_around(tx: Tx, request: Request, to: State, when: datetime) -> list[Seat]:
    """The leader cannot tell those who have not yet reached the team."""
    if to != State.RELEASED:
        return []
    later = sent_later(request)
    return [seat for seat in still_driving(tx.profile, request, when) if seat in later]


def _to_hear(tx: Tx, request: Request, to: State) -> list[Person]:
    """Whoever is already coming home is not told of a release, which a move may yet overtake."""
    if to == State.RELEASED:
        return [*concerned(tx, request.ordered), *at_the_desk(tx)]
    return told(tx, request) if to == State.HOME else []


def _end_seats(tx: Tx, request: Request, to: State, when: datetime) -> list[str]:
    """Returns what is to be said of a move that this ends, and of those who left earlier."""
    said = _drop_the_move(request)
    for seat in request.waiting:
        vacate(tx, seat)
    if to == State.HOME:
        return [*said, *_bring_home(tx, request, when)]
    for seat in request.ordered:
        turn_back(tx, seat, when)
    return said


def _drop_the_move(request: Request) -> list[str]:
    """It was asked for a team that was at work."""
    incident, was_moving = destination(request)["incident"], is_reassigning(request)
    request.move = None
    if not was_moving:
        return []
    again = " The desk can ask for it again." if request.allows(Step.MOVE) else ""
    return [f"That calls off the move to {incident}.{again}"]


def _bring_home(tx: Tx, request: Request, when: datetime) -> list[str]:
    early = [seat for seat in request.returning if seat.left_early]
    apart = {seat: why for seat in early if (why := _why_apart(tx, request, seat, when))}
    for seat in request.away:
        if seat not in apart:
            send_home(tx, seat, when)
    said = [f"{seat.label} {why}, and is not marked home." for seat, why in apart.items()]
    if counted := [seat for seat in early if seat not in apart]:
        said.insert(0, f"That includes {_labels(counted)}, released earlier.")
    return said


def _why_apart(tx: Tx, request: Request, seat: Seat, when: datetime) -> str | None:
    """Whoever set off just before the team is home when it is, unless they broke down."""
    if seat.person is actor(tx):  # who has just said so
        return None
    if seat.released_at and seat.released_at < (request.ended_at or when) - DAY:
        return "left over a day before the team"
    if seat.unit and seat.unit.out_of_service and not is_coordinator(tx):
        return "went out of service"
    return None


def _labels(seats: list[Seat]) -> str:
    return listed(seat.label for seat in seats)
