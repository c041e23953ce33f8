"""Keeping a request's open questions true: asking, redrawing, withdrawing and pausing them."""

import secrets
from datetime import timedelta

from sqlalchemy import select

from operations.base.people import asked_of, at_the_desk
from operations.base.tx import IS_ACTIVE, Priority, Tx
from operations.staffing.answers import ChiefsWord, by_agency
from operations.staffing.questions import Question, named, questions
from rules.approval import covered
from rules.events import Event, Notice
from rules.lifecycle import Ground, Outcome, Step
from rules.wording import listed
from storage.tables import Approval, Request, Seat
from storage.tables.base import Json

CODES_IN_USE = select(Approval.codes).join(Approval.request).where(IS_ACTIVE)


def reconcile(tx: Tx, request: Request) -> None:
    """Asks what is newly needed, and withdraws what no longer is."""
    needed = questions(tx, request) if request.allows(Step.ANSWER) else []
    for approval in request.pending:
        if same := next((q for q in needed if _can_be_redrawn(approval, q)), None):
            needed.remove(same)
            _redraw(tx, approval, same)
        else:
            withdraw(tx, approval)
    if request.paused_at and not (needed or request.pending):
        request.paused_at = None
    for question in needed:
        put_question(tx, _record(tx, request, question))


def withdraw(tx: Tx, approval: Approval) -> None:
    approval.outcome, approval.decided_at = Outcome.WITHDRAWN, tx.now
    text = f"No longer asked: {approval.question}"
    tx.log(Event.WITHDRAWN, text, approval.request, automatic=True)
    tx.session.flush()  # before the same person is asked a new question


def _can_be_redrawn(approval: Approval, question: Question) -> bool:
    """To ask for more, or on other facts, is a new question, with its full time to answer."""
    about = (approval.kind, approval.agency, approval.scope, approval.terms)
    same = about == (question.kind, question.agency, question.scope, question.terms)
    return same and covered(question.covers or {}, approval.covers)


def _redraw(tx: Tx, approval: Approval, question: Question) -> None:
    if {slot.name for slot in approval.asked_slots} != {slot.name for slot in question.asked}:
        _new_version(tx, approval)
        text = f"The question is now: {question.question}"
        tx.log(Event.REDRAWN, text, approval.request, agency=approval.agency, automatic=True)
    elif approval.reached_at and (question.leaves or 0) < (approval.leaves or 0):
        _new_version(tx, approval)
        text = f"Fewer engines are at home than when it was asked. {question.facts[0]}"
        tx.log(Event.REDRAWN, text, approval.request, agency=approval.agency, automatic=True)
    for column, value in _as_shown(question).items():
        if getattr(approval, column) != value:
            setattr(approval, column, value)
            tx.touch(approval.request)


def _new_version(tx: Tx, approval: Approval) -> None:
    approval.version, approval.redrawn_at = approval.version + 1, tx.now
    approval.codes = [*approval.codes, new_code(tx)]


def new_code(tx: Tx) -> str:
    """Four digits that no question of a team now open has had."""
    used = {code for codes in tx.session.scalars(CODES_IN_USE) for code in codes}
    while (code := str(1000 + secrets.randbelow(9000))) in used:
        pass
    return code


def _as_shown(question: Question) -> Json:
    return {
        "question": question.question,
        "facts": question.facts,
        "leaves": question.leaves,
        "covers": question.covers or {},
        "asked": [slot._asdict() for slot in question.asked],
        "granted": [slot._asdict() for slot in question.granted],
    }


def _record(tx: Tx, request: Request, question: Question) -> Approval:
    approval = Approval(
        kind=question.kind,
        agency=question.agency,
        roles=list(question.roles),
        scope=question.scope,
        terms=question.terms,
        minutes=question.minutes,
        asked_at=tx.now,
        closes_at=tx.now + timedelta(minutes=question.minutes),
        outcome=Outcome.PENDING,
        codes=[new_code(tx)],
        **_as_shown(question),
    )
    request.approvals.append(approval)
    tx.session.flush()
    return approval


def agree_to_own_move(tx: Tx, request: Request) -> None:
    """Whoever must agree to a move has done so by starting it."""
    for earlier in request.pending:
        if earlier.kind == Ground.REASSIGNMENT:
            withdraw(tx, earlier)
    for question in questions(tx, request):
        if question.kind == Ground.REASSIGNMENT:
            own = _record(tx, request, question)
            own.outcome, own.decided_at, own.decided_by = Outcome.APPROVED, tx.now, tx.by
            own.reached_at = tx.now


def put_question(tx: Tx, approval: Approval, again: str = "") -> None:
    request, title = approval.request, tx.profile.any_of(approval.roles)
    if request.paused_at:
        tx.touch(request)
        return
    deciders = asked_of(tx, approval)
    for person in deciders:
        about = {"approval": approval.id}
        tx.send(Notice.APPROVAL, person, request, Priority.CALLOUT, about, follows=True)
    if deciders:
        text = f"Asked {listed(p.name for p in deciders)}{again}: {approval.question}"
    else:
        text = f"No {title} is on the roster to ask. Get an answer by phone: {approval.question}"
    tell = [] if deciders else at_the_desk(tx)
    tx.log(Event.ASKED, text, request, tell=tell, agency=approval.agency or None, automatic=True)


def ask_afresh(tx: Tx, approval: Approval) -> None:
    """Nobody could have answered while the bot was down, so the time to answer starts again."""
    approval.closes_at, approval.reminded = tx.now + timedelta(minutes=approval.minutes), False
    put_question(tx, approval, again=" again, because the bot was down")


def pause_if_stale(tx: Tx, request: Request) -> None:
    """After a long outage the order may be long over, so nobody is woken about it unasked."""
    limit = timedelta(minutes=tx.profile.limits.stale_minutes)
    if not request.paused_at and any(tx.now - a.closes_at > limit for a in request.pending):
        request.paused_at = tx.now
        text = "Strike Desk was down with approvals open. They wait for a coordinator's word."
        tx.log(Event.PAUSED, text, request, automatic=True)


def tell_of_substitutes(tx: Tx, request: Request, joining: list[Seat]) -> None:
    """A chief's yes covers a like-for-like change, but the chief must hear of it."""
    if request.move or not request.approvals:
        return
    for agency in by_agency(joining):
        chief = ChiefsWord(tx.profile, request, agency)
        own = [seat for seat in request.working if seat.agency == agency]
        lacking = chief.lacks([seat.slot for seat in by_agency(own)[agency]])
        going = [seat for seat in own if seat.slot not in lacking]
        if chief.yes and any(s.label not in chief.yes.known for s in going if s in joining):
            _tell_of_substitute(tx, chief.yes, going)


def _tell_of_substitute(tx: Tx, yes: Approval, going: list[Seat]) -> None:
    request, labels = yes.request, [seat.label for seat in going]
    new = [seat for seat in going if seat.label not in yes.known]
    old = [name.removeprefix(f"{yes.agency} ") for name in yes.known if name not in labels]
    instead = f" in place of {listed(old)}" if old else ""
    sends, then = "now sends", "That is no more than was approved. To object"
    if yes.doubt:
        sends, then = "would now send", "Nothing more goes until the yes is confirmed. If unsure"
    text = (
        f"{tx.profile.agency_name(yes.agency)} {sends} {named(new)}{instead} with "
        f"{request.name} to {request.incident}. {then}, phone {tx.profile.phone}."
    )
    yes.known = labels
    tell = asked_of(tx, yes)
    tx.log(Event.SUBSTITUTED, text, request, tell=tell, agency=yes.agency, automatic=True)
