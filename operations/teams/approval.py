"""Answering a question: by a button, by phone, or by saying nothing."""

from datetime import timedelta

from operations.base.access import actor, require
from operations.base.people import concerned, may_answer
from operations.base.tx import Tx
from operations.staffing.readiness import refusals
from operations.staffing.review import put_question, review
from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal
from rules.wording import listed, sentence
from storage.tables import Approval, Request

LATE_DELIVERY = timedelta(minutes=1)


def decider(profile: Profile, approval: Approval) -> str:
    """The agency, where its chief decides; otherwise the post."""
    if _is_the_agencys(approval):
        return profile.agency_name(approval.agency)
    about = f" (for {profile.agency_name(approval.agency)})" if approval.agency else ""
    return f"the {profile.any_of(approval.roles)}{about}"


def _is_the_agencys(approval: Approval) -> bool:
    return bool(approval.agency) and all(role in AGENCY_ROLES for role in approval.roles)


def verdict(profile: Profile, approval: Approval) -> str:
    """Where the question stands, as the end of a sentence that starts with its decider."""
    return {
        "pending": "has not answered yet",
        "approved": f"approved ({approval.decided_by})",
        "denied": f"denied ({approval.decided_by})",
        "expired": "did not answer" if approval.reached_at else "was not reached",
        "withdrawn": "is no longer asked",
    }[approval.outcome]


def find_approval(tx: Tx, request: Request, agency: str | None, number: int | None) -> Approval:
    """By its number, as a button gives it; or the latest about an agency; or the actor's own."""
    asked = [a for a in request.approvals if number in (None, a.id) and agency in (None, a.agency)]
    if agency is None and number is None:
        asked = [a for a in asked if actor(tx) in may_answer(tx, a)] or asked
    pending = [approval for approval in asked if approval.outcome == "pending"]
    whole_team = [
        approval for approval in pending if not approval.agency and request.state == "open"
    ]
    if len(pending) > 1 and len(whole_team) != 1:
        choices = listed((a.agency or f"#{a.id} ({a.kind})" for a in pending), "or")
        raise Refusal(f"Say which, after {request.code}: {choices}.")
    if not asked:
        whose = f" from {tx.profile.agency_name(agency)}" if agency else ""
        raise Refusal(f"{request.title} has asked for no approval{whose}.")
    return (whole_team or pending or asked)[-1]


def decide(tx: Tx, approval: Approval, approve: bool, reason: str = "") -> None:
    request, profile = approval.request, tx.profile
    own = actor(tx) in may_answer(tx, approval)
    post = f"the {profile.any_of(approval.roles)}"
    post += f" of {profile.agency_name(approval.agency)}" if _is_the_agencys(approval) else ""
    require(tx, "answer this", allowed=own, others=post)
    who = sentence(decider(profile, approval))
    if approval.outcome in ("approved", "denied") and approval.decided_at:
        when = tx.clock(approval.decided_at)
        raise Refusal(
            f"Already decided at {when}: {who} {verdict(profile, approval)}. Nothing changed."
        )
    if approval.outcome == "withdrawn":
        raise Refusal("That question was withdrawn, so nothing changed.")
    if approval.outcome == "expired" or (approval.reminded and tx.now >= approval.closes_at):
        again = f" A coordinator can ask again: /strike ask {request.code} {approval.agency}"
        raise Refusal(
            f"Too late: no answer by {tx.clock(approval.closes_at)} counted as a no, so nothing "
            f"changed.{again if approval.agency else ''}"
        )
    approval.outcome, approval.decided_at = "approved" if approve else "denied", tx.now
    approval.decided_by = tx.by if own else f"by phone, recorded by {tx.by}"
    _announce(tx, approval, reason=reason, on_behalf_of=None if own else post)
    _follow_up(tx, request)
    if not own:  # once a team is out, an answer is acted on at once and cannot be taken back
        by_phone = {"name": "the answer given by phone", "approval": approval.id}
        request.undo = [*request.undo, by_phone] if request.state == "open" else []


def close_windows(tx: Tx, request: Request) -> None:
    """All at once, or refilling one silent agency's seats could ask another afresh."""
    for approval in request.pending:
        if approval.closes_at > tx.now:
            continue
        if approval.reminded:
            approval.outcome, approval.decided_at = "expired", tx.now
            _announce(tx, approval)
        else:  # the bot slept through the window, so nobody could have answered
            approval.closes_at = tx.now + timedelta(minutes=approval.minutes)
            put_question(tx, approval, again=" again, because the bot was down")
    _follow_up(tx, request)


def mark_reached(tx: Tx, approval: Approval) -> None:
    """The time to answer runs from when the question arrived, if that was late."""
    if approval.outcome != "pending" or approval.reached_at:
        return
    approval.reached_at, window = tx.now, timedelta(minutes=approval.minutes)
    if tx.now + window > approval.closes_at + LATE_DELIVERY:
        approval.closes_at, approval.reminded = tx.now + window, False
        tx.touch(approval.request)
    elif approval.undelivered:  # its card still says "not reached"
        tx.touch(approval.request)


def ask_again(tx: Tx, request: Request, agency: str) -> bool:
    """Returns whether the agency is back on the team, and so was asked."""
    require(tx, "ask again")
    kinds = ("outside_region", "agency_units")
    refused = [no for kind in kinds if (no := refusals(request, kind).get(agency))]
    name = tx.profile.agency_name(agency)
    if not refused or request.state in ("released", "home", "cancelled"):
        raise Refusal(f"{request.title} has no refusal for {name} that can be asked again.")
    for approval in refused:
        approval.set_aside = True
    tx.log("asked again", f"{name} may be asked again.", request, agency=agency)
    review(tx, request, afresh=True)
    request.undo = []
    return any(approval.agency == agency for approval in request.pending)


def _announce(
    tx: Tx, approval: Approval, reason: str = "", on_behalf_of: str | None = None
) -> None:
    request, profile = approval.request, tx.profile
    text = f"{sentence(decider(profile, approval))} {verdict(profile, approval)}"
    text += ", which counts as a no" if approval.outcome == "expired" else ""
    # The request's coordinator hears of each no, and of the last yes.
    tell = [request.coordinator] * (approval.outcome != "approved" or not request.pending)
    if approval.kind == "relief" and request.relief:
        seats = (
            s for s in request.working if s.post == "leader" or s.id in request.relief["seats"]
        )
        tell += concerned(tx, seats)
    tx.log(
        approval.outcome,
        f"{text}: {approval.question}",
        request,
        tell=tell,
        agency=approval.agency or None,
        reason=reason,
        on_behalf_of=on_behalf_of,
    )


def _follow_up(tx: Tx, request: Request) -> None:
    if review(tx, request):
        request.undo = []  # earlier steps were taken on a different team
