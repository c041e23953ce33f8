"""Bringing a request into line with its answers and with what the agencies now offer."""

from datetime import datetime, timedelta

from operations.base.people import concerned, may_answer
from operations.base.tx import Priority, Tx
from operations.staffing.closing import call_off
from operations.staffing.questions import ASSIGNMENT, Question, assignment, is_granted, questions
from operations.staffing.readiness import is_ready, refusals, vacancies
from operations.staffing.seats import dispatch, drop_lapsed, reseat, told
from rules.approval import covered
from rules.wording import listed
from storage.tables import Approval, Person, Request, Seat
from storage.tables.requests import OUT


def review_all(tx: Tx) -> None:
    """After units move, every request that is still waiting for something gets another look."""
    if not tx.units_moved:
        return
    waiting = [r for r in tx.active_requests() if r.state == "open" or r.waiting]
    waiting.sort(key=lambda request: not tx.profile.need(request.need).takes_from)
    for _ in range(len(waiting) + 1):  # one request's change can free a unit for another
        tx.units_moved = False
        for request in waiting:
            if review(tx, request):
                request.undo = []  # earlier steps were taken on a different team
        if not tx.units_moved:
            return


def review(tx: Tx, request: Request, afresh: bool = False, first: bool = False) -> bool:
    """Returns whether the team changed. Unless `afresh`, it changes no more than it must."""
    changed = False
    if request.state not in OUT:  # or its chiefs would be asked about the wrong place
        request.move = request.relief = None
    if request.state == "open" and refusals(request, "beyond_authority"):
        call_off(tx, request, "it was not approved", automatic=True)
        request.undo = []  # or a step taken back would hold a unit for a cancelled request
    elif request.state == "open" or request.waiting:
        changed = _refill(tx, request, afresh or first, first)
    _reconcile(tx, request)
    if request.state in OUT:
        _send_replacements(tx, request)
        _conclude_relief(tx, request)
        _conclude_move(tx, request)
    if is_ready(tx.profile, request) != bool(request.ready_at):
        request.ready_at = None if request.ready_at else tx.now
        tx.touch(request)
    return changed


def _refill(tx: Tx, request: Request, afresh: bool, first: bool) -> bool:
    before = [] if first else request.lineup
    lapsed = drop_lapsed(tx, request)
    passed = reseat(tx, request, afresh) if request.state == "open" else {}
    explained = {label for labels in lapsed.values() for label in labels}
    gone = [seat.label for seat in before if seat.dropped and seat.label not in explained]
    added = [seat.label for seat in request.lineup if seat not in before]
    if not (lapsed or gone or added or first):
        return False
    lacking = vacancies(tx.profile, request)
    changes = [f"Off: {listed(gone)}."] * bool(gone) + [f"On: {listed(added)}."] * bool(added)
    if first:
        changes = [f"Recommended: {listed(added) or 'nothing is available'}."]
    elif request.state == "open":
        changes.insert(0, "The team was recommended afresh.")
    causes = [f"{cause}: {listed(labels)}." for cause, labels in lapsed.items()]
    tx.log(
        "recommended",
        " ".join([*causes, *changes, *[f"It needs {listed(lacking)}."] * bool(lacking)]),
        request,
        tell=[] if first else [request.coordinator],
        automatic=True,
        picks={seat.label: seat.why or "usual seat" for seat in request.lineup},
        passed={tx.profile.agency_name(agency): why for agency, why in passed.items()},
    )
    return True


def _reconcile(tx: Tx, request: Request) -> None:
    """Asks what is newly needed, and withdraws what no longer is."""
    needed = questions(tx, request) if request.state in ("open", *OUT) else []
    for approval in request.pending:
        if not any(_answers(approval, question) for question in needed):
            approval.outcome, approval.decided_at = "withdrawn", tx.now
            tx.log("withdrawn", f"No longer asked: {approval.question}", request, automatic=True)
    tx.session.flush()  # before the same person is asked a new question
    standing = [a for a in request.approvals if a.outcome in ("pending", "approved")]
    for question in needed:
        if not any(_answers(approval, question) for approval in standing):
            _ask(tx, request, question)


def _answers(approval: Approval, question: Question) -> bool:
    about = (approval.kind, approval.agency, approval.scope)
    same = about == (question.kind, question.agency, question.scope)
    return same and not approval.set_aside and covered(question.covers or {}, approval.covers)


def _ask(tx: Tx, request: Request, question: Question) -> None:
    approval = Approval(
        **vars(question) | {"covers": question.covers or {}, "roles": list(question.roles)},
        asked_at=tx.now,
        closes_at=tx.now + timedelta(minutes=question.minutes),
        outcome="pending",
    )
    request.approvals.append(approval)
    tx.session.flush()
    put_question(tx, approval)


def put_question(tx: Tx, approval: Approval, again: str = "") -> None:
    request, title = approval.request, tx.profile.any_of(approval.roles)
    deciders = may_answer(tx, approval)
    for person in deciders:
        about = {"approval": approval.id}
        tx.send("approval", person, request, Priority.CALLOUT, about, follows=True)
    if deciders:
        text = f"Asked {listed(p.name for p in deciders)}{again}: {approval.question}"
    else:
        text = f"No {title} is on the roster to ask. Get an answer by phone: {approval.question}"
    tell = [] if deciders else [request.coordinator]
    tx.log("asked", text, request, tell=tell, agency=approval.agency or None, automatic=True)


def _send_replacements(tx: Tx, request: Request) -> None:
    """A seat added to a team that is already out goes as soon as nothing is pending for it."""
    asked = {approval.agency for approval in request.pending}
    if cleared := [seat for seat in request.waiting if seat.agency not in asked]:
        tell = [*_officers(request), request.coordinator]
        dispatch(tx, request, cleared)
        names = listed(seat.label for seat in cleared)
        tx.log("joined", f"{names} dispatched to join {request.name}.", request, tell=tell)


def _conclude_relief(tx: Tx, request: Request) -> None:
    if request.relief and refusals(request, "relief", request.relief["scope"]):
        request.relief = None


def _conclude_move(tx: Tx, request: Request) -> None:
    move = request.move
    if move is None or any(approval.scope == move["scope"] for approval in request.pending):
        return
    request.move, request.undo = None, []
    refused = refusals(request, "outside_region", move["scope"])
    staying = [seat for seat in request.working if seat.agency not in refused]
    allowed = not tx.profile.approvals.reassignment or is_granted(
        request, "reassignment", move["scope"]
    )
    if not allowed or not any(seat.unit for seat in staying):
        text = f"The move to {move['incident']} was not approved. Stay at {request.incident}."
        tell = [*_officers(request), request.coordinator]
        tx.log("stayed", text, request, tell=tell, automatic=True)
        return
    leaving = [seat for seat in request.working if seat not in staying]
    _release_refused(tx, request, leaving)
    request.earlier = [*request.earlier, assignment(request) | {"until": tx.now.isoformat()}]
    left = request.incident
    for column in ASSIGNMENT:
        setattr(request, column, move[column])
    request.report_at = move["report_at"] and datetime.fromisoformat(move["report_at"])
    text = f"{request.name} is reassigned from {left} to {request.incident} at {request.place}."
    text += f" Report at {tx.clock(request.report_at)}." if request.report_at else ""
    text += " Demobilise before you leave." * ("demobilisation" in tx.profile.checklists)
    text += f" It needs {listed(lacking)}." if (lacking := vacancies(tx.profile, request)) else ""
    tx.log("reassigned", text, request, tell=told(tx, request), automatic=True)


def _release_refused(tx: Tx, request: Request, seats: list[Seat]) -> None:
    tell = [*concerned(tx, seats), *_officers(request), request.coordinator]
    for seat in seats:
        seat.released_at = tx.now
        text = f"{seat.label} is released: its agency did not approve the move."
        tx.log("seat released", text, request, tell=tell, agency=seat.agency, automatic=True)


def _officers(request: Request) -> list[Person]:
    return [seat.person for seat in request.working if seat.person and seat.dispatched_at]
