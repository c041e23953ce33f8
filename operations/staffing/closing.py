"""Calling a request off."""

from datetime import datetime

from operations.base.timing import as_of
from operations.base.tx import Tx
from operations.staffing.announcing import order_name
from operations.staffing.rotation import give_back_turn
from operations.staffing.seats import await_change, call_back, told
from rules.events import Event
from rules.lifecycle import State
from storage.tables import Request

NOT_APPROVED = "it was not approved"


def call_off(
    tx: Tx,
    request: Request,
    reason: str | None,
    automatic: bool = False,
    at: datetime | None = None,
) -> None:
    """The request keeps the team it last had; the team's turn and its officers' are not used."""
    tell, when, sent = told(tx, request), at or tx.now, request.ordered
    for seat in request.working:
        call_back(tx, seat, when)
    await_change(tx, sent, when)
    request.state, request.cancelled_at = State.CANCELLED, when
    request.eta = None
    tx.units_moved = True
    give_back_turn(tx, request)
    if request.unable:
        text = f"Unable to fill {order_name(tx.profile, request)}."
        tx.log(Event.UNABLE, text, request, tell=tell, reason=reason)
        return
    text = f"{request.name} to {request.incident} is canceled{as_of(tx, when)}"
    if sent:
        text += " Stand down and return to quarters."
    if request.returning:
        text += " Nobody who has left is free until marked home."
    tx.log(Event.CANCELLED, text, request, tell=tell, reason=reason, automatic=automatic)
