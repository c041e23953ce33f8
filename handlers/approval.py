"""Approving, denying and asking again."""

from collections.abc import Callable
from functools import partial

from handlers.kit import CHIEFS, COORDINATORS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import ways_out
from handlers.parsing.doubts import Reason
from handlers.parsing.parts import WITHHOLDING
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import Tag
from handlers.parsing.words import Words
from handlers.suggestions import second_thoughts, which_team
from handlers.which_question import (
    UNSEEN,
    is_limited,
    may_correct_a_yes,
    other_yeses,
    question_meant,
    require_nothing_to_change,
    require_only_this_team,
    require_this_fire,
)
from operations.base.access import is_coordinator
from operations.base.tx import Tx
from operations.staffing.answers import can_be_asked_again
from operations.teams import approval, verdicts, windows
from operations.teams.approval import Superseded
from operations.teams.narrowing import may_go, narrow
from operations.teams.objection import reinstate, take_back
from operations.teams.parts import ANSWERED_WHOLE, Part, chosen_part
from operations.teams.yeses import can_be_taken_back, open_to_fewer, withdrawal
from rules.lifecycle import Outcome, State, Step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Approval, Request
from views import approval as views
from views.blocks import Button, Message, answer
from views.card import card
from views.forms import Modal

APPROVE = Takes(
    "approve", Step.ANSWER, units=MANY, people=True, posts=True, agencies=1, time=True, past=True,
    count=True, mark=True, flags=("part", "reinstated"), heads=("only", "without", "all but"),
    reason=Reason(wary=("terms",)), is_an_answer=True,
    offers=(("Approve part", "approve {code} part"), ("Deny", "deny {code}")),
)  # fmt: skip
DENY = Takes(
    "deny", Step.ANSWER, agencies=1, time=True, past=True, mark=True, flags=("instead",),
    reason=Reason(("unwanted", "unfit", "stretched"), ("assent",)), is_an_answer=True,
    offers=(("Approve part", "approve {code} part"),),
)  # fmt: skip
ASK = Takes("ask", Step.ASK, agencies=1)


def _part(tx: Tx, said: Said, asked: Approval) -> Part | None:
    only, without = said.names("only"), [*said.names("without"), *said.names("all but")]
    counts = said.values(Tag.COUNT, key="only")
    if counts and not (only or without or said.names()):
        return Part(count=int(counts[0]))
    if said.count is not None and any(map(said.has, WITHHOLDING)):  # "all but one", "2, not E21"
        choices = {"Approve part": f"approve {asked.target} part", "Deny": f"deny {asked.target}"}
        raise unclear("Name the units that may go.", choices)
    if said.count is not None or (said.names() and not without):
        _require_all_named(tx, said, asked)
    return Part(only or said.names(), without) if only or without else None


def _require_all_named(tx: Tx, said: Said, asked: Approval) -> None:
    """ "Approve E22" may be a yes to E22 alone, or to the question that E22 is in."""
    if said.count is None and chosen_part(tx, asked, Part(said.names())) == asked.asked_slots:
        return
    part = " ".join(said.names() or said.names("only")) or said.count
    # In "approve, E22 is broken", it is the one to stay.
    spared = {f"Approve all but {part}": f"approve {asked.target} without {part}"}
    are = "are" if asked.outcome == Outcome.PENDING else "were"
    raise unclear(
        f"That may limit your answer. You {are} asked: {asked.question}",
        {
            **(spared if said.names() and said.reason else {}),
            f"Approve only {part}": f"approve {asked.target} only {part}",
            **({"Approve part": f"approve {asked.target} part"} if asked.asked[1:] else {}),
            "Approve all": f"approve {asked.target}",
            "Deny": f"deny {asked.target}",
        },
    )


def _part_form(tx: Tx, words: Words) -> Message | Modal | None:
    said = APPROVE.read(tx, words)
    if not said.has("part"):
        return None
    asked, version = question_meant(tx, words, said)
    approval.authorize_answer(tx, asked)
    if yes := open_to_fewer(asked):
        return views.fewer_form(yes, may_go(yes))
    approval.offer_to_take_back(tx, asked)
    try:
        approval.require_open(tx, asked, version)
    except Superseded as changed:
        return views.superseded(tx, changed.current)
    if not asked.asked:
        raise Refusal(ANSWERED_WHOLE)
    return views.part_form(tx, asked)


def _decide(approve: bool, tx: Tx, words: Words) -> Message:
    said = (APPROVE if approve else DENY).read(tx, words)
    asked, version = question_meant(tx, words, said)
    require_this_fire(tx, words, said, asked)
    others = [] if approve and not is_limited(said) else other_yeses(tx, asked)
    if others:
        is_vague = version == UNSEEN or may_correct_a_yes(tx, said, others)
        require_only_this_team(tx, words, asked, others, is_vague)
    if approve and tx.heard.overtaken:
        require_nothing_to_change(said, asked)
    if said.has("instead"):
        return answer(take_back(tx, asked, said.reason))
    if said.has("reinstated"):
        return _withdraw_objection(tx, said, asked)
    part, at = _part(tx, said, asked), said.time("past")
    decide = partial(approval.decide, tx, asked, approve, said.reason, part, version, at)
    buttons = [Button(*each) for each in ways_out(tx, " ".join(words.rest)).items()]
    buttons += [
        Button(f"Also take back: {which_team(tx, yes)}", f"deny {yes.target} instead")
        for yes in others
        if can_be_taken_back(yes)
    ]
    if part and (fewer := narrow(tx, asked, part, said.reason)):
        return views.narrowed(tx, fewer, *buttons)
    return _record(tx, asked, decide, *buttons)


def _withdraw_objection(tx: Tx, said: Said, asked: Approval) -> Message:
    approval.authorize_answer(tx, asked)
    if is_limited(said) and (whole := withdrawal(asked)):
        raise unclear(
            "An objection is withdrawn for all of its units or none. "
            f"To change the team, phone {tx.profile.phone}.",
            whole,
        )
    if is_limited(said):
        fewer = {"Send fewer": f"approve {asked.target} part"} if open_to_fewer(asked) else {}
        raise unclear("That may limit the yes.", second_thoughts(tx) or fewer)
    done = reinstate(tx, asked)
    is_to_fill = is_coordinator(tx) and asked.request.allows(Step.FILL)
    return card(tx, asked.request, [done]) if is_to_fill else answer(done)


def _part_submitted(tx: Tx, form: Submission) -> Message:
    words = Words(form.subject)
    asked, version = question_meant(tx, words, APPROVE.read(tx, words))
    ticked = form.many("seats")
    if not ticked:
        raise Refusal("Check at least one. To refuse them all, close this and press Deny.", "seats")
    by_place = {str(place): slot.name for place, slot in enumerate(asked.asked_slots)}
    part = Part(only=[by_place.get(value, value) for value in ticked])
    if fewer := narrow(tx, asked, part):
        return views.narrowed(tx, fewer)
    return _record(tx, asked, partial(approval.decide, tx, asked, True, "", part, version))


def _record(tx: Tx, asked: Approval, decide: Callable[[], None], *buttons: Button) -> Message:
    try:
        decide()
    except Superseded as changed:
        return views.superseded(tx, changed.current)
    return views.recorded(tx, asked, *buttons)


def _refused(tx: Tx, agency: str | None) -> list[Request]:
    requests = tx.active_requests()
    return [r for r in requests if any(no.agency == agency for no in can_be_asked_again(r))]


def _ask(tx: Tx, words: Words) -> Message:
    said = ASK.read(tx, words)
    request, agency = said.request(lambda: _refused(tx, said.agency)), said.agency
    if agency is None:
        asked = listed(verdicts.decider(tx.profile, each) for each in windows.resume(tx, request))
        return answer(f"Asked again about {request.title}: {asked}.")
    name = tx.profile.agency_name(agency)
    if windows.ask_again(tx, request, agency):
        back = f"is back on {request.title}, and " if request.state == State.OPEN else ""
        return answer(f"{name} {back}is asked again.")
    return answer(
        f"{name} may be asked again about {request.title}. To ask, put the unit or person "
        f"that you want on the team: /strike swap {request.code}"
    )


HANDLERS = Handlers(
    [
        Command(
            "approve",
            "approve R12 GLN",
            "Says yes. For part, add: only E22, but not E23, or only 1. The rest is a no",
            CHIEFS,
            run=partial(_decide, True),
            show=_part_form,
        ),
        Command("deny", "deny R12 GLN", "Says no", CHIEFS, run=partial(_decide, False)),
        Command(
            "ask",
            "ask R12 GLN",
            "Asks again after a no or a silence. Alone, puts the questions that are on hold",
            COORDINATORS,
            run=_ask,
            step=Step.ASK,
        ),
    ],
    forms={"approve": _part_submitted},
)
