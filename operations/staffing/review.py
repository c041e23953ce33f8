"""Bringing a request into line with its answers and with what the agencies now offer."""

from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stations import Coverage
from operations.staffing.announcing import announced
from operations.staffing.answers import refusals
from operations.staffing.asking import reconcile, tell_of_substitutes
from operations.staffing.backlog import can_wait
from operations.staffing.closing import NOT_APPROVED, call_off
from operations.staffing.doubts import held_back
from operations.staffing.drawdown import note_what_is_left
from operations.staffing.moving import conclude_move
from operations.staffing.readiness import is_ready, vacancies
from operations.staffing.refill import drop_lapsed, reseat
from operations.staffing.seats import dispatch, officers_out
from operations.staffing.shortage import explain_shortage
from rules.events import Event
from rules.lifecycle import OUT, Ground, State, Step
from rules.wording import listed
from storage.tables import Request, Seat


def review_all(tx: Tx) -> None:
    """After units move, every request that is still waiting for something gets another look."""
    if not tx.units_moved:
        return
    current: set[Request] = set()  # reviewed since units last moved
    for _ in range(len(tx.outlines()) + 1):  # one request's change can free a unit for another
        for request in _waiting(tx):
            if request in current:
                continue
            tx.units_moved = False
            review(tx, request)
            current = set() if tx.units_moved else {*current, request}
        if current.issuperset(_waiting(tx)):
            return


def _waiting(tx: Tx) -> list[Request]:
    """Those of a greater need come first."""
    passed_over = can_wait(tx)
    short = {seat.request_id for seat in Whereabouts(tx).seats.values() if not seat.dispatched_at}
    requests = tx.requests(
        each
        for each in tx.outlines()
        if (each.state == State.OPEN or each.id in short) and each.id not in passed_over
    )
    greater = [name for name, n in tx.profile.needs.items() if n.takes_from or n.goes_before]
    return sorted(requests, key=lambda request: request.need not in greater)


def review(tx: Tx, request: Request, afresh: bool = False, first: bool = False) -> bool:
    """Returns whether the team changed. Unless `afresh`, it changes no more than it must."""
    changed = False
    if request.state == State.OPEN and refusals(request, Ground.BEYOND_AUTHORITY):
        call_off(tx, request, NOT_APPROVED, automatic=True)
    elif request.state == State.OPEN or request.waiting:
        changed = _refill(tx, request, afresh or first, first)
    _end_what_is_over(request)
    explain_shortage(tx, request)
    reconcile(tx, request)
    if request.move:
        conclude_move(tx, request)
        reconcile(tx, request)
    tell_of_substitutes(tx, request, request.waiting)
    if request.state in OUT and not request.move:
        _send_replacements(tx, request)
    if request.state == State.OPEN or request.at_home:
        note_what_is_left(Coverage(tx), request)
    if is_ready(tx.profile, request) != bool(request.ready_at):
        request.ready_at = None if request.ready_at else tx.now
        tx.touch(request)
    return changed


def _end_what_is_over(request: Request) -> None:
    if not request.allows(Step.MOVE):
        request.move = None
    relief = request.relief
    if relief and (request.state not in OUT or refusals(request, Ground.RELIEF, relief["scope"])):
        request.relief = None


def _refill(tx: Tx, request: Request, afresh: bool, first: bool) -> bool:
    before = [] if first else request.lineup
    lapsed = drop_lapsed(tx, request)
    passed = reseat(tx, request, afresh) if request.state == State.OPEN else {}
    if not first and not lapsed and request.lineup == before:
        return False
    said = [f"{cause}: {listed(labels)}." for cause, labels in lapsed.items()]
    if first:
        said.append(f"Recommended: {_labels(request.lineup) or 'nothing is available'}.")
    else:
        explained = {label for labels in lapsed.values() for label in labels}
        if request.state == State.OPEN:
            said.append("It was recommended again.")
        said += comings_and_goings([s for s in before if s.label not in explained], request.lineup)
    if lacking := vacancies(tx.profile, request):
        said.append(f"It needs {listed(lacking)}.")
    tx.log(
        Event.RECOMMENDED,
        " ".join(said),
        request,
        tell=[] if first else at_the_desk(tx),
        automatic=True,
        picks={seat.label: seat.why or "usual seat" for seat in request.lineup},
        passed={tx.profile.agency_name(agency): why for agency, why in passed.items()},
    )
    return True


def comings_and_goings(before: list[Seat], after: list[Seat]) -> list[str]:
    changes = {
        "Off": [seat for seat in before if seat not in after],
        "On": [seat for seat in after if seat not in before],
    }
    return [f"{word}: {_labels(seats)}." for word, seats in changes.items() if seats]


def _send_replacements(tx: Tx, request: Request) -> None:
    """A seat added to a team that is out goes once nothing is pending or in doubt for it."""
    asked = {approval.agency for approval in request.pending}
    held = held_back(request)
    if cleared := [s for s in request.waiting if s.agency not in asked and s not in held]:
        tell = [*officers_out(request), *at_the_desk(tx)]
        dispatch(tx, request, cleared)
        text = f"{_labels(cleared)} dispatched to join {request.name}."
        tx.log(Event.JOINED, announced(tx.profile, request, text), request, tell=tell)


def _labels(seats: list[Seat]) -> str:
    return listed(seat.label for seat in seats)
