"""Relieving crews: asking, and recording the change."""

from collections.abc import Sequence
from datetime import datetime

from operations.base.access import actor, require_leader
from operations.base.lookup import find_seat
from operations.base.people import concerned
from operations.base.tx import Tx
from operations.staffing.questions import is_granted
from operations.staffing.review import review
from operations.teams.undo import step
from rules.availability import reported_today
from rules.days import day_count
from rules.profile import Profile
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat
from storage.tables.requests import OUT


def aboard_since(seat: Seat) -> datetime:
    return datetime.fromisoformat(seat.crews[-1]["since"])


def crewed(request: Request) -> list[Seat]:
    return [seat for seat in request.working if seat.unit and seat.crews]


def require_relieving(tx: Tx, request: Request) -> None:
    """An agency representative may take these duties over from the leader."""
    if request.holder("representative") is not actor(tx):
        require_leader(tx, request, "arrange its relief")
    if request.state not in OUT:
        raise Refusal(f"{request.title} is {request.standing}, so there is no crew to relieve.")


def ask_relief(tx: Tx, request: Request, units: Sequence[str], reason: str) -> str:
    seats = _seats(tx, request, units)
    if any(approval.kind == "relief" for approval in request.pending):
        raise Refusal(f"Relief for {request.name} is already asked for, and waits for an answer.")
    if is_arranged(request, seats):
        raise Refusal(
            f"That relief is already agreed. Once it is done: /strike relieved {request.name}"
        )
    tour = tx.profile.duties.relief
    day = day_count(tx.profile, min(map(aboard_since, seats)), tx.now)
    if tour and is_early(tx, request, seats) and not reason:
        raise Refusal(
            f"This is day {day}, and relief is normally at {tour.days} days"
            f"{tx.profile.cite('relief')}. Give a reason: /strike relief {request.name} fatigue",
            "reason",
        )
    who = listed(seat.label for seat in seats) if seats != crewed(request) else "all crews"
    with step(tx, request, "the request for relief"):
        request.relief = {
            "scope": str(tx.ticket()), "seats": [seat.id for seat in seats],
            "who": who, "by": tx.by, "reason": reason,
        }  # fmt: skip
    text = f"Crew relief is asked for {who} of {request.name}, on day {day}."
    tell = [*concerned(tx, seats), request.coordinator]
    tx.log("relief asked", text, request, tell=tell, reason=reason)
    review(tx, request)
    return text


def is_early(tx: Tx, request: Request, seats: Sequence[Seat] = ()) -> bool:
    """Relief at the end of a tour is arranged from the day of the notice."""
    tour, since = tx.profile.duties.relief, map(aboard_since, seats or crewed(request))
    day = day_count(tx.profile, min(since, default=tx.now), tx.now)
    return tour is not None and day < tour.notice_day


def is_arranged(request: Request, seats: Sequence[Seat]) -> bool:
    return request.relief is not None and all(s.id in request.relief["seats"] for s in seats)


def is_approved(profile: Profile, request: Request) -> bool:
    relief = request.relief
    if profile.approvals.relief is None:
        return True
    return relief is not None and is_granted(request, "relief", relief["scope"])


def record_relief(tx: Tx, request: Request, units: Sequence[str], reason: str) -> str:
    """The leader has the last word on relief, so an unapproved change needs only a reason."""
    seats = _seats(tx, request, units)
    asked = request.relief["seats"] if request.relief else []
    seats = seats if units or not asked else [seat for seat in seats if seat.id in asked]
    agreed = is_approved(tx.profile, request) and (
        not asked or all(seat.id in asked for seat in seats)
    )
    if not seats or all(len(s.crews) > 1 and _changed_today(tx, s) for s in seats):
        raise Refusal("That crew change is already recorded. Nothing changed.")
    if not agreed and not reason:
        raise Refusal(
            f"This relief has not been approved. Ask with /strike relief {request.name}, or record "
            f"it with a reason: /strike relieved {request.name} leader's decision, fatigue",
            "reason",
        )
    with step(tx, request, "the crew change"):
        for seat in seats:
            named = seat.unit.crew if seat.unit else []
            members = [] if named == seat.crews[-1]["members"] or not _named_since(seat) else named
            seat.crews = [*seat.crews, {"since": tx.now.isoformat(), "members": members}]
        left = [number for number in asked if number not in {seat.id for seat in seats}]
        request.relief = request.relief | {"seats": left} if request.relief and left else None
        text = f"Crews changed on {listed(seat.label for seat in seats)}."
        tell = [*concerned(tx, seats), request.coordinator]
        tx.log("relieved", text, request, tell=tell, reason=reason)
        review(tx, request)
    return text


def _named_since(seat: Seat) -> bool:
    return bool(seat.unit and seat.unit.crew_at and seat.unit.crew_at >= aboard_since(seat))


def _changed_today(tx: Tx, seat: Seat) -> bool:
    return reported_today(tx.profile, aboard_since(seat), tx.now)


def _seats(tx: Tx, request: Request, units: Sequence[str]) -> list[Seat]:
    require_relieving(tx, request)
    seats = [find_seat(tx, request, typed, crewed(request)) for typed in units] or crewed(request)
    if not seats:
        raise Refusal(f"{request.title} has no unit out.")
    return list(dict.fromkeys(seats))
