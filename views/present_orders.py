"""Who is going where now, in place of a change of orders that is no longer the last word."""

from collections.abc import Container, Iterable

from rules.lifecycle import ON_ORDER, ON_THE_WAY, SeatState, State
from rules.profile.centre import DETAILS
from rules.wording import listed
from storage.tables import Request, Seat
from views import incident
from views.blocks import Button, Message, actions, section
from views.scene import Scene


def present_orders(
    scene: Scene,
    request: Request,
    corrected: Container[str],
    elsewhere: list[Seat],
    *buttons: Button | None,
) -> Message:
    return Message(
        f"Orders have changed. {request.title} is {request.standing}: {request.where}.",
        section(orders_in_words(scene, request, corrected, elsewhere)),
        actions(*buttons),
    )


def orders_in_words(
    scene: Scene, request: Request, corrected: Container[str], elsewhere: list[Seat]
) -> str:
    """With any details that the change `corrected`."""
    groups = _who_does_what(request, elsewhere)
    said = [f"{what}: {_labels(seats)}." for what, seats in groups.items() if seats]
    if request.state in (State.OPEN, *ON_THE_WAY) and request.report_at:
        said.append(f"{scene.profile.report_label}: {scene.clock(request.report_at)}.")
    form_up = incident.form_up(scene, request) if request.state == State.DISPATCHED else None
    said += filter(None, [form_up])
    details = [name for name in DETAILS if name in corrected] if request.state in ON_ORDER else []
    if "staging" in details and (form_up or "staging" not in request.details):
        details.remove("staging")
    said += [f"{DETAILS[name]}: {request.details.get(name, 'blank')}." for name in details]
    return " ".join(said)


def _who_does_what(request: Request, elsewhere: list[Seat]) -> dict[str, list[Seat]]:
    away = {seat.who for seat in (*request.away, *elsewhere)}
    groups = {
        "Stand down": [s for s in request.seats if _is_stood_down(s) and s.who not in away],
        "Come home": request.returning,
        "Going": request.ordered,
    }
    for seat in elsewhere:
        if seat.request:
            what = f"Still going, on the new order {seat.request.title} to {seat.request.where}"
        else:
            what = f"Now on {seat.holder_name}"
        groups.setdefault(what, []).append(seat)
    return groups


def _is_stood_down(seat: Seat) -> bool:
    """A trainee is told, though no answer is awaited."""
    return seat.awaits_change or bool(seat.stood_down_at and not (seat.unit or seat.leads))


def _labels(seats: Iterable[Seat]) -> str:
    units_first = sorted(seats, key=lambda seat: (seat.unit is None, seat.label))
    return listed(dict.fromkeys(map(_label, units_first)))


def _label(seat: Seat) -> str:
    if seat.leads and seat.state == SeatState.ORDERED:
        return f"{seat.label} ({seat.role})"
    return seat.label
