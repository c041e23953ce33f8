"""Sending the next-up team in place of the closest units."""

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.tx import Tx
from operations.staffing.review import review
from operations.staffing.rotation import next_up, take_turn
from operations.staffing.seats import vacate
from rules.events import Event
from rules.lifecycle import Step
from rules.profile import Profile
from rules.refusal import Refusal
from storage.tables import Request


def is_offered(profile: Profile, request: Request) -> bool:
    """Far away, the few miles between stations matter less than whose turn it is."""
    miles = profile.need(request.need).next_up_miles
    is_far = miles is not None and request.miles > miles
    return is_far and request.allows(Step.RECOMMEND) and _could_switch(profile, request)


def _could_switch(profile: Profile, request: Request) -> bool:
    return request.method == "closest" and profile.formation(request.formation).rotation is not None


def use_rotation(tx: Tx, request: Request) -> None:
    permit(tx, request, Step.RECOMMEND)
    if not _could_switch(tx.profile, request):
        why = "is already by rotation" if request.method == "rotation" else "has no rotation"
        raise Refusal(f"{request.title} {why}. Nothing changed.")
    takes_turns, upcoming = tx.profile.formation(request.formation).rotation == "teams", next_up(tx)
    if takes_turns and upcoming is None:
        raise Refusal("Every team in the rotation is held or out. Nothing changed.")
    begin_step(tx, request, Step.RECOMMEND, "the change to the next-up team")
    was, request.method = request.name, "rotation"
    if takes_turns and upcoming:
        request.turn, request.team = upcoming
        take_turn(tx, upcoming[0])
    for seat in request.waiting:
        if seat.person and not seat.chosen:
            vacate(tx, seat)
    text = f"{request.name} goes by rotation, in place of the closest units"
    text += "." if was == request.name else f" ({was})."
    tx.log(Event.SWAPPED, text, request)
    review(tx, request, afresh=True)
