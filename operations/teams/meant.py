"""Which question an answer is meant for."""

from collections.abc import Iterable
from datetime import timedelta

from operations.base.access import actor, is_coordinator
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.staffing.answers import is_for_the_move, is_outlived
from operations.teams.approval import YesAgain
from operations.teams.codes import latest_questions
from operations.teams.doubted import doubted_yes, stands
from operations.teams.objection import own_noes, own_yeses
from operations.teams.yeses import incident_of, objections_among, withdrawal
from rules.lifecycle import Outcome, State
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Approval, Request

TIME_TO_READ = timedelta(seconds=20)
STILL_IN_MIND = timedelta(minutes=10)


def find_approval(tx: Tx, request: Request, agency: str | None, number: int | None) -> Approval:
    """By its number, as a button gives it; or the latest about an agency; or the actor's own."""
    asked = _matching(tx, request, agency, number)
    if not asked:
        whose = f" from {tx.profile.agency_name(agency)}" if agency else ""
        raise Refusal(f"{request.title} has asked for no approval{whose}.")
    pending = [approval for approval in asked if approval.outcome == Outcome.PENDING]
    if len(pending) > 1:
        return _the_whole_teams(request, pending)
    return (pending or asked)[-1]


def _matching(tx: Tx, request: Request, agency: str | None, number: int | None) -> list[Approval]:
    asked = request.approvals
    if agency is None and number is None:
        return [approval for approval in asked if actor(tx) in may_answer(tx, approval)] or asked
    return [a for a in asked if number in (None, a.id) and agency in (None, a.agency)]


def _the_whole_teams(request: Request, pending: list[Approval]) -> Approval:
    """Before dispatch, a question about the whole team needs no naming. Any other does."""
    whole_team = [approval for approval in pending if not approval.agency]
    if request.state == State.OPEN and len(whole_team) == 1:
        return whole_team[0]
    choices = listed((a.agency or f"#{a.id} ({a.kind})" for a in pending), "or")
    raise Refusal(f"Say which, after {request.code}: {choices}.")


def objected_requests(tx: Tx, agency: str | None) -> list[Request]:
    """Failing any that is active, the latest, since an objection stops a cancellation's undo."""
    active = (approval for request in tx.active_requests() for approval in request.approvals)
    objections = _objected_or_doubted(_spoken_for(tx, active, agency))
    objections = objections or objections_among(_spoken_for(tx, latest_questions(tx), agency))[-1:]
    if not objections:
        whose = "" if agency or is_coordinator(tx) else " of yours"
        said = f"No objection{whose} stands, so nothing changed."
        if own_yeses(tx) and not own_noes(tx):
            raise YesAgain(f"Your yes stands. {said}")
        raise Unsure(said, {})
    return list(dict.fromkeys(yes.request for yes in objections))


def _objected_or_doubted(asked: list[Approval]) -> list[Approval]:
    return [*objections_among(asked), *(yes for yes in asked if yes is doubted_yes(yes))]


def _spoken_for(tx: Tx, approvals: Iterable[Approval], agency: str | None) -> list[Approval]:
    """Those about an agency. With none given, the actor's own or, for a coordinator, any."""
    every = list(approvals)
    if agency:
        return [approval for approval in every if approval.agency == agency]
    own = [approval for approval in every if actor(tx) in may_answer(tx, approval)]
    return own or (every if is_coordinator(tx) else [])


def find_objection(tx: Tx, request: Request, agency: str | None) -> Approval | None:
    """An agency may have objected at an earlier incident too, and then means the latest."""
    every = _objected_or_doubted(_matching(tx, request, agency, None))
    standing = [yes for yes in every if not is_outlived(yes)] or every
    objections = list({(yes.kind, yes.agency): yes for yes in standing}.values())
    if len(objections) > 1:
        choices = listed((yes.agency or f"#{yes.id}" for yes in objections), "or")
        raise Refusal(f"Say whose objection, after {request.code}: {choices}.")
    _require_one_place(standing)
    return next(iter(objections), None)


def _require_one_place(unsettled: list[Approval]) -> None:
    """A yes to staying must not be taken for a yes to the move."""
    if len(unsettled) < 2 or not any(map(is_for_the_move, unsettled)):
        return
    choices: dict[str, str] = {}
    for yes in unsettled:
        confirming = {f"{stands(yes)}: {incident_of(yes)}": f"approve {yes.target} reinstated"}
        choices |= withdrawal(yes) or confirming
    raise Unsure("Which place is that for? Nothing has changed yet.", choices)


def open_questions(tx: Tx, agency: str | None = None) -> list[Approval]:
    pending = (approval for request in tx.active_requests() for approval in request.pending)
    return _spoken_for(tx, pending, agency)


def own_questions(tx: Tx) -> list[Approval]:
    """The open ones that are the actor's to answer."""
    pending = (approval for request in tx.active_requests() for approval in request.pending)
    return [approval for approval in pending if actor(tx) in may_answer(tx, approval)]


def may_be_unseen(tx: Tx, approval: Approval) -> bool:
    """Whether a written answer could be to an earlier question, which this one has replaced."""
    written = tx.heard.written_at
    if written is None or approval.outcome != Outcome.PENDING:
        return False
    replaces = any(
        other.outcome in (Outcome.WITHDRAWN, Outcome.EXPIRED)
        and other.agency == approval.agency
        and (other.decided_at or other.asked_at) > approval.asked_at - STILL_IN_MIND
        for other in latest_questions(tx)
    )
    changed = approval.redrawn_at or (approval.asked_at if replaces else None)
    is_newer = approval.asked_at.replace(microsecond=0) > written
    return is_newer or bool(changed and written < changed + TIME_TO_READ)
