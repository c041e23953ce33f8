"""Where a unit or an officer is. Everything that needs to know asks here."""

from datetime import datetime, timedelta

from sqlalchemy import func, select

from operations.base.tx import Tx
from rules.geography import miles_between
from rules.lifecycle import ON_THE_WAY, SeatState, Status
from rules.profile import Profile
from rules.refusal import Refusal
from rules.travel import travel_time
from rules.trip import Leg, leg_at, presumed_gone, reported_gone
from storage.tables import Person, Request, Seat, Unit

TIME_TO_TURN_OUT = timedelta(minutes=30)
HELD = select(Seat).where(Seat.held).order_by(Seat.ticket)
_WORDS = {
    Status.QUARTERS: "in quarters",
    Status.HELD: "held for",
    Status.OUT: "out with",
    Status.RETURNING: "returning from",
    Status.ALARM: "on",
}


def status_of(seat: Seat | None, now: datetime) -> Status:
    """From the seat that holds it, if any."""
    if seat is None or seat.state in (SeatState.HOME, SeatState.STOOD_DOWN):
        return Status.QUARTERS
    if seat.state == SeatState.HELD:
        return Status.HELD
    if seat.request is None:
        return Status.ALARM
    if seat.state == SeatState.RETURNING:
        return Status.RETURNING
    return Status.HELD if seat.started_at and now < seat.started_at else Status.OUT


def has_left(profile: Profile, seat: Seat, moment: datetime) -> bool:
    """Whether coming off the order then means a drive home."""
    if seat.request is None or seat.due_at is None:
        return False
    return reported_gone(seat.request.trip, moment) or presumed_gone(profile, seat.due_at, moment)


def still_driving(profile: Profile, request: Request, moment: datetime) -> list[Seat]:
    """Those who may not be at the incident yet, which a unit sent after its team can be."""
    if request.state in ON_THE_WAY:
        return request.ordered
    latest = moment - travel_time(profile, request.miles) - TIME_TO_TURN_OUT
    return [seat for seat in sent_later(request) if seat.was_sent_after(latest)]


def sent_later(request: Request) -> list[Seat]:
    """Those who travel apart from their team."""
    left = request.enroute_at or request.started_at
    return [seat for seat in request.working if left and seat.was_sent_after(left)]


def _held(tx: Tx) -> list[Seat]:
    """Read once. After that, `storage.memory` adds each seat that is taken."""
    if any(isinstance(row, Seat) for row in (*tx.session.new, *tx.session.dirty)):
        tx.session.flush()
    seats = tx.of_state(Seat, lambda: set(tx.session.scalars(HELD)))
    seats.difference_update([seat for seat in seats if not seat.held])
    return sorted(seats, key=lambda seat: (seat.ticket, seat.id))


class Whereabouts:
    """A snapshot: make another after seats change."""

    def __init__(self, tx: Tx) -> None:
        self.now = tx.now
        self.seats = tx.of_holdings("seats", lambda: {seat.who: seat for seat in _held(tx)})

    def status(self, who: Unit | Person) -> Status:
        status = status_of(self.seats.get(who), self.now)
        if status.is_away or isinstance(who, Person):
            return status
        if who.out_of_service:
            return Status.OUT_OF_SERVICE
        return Status.COVERING if who.cover and status == Status.QUARTERS else status

    def is_free(self, who: Unit | Person) -> bool:
        return self.status(who) in (Status.QUARTERS, Status.COVERING)

    def is_at_a_station(self, unit: Unit) -> bool:
        """Its own or another, and able to answer a call."""
        return self.is_free(unit) or self.status(unit) == Status.HELD

    def words(self, who: Unit | Person) -> str:
        """As it ends the sentence "E21 is ..."."""
        seat, status = self.seats.get(who), self.status(who)
        if isinstance(who, Unit) and who.out_of_service and not status.is_away:
            reason = who.out_of_service["reason"]
            return f"out of service ({reason})" if reason else "out of service"
        if isinstance(who, Unit) and who.cover and status == Status.COVERING:
            return f"covering {who.cover['agency']} station {who.cover['station']}"
        return f"{_WORDS[status]} {seat.holder_name if seat else ''}".strip()


def taken_already(seat: Seat) -> str:
    """Why what holds this seat cannot be sent anywhere else."""
    text = f"{seat.label} is already on {seat.holder_name}, and cannot go twice."
    if seat.request and seat.state == SeatState.RETURNING:
        text += f" It is returning. If it is back: /strike home {seat.request.code} {seat.label}"
    return text


def other_trip(tx: Tx, seat: Seat, start: datetime, end: datetime) -> Seat | None:
    """Another seat on which the same unit or officer was away between these times."""
    same = Seat.unit_id == seat.unit_id if seat.unit else Seat.person_id == seat.person_id
    back = func.coalesce(Seat.home_at, Seat.released_at)
    overlaps = (Seat.dispatched_at < end) & (Seat.held | (back > start))
    query = select(Seat).where(same, Seat.id != seat.id, ~Seat.stood_down, overlaps)
    return tx.session.scalars(query.order_by(Seat.id).limit(1)).first()


def released_from(request: Request, seat: Seat) -> Leg:
    """Its team may have moved on since, or at that very moment."""
    if seat.released_at is None:
        return request.trip[-1]
    return leg_at(request.trip, seat.released_at - timedelta.resolution)


def due_home(profile: Profile, seat: Seat) -> datetime | None:
    """One turned back on the way has no further to drive than it had come."""
    request, released = seat.request, seat.released_at
    if request is None or released is None:
        return None
    leg = released_from(request, seat)
    drive = travel_time(profile, miles_between(profile.point, leg.point))
    gone = released - min(seat.started_at or released, released)
    return released + (drive if request.served else min(drive, gone))


def require_in_service(unit: Unit, field: str = "on") -> None:
    if unit.out_of_service:
        raise Refusal(
            f"{unit.label} is out of service, so nothing was changed. "
            f"If it is back: /strike inservice {unit.name}",
            field,
        )
