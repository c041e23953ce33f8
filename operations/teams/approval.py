"""Answering a question, by a button or by phone."""

from collections import Counter
from datetime import datetime

from sqlalchemy import func, select

from operations.base.access import actor, has_role, is_coordinator, require
from operations.base.journal import begin_step
from operations.base.people import may_answer
from operations.base.timing import Marks, happened
from operations.base.tx import Tx
from operations.staffing.answers import asked_back, can_be_asked_again
from operations.staffing.review import review
from operations.staffing.seats import rejoin
from operations.teams.doubted import carry_doubt, doubted_yes, ways_to_settle, what_was_written
from operations.teams.parts import Part, chosen_part
from operations.teams.verdicts import announce, decider, is_the_agencys, objection_stands, verdict
from operations.teams.yeses import (
    ANSWERED,
    can_be_taken_back,
    latest_answer,
    objected_yeses,
    standing_yeses,
    what_it_was_for,
    withdrawal,
)
from rules.consent import Slot, by_name
from rules.events import Event
from rules.lifecycle import ACTIVE, Outcome, Step
from rules.refusal import Refusal, Unsure
from rules.wording import because, listed, sentence
from storage.tables import Approval, LogEntry

ACTING = "acting for"


class Superseded(Refusal):
    """The answer was to a question that has changed since."""

    def __init__(self, current: Approval) -> None:
        super().__init__("That question has changed, so your answer was not recorded.")
        self.current = current


class TooLate(Unsure):
    """It may have been written in time, so the desk hears of it."""

    def __init__(self, text: str, request_code: str) -> None:
        super().__init__(text, {})
        self.request_code = request_code


class YesAgain(Refusal):
    """The one refusal of a chief's words that cannot hide a change of mind."""


class StillObjects(Unsure):
    """A plain yes after an objection. It withdraws nothing, but holds nothing up either."""


def authorize_answer(tx: Tx, approval: Approval) -> str | None:
    """The post that a coordinator answers for. None for its own holder."""
    own, profile = _is_own(tx, approval), tx.profile
    post = f"the {profile.any_of(approval.roles)}"
    if is_the_agencys(approval):
        post += f" of {profile.agency_name(approval.agency)}"
    require(tx, "answer this", allowed=own, others=post)
    return None if own else post


def _is_own(tx: Tx, approval: Approval) -> bool:
    return actor(tx) in may_answer(tx, approval)


def offer_to_take_back(tx: Tx, approval: Approval, reason: str = "") -> None:
    """A no after a yes may be a stray press, or it may be all that stops an engine."""
    yeses = standing_yeses(approval)
    if not yeses or approval.outcome == Outcome.PENDING or approval.request.state not in ACTIVE:
        return
    said, label = _already_decided(tx, yeses[-1]), "Take the yes back"
    if not can_be_taken_back(yeses[-1]):
        label = "Record the objection"
        if _is_own(tx, approval):
            said += f" To call anyone back, phone {tx.profile.phone}."
            label = "Tell the center I object"
    elif yeses[-1].declined:
        said += f" To send more, phone {tx.profile.phone}."
    raise Unsure(said, {label: f"deny {yeses[-1].target} instead {because(reason)}".strip()})


def _offer_to_reinstate(tx: Tx, approval: Approval) -> None:
    """A yes after an objection may be only a second press of an earlier button."""
    objected = objected_yeses(approval)
    if objected and approval.outcome != Outcome.PENDING:
        raise StillObjects(
            f"Nothing changed yet. {objection_stands(tx, objected[-1])}", withdrawal(approval)
        )
    if (yes := doubted_yes(approval)) and approval.outcome != Outcome.PENDING:
        written = what_was_written(tx.profile, tx.clock, yes)
        raise Unsure(f"Nothing changed yet. {written}", ways_to_settle(yes))


def _require_no_no(tx: Tx, approval: Approval) -> None:
    """Others may have been given its seats, so a yes after a no is for the desk to weigh."""
    if approval.outcome != Outcome.DENIED:
        return
    request = approval.request
    if newer := _asked_anew(approval):
        raise Superseded(newer)
    if approval in can_be_asked_again(request):
        again = {"Ask again": f"ask {request.code} {approval.agency}"}
        raise Unsure(
            f"{_already_decided(tx, approval)} A coordinator can ask again: {tx.profile.phone}.",
            (again if is_coordinator(tx) else {}) | withdrawal(approval),
        )


def _asked_anew(approval: Approval) -> Approval | None:
    return next(filter(approval.is_asked_of_the_same, approval.request.pending), None)


def _require_a_say(tx: Tx, approval: Approval) -> None:
    """To a chief who says no, "withdrawn" would read as if nothing were going."""
    request = approval.request
    going = [seat.name for seat in request.working if seat.agency == approval.agency]
    if approval.outcome == Outcome.WITHDRAWN and going and not _asked_anew(approval):
        raise Unsure(
            f"That question was withdrawn, so nothing changed. {request.name} still has "
            f"{listed(going)} for {request.where}. To stop that, phone {tx.profile.phone}.",
            {},
        )


def _already_decided(tx: Tx, approval: Approval) -> str:
    approval = latest_answer(approval)
    said = f"{sentence(decider(tx.profile, approval))} {verdict(tx.profile, approval)}"
    when, about = tx.clock(approval.decided_at or tx.now), what_it_was_for(approval)
    return f"Already decided at {when}, for {about}: {said}. Nothing changed."


def require_open(tx: Tx, approval: Approval, version: int | None = None) -> None:
    """`version` is that of the question which a button or a form stood beside."""
    request = approval.request
    if approval.outcome in ANSWERED:
        raise (YesAgain if approval.is_yes else Refusal)(_already_decided(tx, approval))
    if approval.outcome == Outcome.WITHDRAWN:
        if newer := _asked_anew(approval):
            raise Superseded(newer)
        about = what_it_was_for(approval)
        raise Refusal(f"That question was withdrawn, so nothing changed for {about}.")
    has_closed = approval.reminded and tx.now >= approval.closes_at and not request.paused_at
    if approval.outcome == Outcome.EXPIRED or has_closed:
        again = f" A coordinator can ask again: /strike ask {request.code} {approval.agency}"
        raise TooLate(
            f"Too late: no answer by {tx.clock(approval.closes_at)} counted as a no, so nothing "
            f"changed for {what_it_was_for(approval)}.{again if approval.agency else ''}",
            request.code,
        )
    if version not in (None, approval.version):
        raise Superseded(approval)


def decide(
    tx: Tx,
    approval: Approval,
    approve: bool,
    reason: str = "",
    part: Part | None = None,
    version: int | None = None,
    at: datetime | None = None,
) -> None:
    request, by_phone_for = approval.request, authorize_answer(tx, approval)
    if part or not approve:
        offer_to_take_back(tx, approval, f"{part.words}. {reason}".strip(" .") if part else reason)
        _require_a_say(tx, approval)
    if approve:
        _require_no_no(tx, approval)
        _offer_to_reinstate(tx, approval)
    require_open(tx, approval, version)
    when = happened(tx, at, _first_askable(tx, approval))
    allowed = chosen_part(tx, approval, part) if approve else []
    recalled = asked_back(request)
    if by_phone_for:
        begin_step(tx, request, Step.ANSWER, "the answer given by phone", small=True)
    approval.outcome, approval.decided_at = Outcome.APPROVED if approve else Outcome.DENIED, when
    approval.decided_by = decided_by(tx, approval, by_phone_for)
    if approve:
        grant(approval, allowed)
    announce(tx, approval, reason=reason, on_behalf_of=by_phone_for)
    if approve:
        carry_doubt(tx, approval, part, allowed)
    if back := [seat for seat in recalled if seat.label in (slot.name for slot in allowed)]:
        rejoin(tx, request, back)
    review(tx, request)


def decided_by(tx: Tx, approval: Approval, by_phone_for: str | None) -> str:
    if by_phone_for:
        return f"by phone, recorded by {tx.by}"
    if _is_acting(tx, approval):
        return f"{tx.by}, {ACTING} the {tx.profile.title('fire_chief')}"
    return tx.by


def _is_acting(tx: Tx, approval: Approval) -> bool:
    return not any(has_role(actor(tx), role, approval.agency or None) for role in approval.roles)


def _first_askable(tx: Tx, approval: Approval) -> Marks:
    """An order may be approved by phone before it is entered. A later question cannot be."""
    request = approval.request
    entries = select(func.max(LogEntry.at)).where(LogEntry.subject == request.code)
    entered = tx.session.scalar(entries.where(LogEntry.event == Event.REQUESTED))
    redrawn = entries.where(LogEntry.event == Event.REDRAWN, LogEntry.agency == approval.agency)
    return {
        "asked in its present form": tx.session.scalar(redrawn) if approval.version > 1 else None,
        "asked": None if approval.asked_at == entered else approval.asked_at,
        "requested": request.opened_at,
    }


def grant(approval: Approval, allowed: list[Slot]) -> None:
    slots, names = [*approval.granted_slots, *allowed], {slot.name for slot in allowed}
    if any(slot.exact for slot in allowed):
        slots = by_name(slots)
    refused = Counter(slot.post for slot in approval.asked_slots if slot.name not in names)
    approval.granted = [slot._asdict() for slot in slots]
    approval.covers = dict(Counter(approval.covers) - refused)
    own = (seat.label for seat in approval.request.movable if seat.agency == approval.agency)
    approval.known = [label for label in own if label not in approval.declined]
