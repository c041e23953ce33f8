"""Approving part of what a question asks."""

from collections.abc import Sequence
from dataclasses import dataclass

from operations.base.lookup import find_seat
from operations.base.tx import Tx
from rules.consent import Slot, by_name
from rules.refusal import Refusal, Unsure
from rules.wording import counted, listed
from storage.tables import Approval

ANSWERED_WHOLE = "That question is answered whole, with approve or deny. Nothing changed."


@dataclass(frozen=True)
class Part:
    """Units, posts or people as typed, or how many units. Whatever it leaves out is a no."""

    only: Sequence[str] = ()
    without: Sequence[str] = ()
    count: int | None = None

    @property
    def words(self) -> str:
        if self.without:
            return f"{listed(self.without)} should not go"
        return f"only {listed(self.only) or self.count} should go"


def chosen_part(tx: Tx, approval: Approval, part: Part | None) -> list[Slot]:
    """The slots that a yes allows. Those picked by name are marked as such."""
    asked = approval.asked_slots
    if part is None:
        return asked
    if not asked:
        raise Refusal(ANSWERED_WHOLE)
    if part.count is not None:
        return _first(approval, part.count)
    only = [_slot(tx, approval, typed) for typed in part.only] or asked
    without = [_slot(tx, approval, typed) for typed in part.without]
    allowed = [slot for slot in asked if slot in only and slot not in without]
    if not allowed:
        raise Refusal(f"That leaves nothing. To say no: /strike deny {_typed(approval)}", "seats")
    return asked if allowed == asked else by_name(allowed)


def _first(approval: Approval, count: int) -> list[Slot]:
    units = [slot for slot in approval.asked_slots if slot.post == "unit"]
    if not 0 < count <= len(units):
        raise Refusal(f"You are asked for {counted(len(units), 'unit')}. Nothing changed.")
    more = any(slot.post == "unit" for slot in approval.granted_slots)
    if more or len({unit.kind for unit in units}) > 1:
        raise Refusal(
            f"A number could mean more than one thing here, so nothing changed. Name the units: "
            f"/strike approve {_typed(approval)} only {units[0].name}"
        )
    return units[:count]


def _slot(tx: Tx, approval: Approval, typed: str) -> Slot:
    slots = {slot.name: slot for slot in approval.asked_slots}
    seats = [seat for seat in approval.request.seats if seat.label in slots]
    try:
        return slots.get(typed) or slots[find_seat(tx, approval.request, typed, seats).label]
    except Refusal:
        raise Unsure(
            f"{typed} is not in that question, which is about {listed(slots)}. Nothing changed.",
            {
                **_from_an_earlier_yes(approval),
                "Approve all": f"approve {approval.target}",
                "Approve part": f"approve {approval.target} part",
                "Deny": f"deny {approval.target}",
            },
            "seats",
        ) from None


def _from_an_earlier_yes(approval: Approval) -> dict[str, str]:
    matter = (approval.kind, approval.agency)
    yeses = [a for a in approval.request.approvals if a.is_yes and (a.kind, a.agency) == matter]
    if not (yeses and approval.granted):
        return {}
    return {"Change the earlier yes": f"approve {yeses[-1].target} part"}


def _typed(approval: Approval) -> str:
    return f"{approval.request.code} {approval.agency}"
