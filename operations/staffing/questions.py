"""Every condition that needs someone's approval. Each says what must be asked right now."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from operations.base.tx import Tx
from operations.coverage.stations import Coverage
from operations.staffing.answers import (
    ChiefsWord,
    allowed_units,
    asked_back,
    assignment,
    by_agency,
    destination,
    is_granted,
    refusals,
    terms,
)
from operations.staffing.drawdown import leaves, leaves_in_all
from operations.staffing.offers import Offers
from operations.staffing.refill import beyond_cap
from rules.approval import beyond_authority
from rules.consent import Slot, beyond
from rules.days import day_count
from rules.lifecycle import OUT, Ground, State
from rules.profile import Profile
from rules.wording import at_place, counted, listed
from storage.tables import Approval, Request, Seat
from storage.tables.base import Json


@dataclass(frozen=True)
class Question:
    kind: Ground
    roles: Sequence[str]
    scope: str
    question: str
    facts: list[str]
    minutes: int
    agency: str = ""
    covers: Json | None = None
    asked: Sequence[Slot] = ()
    granted: Sequence[Slot] = ()  # already, and so whatever the answer
    terms: Json = field(default_factory=dict)
    leaves: int | None = None


def _outside_region(tx: Tx, request: Request) -> Iterator[Question]:
    rule, profile = tx.profile.approvals.outside_region, tx.profile
    if rule is None or awaits_consent(profile, request):
        return
    target, minutes = destination(request), profile.need(request.need).approval_minutes
    if is_reassigning(request) and profile.approvals.reassignment:
        minutes = profile.approvals.reassignment.minutes
    recalled = asked_back(request)
    going = request.movable if request.move else [*request.waiting, *recalled]
    for agency, own in by_agency([*request.movable, *recalled]).items():
        chief = ChiefsWord(profile, request, agency)
        refused = chief.refuses([seat.slot for seat in own])
        seats = [seat for seat in own if seat.slot not in refused]
        lacking = chief.lacks([seat.slot for seat in seats])
        if asked := [seat for seat in seats if seat in going and seat.slot in lacking]:
            settled = [seat for seat in seats if seat not in asked]
            question, *facts = _wording(tx, request, chief, asked, settled)
            yield Question(
                Ground.OUTSIDE_REGION, rule.ask, target["scope"], question, facts, minutes, agency,
                covers=dict(Counter(seat.post for seat in seats)),
                asked=[seat.slot for seat in asked],
                granted=_granted_already(chief, settled),
                terms=terms(target),
            )  # fmt: skip


def _granted_already(chief: ChiefsWord, settled: list[Seat]) -> list[Slot]:
    """The earlier yes, whole, and whoever has gone on one given for other facts."""
    return [*chief.granted, *beyond([seat.slot for seat in settled], chief.granted)]


def _wording(
    tx: Tx, request: Request, chief: ChiefsWord, asked: list[Seat], settled: list[Seat]
) -> list[str]:
    """The question, and then its facts."""
    target, agency = destination(request), tx.profile.agency_name(asked[0].agency)
    verb, also = "move" if is_reassigning(request) else "send", " as well" if settled else ""
    lines = [f"May {agency} {verb} {named(asked)} to {target['incident']}{also}?"]
    if settled:
        lines.append(
            f"This is an increase: {counted(len(asked), 'more seat')}, in addition to "
            f"{named(settled)}. Your answer does not change what you have already approved."
        )
    if is_reassigning(request) and request.state in OUT:
        lines.append("If the team moves without your yes, they are released to come home.")
    yeses = [a for a in request.approvals if a.is_yes and a.agency == asked[0].agency]
    if request.move and not is_reassigning(request):
        lines.append(f"The team was dispatched to {request.place}, and the place is corrected.")
    elif chief.has_objected:
        lines.append("You are asked again because you objected after your yes.")
    elif any(yes.outdated for yes in yeses):
        lines.append("You are asked again because fewer engines are at home than at your yes.")
    elif not chief.yes and yeses:
        lines.append("Your earlier yes was for another place, type or severity.")
    return [*lines, *_facts(tx, request, target), f"You are asked because {_cause(chief)}."]


def _cause(chief: ChiefsWord) -> str:
    if chief.why:
        return f"it is {chief.why}"
    return "your objection stands" if chief.objects else "the last question was not approved"


def is_reassigning(request: Request) -> bool:
    return request.move is not None and not request.move.get("corrects")


def awaits_consent(profile: Profile, request: Request) -> bool:
    """A reassignment is agreed for the whole team before any agency is asked."""
    if not (request.move and is_reassigning(request) and profile.approvals.reassignment):
        return False
    return not is_granted(request, Ground.REASSIGNMENT, request.move["scope"])


def _beyond_authority(tx: Tx, request: Request) -> Iterator[Question]:
    rule = tx.profile.approvals.beyond_authority
    if rule is None or request.state != State.OPEN or not request.team:
        return
    ahead = [team for team in tx.active_teams() if team.ticket < request.ticket]
    if why := beyond_authority(tx.profile, [r.formation for r in (*ahead, request)]):
        label = tx.profile.formation(request.formation).label
        out = listed(r.name for r in ahead) or "none"
        yield Question(
            Ground.BEYOND_AUTHORITY,
            rule.ask,
            request.scope,
            f"May {request.name} ({label}) go to {request.incident}?",
            [*_facts(tx, request), f"Teams already held or out: {out}.", f"It is {why}."],
            tx.profile.need(request.need).approval_minutes,
        )


def _agency_units(tx: Tx, request: Request) -> Iterator[Question]:
    if (rule := tx.profile.approvals.agency_units) is None or not request.waiting:
        return
    over = {
        seat: place
        for seat, place in beyond_cap(tx, Offers(tx)).items()
        if seat in request.waiting and place > allowed_units(request, seat.agency, rule.most)
    }
    for agency in dict.fromkeys(seat.agency for seat in over):
        seats = [seat for seat in over if seat.agency == agency]
        total, name = max(over[seat] for seat in seats), tx.profile.agency_name(agency)
        limit = f"{rule.most} may go without asking{tx.profile.cite('agency_units')}"
        yield Question(
            Ground.AGENCY_UNITS,
            rule.ask,
            request.scope,
            f"May {name} send {named(seats)} to {request.incident}?",
            [*_facts(tx, request), f"{name} would have {counted(total, 'unit')} out; {limit}."],
            tx.profile.need(request.need).approval_minutes,
            agency,
            {"unit": total},
            [seat.slot for seat in seats],
        )


def _relief(tx: Tx, request: Request) -> Iterator[Question]:
    if (rule := tx.profile.approvals.relief) and (relief := request.relief):
        day = day_count(tx.profile, request.started_at or tx.now, tx.now)
        facts = [f"Asked by {relief['by']} on day {day} at {request.incident}."]
        facts += [f"Reason: {relief['reason']}"] if relief["reason"] else []
        if on := relief.get("on"):
            facts.append(f"Planned for {tx.clock(datetime.fromisoformat(on), dated=True)}.")
        question = f"May {request.name} have crew relief for {relief['who']}?"
        yield Question(Ground.RELIEF, rule.ask, relief["scope"], question, facts, rule.minutes)


def _reassignment(tx: Tx, request: Request) -> Iterator[Question]:
    rule, move = tx.profile.approvals.reassignment, request.move
    if rule and move and is_reassigning(request):
        question = f"May {request.name} move from {request.incident} to {move['incident']}?"
        if move["incident"].casefold() == request.incident.casefold():
            question = f"May {request.name} go to {request.incident} {at_place(move['place'])}?"
        facts = _facts(tx, request, move)
        yield Question(Ground.REASSIGNMENT, rule.ask, move["scope"], question, facts, rule.minutes)


CONDITIONS: tuple[Callable[[Tx, Request], Iterator[Question]], ...] = (
    _outside_region,
    _beyond_authority,
    _agency_units,
    _relief,
    _reassignment,
)


def questions(tx: Tx, request: Request) -> list[Question]:
    """Those that no answer has settled."""
    asked = (question for condition in CONDITIONS for question in condition(tx, request))
    needed = [question for question in asked if not _is_settled(request, question)]
    coverage = Coverage(tx) if needed else None
    return [_with_what_is_left(coverage, request, question) for question in needed if coverage]


def _with_what_is_left(coverage: Coverage, request: Request, question: Question) -> Question:
    if question.kind == Ground.BEYOND_AUTHORITY:
        return replace(question, facts=[leaves_in_all(coverage, request), *question.facts])
    if left := question.agency and leaves(coverage, request, question.agency):
        return replace(question, facts=[left[0], *question.facts], leaves=left[1])
    return question


def _is_settled(request: Request, question: Question) -> bool:
    if question.kind == Ground.OUTSIDE_REGION:  # it asks only about the seats that are not
        return False
    if question.agency in refusals(request, question.kind, question.scope):
        return True
    return not question.agency and is_granted(request, question.kind, question.scope)


def unapproved(tx: Tx, request: Request, seats: list[Seat]) -> str | None:
    """Why these seats, stood down and now put back, are more than has been allowed to go."""
    if not (seats and request.team):
        return None
    out = [team for team in tx.active_teams() if team.dispatched_at]
    granted = [a for r in out for a in r.approvals if a.is_yes and not a.objected_at]
    if why := _too_many_teams(tx, out, granted):
        return f"{request.name} would now be {why}"
    return _too_many_units(tx, seats, out, granted)


def _too_many_teams(tx: Tx, out: list[Request], granted: list[Approval]) -> str | None:
    extra = {approval.request for approval in granted if approval.kind == Ground.BEYOND_AUTHORITY}
    return beyond_authority(tx.profile, [r.formation for r in out if r not in extra])


def _too_many_units(
    tx: Tx, seats: list[Seat], out: list[Request], granted: list[Approval]
) -> str | None:
    rule = tx.profile.approvals.agency_units
    for agency in dict.fromkeys(seat.agency for seat in seats if seat.unit):
        total = sum(seat.agency == agency for r in out for seat in r.away if seat.unit)
        asked = (
            a.covers["unit"] for a in granted if (a.kind, a.agency) == (Ground.AGENCY_UNITS, agency)
        )
        if rule and total > max([rule.most, *asked]):
            name, cite = tx.profile.agency_name(agency), tx.profile.cite("agency_units")
            return f"{name} would have {counted(total, 'unit')} out{cite}"
    return None


def named(seats: list[Seat]) -> str:
    return listed(s.name if s.unit else f"{s.label} as {s.role}" for s in seats)


def _facts(tx: Tx, request: Request, target: Json | None = None) -> list[str]:
    target = target or assignment(request)
    county = f"{target['county']} County" if target["county"] else "outside California"
    details, basis = (
        target["details"],
        f", measured to {target['basis']}" if target.get("basis") else "",
    )
    return [
        f"{target['place']}, {county}: {target['miles']:.0f} miles from {tx.profile.name} "
        f"in a straight line{basis}.",
        f"{request.title}, {request.need} need. Type: {details.get('kind', 'not given')}. "
        f"Severity: {details.get('severity', 'not given')}.",
    ]
