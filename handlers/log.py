"""Reading the log."""

from handlers.parsing.words import Words
from operations.base.lookup import find_request
from operations.base.tx import Tx
from operations.overview.board import history
from operations.overview.excerpts import excerpts
from operations.paperwork.access import find_by_code
from rules.refusal import Refusal
from storage.tables import CENTRE, SUBJECTS, Centre, Request
from views import board
from views.blocks import Message

LATEST = 15
EXAMPLE = "log R12 why"


def show_log(tx: Tx, words: Words) -> Message:
    subject = words and find_by_code(tx, words.rest[0], SUBJECTS.keys() - {CENTRE[0]})
    if subject:
        del words.rest[0]
    elif team := words.team(tx):
        subject = find_request(tx, team)
    else:
        subject = tx.heard.topic
    if not subject or isinstance(subject, Centre):
        before = _number(words, "before")
        words.end(EXAMPLE)
        return board.latest(tx, history(tx, None, LATEST + 1, before), LATEST)
    agency = words.agency(tx)
    why = bool(words.take("why"))
    agency, page = agency or words.agency(tx), _number(words, "page") or 1
    words.end(EXAMPLE)
    title, method = f"Log of {subject.title}", ""
    if isinstance(subject, Request):
        title, method = f"{title}, {subject.incident}", subject.method
    found = list(excerpts(tx, subject, history(tx, subject), agency, why))
    return board.log_page(tx, title, subject.code, found, agency, why, page, method)


def _number(words: Words, name: str) -> int | None:
    if not words.take(name):
        return None
    typed = words.rest.pop(0) if words else ""
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10 and int(typed)):
        raise Refusal(f'"{name}" takes a number from 1 up. Try: /strike log R12 page 2')
    return int(typed)
