"""Settling a move to another place that is waiting, or held up."""

from handlers.kit import COORDINATORS, LEADERS, Command, Handlers
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import Takes
from handlers.parsing.words import Words
from operations.assignment import reassign
from operations.base.tx import Tx
from rules.lifecycle import Step
from views.blocks import Message, answer


def _proceed(tx: Tx, words: Words) -> Message:
    said = Takes("proceed", Step.MOVE, reason=Reason(("unfit", "stretched"))).read(tx, words)
    return answer(reassign.proceed(tx, said.request(), said.reason))


def _stay(tx: Tx, words: Words) -> Message:
    return answer(reassign.withdraw_move(tx, Takes("stay", Step.MOVE).read(tx, words).request()))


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
