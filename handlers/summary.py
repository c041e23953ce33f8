"""The morning summary, on demand."""

from handlers.kit import ANYONE, Command, Handlers
from handlers.parsing.words import Words
from operations.base.tx import Tx
from operations.overview.summary import summary
from views import summary as views
from views.blocks import Message


def _summary(tx: Tx, words: Words) -> Message:
    words.end("summary")
    return views.summary(tx, summary(tx))


HANDLERS = Handlers(
    [Command("summary", "summary", "Who can send what, next up, teams out", ANYONE, show=_summary)]
)
