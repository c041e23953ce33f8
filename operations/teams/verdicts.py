"""Saying who decides a question, and what they decided."""

from collections.abc import Sequence

from operations.base.people import at_the_desk, concerned
from operations.base.tx import Tx
from operations.staffing.answers import still_binds
from rules.events import Event
from rules.lifecycle import Ground, Outcome
from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.wording import counted, listed, sentence
from storage.tables import Approval, Person


def decider(profile: Profile, approval: Approval) -> str:
    """The agency, where its chief decides; otherwise the post."""
    if is_the_agencys(approval):
        return profile.agency_name(approval.agency)
    about = f" (for {profile.agency_name(approval.agency)})" if approval.agency else ""
    return f"the {profile.any_of(approval.roles)}{about}"


def is_the_agencys(approval: Approval) -> bool:
    return bool(approval.agency) and all(role in AGENCY_ROLES for role in approval.roles)


def verdict(profile: Profile, approval: Approval) -> str:
    """Where the question stands, as the end of a sentence that starts with its decider."""
    part = f" only {accepted(approval)}" if approval.declined else ""
    since = "; has since objected" if approval.objected_at else ""
    return {
        Outcome.PENDING: "has not answered yet",
        Outcome.APPROVED: f"approved{part} ({approval.decided_by}{since})",
        Outcome.DENIED: f"denied ({approval.decided_by})",
        Outcome.EXPIRED: "did not answer" if approval.reached_at else "was not reached",
        Outcome.WITHDRAWN: "is no longer asked",
    }[approval.outcome]


def objection_stands(tx: Tx, yes: Approval) -> str:
    who, at = sentence(decider(tx.profile, yes)), tx.clock(yes.objected_at or tx.now)
    about = yes.request.incident if still_binds(yes) else "the team's earlier orders"
    return f"{who} objected at {at} about {about}, and that objection stands."


def accepted(approval: Approval) -> str:
    slots = [slot for slot in approval.asked_slots if slot.name not in approval.declined]
    if approval.is_by_count:
        return counted(len(slots), slots[0].kind or "unit")
    return listed(slot.name for slot in slots)


def announce(
    tx: Tx,
    approval: Approval,
    reason: str = "",
    on_behalf_of: str | None = None,
    also: Sequence[Person] = (),
) -> None:
    request, profile = approval.request, tx.profile
    text = f"{sentence(decider(profile, approval))} {verdict(profile, approval)}"
    text += ", which counts as a no" if approval.outcome == Outcome.EXPIRED else ""
    # The request's coordinator hears of each no, and of the last yes.
    tell = at_the_desk(tx) if approval.is_no or not request.pending else []
    if approval.kind == Ground.RELIEF and request.relief:
        seats = (
            s for s in request.working if s.post == "leader" or s.id in request.relief["seats"]
        )
        tell += concerned(tx, seats)
    tx.log(
        Event(approval.outcome),
        f"{text}: {approval.question}",
        request,
        tell=[*tell, *also],
        agency=approval.agency or None,
        reason=reason,
        on_behalf_of=on_behalf_of,
    )
