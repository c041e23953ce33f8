"""A yes for fewer, which comes after a yes and before the team has gone."""

from collections import Counter

from operations.base.tx import Tx
from operations.staffing.review import review
from operations.teams.approval import announce, authorize_answer, grant, standing_yeses
from operations.teams.objection import in_place_of
from operations.teams.parts import Part, chosen_part
from rules.lifecycle import Ground, Outcome, State
from storage.tables import Approval


def open_to_fewer(approval: Approval) -> Approval | None:
    """The yes that stands on its matter, while several are held under it and no others."""
    request, yeses = approval.request, standing_yeses(approval)
    if not yeses or approval.kind != Ground.OUTSIDE_REGION or request.state != State.OPEN:
        return None
    if any(pending.agency == approval.agency for pending in request.pending):
        return None
    held, shown = _held(approval), {slot.name for slot in yeses[-1].asked_slots}
    return yeses[-1] if len(held) > 1 and held <= shown else None


def narrow(tx: Tx, approval: Approval, part: Part, reason: str = "") -> Approval | None:
    """The new answer. None if the part leaves out nobody who is held."""
    by_phone_for, yes = authorize_answer(tx, approval), open_to_fewer(approval)
    if yes is None:
        return None
    held = [slot for slot in yes.asked_slots if slot.name in _held(yes)]
    allowed = [slot for slot in chosen_part(tx, yes, part) if slot.name in _held(yes)]
    if not 0 < len(allowed) < len(held):
        return None
    fewer = in_place_of(tx, yes, Outcome.APPROVED, by_phone_for)
    fewer.asked = [slot._asdict() for slot in held]
    fewer.covers = dict(Counter(slot.post for slot in held))
    fewer.codes, fewer.wrong_codes, fewer.leaves = yes.codes, yes.wrong_codes, yes.leaves
    grant(fewer, allowed)
    announce(tx, fewer, reason=reason, on_behalf_of=by_phone_for)
    review(tx, yes.request)
    return fewer


def _held(approval: Approval) -> set[str]:
    return {seat.label for seat in approval.request.movable if seat.agency == approval.agency}
