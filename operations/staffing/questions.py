"""Every condition that needs someone's approval. Each says what must be asked right now."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from operations.base.tx import Tx
from operations.staffing.offers import Offers
from operations.staffing.readiness import refusals
from operations.staffing.seats import beyond_cap
from rules.approval import beyond_authority, beyond_region
from rules.days import day_count
from rules.wording import counted, listed
from storage.tables import Request, Seat
from storage.tables.base import Json


@dataclass(frozen=True)
class Question:
    kind: str
    roles: Sequence[str]
    scope: str
    question: str
    facts: list[str]
    minutes: int
    agency: str = ""
    covers: Json | None = None


PLACE = ("incident", "place", "latitude", "longitude", "county", "region", "miles")
ASSIGNMENT = (*PLACE, "miles_to_line", "scope", "details")


def assignment(request: Request) -> Json:
    return {column: getattr(request, column) for column in ASSIGNMENT}


def is_granted(request: Request, kind: str, scope: str) -> bool:
    answers = (a for a in request.approvals if (a.kind, a.scope) == (kind, scope))
    return any(a.outcome == "approved" and not a.set_aside for a in answers)


def _outside_region(tx: Tx, request: Request) -> Iterator[Question]:
    rule, profile = tx.profile.approvals.outside_region, tx.profile
    target = request.move or assignment(request)
    why = beyond_region(profile, target["county"], target["miles"])
    if rule is None or why is None:
        return
    minutes, going = profile.need(request.need).approval_minutes, request.waiting
    if request.move:
        consent = profile.approvals.reassignment
        if consent and not is_granted(request, "reassignment", target["scope"]):
            return
        minutes, going = consent.minutes if consent else minutes, request.working
    for agency in dict.fromkeys(seat.agency for seat in going):
        seats = [seat for seat in request.working if seat.agency == agency]
        verb = "move" if request.move else "send"
        yield Question(
            "outside_region",
            rule.ask,
            target["scope"],
            f"May {profile.agency_name(agency)} {verb} {_named(seats)} to {target['incident']}?",
            [*_facts(tx, request, target), f"You are asked because it is {why}."],
            minutes,
            agency,
            dict(Counter(seat.post for seat in seats)),
        )


def _beyond_authority(tx: Tx, request: Request) -> Iterator[Question]:
    rule = tx.profile.approvals.beyond_authority
    if rule is None or request.state != "open" or not request.team:
        return
    ahead = [r for r in tx.active_requests() if r.team and r.ticket < request.ticket]
    if why := beyond_authority(tx.profile, [r.formation for r in (*ahead, request)]):
        label = tx.profile.formation(request.formation).label
        out = listed(r.name for r in ahead) or "none"
        yield Question(
            "beyond_authority",
            rule.ask,
            request.scope,
            f"May {request.name} ({label}) go to {request.incident}?",
            [*_facts(tx, request), f"Teams already held or out: {out}.", f"It is {why}."],
            tx.profile.need(request.need).approval_minutes,
        )


def _agency_units(tx: Tx, request: Request) -> Iterator[Question]:
    if (rule := tx.profile.approvals.agency_units) is None:
        return
    over = {s: n for s, n in beyond_cap(tx, Offers(tx)).items() if s in request.waiting}
    for agency in dict.fromkeys(seat.agency for seat in over):
        seats = [seat for seat in over if seat.agency == agency]
        total, name = max(over[seat] for seat in seats), tx.profile.agency_name(agency)
        limit = f"{rule.most} may go without asking{tx.profile.cite('agency_units')}"
        yield Question(
            "agency_units",
            rule.ask,
            request.scope,
            f"May {name} send {_named(seats)} to {request.incident}?",
            [*_facts(tx, request), f"{name} would have {counted(total, 'unit')} out; {limit}."],
            tx.profile.need(request.need).approval_minutes,
            agency,
            {"unit": total},
        )


def _relief(tx: Tx, request: Request) -> Iterator[Question]:
    if (rule := tx.profile.approvals.relief) and (relief := request.relief):
        day = day_count(tx.profile, request.dispatched_at or tx.now, tx.now)
        facts = [f"Asked by {relief['by']} on day {day} at {request.incident}."]
        facts += [f"Reason: {relief['reason']}"] if relief["reason"] else []
        question = f"May {request.name} have crew relief for {relief['who']}?"
        yield Question("relief", rule.ask, relief["scope"], question, facts, rule.minutes)


def _reassignment(tx: Tx, request: Request) -> Iterator[Question]:
    if (rule := tx.profile.approvals.reassignment) and (move := request.move):
        question = f"May {request.name} move from {request.incident} to {move['incident']}?"
        facts = _facts(tx, request, move)
        yield Question("reassignment", rule.ask, move["scope"], question, facts, rule.minutes)


CONDITIONS: tuple[Callable[[Tx, Request], Iterator[Question]], ...] = (
    _outside_region,
    _beyond_authority,
    _agency_units,
    _relief,
    _reassignment,
)


def questions(tx: Tx, request: Request) -> list[Question]:
    """Less those already answered with a no."""
    asked = (question for condition in CONDITIONS for question in condition(tx, request))
    return [q for q in asked if q.agency not in refusals(request, q.kind, q.scope)]


def unapproved(tx: Tx, request: Request, seats: list[Seat]) -> str | None:
    """Why these seats, stood down and now put back, are more than has been allowed to go."""
    if not (seats and request.team):
        return None
    out = [r for r in tx.active_requests() if r.team and r.dispatched_at]
    granted = [a for r in out for a in r.approvals if a.outcome == "approved" and not a.set_aside]
    extra = {approval.request for approval in granted if approval.kind == "beyond_authority"}
    if why := beyond_authority(tx.profile, [r.formation for r in out if r not in extra]):
        return f"{request.name} would now be {why}"
    rule = tx.profile.approvals.agency_units
    for agency in dict.fromkeys(seat.agency for seat in seats if seat.unit):
        total = sum(seat.agency == agency for r in out for seat in r.away if seat.unit)
        asked = (
            a.covers["unit"] for a in granted if (a.kind, a.agency) == ("agency_units", agency)
        )
        if rule and total > max([rule.most, *asked]):
            name, cite = tx.profile.agency_name(agency), tx.profile.cite("agency_units")
            return f"{name} would have {counted(total, 'unit')} out{cite}"
    return None


def _named(seats: list[Seat]) -> str:
    return listed(s.unit.name if s.unit else f"{s.label} as {s.post}" for s in seats)


def _facts(tx: Tx, request: Request, target: Json | None = None) -> list[str]:
    target = target or assignment(request)
    county = f"{target['county']} County" if target["county"] else "outside California"
    details = target["details"]
    return [
        f"{target['place']}, {county}: {target['miles']:.0f} miles from {tx.profile.name} "
        "in a straight line.",
        f"{request.title}, {request.need} need. Type: {details.get('kind', 'not given')}. "
        f"Severity: {details.get('severity', 'not given')}.",
    ]
