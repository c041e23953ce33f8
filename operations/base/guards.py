"""Who may take each step on a request, and whether the life cycle allows it now."""

from typing import NamedTuple

from operations.base.access import actor, has_role, require
from operations.base.tx import Tx
from rules.lifecycle import Step
from rules.refusal import Refusal
from storage.tables import Request


class Guard(NamedTuple):
    doing: str  # ends "Only a coordinator may ..."
    otherwise: str  # ends "1201A is home, so ..."
    leader_may: bool = False


GUARDS = {
    Step.ASK: Guard("ask again", "there is nobody to ask"),
    Step.RECOMMEND: Guard("have a team recommended again", "its team is settled"),
    Step.SWAP: Guard("change a team", "its team cannot change"),
    Step.CORRECT: Guard("change a request's details", "it cannot be corrected"),
    Step.FILL: Guard("dispatch a team", "nothing was sent"),
    Step.CANCEL: Guard("cancel a request", "it cannot be canceled"),
    Step.UNABLE: Guard("close a request as unable to fill", "it is not waiting to be filled"),
    Step.RETIME: Guard("correct that time", "it has no such time"),
    Step.CHECKLIST: Guard("fill in its checklists", "it has no checklists", True),
    Step.LEAVE: Guard("report it en route", "it cannot be en route", True),
    Step.ARRIVE: Guard("report it checked in at the incident", "it cannot check in", True),
    Step.CHECK_IN: Guard("give its report", "no report is due", True),
    Step.ESTIMATE: Guard("give its ETA", "it has no ETA", True),
    Step.NOTE: Guard("add a note", "it takes no note", True),
    Step.RELIEVE: Guard("arrange its relief", "there is no crew to relieve", True),
    Step.MOVE: Guard("ask to move it", "it cannot be reassigned", True),
    Step.RELEASE: Guard("report it released", "it cannot be released", True),
    Step.RETURN: Guard("report it home", "none of it is away", True),
}


def permit(tx: Tx, request: Request, step: Step) -> None:
    authorize(tx, request, step)
    require_state(request, step)


def authorize(tx: Tx, request: Request, step: Step) -> None:
    guard = GUARDS[step]
    if not guard.leader_may:
        require(tx, guard.doing)
        return
    allowed = request.holder("leader") is actor(tx) or _stands_in(tx, request, step)
    require(tx, guard.doing, allowed=allowed, others=f"the leader of {request.name}")


def require_state(request: Request, step: Step) -> None:
    if not request.allows(step):
        raise Refusal(f"{request.title} is {request.standing}, so {GUARDS[step].otherwise}.")


def agrees_to_moves(tx: Tx) -> bool:
    """Whether the actor is someone whose consent a reassignment needs."""
    consent = tx.profile.approvals.reassignment
    return consent is not None and any(has_role(actor(tx), role) for role in consent.ask)


def _stands_in(tx: Tx, request: Request, step: Step) -> bool:
    if step == Step.RELIEVE:  # an agency representative may take relief over from the leader
        return request.holder("representative") is actor(tx)
    if step == Step.MOVE:
        return agrees_to_moves(tx) or has_role(actor(tx), "area_coordinator")
    return False
