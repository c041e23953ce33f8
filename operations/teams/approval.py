"""Answering a question: by a button, by phone, or by saying nothing."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import func, select

from operations.base.access import actor, has_role, is_coordinator, require
from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.people import at_the_desk, concerned, may_answer
from operations.base.timing import Marks, happened
from operations.base.tx import Tx
from operations.staffing.answers import asked_back, can_be_asked_again
from operations.staffing.asking import ask_afresh, pause_if_stale
from operations.staffing.review import review
from operations.staffing.seats import rejoin
from operations.teams.codes import latest_questions
from operations.teams.parts import Part, chosen_part
from rules.consent import Slot, by_name
from rules.events import Event
from rules.lifecycle import ACTIVE, Ground, Outcome, State, Step
from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal, Unsure
from rules.wording import because, counted, listed, sentence
from storage.tables import Approval, LogEntry, Person, Request

ANSWERED = (Outcome.APPROVED, Outcome.DENIED)
LATE_DELIVERY = timedelta(minutes=1)
TIME_TO_READ = timedelta(seconds=20)
STILL_IN_MIND = timedelta(minutes=10)


class Superseded(Refusal):
    """The answer was to a question that has changed since."""

    def __init__(self, current: Approval) -> None:
        super().__init__("That question has changed, so your answer was not recorded.")
        self.current = current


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
    part = f" only {accepted(approval)}" if approval.declined else ""
    since = "; has since objected" if approval.objected_at else ""
    return {
        Outcome.PENDING: "has not answered yet",
        Outcome.APPROVED: f"approved{part} ({approval.decided_by}{since})",
        Outcome.DENIED: f"denied ({approval.decided_by})",
        Outcome.EXPIRED: "did not answer" if approval.reached_at else "was not reached",
        Outcome.WITHDRAWN: "is no longer asked",
    }[approval.outcome]


def accepted(approval: Approval) -> str:
    slots = [slot for slot in approval.asked_slots if slot.name not in approval.declined]
    if approval.is_by_count:
        return counted(len(slots), slots[0].kind or "unit")
    return listed(slot.name for slot in slots)


def find_approval(tx: Tx, request: Request, agency: str | None, number: int | None) -> Approval:
    """By its number, as a button gives it; or the latest about an agency; or the actor's own."""
    asked = [a for a in request.approvals if number in (None, a.id) and agency in (None, a.agency)]
    if agency is None and number is None:
        asked = [a for a in asked if actor(tx) in may_answer(tx, a)] or asked
    pending = [approval for approval in asked if approval.outcome == Outcome.PENDING]
    whole_team = [
        approval for approval in pending if not approval.agency and request.state == State.OPEN
    ]
    if len(pending) > 1 and len(whole_team) != 1:
        choices = listed((a.agency or f"#{a.id} ({a.kind})" for a in pending), "or")
        raise Refusal(f"Say which, after {request.code}: {choices}.")
    if not asked:
        whose = f" from {tx.profile.agency_name(agency)}" if agency else ""
        raise Refusal(f"{request.title} has asked for no approval{whose}.")
    return (whole_team or pending or asked)[-1]


def open_questions(tx: Tx, agency: str | None = None) -> list[Approval]:
    """Those about an agency. With none given, the actor's own or, for a coordinator, any."""
    pending = [approval for request in tx.active_requests() for approval in request.pending]
    if agency:
        return [approval for approval in pending if approval.agency == agency]
    return own_questions(tx) or (pending if is_coordinator(tx) else [])


def own_questions(tx: Tx) -> list[Approval]:
    """The open ones that are the actor's to answer."""
    pending = (approval for request in tx.active_requests() for approval in request.pending)
    return [approval for approval in pending if actor(tx) in may_answer(tx, approval)]


def authorize_answer(tx: Tx, approval: Approval) -> str | None:
    """The post that a coordinator answers for. None for its own holder."""
    own, profile = actor(tx) in may_answer(tx, approval), tx.profile
    post = f"the {profile.any_of(approval.roles)}"
    if _is_the_agencys(approval):
        post += f" of {profile.agency_name(approval.agency)}"
    require(tx, "answer this", allowed=own, others=post)
    return None if own else post


def standing_yeses(approval: Approval) -> list[Approval]:
    """Every yes on the same matter, this one included."""
    return [yes for yes in _on_the_same_matter(approval) if yes.is_yes]


def objected_yeses(approval: Approval) -> list[Approval]:
    return [yes for yes in standing_yeses(approval) if yes.objected_at]


def _on_the_same_matter(approval: Approval) -> list[Approval]:
    matter = (approval.kind, approval.agency, approval.scope)
    return [a for a in approval.request.approvals if (a.kind, a.agency, a.scope) == matter]


def offer_to_take_back(tx: Tx, approval: Approval, reason: str = "") -> None:
    """A no after a yes may be a stray press, or it may be all that stops an engine."""
    yeses = standing_yeses(approval)
    if not yeses or approval.outcome == Outcome.PENDING or approval.request.state not in ACTIVE:
        return
    said, label = _already_decided(tx, yeses[-1]), "Take the yes back"
    if not can_be_taken_back(yeses[-1]):
        said += f" To call anyone back, phone {tx.profile.phone}."
        label = "Tell the center I object"
    elif yeses[-1].declined:
        said += f" To send more, phone {tx.profile.phone}."
    raise Unsure(said, {label: f"deny {yeses[-1].target} instead {because(reason)}".strip()})


def _offer_to_reinstate(tx: Tx, approval: Approval) -> None:
    """A yes after an objection may be only a second press of an earlier button."""
    objected = objected_yeses(approval)
    if objected and approval.outcome != Outcome.PENDING:
        raise Unsure(
            f"{_already_decided(tx, objected[-1])} The center's number is {tx.profile.phone}.",
            {"Withdraw the objection": f"approve {objected[-1].target} reinstated"},
        )


def _require_no_no(tx: Tx, approval: Approval) -> None:
    """Others may have been given its seats, so a yes after a no is for the desk to weigh."""
    if approval.outcome != Outcome.DENIED:
        return
    request = approval.request
    for newer in request.pending:
        if (newer.kind, newer.agency) == (approval.kind, approval.agency):
            raise Superseded(newer)
    if approval in can_be_asked_again(request):
        again = {"Ask again": f"ask {request.code} {approval.agency}"}
        raise Unsure(
            f"{_already_decided(tx, approval)} A coordinator can ask again: {tx.profile.phone}.",
            again if is_coordinator(tx) else {},
        )


def can_be_taken_back(yes: Approval) -> bool:
    """Until anything has gone on it."""
    move = yes.request.move
    return yes.request.state == State.OPEN or bool(move and move["scope"] == yes.scope)


def latest_answer(approval: Approval) -> Approval:
    """Itself, unless it was taken back or asked again, and another now stands in its place."""
    answers = [a for a in _on_the_same_matter(approval) if a.outcome in ANSWERED]
    is_replaced = approval.outcome in ANSWERED and (approval.set_aside or approval.reopened)
    return answers[-1] if is_replaced else approval


def _already_decided(tx: Tx, approval: Approval) -> str:
    approval = latest_answer(approval)
    said = f"{sentence(decider(tx.profile, approval))} {verdict(tx.profile, approval)}"
    return f"Already decided at {tx.clock(approval.decided_at or tx.now)}: {said}. Nothing changed."


def may_be_unseen(tx: Tx, approval: Approval) -> bool:
    """Whether a written answer could be to an earlier question, which this one has replaced."""
    written = tx.heard.written_at
    if written is None or approval.outcome != Outcome.PENDING:
        return False
    replaces = any(
        other.outcome in (Outcome.WITHDRAWN, Outcome.EXPIRED)
        and other.agency == approval.agency
        and (other.decided_at or other.asked_at) > approval.asked_at - STILL_IN_MIND
        for other in latest_questions(tx)
    )
    changed = approval.redrawn_at or (approval.asked_at if replaces else None)
    is_newer = approval.asked_at.replace(microsecond=0) > written
    return is_newer or bool(changed and written < changed + TIME_TO_READ)


def require_open(tx: Tx, approval: Approval, version: int | None = None) -> None:
    """`version` is that of the question which a button or a form stood beside."""
    request = approval.request
    if approval.outcome in ANSWERED:
        raise Refusal(_already_decided(tx, approval))
    if approval.outcome == Outcome.WITHDRAWN:
        for newer in request.pending:
            if (newer.kind, newer.agency) == (approval.kind, approval.agency):
                raise Superseded(newer)
        raise Refusal("That question was withdrawn, so nothing changed.")
    has_closed = approval.reminded and tx.now >= approval.closes_at and not request.paused_at
    if approval.outcome == Outcome.EXPIRED or has_closed:
        again = f" A coordinator can ask again: /strike ask {request.code} {approval.agency}"
        raise Refusal(
            f"Too late: no answer by {tx.clock(approval.closes_at)} counted as a no, so nothing "
            f"changed.{again if approval.agency else ''}"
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
    if back := [seat for seat in recalled if seat.label in (slot.name for slot in allowed)]:
        rejoin(tx, request, back)
    review(tx, request)


def decided_by(tx: Tx, approval: Approval, by_phone_for: str | None) -> str:
    if by_phone_for:
        return f"by phone, recorded by {tx.by}"
    if _is_acting(tx, approval):
        return f"{tx.by}, acting for the {tx.profile.title('fire_chief')}"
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
