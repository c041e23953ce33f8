"""The time that a chief has to answer: starting it, ending it, and giving it again."""

from datetime import timedelta

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.tx import Tx
from operations.staffing.answers import can_be_asked_again
from operations.staffing.asking import ask_afresh, pause_if_stale
from operations.staffing.review import review
from operations.teams.verdicts import announce
from rules.events import Event
from rules.lifecycle import Outcome, Step
from rules.refusal import Refusal
from storage.tables import Approval, Request

LATE_DELIVERY = timedelta(minutes=1)


def close_windows(tx: Tx, request: Request) -> None:
    """All at once, or refilling one silent agency's seats could ask another afresh."""
    pause_if_stale(tx, request)
    for approval in request.pending:
        if approval.closes_at > tx.now or request.paused_at:
            continue
        if approval.reminded:
            approval.outcome, approval.decided_at = Outcome.EXPIRED, tx.now
            announce(tx, approval)
        else:  # the bot slept through the window
            ask_afresh(tx, approval)
    review(tx, request)


def mark_reached(tx: Tx, approval: Approval) -> None:
    """The time to answer runs from when the question arrived, if that was late."""
    if approval.outcome != Outcome.PENDING or approval.reached_at:
        return
    approval.reached_at, window = tx.now, timedelta(minutes=approval.minutes)
    if tx.now + window > approval.closes_at + LATE_DELIVERY:
        approval.closes_at, approval.reminded = tx.now + window, False
        tx.touch(approval.request)
    elif approval.undelivered:  # its card still says "not reached"
        tx.touch(approval.request)


def ask_again(tx: Tx, request: Request, agency: str) -> bool:
    """Returns whether the agency is back on the team, and so was asked."""
    permit(tx, request, Step.ASK)
    refused = [no for no in can_be_asked_again(request) if no.agency == agency]
    name = tx.profile.agency_name(agency)
    if not refused:
        everyone = f" To put its questions again: /strike ask {request.code}"
        raise Refusal(
            f"{request.title} has no refusal for {name} that can be asked again."
            f"{everyone if request.paused_at else ''}"
        )
    begin_step(tx, request, Step.ASK, f"asking {name} again", small=True)
    for approval in refused:
        approval.reopened = True
    tx.log(Event.ASKED_AGAIN, f"{name} may be asked again.", request, agency=agency)
    review(tx, request, afresh=True)
    return any(approval.agency == agency for approval in request.pending)


def resume(tx: Tx, request: Request) -> list[Approval]:
    """Puts the questions that went stale while the bot was down."""
    permit(tx, request, Step.ASK)
    if not request.paused_at:
        raise Refusal(f"Say which agency to ask again, after {request.code}.")
    request.paused_at = None
    for approval in request.pending:
        ask_afresh(tx, approval)
    return request.pending
