"""Sending a team, confirming that it heard, and calling it off."""

from collections.abc import Sequence

from operations.base.access import actor, behalf, require, require_chief
from operations.base.lookup import find_seat
from operations.base.people import contacts, on_duty
from operations.base.tx import Tx
from operations.staffing.closing import call_off
from operations.staffing.readiness import unacknowledged, vacancies
from operations.staffing.review import review
from operations.staffing.seats import dispatch, vacate
from operations.staffing.zone import over_zone_limit
from operations.teams.approval import decider
from operations.teams.undo import small_step, step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat
from storage.tables.requests import OUT


def fill(
    tx: Tx, request: Request, short_because: str = "", without: Sequence[str] = (), shown: str = ""
) -> None:
    """`shown` is the edition of the team that a button stood beside."""
    require(tx, "dispatch a team")
    if request.state != "open":
        when = f" It was dispatched at {tx.clock(at)}." if (at := request.dispatched_at) else ""
        was = "already " * (request.state != "cancelled") + request.standing
        raise Refusal(f"{request.title} is {was}.{when} Nothing more was sent.")
    if pending := request.pending:
        waits = (f"{decider(tx.profile, a)} (until {tx.clock(a.closes_at)})" for a in pending)
        raise Refusal(
            f"{request.title} is waiting for approval from {listed(waits)}. If you have an answer "
            f"by phone: /strike approve {request.code} {pending[0].agency}".strip()
        )
    if request.team and (referral := over_zone_limit(tx, OUT)):
        raise Refusal(f"{referral} Cancel {request.code} and pass the request on.")
    if shown not in ("", request.edition):
        raise Refusal(
            f"The team of {request.title} has changed since that message, so nothing was sent. "
            f"It is now {listed(seat.label for seat in request.lineup)}. "
            f"To send that: /strike fill {request.code}"
        )
    with step(tx, request, "the dispatch"):
        for name in without:
            vacate(tx, find_seat(tx, request, name, request.waiting))
        lacking = _check_strength(tx, request, short_because)
        request.state, request.dispatched_at = "dispatched", tx.now
        dispatch(tx, request, request.waiting)
        text = f"{request.name} dispatched to {request.incident}: "
        text += f"{listed(seat.label for seat in request.lineup)}."
        text += f" Sent short of {listed(lacking)}." if lacking else ""
        tx.log("dispatched", text, request, reason=short_because)
        review(tx, request)


def _check_strength(tx: Tx, request: Request, short_because: str) -> list[str]:
    lacking, code = vacancies(tx.profile, request), request.code
    if not request.engines:
        raise Refusal(f"{request.title} has no unit to send. Add one: /strike add {code} E21")
    if lacking and not short_because:
        raise Refusal(
            f"{request.title} needs {listed(lacking)}. Add with /strike add {code}, or send it "
            f"short, with a reason: /strike fill {code} short IC will take four"
        )
    if short_because and not lacking:
        raise Refusal(
            f"{request.title} is not short, so nothing was sent. To leave a unit behind: "
            f"/strike fill {code} short without {request.engines[-1].label} IC will take four"
        )
    return lacking


def cancel(tx: Tx, request: Request, reason: str = "") -> None:
    require(tx, "cancel a request")
    if request.state == "arrived":
        raise Refusal(
            f"{request.title} has checked in at the incident, so its turn counts. "
            f"Release it instead: /strike release {request.name}"
        )
    if request.state not in ("open", *OUT):
        raise Refusal(f"{request.title} is already {request.standing}.")
    with step(tx, request, "the cancellation"):
        call_off(tx, request, reason)
        review(tx, request)


def acknowledge(tx: Tx, request: Request, agency: str | None, leader: bool = False) -> str:
    """For an agency, for the leader by phone, or with neither for the actor's own part."""
    out = [seat for seat in request.working if seat.dispatched_at]
    if request.state not in OUT:
        raise Refusal(f"{request.title} is {request.standing}, so there is nothing to acknowledge.")
    own = [seat for seat in out if seat.person is actor(tx)]
    if agency is None and not leader and not own:
        agency = next((a for a in actor(tx).agencies if any(s.agency == a for s in out)), None)
    if agency:
        require_chief(tx, agency, "acknowledge for it")
        seats, who = (
            [s for s in out if s.unit and s.agency == agency],
            tx.profile.agency_name(agency),
        )
    else:
        seats = [seat for seat in out if seat.post == "leader"] if leader else own
        require(tx, "acknowledge", allowed=bool(own) and seats == own, others="whoever was sent")
        who = listed(seat.label for seat in seats)
    if not seats:
        raise Refusal(
            f"Say who acknowledged, of those on {request.name}: /strike ack {request.code} "
            f"{out[0].agency if out else 'leader'}, or /strike ack {request.code} leader"
        )
    with small_step(tx, [request], "the acknowledgement"):
        is_news = confirm(tx, seats)
    if is_news:
        on_behalf_of = behalf(tx, agency) if agency else (None if seats == own else who)
        left = "" if unacknowledged(request) else " Everyone has now."
        text = f"{who} acknowledged.{left}"
        tx.log("acknowledged", text, request, agency=agency, on_behalf_of=on_behalf_of)
    return who


def whom_to_phone(tx: Tx, request: Request) -> dict[str, str]:
    """Each agency that has not acknowledged, or "leader", with the numbers to try."""
    return {
        seat.agency if seat.unit else "leader": contacts(
            [seat.person] if seat.person else on_duty(tx, seat.agency)
        )
        for seat in unacknowledged(request)
    }


def confirm(tx: Tx, seats: list[Seat]) -> bool:
    """Any answer about a dispatch shows that it was heard. Returns whether that is news."""
    fresh = [seat for seat in seats if seat.dispatched_at and not seat.acknowledged_at]
    for seat in fresh:
        seat.acknowledged_at = tx.now
    return bool(fresh)
