"""Letting a better type fill a request, since a type is a set of minimums."""

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.tx import Tx
from operations.staffing.review import review
from rules.events import Event
from rules.lifecycle import Step
from rules.refusal import Refusal
from storage.tables import Request


def allow_better(tx: Tx, request: Request) -> None:
    permit(tx, request, Step.RECOMMEND)
    if not request.shortage.get("better"):
        raise Refusal(f"No better type is on offer for {request.title}. Nothing changed.")
    begin_step(tx, request, Step.RECOMMEND, "allowing a better type")
    request.wanted = [line | {"or_better": True} for line in request.wanted]
    tx.log(Event.SWAPPED, f"{request.name} may be filled with a better type.", request)
    review(tx, request)
