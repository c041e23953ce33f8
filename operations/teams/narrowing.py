"""A yes for fewer, which comes after a yes and before the team has gone."""

from collections import Counter
from collections.abc import Sequence

from operations.base.access import actor
from operations.base.lookup import find_seat
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.staffing.review import review
from operations.teams.approval import authorize_answer, grant
from operations.teams.doubted import doubt_left
from operations.teams.objection import in_place_of, question_about
from operations.teams.parts import Part
from operations.teams.verdicts import announce
from operations.teams.yeses import open_to_fewer
from rules.consent import Slot, beyond, by_name
from rules.lifecycle import Outcome
from rules.refusal import Refusal
from storage.tables import Approval


def may_go(yes: Approval) -> list[Slot]:
    """Those held under it, even in another's place, and those that it still has room for."""
    held = [seat.slot for seat in yes.request.movable if seat.agency == yes.agency]
    pending = {slot.name for each in yes.request.pending for slot in each.asked_slots}
    covered = [slot for slot in held if slot.name not in pending]
    return sorted([*covered, *beyond(yes.granted_slots, covered)], key=lambda slot: slot.name)


def narrow(tx: Tx, approval: Approval, part: Part, reason: str = "") -> Approval | None:
    """The new answer. None if the part would change nothing, or leave nobody."""
    by_phone_for, yes = authorize_answer(tx, approval), open_to_fewer(approval)
    if yes is None:
        return None
    going = may_go(yes)
    off_the_team = _others_shown(yes, going)
    allowed = _allowed(tx, yes, part, going, off_the_team)
    if not allowed or (allowed == going and all(slot.exact for slot in yes.granted_slots)):
        return None
    spoken_of = {*yes.declined, *_labels(tx, yes, part.without)}
    others = [slot for slot in off_the_team if part.only or slot.name in spoken_of]
    fewer = _answer_again(tx, yes, going + others, by_phone_for)
    grant(fewer, by_name(allowed))
    fewer.doubt = doubt_left(yes.doubt, part, allowed)
    chiefs = [person for person in may_answer(tx, fewer) if person is not actor(tx)]
    announce(tx, fewer, reason=reason, on_behalf_of=by_phone_for, also=chiefs)
    review(tx, yes.request)
    return fewer


def _others_shown(yes: Approval, going: list[Slot]) -> list[Slot]:
    """Those that it refused, and those whose places others have taken."""
    shown = {slot.name: slot for slot in (*yes.granted_slots, *yes.asked_slots)}
    return [slot for name, slot in shown.items() if all(name != each.name for each in going)]


def _allowed(
    tx: Tx, yes: Approval, part: Part, going: list[Slot], others: list[Slot]
) -> list[Slot]:
    """One that is off the team may be named in another's place, if that sends no more."""
    if part.only or yes.is_by_count:
        unbarred = [slot for slot in others if slot.name not in yes.barred]
        named = _chosen(tx, yes, part, going + unbarred)
        if not Counter(s.post for s in named) - Counter(s.post for s in going):
            return named
    return _chosen(tx, yes, part, going)


def _chosen(tx: Tx, yes: Approval, part: Part, slots: list[Slot]) -> list[Slot]:
    if part.count is not None:
        raise Refusal("A yes already stands, so name the units that may go. Nothing changed.")
    only, without = _labels(tx, yes, part.only), _labels(tx, yes, part.without)
    return [s for s in slots if (s.name in only or not only) and s.name not in without]


def _labels(tx: Tx, yes: Approval, typed: Sequence[str]) -> set[str]:
    seats = [seat for seat in yes.request.seats if seat.agency == yes.agency]
    known = {slot.name for slot in (*yes.asked_slots, *may_go(yes))}
    return {n if n in known else find_seat(tx, yes.request, n, seats).label for n in typed}


def _answer_again(tx: Tx, yes: Approval, slots: list[Slot], by_phone_for: str | None) -> Approval:
    """About all of `slots`, and with the same code for a text."""
    again = in_place_of(tx, yes, Outcome.APPROVED, by_phone_for)
    again.question = question_about(tx, yes, slots)
    again.asked = [slot._asdict() for slot in slots]
    again.covers = dict(Counter(slot.post for slot in slots))
    again.codes, again.wrong_codes, again.leaves = yes.codes, yes.wrong_codes, yes.leaves
    return again
