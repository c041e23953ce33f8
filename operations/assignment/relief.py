"""Relieving crews: asking, and recording the change."""

from collections.abc import Sequence
from datetime import datetime
from typing import cast

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.lookup import find_seat
from operations.base.people import at_the_desk, concerned
from operations.base.timing import as_of, happened, time_to_type
from operations.base.tx import Tx
from operations.staffing.answers import is_granted
from operations.staffing.crew_orders import order_newly_named
from operations.staffing.review import review
from rules.crews import since
from rules.days import day_count, duty_day
from rules.events import Event
from rules.lifecycle import Ground, Step
from rules.profile import Profile
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat, Unit


def aboard_since(seat: Seat) -> datetime:
    """When its tour began. One person's changing does not start a new one."""
    relieved = since(seat.crews[_last_relief(seat)])
    return max(relieved, seat.started_at or relieved)


def _last_relief(seat: Seat) -> int:
    return max(place for place, crew in enumerate(seat.crews) if not crew.get("partial"))


def crewed(request: Request) -> list[Seat]:
    return [seat for seat in request.working if seat.unit and seat.crews]


def require_relieving(tx: Tx, request: Request) -> None:
    permit(tx, request, Step.RELIEVE)


def ask_relief(
    tx: Tx, request: Request, units: Sequence[str], reason: str, on: datetime | None = None
) -> str:
    """`on` is when it is planned for. A new date is asked about afresh."""
    seats = _seats(tx, request, units)
    whose = _as_typed(request, seats if units else [])
    typed = whose + time_to_type(tx, on)
    if on and on < tx.now:
        raise Refusal(
            f"{tx.clock(on)} has passed. If the crews changed then: /strike relieved {typed}",
            "time",
        )
    if on in (None, planned_for(request)):
        _require_not_asked(request, seats, whose)
    tour = tx.profile.duties.relief
    day = day_count(tx.profile, min(map(aboard_since, seats)), tx.now)
    if tour and is_early(tx, request, seats, on) and not reason:
        planned_day = day_count(tx.profile, min(map(aboard_since, seats)), on or tx.now)
        raise Refusal(
            f"{'That' if on else 'This'} is day {planned_day}, and relief is normally at "
            f"{tour.days} days"
            f"{tx.profile.cite('relief')}. Give a reason, as in: /strike relief {typed} fatigue",
            "reason",
        )
    who = listed(seat.label for seat in seats) if seats != crewed(request) else "all crews"
    begin_step(tx, request, Step.RELIEVE, "the request for relief")
    request.relief = {
        "scope": str(tx.ticket()), "seats": [seat.id for seat in seats],
        "who": who, "by": tx.by, "reason": reason, "on": on and on.isoformat(),
    }  # fmt: skip
    text = f"Crew relief is asked for {who} of {request.name}, on day {day}."
    if on:
        text += f" It is planned for {tx.clock(on, dated=True)}."
    tell = [*concerned(tx, seats), *at_the_desk(tx)]
    tx.log(Event.RELIEF_ASKED, text, request, tell=tell, reason=reason)
    review(tx, request)
    return text


def _as_typed(request: Request, named: list[Seat]) -> str:
    """For a refusal to offer back. Without its units, it would be for every crew."""
    return " ".join([request.name, *(seat.label for seat in named)])


def _require_not_asked(request: Request, seats: Sequence[Seat], typed: str) -> None:
    if any(approval.kind == Ground.RELIEF for approval in request.pending):
        raise Refusal(f"Relief for {request.name} is already asked for, and waits for an answer.")
    if is_arranged(request, seats):
        raise Refusal(f"That relief is already agreed. Once it is done: /strike relieved {typed}")


def planned_for(request: Request) -> datetime | None:
    on = request.relief.get("on") if request.relief else None
    return datetime.fromisoformat(on) if on else None


def is_early(
    tx: Tx, request: Request, seats: Sequence[Seat] = (), on: datetime | None = None
) -> bool:
    """Relief at the end of a tour is arranged from the day of the notice."""
    tour, since = tx.profile.duties.relief, map(aboard_since, seats or crewed(request))
    day = day_count(tx.profile, min(since, default=tx.now), on or tx.now)
    return tour is not None and day < tour.notice_day


def is_arranged(request: Request, seats: Sequence[Seat]) -> bool:
    return request.relief is not None and all(s.id in request.relief["seats"] for s in seats)


def is_approved(profile: Profile, request: Request) -> bool:
    relief = request.relief
    if profile.approvals.relief is None:
        return True
    return relief is not None and is_granted(request, Ground.RELIEF, relief["scope"])


def record_relief(
    tx: Tx, request: Request, units: Sequence[str], reason: str, at: datetime | None = None
) -> str:
    """The leader has the last word on relief, so an unapproved change needs only a reason.

    One reported with its time has happened, and is recorded with or without.
    """
    seats = _to_be_relieved(tx, request, units)
    agreed = _is_agreed(tx.profile, request, seats)
    fresh = [seat for seat in seats if not _is_recorded(tx, seat, at)]
    if not fresh and not (seats and at):
        raise Refusal("That crew change is already recorded. Nothing changed.")
    if not (agreed or reason or at):
        raise _not_approved(_as_typed(request, seats if units else []))
    begin_step(tx, request, Step.RELIEVE, "the crew change")
    changed = seats if at else fresh
    for seat in changed:
        when = _relieve(tx, seat, at) if seat in fresh else _retime_relief(tx, seat, at)
    _strike_off(request, seats)
    text = f"Crews changed on {listed(seat.label for seat in changed)}{as_of(tx, when)}"
    if not fresh:
        text += " The time is corrected."
    elif not (agreed or reason):
        text += " It was not approved beforehand."
    tell = [*concerned(tx, changed), *at_the_desk(tx)]
    tx.log(Event.RELIEVED, text, request, tell=tell, reason=reason, when=when.isoformat())
    review(tx, request)
    return text


def _asked_for(request: Request) -> list[int]:
    return request.relief["seats"] if request.relief else []


def _to_be_relieved(tx: Tx, request: Request, units: Sequence[str]) -> list[Seat]:
    """With none named, those that relief was asked for, or else all."""
    seats, asked = _seats(tx, request, units), _asked_for(request)
    return seats if units or not asked else [seat for seat in seats if seat.id in asked]


def _is_agreed(profile: Profile, request: Request, seats: list[Seat]) -> bool:
    is_as_asked = not _asked_for(request) or is_arranged(request, seats)
    return is_approved(profile, request) and is_as_asked


def _not_approved(typed: str) -> Refusal:
    return Refusal(
        f"This relief has not been approved. Ask with /strike relief {typed}, or record "
        f"it with a reason, as in: /strike relieved {typed} leader's decision, fatigue",
        "reason",
    )


def _strike_off(request: Request, relieved: list[Seat]) -> None:
    done = {seat.id for seat in relieved}
    left = [number for number in _asked_for(request) if number not in done]
    request.relief = request.relief | {"seats": left} if request.relief and left else None


def _is_recorded(tx: Tx, seat: Seat, at: datetime | None) -> bool:
    """A crew is relieved once in a day, so a second report is of the same change."""
    if not _last_relief(seat) or seat.relief_crew:
        return False
    day = duty_day(tx.profile, aboard_since(seat))
    return day >= duty_day(tx.profile, at or tx.now)


def _relieve(tx: Tx, seat: Seat, at: datetime | None) -> datetime:
    crewed_at = max(since(seat.crews[-1]), seat.started_at or tx.now)
    when = happened(tx, at, {f"last crewed ({seat.label})": min(crewed_at, tx.now)})
    seat.crews = [*seat.crews, {"since": when.isoformat(), "members": seat.relief_crew}]
    cast(Unit, seat.unit).crew, seat.relief_crew = seat.relief_crew, []
    order_newly_named(tx, seat)
    return when


def _retime_relief(tx: Tx, seat: Seat, at: datetime | None) -> datetime:
    crews, place = list(seat.crews), _last_relief(seat)
    following = since(crews[place + 1]) if place + 1 < len(crews) else None
    when = happened(
        tx,
        at,
        {f"last crewed ({seat.label})": since(crews[place - 1])},
        {"changed again": following},
    )
    crews[place] = crews[place] | {"since": when.isoformat()}
    seat.crews = crews
    return when


def _seats(tx: Tx, request: Request, units: Sequence[str]) -> list[Seat]:
    require_relieving(tx, request)
    seats = [find_seat(tx, request, typed, crewed(request)) for typed in units] or crewed(request)
    if not seats:
        raise Refusal(f"{request.title} has no unit out.")
    return list(dict.fromkeys(seats))
