"""Which question a chief's words answer, and whether they may be meant for another."""

from datetime import timedelta

from handlers.parsing.asking import unclear
from handlers.parsing.other_fires import names_another_fire, reaches_further
from handlers.parsing.said import Said
from handlers.parsing.tags import NAMES, Tag
from handlers.parsing.words import Words
from handlers.short_replies import Declined
from handlers.suggestions import answer_buttons, second_thoughts
from operations.base.access import actor
from operations.base.lookup import find_person
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.teams import approval, meant
from operations.teams.objection import own_yeses
from operations.teams.yeses import where_it_is_going, withdrawal
from rules.lifecycle import Outcome
from rules.refusal import Refusal, Unsure
from storage.tables import Approval, Request

UNSEEN = 0  # as a version: not the present one
JUST_SAID = timedelta(minutes=2)


def question_meant(tx: Tx, words: Words, said: Said) -> tuple[Approval, int | None]:
    """With the version of it that a button stood beside."""
    agency = said.agency or _agency_of_the_decider(tx, said)
    is_for_all = said.has("reinstated") and not is_limited(said)
    in_mind = meant.objected_requests if is_for_all else _asking
    request = said.request(lambda: in_mind(tx, agency))
    if said.mark:
        number, _, version = said.mark[1:].partition(".")
        asked = meant.find_approval(tx, request, agency, int(number))
        return asked, UNSEEN if meant.may_be_unseen(tx, asked) else int(version or 1)
    if said.has("reinstated") and (yes := meant.find_objection(tx, request, agency)):
        return yes, None
    asked = meant.find_approval(tx, request, agency, None)
    _require_it_is_meant(tx, words, said, asked, agency)
    return asked, UNSEEN if meant.may_be_unseen(tx, asked) else None


def _require_it_is_meant(
    tx: Tx, words: Words, said: Said, asked: Approval, agency: str | None
) -> None:
    """With no button to say which question, the words must."""
    is_own = actor(tx) in may_answer(tx, asked)
    if not (agency or is_own) and asked.agency and said.reason and "because" not in words.rest:
        tx.profile.agency_code(said.reason.split()[0])  # likelier a misspelled agency than a reason
    if not (agency or is_own) and asked.agency and said.has("instead"):
        raise Refusal(f"Say whose yes to take back: /strike deny {asked.request.code} AGENCY")
    is_one_of_several = is_own and not agency and len(meant.open_questions(tx)) > 1
    is_unnamed = not (agency or said.named_request())
    is_vague = words.is_short_answer and (is_one_of_several or not is_own)
    if (is_vague and is_unnamed) or (tx.heard.in_other_thread and not said.named_request()):
        raise unclear("Which question does that answer?", {"Show the questions": "approvals"})


def other_yeses(tx: Tx, asked: Approval) -> list[Approval]:
    """A chief's own, for other teams."""
    yeses = own_yeses(tx) if actor(tx) in may_answer(tx, asked) else []
    return [yes for yes in yeses if yes.request is not asked.request and not yes.objected_at]


def may_correct_a_yes(tx: Tx, said: Said, others: list[Approval]) -> bool:
    """As "actually no" may, just after it. A short reply has a mark that its writer never typed."""
    is_named = tx.heard.topic or said.values(*NAMES) or (said.named_request() and not said.mark)
    if is_named or tx.heard.written_at is None:
        return False
    return any(
        yes.decided_at and tx.heard.written_at - yes.decided_at < JUST_SAID for yes in others
    )


def require_only_this_team(
    tx: Tx, words: Words, asked: Approval, others: list[Approval], is_vague: bool
) -> None:
    """ "No to both" or "no, and hold Big Fire" may be to a team that they have said yes to."""
    if is_vague or reaches_further(words.rest, asked.request, [yes.request for yes in others]):
        open_one = answer_buttons(asked) if asked.outcome == Outcome.PENDING else {}
        said = "Which teams is that for? Nothing has changed yet."
        raise Declined(said, open_one | second_thoughts(tx))


def _agency_of_the_decider(tx: Tx, said: Said) -> str | None:
    """As in "Glendale Fire Chief approved"."""
    for key, token in said.tokens:
        if not key and token.tag == Tag.PERSON:
            person = find_person(tx, token.value)
            asking = (each for r in tx.active_requests() for each in r.approvals)
            own = {each.agency for each in asking if person in may_answer(tx, each)}
            if len(own) == 1:
                said.tokens.remove((key, token))
                return own.pop() or None
    return None


def _asking(tx: Tx, agency: str | None) -> list[Request]:
    """Failing an open question, a closed one, so that a late answer is told that it is late."""
    closed = (
        each
        for request in tx.active_requests()
        for each in request.approvals
        if each.agency == agency or actor(tx) in may_answer(tx, each)
    )
    requests = [each.request for each in meant.open_questions(tx, agency) or closed]
    if not requests:
        raise Unsure("No question is open for that to answer, so nothing was recorded.", {})
    return list(dict.fromkeys(requests))


def require_nothing_to_change(said: Said, asked: Approval) -> None:
    """A yes that was delayed must not outweigh a "wait" that came after it."""
    is_open = asked.outcome == Outcome.PENDING
    if is_open or said.has("reinstated") or is_limited(said):
        choices = answer_buttons(asked) if is_open else withdrawal(asked)
        raise Declined(
            "That came late, and you have written again since. Nothing changed.", choices
        )


def require_this_fire(tx: Tx, words: Words, said: Said, asked: Approval) -> None:
    is_a_yes, request = said.verb == "approve", asked.request
    if "because" in words.rest or not names_another_fire(tx, request, said.reason, is_a_yes):
        return
    approval.authorize_answer(tx, asked)
    if asked.outcome == Outcome.PENDING:
        choices = answer_buttons(asked) | second_thoughts(tx)
    else:
        choices = withdrawal(asked) if is_a_yes else second_thoughts(tx)
    raise unclear(
        f'"{said.reason[:100]}" may mean another incident. {where_it_is_going(request)} '
        f"The question is: {asked.question}",
        choices,
    )


def is_limited(said: Said) -> bool:
    return bool(said.values(*NAMES, Tag.COUNT))
