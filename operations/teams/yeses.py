"""Which of a decider's yeses still stand, and which of those it has objected to."""

from collections.abc import Iterable

from operations.staffing.answers import destination, is_for_the_move
from rules.lifecycle import Ground, Outcome, State
from rules.wording import at_place, listed
from storage.tables import Approval, Request

ANSWERED = (Outcome.APPROVED, Outcome.DENIED)


def standing_yeses(approval: Approval) -> list[Approval]:
    """Every yes on the same matter, this one included."""
    return [yes for yes in _on_the_same_matter(approval) if yes.is_yes]


def objected_yeses(approval: Approval) -> list[Approval]:
    """A later answer for all that the agency sends settles an objection. One for more does not."""
    objected: list[Approval] = []
    for each in _on_the_same_matter(approval):
        if each.outcome in ANSWERED and not each.set_aside and not each.adds_to_a_yes:
            objected = []
        if each.is_yes and each.objected_at:
            objected.append(each)
    return objected


def objections_among(approvals: Iterable[Approval]) -> list[Approval]:
    """The latest of each matter."""
    return [yes for yes in approvals if yes.objected_at and [yes] == objected_yeses(yes)[-1:]]


def withdrawal(approval: Approval) -> dict[str, str]:
    """The button that withdraws an objection on the same matter, if one stands."""
    objected = objected_yeses(approval)
    if not objected:
        return {}
    label = f"Withdraw the objection{what_a_withdrawal_does(approval)}"
    return {label: f"approve {objected[-1].target} reinstated"}


def what_a_withdrawal_does(approval: Approval) -> str:
    """As the end of a sentence. Empty if nobody waits on it."""
    if approval.request.move:
        return f", which may move the team to {new_place(approval.request)}"
    waiting = [seat.name for seat in approval.request.waiting if seat.agency == approval.agency]
    return f", which may send {listed(waiting)}" if waiting else ""


def can_be_taken_back(yes: Approval) -> bool:
    """Until anything has gone on it."""
    return yes.request.state == State.OPEN or is_for_the_move(yes)


def open_to_fewer(approval: Approval) -> Approval | None:
    """The yes that stands on the matter of a question that is closed, if it is for several."""
    yeses = standing_yeses(approval)
    if approval.outcome == Outcome.PENDING or approval.request.state != State.OPEN:
        return None
    if not yeses or approval.kind != Ground.OUTSIDE_REGION or not yeses[-1].is_good:
        return None
    return yeses[-1] if max(len(yeses[-1].granted), len(yeses[-1].asked)) > 1 else None


def what_it_was_for(asked: Approval) -> str:
    """Its incident or, if the team has since been sent elsewhere, the team."""
    is_current = is_for_the_move(asked) or asked.scope == asked.request.scope
    return incident_of(asked) if is_current else asked.request.name


def incident_of(asked: Approval) -> str:
    """That of a move, if the question is about one. With its place, if only that is changing."""
    request = asked.request
    if is_for_the_move(asked):
        return new_place(request)
    is_shared = request.move and destination(request)["incident"] == request.incident
    return f"{request.incident} {at_place(request.place)}" if is_shared else request.incident


def where_it_is_going(request: Request) -> str:
    """A question names only the incident, so it reads the same after a corrected place."""
    target = destination(request)
    return f"{target['incident']} is {at_place(target['place'])}."


def new_place(request: Request) -> str:
    """Of a team that is waiting to move."""
    target = destination(request)
    is_shared = target["incident"] == request.incident
    return f"{target['incident']} {at_place(target['place'])}" if is_shared else target["incident"]


def taking_back(yes: Approval) -> dict[str, str]:
    """A coordinator's button."""
    label = "Take the yes back" if can_be_taken_back(yes) else "Record the objection"
    return {label: f"deny {yes.target} instead"}


def latest_answer(approval: Approval) -> Approval:
    """Itself, unless it was taken back or asked again, and another now stands in its place."""
    answers = [a for a in _on_the_same_matter(approval) if a.outcome in ANSWERED]
    is_replaced = approval.outcome in ANSWERED and (approval.set_aside or approval.reopened)
    return answers[-1] if is_replaced else approval


def is_superseded(yes: Approval) -> bool:
    """The incident's type or severity changed, and its decider was asked afresh."""
    later = (each for each in _on_the_same_matter(yes) if each.id > yes.id)
    return any(each.terms != yes.terms and each.outcome != Outcome.WITHDRAWN for each in later)


def last_answers(approvals: Iterable[Approval]) -> list[Approval]:
    """Each decider's latest question on each request, unless it is still open."""
    asked = (each for each in approvals if each.outcome != Outcome.WITHDRAWN)
    latest = {(each.request, each.kind, each.agency): each for each in asked}
    return [each for each in latest.values() if each.is_yes or each.is_no]


def _on_the_same_matter(approval: Approval) -> list[Approval]:
    matter = (approval.kind, approval.agency, approval.scope)
    return [a for a in approval.request.approvals if (a.kind, a.agency, a.scope) == matter]
