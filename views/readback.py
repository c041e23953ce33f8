"""What the ordering office is told once its order is filled."""

from rules.lifecycle import ON_THE_WAY
from rules.travel import travel_time
from rules.wording import listed, phone_text, sentence
from storage.tables import Request, Seat
from views.blocks import Block, listing
from views.scene import Scene

NOT_GIVEN = "not given"


def readback(scene: Scene, request: Request) -> Block | None:
    label, details = scene.profile.formation(request.formation).label, request.details
    units = listed(seat.label for seat in request.ordered if seat.unit)
    return listing(
        "Read back to the ordering office",
        [
            f"Incident: {request.incident}",
            f"Order number: {details.get('order', NOT_GIVEN)}",
            f"Request number: {details.get('request', NOT_GIVEN)}",
            f"Team: {request.team}, {label}" if request.team else None,
            *(_officer(scene, seat) for seat in request.ordered if seat.person),
            f"Units: {units}" if units else None,
            *_times(scene, request),
        ],
    )


def _officer(scene: Scene, seat: Seat) -> str:
    phone = seat.person.phone if seat.person else None
    spoken = phone_text(phone or "no phone on the roster")
    return f"{sentence(seat.role)}: {seat.name}, {scene.profile.agency_name(seat.agency)}, {spoken}"


def _times(scene: Scene, request: Request) -> list[str]:
    due = min(seat.due_at or scene.now for seat in request.ordered)
    leaves = request.enroute_at or request.trip[-1].reassigned_at or due
    departure = f"Departure: {scene.clock(leaves)}"
    if request.state not in ON_THE_WAY:
        return [departure, f"Arrived: {scene.clock(request.arrived_at or scene.now)}"]
    if request.earlier and not request.eta:  # the miles are from home, which it is not leaving
        return [departure, f"Estimated arrival: {NOT_GIVEN}"]
    arrives = request.eta or leaves + travel_time(scene.profile, request.miles)
    return [departure, f"Estimated arrival: {scene.clock(arrives)}"]
