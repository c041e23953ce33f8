"""The commands behind Home's own buttons."""

from handlers.kit import ANYONE, CHIEFS, Command, Handlers
from handlers.parsing.reader import Takes
from handlers.parsing.words import Words
from operations.base.access import actor, is_coordinator
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.overview import home
from views import home as views
from views.blocks import Message, answer


def _refresh(tx: Tx, words: Words) -> Message:
    words.end("refresh")
    home.opened(tx)
    return answer("Your Home tab is being redrawn.")


def _approvals(tx: Tx, words: Words) -> Message:
    request = Takes("approvals", only_looks=True).read(tx, words).named_request()
    asked = request.pending if request else home.pending(tx)
    if not is_coordinator(tx):
        asked = [each for each in asked if actor(tx) in may_answer(tx, each)]
    return views.approvals(tx, asked, by_phone=is_coordinator(tx))


HANDLERS = Handlers(
    [
        Command(views.REFRESH, "refresh", "Redraws your Home tab", ANYONE, run=_refresh),
        Command(
            "approvals",
            "approvals R12",
            "The approvals waiting for you, with their buttons",
            CHIEFS,
            show=_approvals,
        ),
    ]
)
