"""A unit's orders, as the captain of its crew gets them."""

from operations.staffing.announcing import announced
from operations.teams.acknowledging import own_acknowledgment
from rules.lifecycle import ON_THE_WAY, SeatState
from storage.tables import Request, Seat
from views import card, incident
from views.blocks import Button, Message, actions, context, section
from views.scene import Scene


def orders(scene: Scene, request: Request, seat: Seat, is_aboard: bool) -> Message:
    about = f"{request.title}, {request.incident}"
    if not is_aboard:
        return Message(f"{about}: you are no longer on the crew of {seat.name}")
    if seat.left_early:
        return Message(f"{about}: {seat.name} is off this team")
    if seat.state != SeatState.ORDERED:
        return Message(card.headline(scene, request))
    leader, on_the_way = request.holder("leader"), request.state in ON_THE_WAY
    acknowledge = Button("Acknowledge", own_acknowledgment(request, seat), "primary")
    return Message(
        _headline(scene, request, seat),
        *incident.instructions(scene, request),
        *incident.facts(scene, request),
        card.team(scene, request, with_backfill=False),
        section(f"Leader: {leader.contact}" if leader else None),
        incident.radio(scene, request),
        context(f"{scene.profile.name}: {scene.profile.phone}"),
        actions(
            acknowledge if seat.awaited_since else None,
            *(incident.map_buttons(scene, request) if on_the_way else ()),
        ),
    )


def _headline(scene: Scene, request: Request, seat: Seat) -> str:
    if request.state not in ON_THE_WAY or request.served:
        return f"{card.headline(scene, request)}. You are on {seat.name}."
    text = f"Dispatch: your unit, {seat.name}, goes to {request.incident} with {request.name}."
    if seat.started_at and seat.started_at > scene.now:
        text += f" Leave {scene.clock(seat.started_at)}."
    if seat.awaited_since:
        text += " Please acknowledge."
    return announced(scene.profile, request, text)
