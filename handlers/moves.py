"""Settling a move to another place that is waiting, or held up."""

from handlers.kit import COORDINATORS, LEADERS, Command, Handlers
from handlers.parsing.words import Words
from operations.assignment import reassign
from operations.base.tx import Tx
from views.blocks import Message, answer


def _proceed(tx: Tx, words: Words) -> Message:
    return answer(reassign.proceed(tx, words.request(tx), words.reason(tx)))


def _stay(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    words.end(f"stay {request.code}")
    return answer(reassign.withdraw_move(tx, request))


HANDLERS = Handlers(
    [
        Command(
            "proceed",
            "proceed R12",
            "Lets a move go ahead although the team would have no leader",
            COORDINATORS,
            run=_proceed,
        ),
        Command("stay", "stay 1201A", "Calls off a move that is not yet made", LEADERS, run=_stay),
    ]
)
