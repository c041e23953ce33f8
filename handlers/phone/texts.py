"""Hearing a text: once, from someone on the roster, and with an answer by text."""

from dataclasses import replace
from functools import partial

from handlers.parsing.typed import plain
from handlers.passing_on import refusal_in_words
from handlers.phone.reading import WrongCode, as_texts, questions_again, read_text
from handlers.phone.sharing import SharedNumber, require_no_difference, take_the_phone
from handlers.replies import explain
from operations.base import lines, receipts
from operations.base.access import actor
from operations.base.people import at_number
from operations.base.tx import Heard, Tx
from operations.delivery import phone
from operations.desk import Desk
from operations.overview.asked import open_asks
from operations.overview.passing_on import pass_to_the_desk
from operations.teams.codes import count_wrong_code, questions_of
from operations.teams.objection import own_yeses
from rules.phone import OPTS_IN, OPTS_OUT, Text
from rules.refusal import Refusal, Unsure
from storage.database import DatabaseAway
from storage.tables import Approval
from views import texts


def hear_text(desk: Desk, text: Text) -> None:
    body, heard = plain(text.body), Heard(text.sent_at, by_phone="text")
    work = partial(read_text, text=body)
    try:
        require_no_difference(desk, text.number, heard, work)
        with desk.change() as tx:
            if _is_to_be_read(tx, text, heard):
                _reply(tx, texts.answer(work(tx), own_yeses(tx)))
    except DatabaseAway:
        raise
    except Exception as error:
        with desk.change() as tx:  # the first was rolled back, receipt and all
            if _is_to_be_read(tx, text, heard):
                _reply(tx, _refuse(tx, body, error))


def _is_to_be_read(tx: Tx, text: Text, heard: Heard) -> bool:
    """Strangers get no answer, and whoever has just opted out can be sent none."""
    if not receipts.is_first(tx, text.key) or not at_number(tx, text.number):
        return False
    take_the_phone(tx, text.number, heard)
    tx.heard = replace(tx.heard, overtaken=receipts.is_overtaken(tx, actor(tx), text.sent_at))
    word = text.body.strip().upper()
    if word in OPTS_OUT:
        lines.note_error(tx, lines.OPTED_OUT, actor(tx))
        if word != "STOP" or own_yeses(tx):  # "cancel" or "end" may have been meant for the center
            pass_to_the_desk(tx, text.body, yeses=own_yeses(tx))
        return False
    if word in OPTS_IN:
        lines.opt_in(tx, actor(tx))
    return word == "YES" or word not in OPTS_IN


def _refuse(tx: Tx, body: str, error: Exception) -> str:
    if isinstance(error, WrongCode):
        count_wrong_code(tx, [a for a in questions_of(tx, [actor(tx)]) if a in a.request.pending])
        yeses = own_yeses(tx)
        if yeses and not error.is_a_plain_yes:
            pass_to_the_desk(tx, body, yeses=yeses)
        return texts.fitted(
            " ".join([str(error), questions_again(tx), *texts.standing_yeses(yeses)])
        )
    refused = error if isinstance(error, Refusal) else Unsure(explain(error), {})
    said = refusal_in_words(tx, body, refused)
    if isinstance(error, SharedNumber):  # no other text would fare better
        return texts.refusal(tx, said, [])
    yeses = _yeses_to_mention(tx, said)
    if isinstance(said, Unsure):
        said = Unsure(str(said), as_texts(tx, said.choices))
    asks = [ask for ask, _ in open_asks(tx, actor(tx)).values()]
    return texts.refusal(tx, said, asks, yeses)


def _yeses_to_mention(tx: Tx, refused: Refusal) -> list[Approval]:
    """With something else to answer, only those that the words were offered a change to."""
    if not open_asks(tx, actor(tx)):
        return own_yeses(tx)
    commands = refused.choices.values() if isinstance(refused, Unsure) else ()
    return [yes for yes in own_yeses(tx) if any(f" {yes.target} " in each for each in commands)]


def _reply(tx: Tx, words: str) -> None:
    phone.reply(tx, actor(tx), words)
