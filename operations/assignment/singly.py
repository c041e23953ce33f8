"""One unit or officer released, or home, apart from the rest of the team."""

from datetime import datetime

from operations.assignment.progress import STEP_TO, take_step
from operations.base.access import actor, is_chief, require_leader
from operations.base.journal import begin_step
from operations.base.lookup import find_seat
from operations.base.people import at_the_desk, concerned
from operations.base.timing import as_of, happened, seat_marks
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, still_driving
from operations.staffing.leaving import reconsider_leaving
from operations.staffing.review import review
from operations.staffing.seats import await_change, release_alone, send_home
from operations.teams.retiming import retime_seat
from rules.events import Event
from rules.lifecycle import ON_THE_WAY, SEAT_TRANSITIONS, SeatState, SeatStep, State, Step
from rules.refusal import Refusal
from storage.tables import Request, Seat


def advance_seat(
    tx: Tx, request: Request, typed: str, to: State, at: datetime | None, reason: str = ""
) -> str:
    to = State(to)
    seats = [seat for seat in request.seats if seat.stood_down_at or not seat.stood_down]
    seat = find_seat(tx, request, typed, sorted(seats, key=_went) or request.seats)
    their_own = is_chief(actor(tx), seat.agency) or seat.person is actor(tx)
    if not (to == State.HOME and their_own):
        require_leader(tx, request, f"report {seat.label} {to}")
    taken = _check_seat(tx, request, seat, to, at)
    earlier = seat_marks(seat) if to == State.HOME else {}
    home = {"home": seat.home_at if to == State.RELEASED else None}
    when = happened(tx, at, {**earlier, "dispatched": seat.dispatched_at}, home)

    begin_step(tx, request, STEP_TO[to], f'the report "{seat.label} {to}"')
    leader = request.holder("leader")
    tell = [*concerned(tx, [seat]), *at_the_desk(tx), *filter(None, [leader])]
    if taken:
        retime_seat(tx, seat, to, when)
    elif to == State.HOME and when >= (seat.started_at or when):
        send_home(tx, seat, when)
    else:
        _release(tx, request, seat, when)
    reconsider_leaving(tx, request)
    text = f"{seat.label} is {to}{as_of(tx, when)}"
    if seat.state == SeatState.STOOD_DOWN:
        text = f"{seat.label} had not left, so it stands down and is free."
    event = Event.SEAT_HOME if to == State.HOME else Event.SEAT_RELEASED
    tx.log(
        event, text, request, tell=tell, agency=seat.agency, reason=reason, when=when.isoformat()
    )
    if _home_with_its_last_unit(tx, request):
        text += f" That was the last unit, so {request.name} is home."
    review(tx, request)
    return text


def _release(tx: Tx, request: Request, seat: Seat, when: datetime) -> None:
    """One that is still on its way drives on until it hears."""
    must_hear = [seat] if seat in still_driving(tx.profile, request, when) else []
    release_alone(tx, seat, when)
    await_change(tx, must_hear, when)


def _went(seat: Seat) -> bool:
    return not seat.stood_down


def _check_seat(tx: Tx, request: Request, seat: Seat, to: State, at: datetime | None) -> bool:
    """Returns whether it has taken the step already, so that only the time changes."""
    if seat.state == SeatState.STOOD_DOWN:
        if at and seat.stood_down_at and to == State.RELEASED:
            return True
        raise _nothing_to_do(tx, seat, "was stood down before it left")
    if seat.state == SeatState.HELD:
        typed = seat.label if seat.unit else seat.post
        raise Refusal(
            f"{seat.label} is not dispatched. Take it off: /strike drop {request.code} {typed}"
        )
    step = SeatStep.RETURN if to == State.HOME else SeatStep.TURN_BACK
    taken = (seat.state, step) not in SEAT_TRANSITIONS
    if taken and at is None:
        raise _nothing_to_do(tx, seat, f"is already {to if seat.held else 'home'}")
    is_last = [each for each in request.working if each.is_resource] == [seat]
    if is_last and (to == State.RELEASED or request.state in ON_THE_WAY):
        raise Refusal(f"{seat.label} is the last unit. Use: /strike release {request.code}")
    return taken


def _nothing_to_do(tx: Tx, seat: Seat, why: str) -> Refusal:
    """They may have typed the number of its last team, and not of its present one."""
    now = Whereabouts(tx).words(seat.who)
    where = "" if seat.held else f", and is now {now}"
    return Refusal(f"{seat.label} {why}{where}. Nothing changed.")


def _home_with_its_last_unit(tx: Tx, request: Request) -> bool:
    returns = [seat.home_at for seat in request.seats if seat.home_at]
    units_away = any(seat.is_resource for seat in request.away)
    is_over = request.allows(Step.RETURN) or request.state == State.CANCELLED
    if units_away or not returns or not is_over or request.home_at:
        return False
    take_step(tx, request, State.HOME, max([*returns, request.ended_at or returns[0]]))
    return True
