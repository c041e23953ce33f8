"""The steps of a seat's life: held, ordered, turned back or stood down, and home."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from operations.base.people import at_the_desk, concerned, on_duty
from operations.base.timing import require_not_elsewhere
from operations.base.tx import Priority, Tx
from operations.base.whereabouts import has_left
from operations.staffing.crew_orders import order_crew
from operations.staffing.exclusions import yields
from operations.staffing.offers import Offers
from operations.staffing.readiness import answers_for_agency, departure
from rules.days import duty_day
from rules.events import Event, Notice
from rules.lifecycle import SEAT_TRANSITIONS, SeatState, SeatStep
from rules.trip import reported_gone
from rules.wording import listed
from storage.tables import Person, Request, Seat, Unit
from storage.tables.base import Json

OLD_NEWS = timedelta(minutes=10)


def hold(
    offers: Offers, request: Request, who: Unit | Person, post: str, agency: str, why: str
) -> Seat:
    """The caller has checked that `who` is free, or on a request that yields to this one."""
    tx, other = offers.tx, offers.where.seats.get(who)
    if other and other.held and other.request and yields(tx, other, request):
        vacate(tx, other)
        taken = f"{other.label} was taken for {request.title}, {request.need} need."
        tx.log(Event.TAKEN, taken, other.request, tell=at_the_desk(tx), automatic=True)
    seat = Seat(ticket=tx.ticket(), post=post, agency=agency, why=why, held=True, crews=[])
    seat.unit, seat.person = (who, None) if isinstance(who, Unit) else (None, who)
    request.seats.append(seat)
    tx.units_moved = True
    return seat


def send(tx: Tx, seat: Seat, at: datetime) -> None:
    _check(seat, SeatStep.ORDER)
    seat.dispatched_at, seat.went_as = at, seat.on_the_roster
    tx.units_moved = True  # others' cards say what is left at home


def divert(seat: Seat) -> None:
    """Back on the order, from the drive home."""
    _check(seat, SeatStep.ORDER)
    seat.released_at = None


def stand_down(tx: Tx, seat: Seat) -> None:
    """Free at once, having never left."""
    _check(seat, SeatStep.STAND_DOWN)
    seat.held, seat.stood_down = False, True
    tx.units_moved = True


def vacate(tx: Tx, seat: Seat) -> None:
    """Stood down, and no longer part of the team."""
    stand_down(tx, seat)
    seat.dropped = True
    tx.session.flush()  # before anyone else is given the unit


def turn_back(tx: Tx, seat: Seat, at: datetime) -> None:
    _check(seat, SeatStep.TURN_BACK)
    seat.released_at = max(at, seat.dispatched_at or at)
    tx.units_moved = True  # a held team's card may be saying where it is


def call_back(tx: Tx, seat: Seat, at: datetime) -> None:
    """Off the order, by whatever means. If it has left, it is not free until it is home."""
    if has_left(tx.profile, seat, at):
        turn_back(tx, seat, at)
    else:
        stand_down(tx, seat)
        seat.stood_down_at = seat.dispatched_at and max(at, seat.dispatched_at)


def take_off(tx: Tx, seat: Seat, at: datetime) -> None:
    call_back(tx, seat, at)
    seat.dropped = True
    tx.session.flush()


def release_alone(tx: Tx, seat: Seat, at: datetime) -> None:
    """It stays in the team's record, unless it never left."""
    call_back(tx, seat, at)
    seat.dropped = seat.state == SeatState.STOOD_DOWN
    tx.session.flush()


def send_home(tx: Tx, seat: Seat, at: datetime | None) -> None:
    _check(seat, SeatStep.RETURN)
    seat.held, seat.home_at = False, at
    if seat.awaits_change:
        seat.awaited_since, seat.awaits_change = None, False
    tx.units_moved = True


def reconsider(tx: Tx, seat: Seat) -> None:
    """It had left after all, or it had not."""
    _check(seat, SeatStep.RECONSIDER)
    if seat.state == SeatState.RETURNING:
        seat.dropped = seat.left_early
    seat.held, seat.stood_down = seat.stood_down, seat.held
    seat.released_at, seat.stood_down_at = seat.stood_down_at, seat.released_at
    tx.units_moved = True


def _check(seat: Seat, step: SeatStep) -> None:
    if (seat.state, step) not in SEAT_TRANSITIONS:
        raise ValueError(f"{seat.label} is {seat.state.name}, and cannot take {step.name}")


def dispatch(tx: Tx, request: Request, seats: list[Seat], at: datetime | None = None) -> None:
    at = at or tx.now
    leaves_at = due_to_leave(tx, request, at)
    duty_chiefs = [s for s in seats if s.person and s.person in on_duty(tx, s.agency)]
    for seat in seats:
        seat.has_duty = seat in duty_chiefs
        seat.crews = [{"since": at.isoformat(), "members": _crew_going(tx, seat, leaves_at)}]
        send(tx, seat, at)
        seat.leaves_at = leaves_at
        seat.acknowledged_at = seat.backfilled_at = seat.backfill_promised = None
        seat.backfill_taken_by = seat.uncovered_at = None
    call_out(tx, request, seats)


def _crew_going(tx: Tx, seat: Seat, leaves_at: datetime) -> list[Json]:
    """A crew is named for one duty day, and another shift goes on any other."""
    unit = seat.unit
    if (
        unit
        and unit.crew_at
        and duty_day(tx.profile, unit.crew_at) == duty_day(tx.profile, leaves_at)
    ):
        return unit.crew
    return []


def due_to_leave(tx: Tx, request: Request, ordered_at: datetime) -> datetime:
    later = None if reported_gone(request.trip, ordered_at) else departure(tx.profile, request)
    return max(ordered_at, later or ordered_at)


def retime_leaving(tx: Tx, request: Request) -> None:
    """After the place or the report time has changed, for those that have yet to leave."""
    due = due_to_leave(tx, request, tx.now)
    for seat in request.ordered:
        waits = due > tx.now or seat.due_at != seat.dispatched_at
        if waits and not has_left(tx.profile, seat, tx.now):
            seat.leaves_at = due


def time_untimed_orders(tx: Tx, request: Request) -> None:
    """Orders stored before migration 0002 have no time to leave, which takes the profile."""
    for seat in request.away:
        if seat.dispatched_at and seat.leaves_at is None:
            later = None if request.earlier else departure(tx.profile, request)
            seat.leaves_at = max(seat.dispatched_at, later or seat.dispatched_at)


def rejoin(tx: Tx, request: Request, seats: list[Seat]) -> None:
    """Those driving home from this team go back to it."""
    for seat in seats:
        divert(seat)
        seat.dropped = seat.taken_off = False
    tx.units_moved = True
    call_out(tx, request, seats)
    text = f"{listed(seat.label for seat in seats)}: turn around and rejoin {request.name}."
    tx.log(Event.JOINED, text, request, tell=[*officers_out(request), *at_the_desk(tx)])


def redate(tx: Tx, seat: Seat, at: datetime) -> None:
    """It was dispatched then, whenever that was entered."""
    require_not_elsewhere(tx, seat, at, seat.dispatched_at or tx.now)
    later = seat.leaves_at if seat.leaves_at != seat.dispatched_at else None
    seat.dispatched_at, seat.leaves_at = at, max(at, later or at)
    seat.crews = [seat.crews[0] | {"since": at.isoformat()}, *seat.crews[1:]]


def call_out(tx: Tx, request: Request, seats: list[Seat]) -> None:
    """Sends the orders, which then want acknowledging."""
    for seat in seats:
        seat.awaited_since, seat.awaits_change = tx.now, False
        order_crew(tx, seat)
        if seat.person:
            about = {"seat": seat.id}
            tx.send(Notice.ORDERS, seat.person, request, Priority.CALLOUT, about, follows=True)
    for agency in dict.fromkeys(seat.agency for seat in seats):
        _call_agency(tx, request, agency)


def called_out_for(tx: Tx, request: Request, agency: str) -> list[Person]:
    """A duty chief who is going has the agency's part in their own orders."""
    silent = (seat for seat in request.ordered if seat.awaited_since)
    going = {seat.person for seat in silent if answers_for_agency(request, seat)}
    return [chief for chief in on_duty(tx, agency) if chief not in going]


def await_change(tx: Tx, seats: Iterable[Seat], at: datetime | None = None) -> None:
    """A stand-down or a new place wants acknowledging, unless it is old news or their own."""
    if at and tx.now - at > OLD_NEWS:
        return
    for seat in seats:
        person = tx.actor
        is_own = person and (
            person is seat.person or (seat.unit and person in on_duty(tx, seat.agency))
        )
        if not is_own and (seat.unit or seat.leads):
            seat.silent_since = _silent_since(seat)
            seat.awaited_since, seat.awaits_change = tx.now, True


def _silent_since(seat: Seat) -> datetime | None:
    """An undo puts back a wait that may have been answered since."""
    since, answered = seat.unanswered_since, seat.acknowledged_at
    return None if since and answered and answered > since else since


def _call_agency(tx: Tx, request: Request, agency: str) -> None:
    for chief in called_out_for(tx, request, agency):
        tx.send(Notice.CALLOUT, chief, request, Priority.CALLOUT, {"agency": agency}, follows=True)
    if not on_duty(tx, agency):
        name = tx.profile.agency_name(agency)
        text = f"{name} has no chief on the roster to tell. Call its units by radio or phone."
        tx.log(Event.UNREACHABLE, text, request, tell=at_the_desk(tx), automatic=True)


def told(tx: Tx, request: Request) -> list[Person]:
    """Everyone who had the dispatch and is still out, and the request's coordinator."""
    return [*concerned(tx, request.away), *at_the_desk(tx)]


def officers_out(request: Request) -> list[Person]:
    return [seat.person for seat in request.movable if seat.person and seat.dispatched_at]
