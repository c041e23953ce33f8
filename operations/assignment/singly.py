"""Units or officers released, or home, apart from the rest of the team."""

from collections.abc import Sequence
from datetime import datetime

from operations.assignment.breakdowns import only_the_breakdown, report_breakdowns, was_reported
from operations.assignment.progress import STEP_TO, take_step
from operations.base.access import actor, require_leader, speaks_for
from operations.base.journal import begin_step
from operations.base.lookup import find_seat
from operations.base.people import at_the_desk, concerned
from operations.base.timing import as_of, happened, seat_marks, time_to_type
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, still_driving
from operations.staffing.leaving import reconsider_leaving
from operations.staffing.review import review
from operations.staffing.seats import await_change, release_alone, send_home
from operations.teams.retiming import retime_seat
from rules.events import Event
from rules.lifecycle import ON_THE_WAY, SEAT_TRANSITIONS, SeatState, SeatStep, State, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request, Seat


def advance_seats(
    tx: Tx, request: Request, names: Sequence[str], to: State, at: datetime | None, reason: str = ""
) -> str:
    """As one step. A running list may repeat those that have reported, and they keep their time."""
    seats = seats_to_report(tx, request, names, to)
    changing = [seat for seat in seats if not _has_taken(seat, to)]
    corrects = at is not None and not changing
    if corrects:
        changing = seats
    already = [_already(tx, seat, to) for seat in seats if seat not in changing]
    if not changing:
        refusal = Refusal(" ".join([*already, "Nothing changed."]))
        return " ".join([*already, only_the_breakdown(tx, request, seats, reason, refusal)])
    if _leaves_no_unit(request, changing, to):
        return _offer_the_whole_team(tx, request, changing, to, at, reason)

    report = f'"{listed(seat.label for seat in changing)} {to}"'
    if corrects:
        begin_step(tx, request, Step.RETIME, f"the time of {report}", small=True)
    else:
        begin_step(tx, request, STEP_TO[to], f"the report {report}")
    said = [_advance(tx, request, seat, to, at, reason) for seat in changing]
    said += already
    if not (corrects and was_reported(tx, request, reason)):  # a chief may since have answered
        said += report_breakdowns(tx, request, seats, reason)
    officers = [seat for seat in request.away if not seat.is_resource]
    if _home_with_its_last_unit(tx, request):
        said.append(f"That was the last unit, so {request.name} is home.")
        if with_it := [seat.label for seat in officers if not seat.held]:
            said.append(f"That includes {listed(with_it)}.")
    review(tx, request)
    return " ".join(said)


def seats_to_report(tx: Tx, request: Request, names: Sequence[str], to: State) -> list[Seat]:
    return list(dict.fromkeys(_find(tx, request, name, to) for name in names))


def _find(tx: Tx, request: Request, typed: str, to: State) -> Seat:
    """Refuses one that has not been sent, or that the actor may not report."""
    seats = [seat for seat in request.seats if seat.stood_down_at or not seat.stood_down]
    seat = find_seat(tx, request, typed, sorted(seats, key=_went) or request.seats)
    their_own = speaks_for(tx, seat.agency) or seat.person is actor(tx)
    if not (to == State.HOME and their_own):
        require_leader(tx, request, f"report {seat.label} {to}")
    if seat.state == SeatState.HELD and to == State.HOME:
        raise Refusal(
            f"{seat.label} is held for {request.title}, and is not dispatched. Nothing changed."
        )
    if seat.state == SeatState.HELD:
        typed = seat.label if seat.unit else seat.post
        raise Refusal(
            f"{seat.label} is not dispatched. Take it off: /strike drop {request.code} {typed}"
        )
    return seat


def _went(seat: Seat) -> bool:
    return not seat.stood_down


def _has_taken(seat: Seat, to: State) -> bool:
    step = SeatStep.RETURN if to == State.HOME else SeatStep.TURN_BACK
    return (seat.state, step) not in SEAT_TRANSITIONS


def _already(tx: Tx, seat: Seat, to: State) -> str:
    """They may have typed the number of its last team, and not of its present one."""
    if seat.held:
        return f"{seat.label} is already {to}."
    why = "was stood down before it left" if seat.stood_down else "is already home"
    return f"{seat.label} {why}, and is now {Whereabouts(tx).words(seat.who)}."


def _leaves_no_unit(request: Request, seats: list[Seat], to: State) -> bool:
    """Officers are not left at work with no engines."""
    units = {seat for seat in request.working if seat.is_resource}
    ends_their_work = to == State.RELEASED or request.state in ON_THE_WAY
    return ends_their_work and bool(units) and units.issubset(seats)


def _offer_the_whole_team(
    tx: Tx, request: Request, seats: list[Seat], to: State, at: datetime | None, reason: str
) -> str:
    last = f"{seats[0].label} is the last unit" if len(seats) == 1 else "That is every unit"
    label, verb = f"Release all of {request.name}", "release"
    if to == State.HOME:
        label, verb = f"All of {request.name} is home", "home"
    command = f"{verb} {request.code}{time_to_type(tx, at)}"
    asked = Unsure(f"{last} on {request.name}. Nothing has changed yet.", {label: command})
    broken = only_the_breakdown(tx, request, seats, reason, asked)
    return f"Not {to} yet. {last}, so {verb} the team: /strike {command}\n{broken}"


def _advance(
    tx: Tx, request: Request, seat: Seat, to: State, at: datetime | None, reason: str
) -> str:
    if seat.stood_down and not (seat.stood_down_at and to == State.RELEASED):
        raise Refusal(f"{_already(tx, seat, to)} Nothing changed.")
    earlier = seat_marks(seat) if to == State.HOME else {}
    home = {"home": seat.home_at if to == State.RELEASED else None}
    when = happened(tx, at, {**earlier, "dispatched": seat.dispatched_at}, home)
    leader = request.holder("leader")
    tell = [*concerned(tx, [seat]), *at_the_desk(tx), *filter(None, [leader])]
    was_at_work = seat.state == SeatState.ORDERED
    if _has_taken(seat, to):
        retime_seat(tx, seat, to, when)
    elif to == State.HOME and when >= (seat.started_at or when):
        send_home(tx, seat, when)
    else:
        _release(tx, request, seat, when)
    reconsider_leaving(tx, request)
    text = f"{seat.label} is {to}{as_of(tx, when)}"
    if seat.state == SeatState.STOOD_DOWN:
        text = f"{seat.label} had not left, so it stands down and is free."
    elif to == State.HOME and was_at_work and seat.unit:
        text += f" That takes it off {request.name}."
    event = Event.SEAT_HOME if to == State.HOME else Event.SEAT_RELEASED
    tx.log(
        event, text, request, tell=tell, agency=seat.agency, reason=reason, when=when.isoformat()
    )
    return text


def _release(tx: Tx, request: Request, seat: Seat, when: datetime) -> None:
    """One that is still on its way drives on until it hears."""
    must_hear = [seat] if seat in still_driving(tx.profile, request, when) else []
    release_alone(tx, seat, when)
    await_change(tx, must_hear, when)


def _home_with_its_last_unit(tx: Tx, request: Request) -> bool:
    returns = [seat.home_at for seat in request.seats if seat.home_at]
    units_away = any(seat.is_resource for seat in request.away)
    is_over = request.allows(Step.RETURN) or request.state == State.CANCELLED
    if units_away or not returns or not is_over or request.home_at:
        return False
    take_step(tx, request, State.HOME, max([*returns, request.ended_at or returns[0]]))
    return True
