"""Approving, denying and asking again."""

import re
from collections.abc import Callable
from functools import partial

from handlers.kit import CHIEFS, COORDINATORS, Command, Handlers, Submission
from handlers.parsing.part import ONLY, WITHOUT, read_part, require_plain_no, require_whole
from handlers.parsing.when import leading_time
from handlers.parsing.words import Words
from operations.base.access import is_coordinator
from operations.base.tx import Tx
from operations.teams import approval
from operations.teams.approval import Superseded
from operations.teams.objection import take_back
from operations.teams.parts import ANSWERED_WHOLE, Part
from rules.lifecycle import State, Step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Approval
from views import approval as views
from views.blocks import Message, answer
from views.forms import Modal

_NUMBER = re.compile(r"#([0-9]+)(?:\.([0-9]{1,4}))?")


def _question(tx: Tx, words: Words) -> tuple[Approval, int | None]:
    """With the version of it that a button stood beside."""
    request, agency = words.request(tx), words.agency(tx)
    if words and (pressed := _NUMBER.fullmatch(words.rest[0])):
        del words.rest[0]
        return approval.find_approval(tx, request, agency, int(pressed[1])), int(pressed[2] or 1)
    if words and not agency and is_coordinator(tx) and not _goes_on_to_answer(tx, words):
        agency = tx.profile.agency_code(words.rest[0])
    return approval.find_approval(tx, request, agency, None), None


def _goes_on_to_answer(tx: Tx, words: Words) -> bool:
    ahead = Words(" ".join(words.rest))
    return bool(ahead.take(*ONLY, *WITHOUT, "part", "because") or leading_time(tx, ahead))


def _part_form(tx: Tx, words: Words) -> Message | Modal | None:
    asked, version = _question(tx, words)
    if not words.take("part", "in part") or words:
        return None
    approval.authorize_answer(tx, asked)
    try:
        approval.require_open(tx, asked, version)
    except Superseded as changed:
        return views.superseded(tx, changed.current)
    if not asked.asked:
        raise Refusal(ANSWERED_WHOLE)
    return views.part_form(asked)


def _decide(approve: bool, tx: Tx, words: Words) -> Message:
    asked, version = _question(tx, words)
    if not approve and words.take("instead"):
        return answer(take_back(tx, asked, words.reason(tx)))
    part = read_part(tx, words) if approve else None
    if not approve:
        require_plain_no(tx, words, asked)
    at, reason = leading_time(tx, words), words.reason(tx)
    if approve:
        require_whole(tx, reason, asked)
    return _record(
        tx, asked, partial(approval.decide, tx, asked, approve, reason, part, version, at)
    )


def _part_submitted(tx: Tx, form: Submission) -> Message:
    asked, version = _question(tx, Words(form.subject))
    ticked = form.many("seats")
    if not ticked:
        raise Refusal("Check at least one. To refuse them all, close this and press Deny.", "seats")
    part = Part(only=[slot.name for n, slot in enumerate(asked.asked_slots) if str(n) in ticked])
    return _record(tx, asked, partial(approval.decide, tx, asked, True, "", part, version))


def _record(tx: Tx, asked: Approval, decide: Callable[[], None]) -> Message:
    try:
        decide()
    except Superseded as changed:
        return views.superseded(tx, changed.current)
    return views.recorded(asked)


def _ask(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    if not words:
        asked = listed(approval.decider(tx.profile, each) for each in approval.resume(tx, request))
        return answer(f"Asked again about {request.title}: {asked}.")
    agency = words.agency(tx) or tx.profile.agency_code(words.rest[0])
    name = tx.profile.agency_name(agency)
    if approval.ask_again(tx, request, agency):
        back = f"is back on {request.title}, and " if request.state == State.OPEN else ""
        return answer(f"{name} {back}is asked again.")
    return answer(
        f"{name} is no longer ruled out of {request.title}. It is asked when one of its units or "
        f"people is put on the team: /strike swap {request.code}"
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
