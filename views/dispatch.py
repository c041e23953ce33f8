"""What those who are sent, and their chiefs, are told; and the nudges around a dispatch."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from operations.assignment.crews import describe
from operations.base.timing import TYPED_TO_THE_MINUTE
from operations.staffing.announcing import announced
from operations.staffing.doubts import doubts_about
from operations.staffing.readiness import (
    answers_for_agency,
    crew_of,
    unacknowledged,
    uncovered,
    warnings,
)
from operations.teams.acknowledging import acknowledgment_for, own_acknowledgment
from operations.teams.doubted import what_was_written
from operations.teams.silent import LEADER, party, post_of
from rules.lifecycle import ON_THE_WAY, SeatState, State
from rules.profile import Profile
from rules.wording import listed, sentence
from storage.tables import Request, Seat
from views import backfill, card, incident, urgent
from views.blocks import Block, Button, Message, actions, context, listing, section
from views.forms import Modal, text_input
from views.scene import Scene
from views.steps import cancel_button, fill_button, home_button, step_buttons


def orders(scene: Scene, request: Request, seat: Seat) -> Message:
    """To an officer who is sent. Where, when and the next step come first."""
    if seat.left_early:
        return _off_the_team(request, seat)
    if seat not in request.away:
        return Message(card.headline(scene, request))
    leads, on_the_way = seat.leads, request.state in ON_THE_WAY
    asks = bool(seat.awaited_since) and seat.state == SeatState.ORDERED
    headline = _orders_headline(scene, request, seat)
    return Message(
        f"{headline} Please acknowledge." if asks else headline,
        incident.where_and_when(scene, request),
        actions(
            Button("Acknowledge", own_acknowledgment(request, seat), "primary") if asks else None,
            *(step_buttons(scene, request) if leads else ()),
            *(incident.map_buttons(scene, request) if on_the_way else ()),
            urgent.button(request),
        ),
        *incident.instructions(scene, request),
        *(_own_agencys_part(scene, request, seat) if seat.has_duty else ()),
        *incident.facts(scene, request),
        card.team(scene, request, with_backfill=False),
        _crews(scene, request.working),
        listing("Check", warnings(scene.profile, request, scene.now)) if leads else None,
        incident.radio(scene, request),
        _footer(scene, request),
        actions(Button("Kit lists", "kit") if scene.profile.kit and on_the_way else None),
    )


def _own_agencys_part(scene: Scene, request: Request, chief: Seat) -> list[Block | None]:
    """In place of a call-out, for a duty chief who is going."""
    agency = chief.agency
    units = [seat for seat in request.ordered if seat.unit and seat.agency == agency]
    if not units:
        return []
    sends = f"{scene.profile.agency_name(agency)} sends {_named(units)}"
    counts = "You had the duty, so your acknowledgment counts for it too."
    if not answers_for_agency(request, chief):
        counts = "Its duty chief at home is asked to acknowledge."
    return [
        section(counts, title=sends),
        backfill.statuses(scene, units),
        actions(
            *backfill.buttons(scene, request, uncovered(request, agency)),
            Button("Name the crew", f"crew {request.code} {agency}"),
        ),
    ]


def _off_the_team(request: Request, seat: Seat) -> Message:
    headline = f"{request.title}, {request.incident}: you are off this team"
    if seat.state != SeatState.RETURNING:
        return Message(headline)
    back = replace(home_button(request, seat), label="I am home")
    return Message(headline, section("Come home, and say when you are back."), actions(back))


def _orders_headline(scene: Scene, request: Request, seat: Seat) -> str:
    if request.state != State.DISPATCHED or request.served:
        return f"{card.headline(scene, request)}. You are its {seat.role}."
    headline = f"Dispatch: you are {seat.post} of {request.name} to {request.incident}."
    if request.position:
        headline = f"Dispatch: you go to {request.incident} as {request.position} ({request.code})."
    return announced(scene.profile, request, headline + _timing(scene, seat))


def _timing(scene: Scene, seat: Seat) -> str:
    """Ends a dispatch's headline, unless it is an order to go now."""
    if seat.started_at and seat.started_at > scene.now:
        return f" Leave {scene.clock(seat.started_at)}."
    if seat.awaits_change:
        return " The orders have changed."
    sent, entered = seat.dispatched_at, seat.awaited_since
    if sent and seat.request and (moved := seat.request.trip[-1].reassigned_at):
        sent = max(sent, moved)
    if sent and entered and entered - sent >= TYPED_TO_THE_MINUTE:
        return f" This is the order given at {scene.clock(sent)}, not a new one."
    return ""


def callout(scene: Scene, request: Request, agency: str) -> Message:
    """To an agency's duty chief: its own part, and what it must answer."""
    seats = [seat for seat in request.away if seat.agency == agency]
    if not seats:
        name = scene.profile.agency_name(agency)
        return Message(f"{request.title}, {request.incident}: {name} has nothing out on it now")
    part = _Part(agency, seats)
    if part.is_silent or any(_needs_directions(request, seat) for seat in part.sent):
        return _dispatch(scene, request, part)
    return _while_away(scene, request, part)


class _Part:
    """What one agency has away with a team."""

    def __init__(self, agency: str, seats: list[Seat]) -> None:
        self.agency, self.units = agency, [seat for seat in seats if seat.unit]
        self.sent = [seat for seat in seats if seat.state == SeatState.ORDERED]
        self.returning = [seat for seat in seats if seat.state == SeatState.RETURNING]
        self.is_silent = any(seat.unit and seat.awaited_since for seat in self.sent)


def _dispatch(scene: Scene, request: Request, part: _Part) -> Message:
    sends = f"{scene.profile.agency_name(part.agency)} sends {_named(part.sent)}"
    headline = f"Dispatch: {sends} to {request.incident} with {request.name}."
    headline += _timing(scene, part.sent[-1]) + (" Please acknowledge." if part.is_silent else "")
    return Message(
        announced(scene.profile, request, headline),
        _released_early(part),
        incident.where_and_when(scene, request),
        actions(*_chiefs_buttons(scene, request, part), *incident.map_buttons(scene, request)),
        *incident.instructions(scene, request),
        *incident.facts(scene, request),
        _company(scene, request, with_units=bool(scene.profile.dispatch_items)),
        _crews(scene, part.units),
        incident.radio(scene, request),
        backfill.statuses(scene, part.units),
        _footer(scene, request),
    )


def _while_away(scene: Scene, request: Request, part: _Part) -> Message:
    if part.sent:
        has = f"{scene.profile.agency_name(part.agency)} has {_named(part.sent)}"
        headline = f"{has} out with {request.name}, {request.incident}."
    elif request.state == State.CANCELLED:
        headline = f"{request.name} is canceled. Coming home: {_named(part.returning)}."
    else:
        headline = f"Released from {request.name} to come home: {_named(part.returning)}."
    return Message(
        headline,
        _released_early(part),
        actions(*_chiefs_buttons(scene, request, part)),
        incident.facts(scene, request)[0] if part.sent else None,
        _company(scene, request, with_units=False),
        _crews(scene, part.units),
        backfill.statuses(scene, part.units),
        _footer(scene, request),
    )


def _released_early(part: _Part) -> Block | None:
    if not (part.sent and part.returning):
        return None
    return section(f"Released to come home: {_named(part.returning)}.")


def _chiefs_buttons(scene: Scene, request: Request, part: _Part) -> list[Button | None]:
    acknowledge = Button("Acknowledge", acknowledgment_for(request, part.agency), "primary")
    return [
        acknowledge if part.is_silent else None,
        *(home_button(request, seat) for seat in part.returning if seat.unit),
        *backfill.buttons(scene, request, uncovered(request, part.agency)),
        Button("Name the crew", f"crew {request.code} {part.agency}") if part.units else None,
    ]


def _needs_directions(request: Request, seat: Seat) -> bool:
    """Until it is on the road. One that follows its team needs them until the team arrives."""
    left, sent = request.enroute_at, seat.dispatched_at
    has_yet_to_go = not (left and sent) or sent > left
    return request.state in ON_THE_WAY and not request.served and has_yet_to_go


def _company(scene: Scene, request: Request, with_units: bool) -> Block | None:
    leader, units = request.holder("leader"), listed(s.label for s in request.ordered if s.unit)
    return section(
        f"Units: {units}" if with_units else None,
        f"{sentence(request.position or 'leader')}: {leader.contact}" if leader else None,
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
    since = scene.clock(request.ready_at)
    doubts = doubts_about(request, request.waiting, request.scope)
    why = "A yes needs confirming" if doubts else f"Ready since {since}"
    return Message(
        f"{request.title} to {request.incident} is not dispatched. {why}.",
        *(section(what_was_written(scene.profile, scene.clock, yes)) for yes in doubts),
        card.team(scene, request),
        actions(fill_button(request), cancel_button(request)),
    )


def phone_list(
    scene: Scene,
    request: Request,
    silent: Mapping[str, str],
    posted_at: datetime | None = None,
    orders: str = "",
) -> Message | None:
    """`silent` maps each agency or leader to whom to phone. `orders` are to be read out."""
    profile = scene.profile
    names = {who: "the leader" if who == LEADER else profile.agency_name(who) for who in silent}
    if not silent:
        return None
    is_a_change = any(
        s.awaits_change for s in unacknowledged(request) if party(request, s) in silent
    )
    change = "cancellation" if request.state == State.CANCELLED else "change of orders"
    of = f" of its {change}" if is_a_change else ""
    return Message(
        f"{request.title}: no acknowledgment{of} from {listed(names.values())}. Please phone.",
        section(f"It is {request.standing}: {request.where}."),
        section(*(f"{post_of(profile, who)}: {contacts}" for who, contacts in silent.items())),
        listing("Tell them", [orders] if orders else []),
        actions(
            *(
                Button(f"Reached {names[who]}", acknowledgment_for(request, who, posted_at))
                for who in silent
            )
        ),
    )


def short_form(request: Request, lacking: list[str], typed: str = "") -> Modal:
    """`typed` is the rest of the command, which the reason completes."""
    return Modal(
        "fill", "Fill short", "Dispatch", f"{request.code} {request.edition} {typed}",
        section(f"{request.title} needs {listed(lacking)}."),
        text_input("reason", "Reason", required=True),
    )  # fmt: skip


def anyway_form(request: Request, doubts: Iterable[str], typed: str, lacking: list[str]) -> Modal:
    short = text_input("reason", f"Why it goes short of {listed(lacking)}", required=True)
    return Modal(
        "fill", "Send anyway", "Dispatch", f"{request.code} {request.edition} {typed}",
        section(*doubts, title=f"Can all of {request.title} still go?"),
        text_input("anyway", "How you know", required=True, hint="Such as: confirmed by phone"),
        short if lacking else None,
    )  # fmt: skip


def _named(seats: Iterable[Seat]) -> str:
    ordered = sorted(seats, key=lambda seat: (seat.unit is None, seat.name if seat.unit else ""))
    return listed(s.name if s.unit else f"{s.label} ({s.role})" for s in ordered)


def _crews(scene: Scene, seats: list[Seat]) -> Block | None:
    named = ((seat, crew_of(scene.profile, seat, scene.now)) for seat in seats)
    return listing("Crews", [f"{seat.label}: {describe(crew)}" for seat, crew in named if crew])


def _footer(scene: Scene, request: Request) -> Block | None:
    since = f", dispatched {scene.clock(request.dispatched_at)}" if request.dispatched_at else ""
    return context(f"{request.title}{since}. {scene.profile.name}: {scene.profile.phone}")
