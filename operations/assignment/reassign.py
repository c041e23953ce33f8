"""Asking to move a team to another incident, and settling a move that is held up."""

from operations.base.access import require
from operations.base.guards import agrees_to_moves, authorize, require_state
from operations.base.journal import begin_step
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.staffing.answers import destination
from operations.staffing.asking import agree_to_own_move
from operations.staffing.moving import doubts_of_the_move, going, holdup, make_move, stay
from operations.staffing.review import review
from operations.staffing.seats import officers_out
from operations.staffing.zone import over_zone_limit
from operations.teams.area import check_in_area
from operations.teams.doubted import require_settled
from operations.teams.request import Order, check_in_county, check_lengths, place_of
from rules.events import Event
from rules.lifecycle import ON_ORDER, OUT, State, Step
from rules.refusal import Refusal
from rules.wording import at_place
from storage.tables import Request


def require_movable(tx: Tx, request: Request) -> None:
    authorize(tx, request, Step.MOVE)
    if request.state == State.CANCELLED and request.away:
        raise Refusal(
            f"{request.title} is canceled, so it cannot be reassigned as it stands. Within "
            f"{tx.profile.limits.undo_minutes} minutes of the cancellation, take that back first: "
            f"/strike undo {request.code}. After that, mark it home and make a new request."
        )
    require_state(request, Step.MOVE)
    is_sent_again = request.team and request.state == State.RELEASED
    if is_sent_again and (referral := over_zone_limit(tx, ON_ORDER)):
        raise Refusal(f"{referral} Nothing was changed.")
    if request.waiting and not request.move:
        raise Refusal(f"{request.title} has a replacement waiting for approval. Settle that first.")
    if not any(seat.is_resource for seat in request.movable):
        raise Refusal(f"{request.title} has no unit left to move.")


def ask_to_move(tx: Tx, request: Request, order: Order) -> None:
    require_movable(tx, request)
    check_lengths(order)
    is_for_a_person = tx.profile.formation(order.formation).is_overhead
    if order.units or order.wanted or order.teams != 1 or is_for_a_person:
        raise Refusal(f"All of {request.name} moves together, so nothing was done. Name no units.")
    if order.need not in ("", request.need):
        raise Refusal(
            f"{request.title} went as {request.need} need, which a move cannot change, so nothing "
            f'was done. Leave out "{order.need}", or put it in a note.'
        )
    where = place_of(tx, order.place, order)
    if not tx.profile.approvals.reassignment:  # nobody is asked, so nobody can allow an exception
        check_in_county(tx.profile, request.need, where)
        check_in_area(tx, request.need, where)
    _require_elsewhere(request, order.incident, where["place"])
    details = {name: value for name, value in order.details.items() if value}
    report_at = order.report_at.isoformat() if order.report_at else None
    target = {"incident": order.incident, "details": details, "report_at": report_at}
    begin_step(tx, request, Step.MOVE, "the request to move")
    request.move = where | target | {"scope": str(tx.ticket())}
    text = f"{request.name} asks to move to {order.incident} {at_place(where['place'])}."
    tx.log(Event.MOVE_ASKED, text, request, tell=[*officers_out(request), *at_the_desk(tx)])
    if agrees_to_moves(tx):
        agree_to_own_move(tx, request)
    review(tx, request)


def _require_elsewhere(request: Request, incident: str, place: str) -> None:
    asked = destination(request)
    if request.move and (asked["incident"], asked["place"]) == (incident, place):
        raise Refusal(f"{request.title} is already waiting to go to {incident}.", "incident")
    if request.state in OUT and (request.incident, request.place) == (incident, place):
        raise Refusal(f"{request.title} is already assigned to {incident}.", "incident")


def proceed(tx: Tx, request: Request, reason: str = "") -> str:
    """A coordinator's word that a move goes ahead without a leader."""
    require(tx, "send a team on without its leader")
    if not holdup(tx.profile, request):
        waits = "still waits for an answer" if request.move else "has no move that is held up"
        raise Refusal(f"{request.title} {waits}. Nothing changed.")
    if not any(seat.unit for seat in going(tx.profile, request)):
        raise Refusal(f"No unit of {request.title} is approved to go. Nothing changed.")
    require_settled(tx, doubts_of_the_move(tx.profile, request))
    begin_step(tx, request, Step.MOVE, "the move without a leader")
    text = make_move(tx, request, reason=reason)
    review(tx, request)
    return text


def withdraw_move(tx: Tx, request: Request) -> str:
    authorize(tx, request, Step.MOVE)
    if not request.move:
        raise Refusal(f"{request.title} is not waiting to move. Nothing changed.")
    begin_step(tx, request, Step.MOVE, "calling the move off")
    text = stay(tx, request, "is called off")
    review(tx, request)
    return text
