"""Words written to the bot with no `/strike`: in its DM, after a mention, or in a text."""

from dataclasses import replace

from handlers.hearing import LONGEST_COMMAND, act, look, require_short
from handlers.parsing.asking import Spared
from handlers.parsing.vocabulary import bare, phrases
from handlers.short_replies import Declined, is_thanks, read_reply, spelled_out
from handlers.suggestions import confirmations, forms_for, second_thoughts
from operations.base.access import actor, speaks_for
from operations.base.tx import Tx
from operations.overview.asked import open_asks
from operations.overview.passing_on import pass_to_the_desk
from operations.teams.approval import YesAgain
from operations.teams.codes import questions_of
from operations.teams.objection import own_noes, own_yeses
from rules.coverage.breakdowns import is_a_breakdown
from rules.events import Notice
from rules.injuries import speaks_of_an_injury
from rules.refusal import Refusal, Unsure
from rules.wording import with_period
from storage.tables import Outbox
from views.blocks import Message, answer
from views.forms import Modal

PASSED_ON = "Your words were passed to the desk."
NO_READING = ("help", "status", "note")  # the buttons that any words get


def respond(tx: Tx, text: str, under: Outbox | None = None) -> Message:
    require_short(text)
    if is_thanks(text):
        return answer("You are welcome.")
    if under and under.notice == Notice.NEWS:
        tx.heard = replace(tx.heard, read_at=under.finished_at)
    return perform(tx, spelled_out(tx, text, under))


def perform(tx: Tx, command: str) -> Message:
    """Slack opens a form only from a command or a press, so one is offered as a button."""
    shown = look(tx, command)
    if isinstance(shown, Modal):
        wanted = f" ({', '.join(shown.typed_in[:4]).lower()})" if shown.typed_in else ""
        text = f"That needs more detail{wanted}, so nothing was done yet."
        raise Unsure(text, {"Open the form": command})
    return shown or act(tx, command)


def hand_on(tx: Tx, text: str, refused: Refusal) -> bool:
    """A question, or an answer that was not understood, goes to the desk. Returns if it did."""
    if not isinstance(refused, Unsure) or "coordinator" in actor(tx).roles:
        return False
    asks, yeses = [ask for ask, _ in open_asks(tx, actor(tx)).values()], own_yeses(tx)
    noes = own_noes(tx)
    has_a_stake = bool(asks or yeses or noes) or _has_a_unit_held(tx)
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
    if refused.choices and read_reply(tx, text) is not None:  # one more tap settles it
        return False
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
    if not hand_on(tx, text, refused):
        said = str(refused)
    elif text.rstrip().endswith("?"):
        said = f"Your question was passed to the desk: {tx.profile.phone}. Nothing was recorded."
    else:
        said = f"{with_period(str(refused))} {PASSED_ON}"
    choices = {**refused.choices, **forms_for(tx, text, refused.choices)}
    if not set(choices.values()) & set((standing := confirmations(tx)).values()):
        choices |= standing
    return Unsure(said, choices)
