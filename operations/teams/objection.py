"""A no that comes after a yes."""

from collections.abc import Sequence

from operations.base.access import actor
from operations.base.journal import can_come_back
from operations.base.people import asked_of, at_the_desk, may_answer
from operations.base.tx import CHANNEL, Tx
from operations.staffing.answers import (
    can_be_asked_again,
    is_for_the_move,
    is_outlived,
    still_binds,
    yeses_gone_on,
)
from operations.staffing.asking import withdraw
from operations.staffing.review import review
from operations.teams.approval import ACTING, YesAgain, authorize_answer, decided_by
from operations.teams.codes import latest_questions, questions_of
from operations.teams.doubted import (
    OBJECTED,
    confirm,
    doubted_yes,
    keep_doubt_of_open_question,
    put_in_doubt,
    still_open,
)
from operations.teams.verdicts import announce, decider
from operations.teams.yeses import (
    can_be_taken_back,
    new_place,
    objected_yeses,
    objections_among,
    standing_yeses,
)
from rules.consent import Slot
from rules.events import Event
from rules.lifecycle import ON_ORDER, Ground, Outcome, State, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed, sentence
from storage.tables import Approval, Request

MAY_YET_GO = (*ON_ORDER, State.RELEASED)  # a released team can be reassigned
SAME_QUESTION = ("kind", "agency", "roles", "scope", "terms", "question", "facts", "minutes")


def own_yeses(tx: Tx) -> list[Approval]:
    """The actor's, on which more could yet be sent. Some may be objected to."""
    return [
        yes
        for yes in questions_of(tx, [actor(tx)])
        if yes.is_yes and yes is standing_yeses(yes)[-1] and not is_outlived(yes)
        if yes.request.state in MAY_YET_GO
    ]


def dormant_yeses(tx: Tx) -> list[Approval]:
    """The actor's that they cannot now change, but on which an engine could still be sent."""
    return [
        yes
        for yes in latest_questions(tx)
        if yes.is_yes and (_may_come_back(tx, yes) or _was_given_while_acting(tx, yes))
    ]


def _may_come_back(tx: Tx, yes: Approval) -> bool:
    """By an undo of the cancellation, or of the change of place."""
    is_left_behind = yes.request.state in MAY_YET_GO and is_outlived(yes)
    return (is_left_behind or can_come_back(tx, yes.request)) and actor(tx) in may_answer(tx, yes)


def _was_given_while_acting(tx: Tx, yes: Approval) -> bool:
    is_theirs = (yes.decided_by or "").startswith(f"{actor(tx).name}, {ACTING}")
    return is_theirs and can_be_taken_back(yes) and actor(tx) not in may_answer(tx, yes)


def own_objections(tx: Tx) -> list[Approval]:
    """The actor's, about where their teams are now."""
    own = objections_among(questions_of(tx, [actor(tx)]))
    return [yes for yes in own if still_binds(yes)]


def own_noes(tx: Tx) -> list[Approval]:
    """The actor's, where asking again could still change who goes."""
    return [
        no
        for no in questions_of(tx, [actor(tx)])
        if no.outcome == Outcome.DENIED and no in can_be_asked_again(no.request)
        if no.request.allows(Step.ASK)
    ]


def take_back(tx: Tx, yes: Approval, reason: str = "") -> str:
    """Once the units have gone, only a coordinator can call them back, so they are told."""
    request, by_phone_for = yes.request, authorize_answer(tx, yes)
    if not yes.is_yes:
        raise Refusal("No yes stands on that question, so nothing changed.")
    if not can_be_taken_back(yes):
        return _object(tx, yes, reason, by_phone_for)
    no = in_place_of(tx, yes, Outcome.DENIED, by_phone_for)
    no.question = _in_full(tx, yes)
    announce(tx, no, reason=reason, on_behalf_of=by_phone_for, also=asked_of(tx, yes))
    review(tx, request)
    if len(yes.granted) > len(yes.asked):  # its question was only about an increase
        return f"The yes is taken back for all of them: {listed(no.declined)}."
    return f"The yes is taken back. Denied: {yes.question}"


def _object(tx: Tx, yes: Approval, reason: str, by_phone_for: str | None) -> str:
    request = yes.request
    for each in _objected_to(yes):
        each.objected_at, each.doubt = tx.now, None
    for words in filter(None, [OBJECTED, reason]):
        put_in_doubt(tx, _yeses_to_its_move(yes), words)
    does = f"now objects, after saying yes to: {_in_full(tx, yes)}"
    text = _tell_all(tx, yes, does, reason, by_phone_for)
    review(tx, request)
    if by_phone_for:
        return f"{text} Nobody is called back until you release, swap or drop them."
    still_out = ", and nobody is called back until they act" if request.ordered else ""
    return (
        f"Your objection has gone to the coordinator. {request.title} is {request.standing}"
        f"{still_out}. Phone {tx.profile.phone}."
    )


def _objected_to(yes: Approval) -> list[Approval]:
    """With an older button or code, it is still about the engines wherever they now are."""
    if yes.kind == Ground.RELIEF:
        return []
    gone_on = yeses_gone_on(yes.request, yes.agency) if yes.kind == Ground.OUTSIDE_REGION else []
    return [*standing_yeses(yes), *(each for gone in gone_on for each in standing_yeses(gone))]


def _yeses_to_its_move(yes: Approval) -> list[Approval]:
    """An objection made with an older button or code may be meant for these too."""
    own = (each for each in yes.request.approvals if each.agency == yes.agency)
    return [each for each in own if each.is_yes and can_be_taken_back(each)]


def _tell_all(tx: Tx, yes: Approval, does: str, reason: str, by_phone_for: str | None) -> str:
    text = f"{sentence(decider(tx.profile, yes))} {does}"
    tx.log(
        Event.OBJECTED, text, yes.request, tell=[CHANNEL, *at_the_desk(tx), *asked_of(tx, yes)],
        agency=yes.agency or None, reason=reason, on_behalf_of=by_phone_for,
    )  # fmt: skip
    return text


def reinstate(tx: Tx, approval: Approval) -> str:
    """Withdraws an objection, or words that may have been one."""
    request, by_phone_for = approval.request, authorize_answer(tx, approval)
    objected = objected_yeses(approval)
    if not objected and (doubted := doubted_yes(approval)):
        return confirm(tx, doubted, by_phone_for)
    if not standing_yeses(approval):
        raise Unsure("No yes stands on that question, so nothing changed.", {})
    if not objected:
        raise YesAgain("No objection stands on that question, so nothing changed.")
    times = {yes.objected_at for yes in objected}
    for yes in request.approvals:  # one objection may be on its yeses for several places
        if yes.is_asked_of_the_same(approval) and yes.objected_at in times:
            yes.objected_at = None
    keep_doubt_of_open_question(standing_yeses(approval)[-1])
    does = f"no longer objects, and its yes for {request.title} stands."
    if any(no.agency == approval.agency for no in _noes_to_its_move(request)):
        does += f" Its no to {new_place(request)} stands too."
    text = _tell_all(tx, objected[-1], does, "", by_phone_for)
    waiting, place = request.waiting, request.scope
    review(tx, request)
    if sent := [seat.label for seat in waiting if seat.dispatched_at]:
        text += f" Now dispatched: {listed(sent)}."
    if request.scope != place:
        text += f" The team now goes to {request.where}."
    return " ".join([text, *still_open(approval)])


def _noes_to_its_move(request: Request) -> list[Approval]:
    return [no for no in can_be_asked_again(request) if is_for_the_move(no)]


def question_about(tx: Tx, yes: Approval, slots: Sequence[Slot]) -> str:
    agency, names = tx.profile.agency_name(yes.agency), listed(slot.name for slot in slots)
    return f"May {agency} send {names} to {yes.request.incident}?"


def _in_full(tx: Tx, yes: Approval) -> str:
    """Its own question may have been only about an increase."""
    is_an_increase = yes.kind == Ground.OUTSIDE_REGION and len(yes.granted) > len(yes.asked)
    if is_an_increase and not yes.request.move:
        return question_about(tx, yes, yes.granted_slots)
    return yes.question


def in_place_of(tx: Tx, yes: Approval, outcome: Outcome, by_phone_for: str | None) -> Approval:
    """A row of its own, since an approval has one outcome. Any question for more is withdrawn."""
    for pending in yes.request.pending:
        if pending.is_asked_of_the_same(yes):
            withdraw(tx, pending)
    for each in standing_yeses(yes):
        each.set_aside = True
    answer = Approval(
        **{column: getattr(yes, column) for column in SAME_QUESTION},
        covers=yes.covers, asked=yes.granted, granted=[], outcome=outcome,
        asked_at=tx.now, closes_at=tx.now, reached_at=tx.now, decided_at=tx.now,
        decided_by=decided_by(tx, yes, by_phone_for),
    )  # fmt: skip
    yes.request.approvals.append(answer)
    tx.session.flush()
    return answer
