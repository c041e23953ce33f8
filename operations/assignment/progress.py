"""A team's way out and back: en route, arrived, released, home."""

from datetime import datetime, timedelta

from operations.base.access import actor, is_chief, require_leader
from operations.base.lookup import find_seat
from operations.base.people import concerned
from operations.base.tx import Tx
from operations.staffing.closing import call_off
from operations.staffing.review import review
from operations.staffing.seats import send_home, told, vacate
from operations.teams.dispatch import confirm
from operations.teams.undo import step
from rules.days import DAY
from rules.refusal import Refusal
from storage.tables import Request, Seat

STEPS = ("dispatched", "enroute", "arrived", "released", "home")
SAID = {
    "dispatched": "dispatched",
    "enroute": "en route",
    "arrived": "checked in at the incident",
    "released": "released",
    "home": "home",
}
TYPED_TO_THE_MINUTE = timedelta(minutes=1)


def advance(tx: Tx, request: Request, to: str, at: datetime | None) -> str:
    """Takes the step; or, where it is already taken and a time is given, corrects the time."""
    require_leader(tx, request, f"report it {SAID[to]}")
    if request.state not in STEPS:
        raise Refusal(f"{request.title} is {request.standing}.")
    taken = STEPS.index(request.state) >= STEPS.index(to)
    if taken and at is None:
        since = f" since {tx.clock(t)}" if (t := getattr(request, f"{request.state}_at")) else ""
        raise Refusal(f"{request.title} is already {request.standing}{since}. Nothing changed.")
    never_arrived = STEPS.index(request.state) < STEPS.index("arrived")
    if to == "home" and never_arrived:
        raise Refusal(
            f"{request.title} has not checked in at the incident. If it did: /strike arrived "
            f"{request.name} 1430. If it turned back: /strike release {request.name}"
        )
    if to == "released" and never_arrived and request.reported_at:
        raise Refusal(
            f"{request.title} has reported, but is not marked as arrived. If it checked in: "
            f"/strike arrived {request.name} 1430. If not, a coordinator cancels it."
        )
    if to == "released" and never_arrived:
        with step(tx, request, "the cancellation"):
            call_off(tx, request, "released before it arrived")
            review(tx, request)
        return f"{request.name} never checked in, so this is a cancellation and uses no turn."

    times = {name: getattr(request, f"{name}_at") for name in STEPS}
    when = _between(tx, at or tx.now, to, times)
    if taken:
        text = f"{request.name} was {SAID[to]} at {tx.clock(when)}: time corrected."
    else:
        text = f"{request.name} is {SAID[to]}" + (f", as of {tx.clock(when)}." if at else ".")
    with step(tx, request, f'the report "{SAID[to]}"'):
        tell = told(tx, request) if to in ("released", "home") and not taken else []
        setattr(request, f"{to}_at", when)
        if taken:
            _retime_seats(request, to, times[to], when)
        else:
            _take(tx, request, to, when)
        tx.log("time corrected" if taken else to, text, request, tell=tell, when=when.isoformat())
        review(tx, request)
    return text


def advance_seat(tx: Tx, request: Request, typed: str, to: str, at: datetime | None) -> str:
    """One unit or officer released, or home, apart from the rest."""
    seat = find_seat(tx, request, typed, [s for s in request.seats if not s.stood_down])
    if not (to == "home" and is_chief(actor(tx), seat.agency)):
        require_leader(tx, request, f"report {seat.label} {to}")
    if seat.dispatched_at is None:
        raise Refusal(
            f"{seat.label} is not dispatched. Take it off: /strike drop {request.code} {typed}"
        )
    taken = bool(seat.home_at or getattr(seat, f"{to}_at"))
    if taken and at is None:
        raise Refusal(f"{seat.label} is already {'home' if seat.home_at else to}. Nothing changed.")
    is_last = not taken and [s for s in request.working if s.unit] == [seat]
    if is_last and (to == "released" or request.state in ("dispatched", "enroute")):
        raise Refusal(f"{seat.label} is the last unit. Use: /strike release {request.code}")
    times = {"dispatched": seat.dispatched_at, "released": seat.released_at, "home": seat.home_at}
    when = _between(tx, at or tx.now, to, times)
    text = f"{seat.label} is {to}" + (f", as of {tx.clock(when)}." if at else ".")
    with step(tx, request, f'the report "{seat.label} {to}"'):
        tell = [
            *concerned(tx, [seat]),
            request.coordinator,
            *filter(None, [request.holder("leader")]),
        ]
        if to == "home":
            send_home(tx, seat, when)
        else:
            seat.released_at = when
        tx.log(f"seat {to}", text, request, tell=tell, agency=seat.agency, when=when.isoformat())
        if request.state in ("arrived", "released") and not any(s.unit for s in request.away):
            request.home_at = max(s.home_at for s in request.seats if s.home_at)
            _take(tx, request, "home", request.home_at)
            text += f" That was the last unit, so {request.name} is home."
            tx.log("home", f"{request.name} is home.", request, when=request.home_at.isoformat())
        review(tx, request)
    return text


def _take(tx: Tx, request: Request, to: str, when: datetime) -> None:
    request.state = to
    confirm(tx, [s for s in request.working if to != "enroute" or s.post == "leader"])
    if to not in ("released", "home"):
        return
    for seat in request.waiting:
        vacate(tx, seat)
    for seat in request.away:
        moment = max(when, seat.released_at or seat.dispatched_at or when)
        if to == "home":
            # Someone released long before the team did not come home with it.
            apart = seat.released_at and (request.released_at or when) - seat.released_at > DAY
            send_home(tx, seat, None if apart else moment)
        elif not seat.released_at:
            seat.released_at = moment


def _retime_seats(request: Request, to: str, old: datetime | None, new: datetime) -> None:
    """Those that took the step with the team move with it."""
    if to in ("released", "home") and old:
        seats: list[Seat] = [seat for seat in request.seats if getattr(seat, f"{to}_at") == old]
        for seat in seats:
            setattr(seat, f"{to}_at", max(new, seat.dispatched_at or new))


def _between(tx: Tx, when: datetime, to: str, times: dict[str, datetime | None]) -> datetime:
    """A step's time must lie between those of its neighbours, and not in the future."""
    if when > tx.now:
        raise Refusal(
            f"{tx.clock(when)} is still to come. Give the time it happened, with its day if "
            "that was not today: yesterday 1430",
            "time",
        )
    for name, other in times.items():
        if other is None or name == to:
            continue
        earlier = STEPS.index(name) < STEPS.index(to)
        if when < other if earlier else when > other:
            if abs(when - other) >= TYPED_TO_THE_MINUTE:
                side = "before" if earlier else "after"
                raise Refusal(
                    f"{tx.clock(when)} is {side} it was {SAID[name]}, at {tx.clock(other)}.", "time"
                )
            when = other
    return when
