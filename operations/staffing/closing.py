"""Calling a request off."""

from operations.base.tx import Tx
from operations.staffing.rotation import give_back_turn
from operations.staffing.seats import told
from storage.tables import Request


def call_off(tx: Tx, request: Request, reason: str | None, automatic: bool = False) -> None:
    """The request keeps the team it last had; the team's turn and its officers' are not used."""
    tell, was_out = told(tx, request), request.state != "open"
    for seat in request.seats:
        if seat.held:
            seat.held, seat.stood_down = False, True
    request.state, request.cancelled_at = "cancelled", tx.now
    tx.units_moved = True
    give_back_turn(tx, request)
    text = f"{request.name} to {request.incident} is cancelled."
    text += " Stand down and return to quarters." if was_out else ""
    tx.log("cancelled", text, request, tell=tell, reason=reason, automatic=automatic)
