"""Sending a team, and calling it off."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from operations.base.examples import example
from operations.base.guards import authorize
from operations.base.journal import begin_step
from operations.base.lookup import find_seat
from operations.base.timing import (
    as_of,
    between_steps,
    happened,
    require_not_elsewhere,
    time_to_type,
)
from operations.base.tx import Tx
from operations.coverage.service import note_breakdowns
from operations.coverage.stations import Coverage
from operations.staffing.announcing import announced
from operations.staffing.closing import call_off
from operations.staffing.doubts import doubts_about
from operations.staffing.drawdown import outdated_yeses
from operations.staffing.offers import Offers
from operations.staffing.readiness import vacancies
from operations.staffing.refill import drop_lapsed
from operations.staffing.review import review
from operations.staffing.seats import dispatch, vacate
from operations.staffing.zone import over_zone_limit
from operations.teams.doubted import require_settled
from operations.teams.retiming import retime
from operations.teams.verdicts import decider
from operations.teams.yeses import standing_yeses
from rules.events import Event
from rules.lifecycle import ON_ORDER, OUT, State, Step
from rules.refusal import Refusal, Unsure
from rules.wording import counted, listed
from storage.tables import Request


def fill(
    tx: Tx,
    request: Request,
    short_because: str = "",
    without: Sequence[str] = (),
    shown: str = "",
    at: datetime | None = None,
    anyway_because: str = "",
) -> str | None:
    """`shown` is the edition of the team that a button stood beside.

    A time given for a team that has gone corrects the record, and what was done is returned.
    """
    authorize(tx, request, Step.FILL)
    if at and request.dispatched_at and not (short_because or without or anyway_because):
        return retime(tx, request, "dispatched", at)
    _require_cleared(tx, request, shown)
    when = _dispatch_time(tx, request, at)
    has_gone = when < tx.now  # on the radio, so it is too late to ask
    if not has_gone:
        _require_no_doubt(tx, request, without)
    is_cleared = short_because or not vacancies(tx.profile, request)
    if is_cleared and not has_gone and (asked := _ask_again_if_drawn_down(tx, request, without)):
        return asked
    begin_step(tx, request, Step.FILL, "the dispatch")
    for name in without:
        vacate(tx, find_seat(tx, request, name, request.waiting))
    for cause, labels in drop_lapsed(tx, request).items():
        raise Refusal(
            f"{cause}: {listed(labels)}. Nothing was sent. See /strike status {request.code}"
        )
    again = partial(_as_typed, tx, request, at, without)
    lacking = _check_strength(tx, request, short_because, again("short"))
    doubts = _check_offers(tx, request, anyway_because, again("anyway"))
    for seat in request.waiting:
        require_not_elsewhere(tx, seat, when, tx.now)
    request.state, request.dispatched_at = State.DISPATCHED, when
    dispatch(tx, request, request.waiting, when)
    text = f"{request.name} dispatched to {request.incident}: "
    text += f"{listed(seat.label for seat in request.lineup)}{as_of(tx, when)}"
    if lacking:
        text += f" Sent short of {listed(lacking)}."
    tx.log(Event.DISPATCHED, announced(tx.profile, request, text), request, reason=short_because)
    if doubts:
        text = f"{request.name} goes although: {'; '.join(doubts.values())}."
        tx.log(Event.OVERRIDE, text, request, reason=anyway_because)
    review(tx, request)
    return None


def _require_cleared(tx: Tx, request: Request, shown: str) -> None:
    if not request.allows(Step.FILL):
        when = f" It was dispatched at {tx.clock(at)}." if (at := request.dispatched_at) else ""
        already = "" if request.state == State.CANCELLED else "already "
        raise Refusal(
            f"{request.title} is {already}{request.standing}.{when} Nothing more was sent."
        )
    if request.paused_at:
        raise Unsure(
            f"{request.title} is waiting for approval, and its questions went stale while Strike "
            "Desk was down. Nothing was sent.",
            {"Ask again": f"ask {request.code}", "Answer by phone": f"approvals {request.code}"},
        )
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


def _require_no_doubt(tx: Tx, request: Request, without: Sequence[str]) -> None:
    staying = [find_seat(tx, request, name, request.waiting) for name in without]
    going = [seat for seat in request.waiting if seat not in staying]
    require_settled(tx, doubts_about(request, going, request.scope))


def _ask_again_if_drawn_down(tx: Tx, request: Request, without: Sequence[str]) -> str | None:
    staying = [find_seat(tx, request, name, request.waiting) for name in without]
    outdated = outdated_yeses(Coverage(tx), request, staying)
    said = []
    for yes, left in outdated.items():
        for each in standing_yeses(yes):
            each.outdated = True
        said.append(
            f"{tx.profile.agency_name(yes.agency)} would have {counted(left, 'engine')} left, not "
            f"the {yes.leaves} shown with the question, so that is asked again."
        )
        tx.log(Event.ASKED_AGAIN, said[-1], request, agency=yes.agency, automatic=True)
    if not said:
        return None
    review(tx, request)
    return " ".join([f"{request.title} was not sent.", *said])


def _dispatch_time(tx: Tx, request: Request, at: datetime | None) -> datetime:
    try:
        return happened(tx, at, {"requested": request.opened_at})
    except Refusal as refusal:
        if at is None or at > tx.now:
            raise
        raise Refusal(
            f"{refusal} If the order came before it was entered, first give its time: "
            f"/strike ordered {request.code} 1400",
            "time",
        ) from None


def unconfirmed(tx: Tx, request: Request) -> dict[str, str]:
    """By agency, why its part of a held team may not be there to send any more."""
    offers, doubts = Offers(tx), {}
    for seat in request.waiting:
        if seat.override:
            continue
        if not offers.stands(seat.agency):
            doubts[seat.agency] = f"{tx.profile.agency_name(seat.agency)} has not reported today"
        elif seat.person and (seat.person, seat.agency) not in offers.officers(seat.post):
            doubts[seat.agency] = f"{seat.label} is no longer on shift"
    return doubts


def _as_typed(
    tx: Tx, request: Request, at: datetime | None, without: Sequence[str], flag: str
) -> str:
    """For a refusal to offer back, with nothing lost."""
    leaving = f" without {' '.join(without)}" if without else ""
    return f"fill {request.code}{time_to_type(tx, at)} {flag}{leaving}"


def _check_offers(tx: Tx, request: Request, because: str, anyway: str) -> dict[str, str]:
    doubts = unconfirmed(tx, request)
    if doubts and not because:
        raise Unsure(
            f"Nothing was sent: {listed(doubts.values())}. Confirm that they can still go. Then "
            "enter their availability, or give a reason, as in: "
            f"/strike {anyway} confirmed by phone",
            {"Send anyway": anyway}
            | {f"Enter {agency}": f"available {agency}" for agency in doubts},
        )
    return doubts


def _check_strength(tx: Tx, request: Request, short_because: str, short: str) -> list[str]:
    lacking, code = vacancies(tx.profile, request), request.code
    if request.position and lacking:
        raise Refusal(f"{request.title} needs {listed(lacking)}. Add one: /strike add {code} @name")
    if not request.resources:
        raise Refusal(
            f"{request.title} has no unit to send. Add one: /strike add {code} {example(tx, 'E21')}"
        )
    if lacking and not short_because:
        raise Refusal(
            f"{request.title} needs {listed(lacking)}. Add with /strike add {code}, or send it "
            f"short with a reason, as in: /strike {short} IC will take four"
        )
    if short_because and not lacking:
        raise Refusal(
            f"{request.title} is not short, so nothing was sent. To leave a unit behind, "
            'add "without" and its name.'
        )
    return lacking


def cancel(tx: Tx, request: Request, reason: str = "", at: datetime | None = None) -> str:
    authorize(tx, request, Step.CANCEL)
    if at and request.state == State.CANCELLED:
        return retime(tx, request, "canceled", at)
    if request.state not in ON_ORDER:
        raise Refusal(f"{request.title} is already {request.standing}.")
    if not request.allows(Step.CANCEL):
        where = "the incident" if request.state == State.ARRIVED else "an earlier incident"
        time = time_to_type(tx, at)
        raise Unsure(
            f"{request.title} has checked in at {where}, so its turn counts. "
            f"Release it instead: /strike release {request.name}{time}",
            {f"Release all of {request.name}": f"release {request.code}{time}"},
        )
    when = between_steps(tx, request, at, "canceled")
    begin_step(tx, request, Step.CANCEL, "the cancellation")
    broken = note_breakdowns(tx, request.working, reason or "", whole=len(request.engines) > 1)
    call_off(tx, request, reason, at=when)
    review(tx, request)
    text = f"{request.title} is canceled{as_of(tx, when)}"
    if request.turn is not None:
        text += f" {request.team} keeps its turn."
    return " ".join([text, *broken.values(), still_returning(request)]).strip()


def still_returning(request: Request) -> str:
    names = listed(seat.label for seat in request.returning)
    return f"Returning, and not free until marked home: {names}." if names else ""
