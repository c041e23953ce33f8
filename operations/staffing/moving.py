"""Taking a team that is out to a new place, once that is agreed: a reassignment or a correction."""

from datetime import datetime

from sqlalchemy import select

from operations.base.people import at_the_desk, concerned, past_limits, told_of
from operations.base.tx import Tx
from operations.staffing.answers import (
    ASSIGNMENT,
    assignment,
    can_be_asked_again,
    destination,
    seats_without_a_yes,
)
from operations.staffing.doubts import doubts_about
from operations.staffing.forming_up import (
    changed_departure,
    moved_form_up_point,
    new_departure,
    ordered_to_form_up_at,
)
from operations.staffing.questions import awaits_consent, is_reassigning
from operations.staffing.readiness import departure, vacancies
from operations.staffing.seats import (
    await_change,
    divert,
    officers_out,
    release_alone,
    retime_leaving,
    told,
)
from rules.events import Event
from rules.lifecycle import ON_THE_WAY, Outcome, SeatState, State, Step
from rules.profile import Profile
from rules.wording import listed
from storage.tables import Approval, LogEntry, Person, Request, Seat

PLACE = "place"  # among the facts that a change logs


def conclude_move(tx: Tx, request: Request) -> None:
    """Does nothing while an answer is awaited, or a coordinator's decision."""
    if not _is_answered(request):
        return
    if _is_refused(tx.profile, request):
        stay(tx, request, "was not approved", automatic=True)
    elif not holdup(tx.profile, request):
        make_move(tx, request, automatic=True)


def _is_answered(request: Request) -> bool:
    move = request.move
    return move is not None and not any(asked.scope == move["scope"] for asked in request.pending)


def _is_refused(profile: Profile, request: Request) -> bool:
    """For good. A silence may yet be put right, and a wrong place cannot simply be kept."""
    if awaits_consent(profile, request):
        return True
    if not is_reassigning(request) or any(seat.is_resource for seat in going(profile, request)):
        return False
    return all(no.outcome != Outcome.EXPIRED for no in can_be_asked_again(request))


def going(profile: Profile, request: Request) -> list[Seat]:
    staying = seats_without_a_yes(profile, request)
    return [seat for seat in request.movable if seat not in staying]


def doubts_of_the_move(profile: Profile, request: Request) -> list[Approval]:
    move = request.move
    return doubts_about(request, going(profile, request), move["scope"]) if move else []


def holdup(profile: Profile, request: Request) -> str | None:
    """Why a move that has all its answers waits for a coordinator, if it does."""
    if not _is_answered(request):
        return None
    seats, leader = (
        going(profile, request),
        profile.formation(request.formation).posts.get("leader"),
    )
    if not any(seat.is_resource for seat in seats):
        return "no unit is approved to go"
    if doubts_of_the_move(profile, request):
        return "a chief's yes is in doubt"
    if leader and leader.required and not any(seat.post == "leader" for seat in seats):
        return "it would have no leader"
    return None


def stay(tx: Tx, request: Request, because: str, automatic: bool = False) -> str:
    target, tell = destination(request), [*officers_out(request), *at_the_desk(tx)]
    if not is_reassigning(request):
        text = f"The correction to {target['place']} {because}. The place is still {request.place}."
        tell = told(tx, request)
    elif request.state == State.RELEASED:
        text = f"The move to {target['incident']} {because}. Go on home."
    else:
        text = f"The move to {target['incident']} {because}. Stay at {request.incident}."
    request.move = None
    tx.log(Event.STAYED, text, request, tell=tell, automatic=automatic)
    return text


def make_move(tx: Tx, request: Request, automatic: bool = False, reason: str = "") -> str:
    target, reassigning = destination(request), is_reassigning(request)
    seats, expect_it_home = going(tx.profile, request), _told_of_its_release(tx, request)
    leaving, forming_at = departure(tx.profile, request), ordered_to_form_up_at(tx, request)
    _leave_behind(tx, request, [seat for seat in request.movable if seat not in seats])
    text = _reassign(tx, request, seats) if reassigning else f"Location is now {target['place']}."
    for column in ASSIGNMENT:
        setattr(request, column, target[column])
    request.move = request.eta = None
    retime_leaving(tx, request)
    await_change(tx, request.ordered)
    if lacking := vacancies(tx.profile, request):
        text += f" It needs {listed(lacking)}."
    said = {
        PLACE: text,
        "staging": moved_form_up_point(tx, request, forming_at),
        "departure": changed_departure(tx, request) if leaving else new_departure(tx, request),
    }
    facts = {name: words for name, words in said.items() if words}
    text = " ".join(facts.values())
    event = Event.REASSIGNED if reassigning else Event.CORRECTED
    tell = [*concerned(tx, request.ordered), *at_the_desk(tx), *past_limits(tx, request)]
    tell += expect_it_home
    tx.log(event, text, request, tell=tell, reason=reason, automatic=automatic, facts=facts)
    return text


def _told_of_its_release(tx: Tx, request: Request) -> list[Person]:
    if request.state != State.RELEASED:
        return []
    releases = select(LogEntry.id).where(
        LogEntry.subject == request.code,
        LogEntry.event == Event.RELEASED,
        LogEntry.at >= request.released_at,
    )
    return told_of(tx, request, tx.session.scalars(releases).all())


def _reassign(tx: Tx, request: Request, seats: list[Seat]) -> str:
    """Closes the present leg of the trip, and starts the next."""
    target, was = destination(request), request.state
    steps = {name: getattr(request, name) for name in ("enroute_at", "arrived_at", "released_at")}
    times = {name: at and at.isoformat() for name, at in (steps | {"until": tx.now}).items()}
    request.state = request.state_after(Step.MOVE) or was
    request.earlier = [*request.earlier, assignment(request) | times]
    request.enroute_at = tx.now if request.state == State.ENROUTE else None
    request.arrived_at = request.released_at = None
    was_due = request.report_at if was in ON_THE_WAY else None
    request.report_at = target["report_at"] and datetime.fromisoformat(target["report_at"])
    for seat in seats:
        if seat.state == SeatState.RETURNING:
            divert(seat)
    text = f"{request.name} is reassigned from {request.incident} to {target['incident']} at "
    text += f"{target['place']}."
    if request.report_at:
        text += f" Report at {tx.clock(request.report_at)}."
    elif was_due:
        text += f" The {tx.clock(was_due)} report time no longer applies."
    if was == State.ARRIVED and "demobilisation" in tx.profile.checklists:
        text += " Demobilize before you leave."
    return text


def _leave_behind(tx: Tx, request: Request, seats: list[Seat]) -> None:
    others = [*officers_out(request), *at_the_desk(tx)]
    for seat in seats:
        tell = [*concerned(tx, [seat]), *others] if seat.dispatched_at else others
        if seat.state != SeatState.RETURNING:
            release_alone(tx, seat, tx.now)
            await_change(tx, [seat] if seat.dispatched_at else [])
        does = "is released" if seat.state == SeatState.RETURNING else "stands down"
        text = f"{seat.label} {does}: its agency did not approve the move."
        tx.log(Event.SEAT_RELEASED, text, request, tell=tell, agency=seat.agency, automatic=True)
