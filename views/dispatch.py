"""What those who are sent, and their chiefs, are told; and the nudges around a dispatch."""

from collections.abc import Iterable, Mapping

from operations.assignment.crews import describe
from operations.staffing.readiness import crew_of, uncovered, warnings
from rules.profile import Profile
from rules.wording import listed
from storage.tables import Request, Seat
from views import backfill, card, incident
from views.blocks import Block, Button, Message, actions, context, listing, section
from views.forms import Modal, text_input
from views.scene import Scene


def orders(scene: Scene, request: Request, seat: Seat) -> Message:
    """To the leader, the trainee or the representative. It keeps the next step at hand."""
    is_off = seat.dropped or (seat.released_at and seat.released_at != request.released_at)
    if is_off or not (seat.held and seat.dispatched_at):
        over = "you are off this team" if is_off else card.status(scene, request)
        return Message(f"{request.title}, {request.incident}: {over}")
    headline = f"{card.headline(scene, request)}. You are its {seat.post}."
    if request.state == "dispatched":
        headline = f"Dispatch: you are {seat.post} of {request.name} to {request.incident}."
    acknowledge = None
    if not seat.acknowledged_at:
        headline += " Please acknowledge."
        acknowledge = Button("Acknowledge", f"ack {request.code}", "primary")
    leads = seat.post == "leader"
    on_the_way = request.state in ("dispatched", "enroute")
    return Message(
        headline,
        *incident.instructions(scene, request),
        *incident.facts(scene, request),
        card.team(scene, request, with_backfill=False),
        _crews(scene, request.working),
        listing("Check", warnings(scene.profile, request, scene.now)) if leads else None,
        incident.radio(scene, request),
        _footer(scene, request),
        actions(
            acknowledge,
            *card.step_buttons(scene, request) * leads,
            *incident.map_buttons(scene, request) * on_the_way,
            Button("Kit lists", "kit") if scene.profile.kit and on_the_way else None,
        ),
    )


def callout(scene: Scene, request: Request, agency: str) -> Message:
    """To an agency's duty chief: its own part, and what it must answer."""
    name = scene.profile.agency_name(agency)
    seats = [seat for seat in request.away if seat.agency == agency]
    if not seats:
        return Message(f"{request.title}, {request.incident}: {name} has nothing out on it now")
    units = [seat for seat in seats if seat.unit]
    sent = _named(seat for seat in seats if not seat.released_at)
    returning = _named(seat for seat in seats if seat.released_at)
    silent = any(not seat.acknowledged_at and not seat.released_at for seat in units)
    leader, code = request.holder("leader"), request.code
    going = [seat for seat in request.working if seat.dispatched_at]
    if not sent:
        headline, rolling = f"{returning}: released from {request.name}, and to come home.", False
    elif request.state not in ("dispatched", "enroute") and not silent:
        headline, rolling = f"{name} has {sent} out with {request.name}, {request.incident}.", False
    else:
        headline, rolling = f"Dispatch: {name} sends {sent} to {request.incident}", True
        headline += f" with {request.name}." + " Please acknowledge." * silent
    return Message(
        headline,
        section(f"Released, and to come home: {returning}." if sent and returning else None),
        *incident.instructions(scene, request) * rolling,
        *incident.facts(scene, request) * bool(sent),
        section(
            f"Units: {listed(seat.label for seat in going if seat.unit)}"
            if scene.profile.dispatch_items and rolling
            else None,
            f"Leader: {leader.contact}" if leader else None,
        ),
        _crews(scene, units),
        incident.radio(scene, request) if sent else None,
        backfill.statuses(scene, units),
        _footer(scene, request),
        actions(
            Button("Acknowledge", f"ack {code} {agency}", "primary") if silent else None,
            *backfill.buttons(scene, request, uncovered(request, agency)),
            Button("Name the crew", f"crew {code} {agency}") if units else None,
            *incident.map_buttons(scene, request) * rolling,
        ),
    )


def kit(profile: Profile) -> Message:
    if not profile.kit:
        return Message(f"{profile.name}'s procedure has no kit lists.")
    lists = (
        listing(title, [f"• {item}" for item in items]) for title, items in profile.kit.items()
    )
    return Message("Equipment and kit", *lists)


def fill_nudge(scene: Scene, request: Request) -> Message | None:
    if request.ready_at is None:
        return None
    since, code = scene.clock(request.ready_at), request.code
    return Message(
        f"{request.title} to {request.incident} is not dispatched. Ready since {since}.",
        card.team(scene, request),
        actions(
            card.fill_button(request),
            Button("Cancel", f"cancel {code}", "danger", f"Cancel {request.title}?"),
        ),
    )


def phone_list(scene: Scene, request: Request, silent: Mapping[str, str]) -> Message | None:
    """`silent` maps each agency, or "leader", to whom to phone."""
    names = {
        who: "the leader" if who == "leader" else scene.profile.agency_name(who) for who in silent
    }
    if not silent:
        return None
    return Message(
        f"{request.name}: no acknowledgement from {listed(names.values())}. Please phone.",
        section(*(f"{who}: {contacts}" for who, contacts in silent.items())),
        actions(*(Button(f"Reached {names[who]}", f"ack {request.code} {who}") for who in silent)),
    )


def short_form(request: Request, lacking: list[str]) -> Modal:
    return Modal(
        "fill", "Fill short", "Dispatch", f"{request.code} {request.edition}",
        section(f"{request.title} needs {listed(lacking)}."),
        text_input("reason", "Reason", required=True),
    )  # fmt: skip


def _named(seats: Iterable[Seat]) -> str:
    return listed(s.unit.name if s.unit else f"{s.label} ({s.post})" for s in seats)


def _crews(scene: Scene, seats: list[Seat]) -> Block | None:
    named = ((seat, crew_of(scene.profile, seat, scene.now)) for seat in seats)
    return listing("Crews", [f"{seat.label}: {describe(crew)}" for seat, crew in named if crew])


def _footer(scene: Scene, request: Request) -> Block | None:
    since = f", dispatched {scene.clock(request.dispatched_at)}" if request.dispatched_at else ""
    return context(f"{request.title}{since}. {scene.profile.name}: {scene.profile.phone}")
