"""What a text may do: answer what its sender is asked, and report on their own team or agency."""

import re
from collections.abc import Container, Mapping
from dataclasses import replace

from handlers.conversation import perform
from handlers.hearing import look, require_short, understand
from handlers.parsing.breakdowns import minding_breakdowns
from handlers.parsing.vocabulary import bare
from handlers.short_replies import Declined, courtesy, read_reply, spelled_out
from handlers.suggestions import mentioned
from operations.base.access import actor, speaks_for
from operations.base.lookup import all_units
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stations import Coverage
from operations.overview.asked import Reply, open_asks
from operations.staffing.answers import is_outlived, refusals
from operations.teams.approval import YesAgain
from operations.teams.codes import is_locked, latest_questions, questions_of
from operations.teams.doubted import doubted_yes, names_any
from operations.teams.meant import own_questions
from operations.teams.objection import own_noes, own_objections, own_yeses
from operations.teams.yeses import last_answers, where_it_is_going
from rules.lifecycle import ACTIVE, Outcome
from rules.refusal import Refusal, Unsure
from storage.tables import Approval
from views import texted_status, texts
from views.blocks import Message, answer

REPORTS = (
    *("ack", "available", "unavailable", "backfill", "crew", "oos", "inservice", "moveup"),
    *("enroute", "arrived", "checkin", "eta", "note", "relief", "relieved", "release", "home"),
    *("urgent", "mayday"),
)
LOOKS = ("status", "help", "approvals")
DECISIONS = ("approve", "deny")
_GLUED = re.compile(
    r"(?i)^(approve|deny|yes|no)(?=[0-9]{4}\b)|^[0-9]{4}(?=(approve|deny|yes|no)\b)"
)
_PARTIAL_YES = re.compile(r"approve (?P<code>R\d+)( #[\d.]+)? (?P<part>(only|without|all but) .+)")
_CODE = re.compile(r"(?<![\w:/.-])#?([0-9]{3,6})(?![\w:/-])")


class WrongCode(Refusal):
    """Unless it came with a plain yes, it may have been meant to take one back."""

    def __init__(self, is_a_plain_yes: bool) -> None:
        super().__init__("That code is wrong, so nothing was recorded.")
        self.is_a_plain_yes = is_a_plain_yes


def read_text(tx: Tx, text: str) -> Message:
    require_short(text)
    if returned := courtesy(tx, text):
        return answer(returned)
    if decision := _coded(tx, text):
        return perform(tx, decision)
    command = spelled_out(tx, text)
    with minding_breakdowns(tx, command):
        known, words = understand(tx, command)
    name = known.name
    if name in DECISIONS:
        said = _without_a_code(tx)
        is_a_change_of_mind = own_yeses(tx) if name == "deny" else own_noes(tx)
        is_a_limit = any(names_any(text, asked.asked_slots) for asked in own_questions(tx))
        if is_a_change_of_mind or is_a_limit:
            raise Declined(said, {})
        raise Refusal(said) if words else YesAgain(said)
    if name in LOOKS:
        if len(words.rest) > 1 or (words and not _is_a_subject(tx, words.rest[0])):
            raise Unsure("That was not understood, so nothing was done.", {})
        return _standing(tx)
    if name not in REPORTS:
        raise Unsure("That cannot be done by text.", {})
    return perform(tx, command)


def _is_a_subject(tx: Tx, word: str) -> bool:
    """As in "status R12" or "help backfill", but not "help, stop"."""
    return bare(word) in (*REPORTS, *DECISIONS, "please") or mentioned(tx, word) is not None


def _without_a_code(tx: Tx) -> str:
    """A yes or a no with more words may be for a question that has none."""
    asks = [ask for ask, _ in open_asks(tx, actor(tx)).values() if ask.hint]
    if asks and not (any(ask.approval for ask in asks) or own_yeses(tx) or own_noes(tx)):
        return " ".join(["Not recorded.", *(f"{ask.hint}." for ask in asks[:3])])
    return f"Not recorded: an answer by text needs its code. {questions_again(tx)}".strip()


def questions_again(tx: Tx) -> str:
    """Nothing for someone who has said yes, since every refusal says how that yes stands."""
    asks = [ask for ask, _ in open_asks(tx, actor(tx)).values() if ask.approval]
    if own_questions(tx) and not asks:
        return "A new question is on its way."
    if not (asks or own_yeses(tx)):
        return "No question is open for you."
    return " ".join(texts.question(tx, ask) for ask in asks)


def _coded(tx: Tx, text: str) -> str | None:
    """The command for "APPROVE 4821", "4821 yes" or "APPROVE 4821 only E22"."""
    by_code = _questions_by_code(tx)
    code, rest = _take_code(text, by_code)
    if code is None:
        return None
    verb, more = _decision(tx, rest)
    asked = by_code.get(code)
    if asked is None and verb is None:
        return None
    if asked is None:
        raise WrongCode(is_a_plain_yes=verb == "approve" and not more)
    if is_locked(asked):
        raise Refusal(f"After five wrong codes, this cannot be answered by text. {_call(tx)}")
    if verb is None:
        raise Unsure("That is not a plain yes or no, so nothing was recorded.", {})
    _require_unchanged(tx, asked, code, verb)
    if verb == "deny" or not _adds_nothing(tx, more):
        _require_no_mix_up(tx, asked)
    if verb == "approve":
        asked = _no_since(asked) or asked
    tx.heard = replace(tx.heard, written_at=None)  # the code shows which version they read
    return _command(tx, asked, verb, more)


def _questions_by_code(tx: Tx) -> dict[str, Approval]:
    """With those that have ended, so that a late answer is not counted as a wrong code."""
    person = actor(tx)
    ended = (asked for asked in latest_questions(tx) if person in may_answer(tx, asked))
    questions = (*ended, *questions_of(tx, [person]))
    return {code: asked for asked in questions for code in asked.codes}


def _take_code(text: str, known: Container[str]) -> tuple[str | None, str]:
    """A known code, or else the first number that could be one, and the words around it."""
    text = _GLUED.sub(r"\g<0> ", text)
    numbers = list(_CODE.finditer(text))
    if not numbers:
        return None, text
    found = next((each for each in numbers if each[1] in known), numbers[0])
    return found[1], f"{text[: found.start()]} {text[found.end() :]}".strip(" ,.")


def _require_unchanged(tx: Tx, asked: Approval, code: str, verb: str) -> None:
    is_asked_anew = any(each.agency == asked.agency for each in asked.request.pending)
    can_be_changed = asked.is_yes and (verb == "deny" or not is_outlived(asked))
    is_replaced = is_asked_anew and not (can_be_changed or asked.outcome == Outcome.PENDING)
    if code != asked.codes[-1] or is_replaced:
        place = where_it_is_going(asked.request)
        said = f"Not recorded: the question has changed. {place} {questions_again(tx)}"
        raise Refusal(said.strip())


def _require_no_mix_up(tx: Tx, asked: Approval) -> None:
    """A no or a limit with a finished team's code may be meant for a team that can still go."""
    request = asked.request
    if request.state not in ACTIVE and any(yes.request is not request for yes in own_yeses(tx)):
        said = f"That code was for {request.incident}, and {request.title} is {request.standing}."
        raise Declined(f"{said} Nothing was recorded.", {})


def _no_since(asked: Approval) -> Approval | None:
    """To the team's present place, after a yes for an earlier one."""
    if not (asked.is_yes and is_outlived(asked)):
        return None
    no = refusals(asked.request, asked.kind).get(asked.agency)
    return no if no and not no.is_yes else None


def _command(tx: Tx, asked: Approval, verb: str, more: str) -> str:
    if verb == "deny" and asked.is_yes:  # with a code, it is no slip of the thumb
        more = f"instead {more}"
    if verb == "approve" and asked.is_yes and doubted_yes(asked) and _adds_nothing(tx, more):
        more = "reinstated"
    return f"{verb} {asked.target} {more}".strip()


def _adds_nothing(tx: Tx, words: str) -> bool:
    """As "thanks" or "send them" does, after APPROVE."""
    reply = read_reply(tx, words)
    return not words or bool(courtesy(tx, words)) or bool(reply and reply[0] == Reply.YES)


def _decision(tx: Tx, text: str) -> tuple[str | None, str]:
    """Approve or deny, and whatever words go with it."""
    reply = read_reply(tx, text)
    if reply and reply[0] in (Reply.YES, Reply.NO):
        return "approve" if reply[0] == Reply.YES else "deny", ""
    try:
        command, words = understand(tx, text)
    except Refusal:
        return None, ""
    question = "?" if text.endswith("?") and not words else ""
    return (command.name, words.text() + question) if command.name in DECISIONS else (None, "")


def _call(tx: Tx) -> str:
    return f"Answer in Slack, or call {tx.profile.phone}."


def _standing(tx: Tx) -> Message:
    person, seats = actor(tx), Whereabouts(tx).seats
    own = [agency for agency in person.agencies[:2] if speaks_for(tx, agency)]
    concerns = texted_status.Concerns(
        seat=seats.get(person),
        covers=[Coverage(tx).agency(agency) for agency in own],
        taken=[seat for seat in seats.values() if seat.unit and seat.agency in own],
        out_of_service=[u for u in all_units(tx) if u.out_of_service and u.agency in own],
        asks=[ask for ask, _ in open_asks(tx, person).values()],
        answers=last_answers(questions_of(tx, [person])),
        objections=[yes for yes in own_objections(tx) if not yes.doubt],
    )
    return texted_status.status(tx, concerns)


def as_texts(tx: Tx, choices: Mapping[str, str]) -> dict[str, str]:
    """Those of the buttons that a text can stand for, with the words to send."""
    texted = {
        label: command if can_be_texted(tx, command) else _partial_yes(tx, command)
        for label, command in choices.items()
    }
    return {label: words for label, words in texted.items() if words}


def _partial_yes(tx: Tx, command: str) -> str | None:
    """A button's command, with the question's code."""
    found = _PARTIAL_YES.match(command)
    own = [asked for asked in own_questions(tx) if found and asked.request.code == found["code"]]
    if not found or len(own) != 1 or is_locked(own[0]):
        return None
    return f"approve {own[0].codes[-1]} {found['part'].partition(' because ')[0]}"


def can_be_texted(tx: Tx, command: str) -> bool:
    """Whether sending these very words would do something."""
    try:
        return understand(tx, command)[0].name in REPORTS and look(tx, command) is None
    except Refusal:
        return False
