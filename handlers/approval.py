"""Approving, denying and asking again."""

from collections.abc import Callable
from functools import partial

from handlers.kit import CHIEFS, COORDINATORS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import ways_out
from handlers.parsing.doubts import Reason
from handlers.parsing.other_fires import names_another_fire, reaches_further
from handlers.parsing.parts import WITHHOLDING
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import NAMES, Tag
from handlers.parsing.words import Words
from handlers.short_replies import Declined
from handlers.suggestions import answer_buttons, second_thoughts
from operations.base.access import actor, is_coordinator
from operations.base.lookup import find_person
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.staffing.answers import can_be_asked_again
from operations.teams import approval, meant, verdicts, windows
from operations.teams.approval import Superseded
from operations.teams.narrowing import may_go, narrow
from operations.teams.objection import own_yeses, reinstate, take_back
from operations.teams.parts import ANSWERED_WHOLE, Part, chosen_part
from operations.teams.yeses import can_be_taken_back, incident_of, open_to_fewer, withdrawal
from rules.lifecycle import Outcome, State, Step
from rules.refusal import Refusal, Unsure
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
UNSEEN = 0  # as a version: not the present one
ASK = Takes("ask", Step.ASK, agencies=1)


def _question(tx: Tx, words: Words, said: Said) -> tuple[Approval, int | None]:
    """With the version of it that a button stood beside."""
    agency = said.agency or _agency_of_the_decider(tx, said)
    is_for_all = said.has("reinstated") and not _is_limited(said)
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


def _other_yeses(tx: Tx, asked: Approval) -> list[Approval]:
    """A chief's own, for other teams."""
    yeses = own_yeses(tx) if actor(tx) in may_answer(tx, asked) else []
    return [yes for yes in yeses if yes.request is not asked.request and not yes.objected_at]


def _require_only_this_team(
    tx: Tx, words: Words, asked: Approval, others: list[Approval], is_unseen: bool
) -> None:
    """ "No to both" or "no, and hold Big Fire" may be to a team that they have said yes to."""
    if is_unseen or reaches_further(words.rest, asked.request, [yes.request for yes in others]):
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
    asked, version = _question(tx, words, said)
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
    return views.part_form(asked)


def _decide(approve: bool, tx: Tx, words: Words) -> Message:
    said = (APPROVE if approve else DENY).read(tx, words)
    asked, version = _question(tx, words, said)
    _require_this_fire(tx, words, said, asked)
    others = [] if approve and not _is_limited(said) else _other_yeses(tx, asked)
    if others:
        _require_only_this_team(tx, words, asked, others, is_unseen=version == UNSEEN)
    if approve and tx.heard.overtaken:
        _require_nothing_to_change(said, asked)
    if said.has("instead"):
        return answer(take_back(tx, asked, said.reason))
    if said.has("reinstated"):
        return _withdraw_objection(tx, said, asked)
    part, at = _part(tx, said, asked), said.time("past")
    decide = partial(approval.decide, tx, asked, approve, said.reason, part, version, at)
    buttons = [Button(*each) for each in ways_out(tx, " ".join(words.rest)).items()]
    buttons += [
        Button(f"Also take back: {incident_of(yes)}", f"deny {yes.target} instead")
        for yes in others
        if can_be_taken_back(yes)
    ]
    if part and (fewer := narrow(tx, asked, part, said.reason)):
        return views.narrowed(tx, fewer, *buttons)
    return _record(tx, asked, decide, *buttons)


def _require_nothing_to_change(said: Said, asked: Approval) -> None:
    """A yes that was delayed must not outweigh a "wait" that came after it."""
    is_open = asked.outcome == Outcome.PENDING
    if is_open or said.has("reinstated") or _is_limited(said):
        choices = answer_buttons(asked) if is_open else withdrawal(asked)
        raise Declined(
            "That came late, and you have written again since. Nothing changed.", choices
        )


def _require_this_fire(tx: Tx, words: Words, said: Said, asked: Approval) -> None:
    is_a_yes, request = said.verb == "approve", asked.request
    if "because" in words.rest or not names_another_fire(tx, request, said.reason, is_a_yes):
        return
    approval.authorize_answer(tx, asked)
    if asked.outcome == Outcome.PENDING:
        choices = answer_buttons(asked) | second_thoughts(tx)
    else:
        choices = withdrawal(asked) if is_a_yes else second_thoughts(tx)
    raise unclear(
        f'"{said.reason[:100]}" may mean another incident. The question is: {asked.question}',
        choices,
    )


def _is_limited(said: Said) -> bool:
    return bool(said.values(*NAMES, Tag.COUNT))


def _withdraw_objection(tx: Tx, said: Said, asked: Approval) -> Message:
    approval.authorize_answer(tx, asked)
    if _is_limited(said) and (whole := withdrawal(asked)):
        raise unclear(
            "An objection is withdrawn for all of its units or none. "
            f"To change the team, phone {tx.profile.phone}.",
            whole,
        )
    if _is_limited(said):
        fewer = {"Send fewer": f"approve {asked.target} part"} if open_to_fewer(asked) else {}
        raise unclear("That may limit the yes.", second_thoughts(tx) or fewer)
    done = reinstate(tx, asked)
    is_to_fill = is_coordinator(tx) and asked.request.allows(Step.FILL)
    return card(tx, asked.request, [done]) if is_to_fill else answer(done)


def _part_submitted(tx: Tx, form: Submission) -> Message:
    words = Words(form.subject)
    asked, version = _question(tx, words, APPROVE.read(tx, words))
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
    return views.recorded(asked, *buttons)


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
