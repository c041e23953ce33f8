"""Answering the ordering office: unable to fill, or the read-back of what was sent."""

from handlers.kit import COORDINATORS, Command, Handlers
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import Takes
from handlers.parsing.words import Words
from operations.base.access import require
from operations.base.guards import authorize
from operations.base.tx import Tx
from operations.teams.unable import close_unable
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.wording import because
from views.blocks import Message, answer
from views.readback import readback

UNABLE = Takes("unable", Step.UNABLE, reason=Reason(("stretched", "unfit"), counts=True))
READBACK = Takes("readback", only_looks=True)


def _unable(tx: Tx, words: Words) -> Message:
    said = UNABLE.read(tx, words)
    request = said.request()
    authorize(tx, request, Step.UNABLE)
    if said.reason.casefold().startswith("to "):  # as in "R1 unable to reach the chief"
        plain = f"unable {request.code} {because(said.reason)}"
        raise unclear("That may not mean unable to fill.", {"Unable to fill": plain})
    return answer(close_unable(tx, request, said.reason))


def _readback(tx: Tx, words: Words) -> Message:
    require(tx, "read an order back")
    request = READBACK.read(tx, words).request()
    if not (request.dispatched_at and request.ordered):
        raise Refusal(f"{request.title} is {request.standing}, so there is nothing to read back.")
    return Message(f"{request.title}, {request.incident}", readback(tx, request))


HANDLERS = Handlers(
    [
        Command(
            "unable",
            "unable R12 no engines",
            "Closes it as unable to fill. The team keeps its turn",
            COORDINATORS,
            run=_unable,
            step=Step.UNABLE,
        ),
        Command(
            "readback",
            "readback R12",
            "What was sent, to read out or paste to the ordering office",
            COORDINATORS,
            show=_readback,
        ),
    ]
)
