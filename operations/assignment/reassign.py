"""Asking to move a team to another incident. `review` makes the move once it is approved."""

from operations.base.access import require_leader
from operations.base.tx import Tx
from operations.staffing.review import review
from operations.teams.request import Order, check_in_county, check_lengths, placed
from operations.teams.undo import step
from rules.geography import locate
from rules.refusal import Refusal
from storage.tables import Request
from storage.tables.requests import OUT


def require_movable(tx: Tx, request: Request) -> None:
    require_leader(tx, request, "ask to move it")
    if request.state not in OUT:
        raise Refusal(f"{request.title} is {request.standing}, so it cannot be reassigned.")
    if request.waiting:
        raise Refusal(f"{request.title} has a replacement waiting for approval. Settle that first.")


def ask_to_move(tx: Tx, request: Request, order: Order) -> None:
    require_movable(tx, request)
    check_lengths(order)
    where = placed(tx.profile, locate(order.place, order.county or None))
    if not tx.profile.approvals.reassignment:  # nobody is asked, so nobody can allow an exception
        check_in_county(tx.profile, request.need, where)
    for known in (request.move, {"incident": request.incident, "place": request.place}):
        if known and (known["incident"], known["place"]) == (order.incident, where["place"]):
            state = "waiting to go" if known is request.move else "assigned"
            raise Refusal(f"{request.title} is already {state} to {order.incident}.", "incident")
    details = {name: value for name, value in order.details.items() if value}
    report_at = order.report_at.isoformat() if order.report_at else None
    target = {"incident": order.incident, "details": details, "report_at": report_at}
    with step(tx, request, "the request to move"):
        request.move = where | target | {"scope": str(tx.ticket())}
    text = f"{request.name} asks to move to {order.incident} at {where['place']}."
    tx.log("move asked", text, request, tell=[request.coordinator])
    review(tx, request)
