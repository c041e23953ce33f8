"""Words that were refused: whether the desk must hear them, and what their writer is told."""

from handlers.catalogue import NAMES
from handlers.hearing import LONGEST_COMMAND
from handlers.homecoming import ways_home
from handlers.kit import COORDINATORS, LEADERS
from handlers.parsing.asking import Spared
from handlers.parsing.vocabulary import bare, phrases
from handlers.short_replies import Declined, read_reply
from handlers.suggestions import confirmations, forms_for, second_thoughts, with_incidents
from operations.base.access import actor, speaks_for
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.overview.asked import Reply, open_asks
from operations.overview.passing_on import pass_to_the_desk
from operations.teams.approval import StillObjects, TooLate, YesAgain
from operations.teams.codes import questions_of
from operations.teams.meant import own_questions
from operations.teams.objection import dormant_yeses, own_noes, own_yeses
from operations.teams.yeses import can_be_taken_back
from rules.coverage.breakdowns import is_a_breakdown
from rules.injuries import speaks_of_an_injury
from rules.refusal import Refusal, Unsure
from rules.wording import with_period

PASSED_ON = "Your words were passed to the desk."
AGREEING = (Reply.YES, Reply.OK, Reply.COPY)
NO_READING = ("help", "status", "note")  # the buttons that any words get


def _hand_on(tx: Tx, text: str, refused: Refusal) -> bool:
    """A question, or an answer that was not understood, goes to the desk. Returns if it did."""
    if not isinstance(refused, Unsure) or "coordinator" in actor(tx).roles:
        return False
    if isinstance(refused, StillObjects):
        return False
    if isinstance(refused, TooLate):
        pass_to_the_desk(tx, text, tx.subject(refused.request_code), is_too_late=True)
        return True
    asks, yeses = [ask for ask, _ in open_asks(tx, actor(tx)).values()], own_yeses(tx)
    noes = own_noes(tx)
    has_a_stake = bool(asks or yeses or noes or dormant_yeses(tx)) or _has_a_unit_held(tx)
    if not _needs_a_person(tx, text, refused, has_a_stake):
        return False
    about = {ask.subject for ask in asks} | {each.request.code for each in (*yeses, *noes)}
    about = about or {asked.request.code for asked in questions_of(tx, [actor(tx)])}
    subject = tx.heard.topic or (tx.subject(about.pop()) if len(about) == 1 else None)
    pass_to_the_desk(tx, text, subject, yeses)
    return True


def _has_a_unit_held(tx: Tx) -> bool:
    held = (seat for request in tx.active_requests() for seat in request.waiting)
    return any(seat.unit and speaks_for(tx, seat.agency) for seat in held)


def _needs_a_person(tx: Tx, text: str, refused: Unsure, has_a_stake: bool) -> bool:
    if isinstance(refused, Declined | Spared) or speaks_of_an_injury(text) or is_a_breakdown(text):
        return True
    if refused.choices and (short := read_reply(tx, text)):
        # One more tap settles it. But "only 21" must not be lost if that tap never comes.
        is_a_limit = short[0] == Reply.UNITS and bool(own_questions(tx))
        return is_a_limit or (short[0] not in AGREEING and bool(own_yeses(tx)))
    words = [bare(word) for word in text.split()]
    is_a_question = "?" in text or phrases("hedges", "question").at(words) is not None
    has_a_reading = any(not each.startswith(NO_READING) for each in refused.choices.values())
    return is_a_question or has_a_stake or bool(tx.heard.by_phone) or not has_a_reading


def _may_be_misread(tx: Tx, text: str, refused: Refusal) -> bool:
    """ "I withdraw my approval" is refused as `unavailable`, and must not be lost for that."""
    if tx.actor is None or len(text) > LONGEST_COMMAND or read_reply(tx, text):
        return False
    if speaks_of_an_injury(text):
        return True
    return bool(own_yeses(tx)) and not isinstance(refused, YesAgain)


def refusal_in_words(tx: Tx, text: str, refused: Refusal) -> Refusal:
    """What to say of it, having passed the words on if that is of use."""
    if not isinstance(refused, Unsure):
        if not _may_be_misread(tx, text, refused):
            return refused
        refused = Declined(str(refused), second_thoughts(tx))
    if not _hand_on(tx, text, refused):
        said = str(refused)
    elif text.rstrip().endswith("?"):
        said = f"Your question was passed to the desk: {tx.profile.phone}. Nothing was recorded."
    else:
        said = f"{with_period(str(refused))} {PASSED_ON}"
    choices = {**refused.choices, **forms_for(tx, text, refused.choices)}
    if standing := confirmations(tx):
        choices = _with_a_yes_in_doubt(tx, choices, standing)
        if not tx.heard.by_phone:  # a text says so with its codes
            said += f" {_what_is_held(tx)}"
    return Unsure(said, with_incidents(tx, choices))


def _what_is_held(tx: Tx) -> str:
    said = "Nothing more goes on your yes until you or the desk confirm it."
    if all(map(can_be_taken_back, own_yeses(tx))):
        return said
    return f"{said} This calls nobody back."


def _with_a_yes_in_doubt(
    tx: Tx, readings: dict[str, str], standing: dict[str, str]
) -> dict[str, str]:
    """Both ways out of it, once each. Taking it back leads, unless another question is open."""
    own = ways_home(tx).values()  # a leader's command, which a chief may give for these
    usable = {
        label: each for label, each in readings.items() if each in own or not _is_anothers(tx, each)
    }
    back = {
        label: command
        for label, command in second_thoughts(tx).items()
        if not any(each.startswith(command) for each in usable.values())
    }
    stands = {label: each for label, each in standing.items() if each not in usable.values()}
    return (usable | back if own_questions(tx) else back | usable) | stands


def _is_anothers(tx: Tx, command: str) -> bool:
    known = NAMES.get(command.partition(" ")[0])
    others = (COORDINATORS,) if actor(tx) in Whereabouts(tx).seats else (COORDINATORS, LEADERS)
    return known is not None and known.who in others
