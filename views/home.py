"""App Home. Each list has a cap, so that all the parts together fit in Slack's 100 blocks."""

from collections.abc import Iterator, Mapping, Sequence

from operations.assignment import checkin
from operations.overview.home import OVERDUE_SHOWN, Overview, OwnAgency, Page
from operations.staffing.readiness import uncovered, vacancies
from operations.teams.acknowledging import acknowledgment_for, own_acknowledgment
from operations.teams.silent import post_of
from operations.teams.verdicts import decider
from rules.events import Notice
from rules.lifecycle import ON_THE_WAY, SeatState, State
from rules.profile import Profile
from rules.wording import few, sentence, some
from storage.tables import Approval, Person, Request, Seat
from storage.tables.base import Json
from views import approval, availability, backfill, card, coverage, decision, incident, urgent
from views.alarms.card import headline as alarm_headline
from views.blocks import (
    Block,
    Button,
    Message,
    actions,
    clip,
    context,
    divider,
    listing,
    plain,
    section,
)
from views.board import next_team
from views.content import Home
from views.scene import Scene
from views.steps import fill_button, home_button, step_buttons
from views.summary import next_title, progress

Blocks = Iterator[Block | None]

POP_UP = "answer"
REFRESH = "refresh"
URGENT_SHOWN = 3
APPROVALS_SHOWN = 5
ALARMS_SHOWN = 10
TEAMS_SHOWN = 10
AGENCY_TEAMS_SHOWN = 3
_TAKE_THE_DESK = Button("Take the desk", "desk")
_LEAVE_THE_DESK = Button("Leave the desk", "desk off")
# For each duty: what is wrong, and the label and command of the button that settles it.
OVERDUE = {
    Notice.DECISION: ("waits for a coordinator's decision", None, None),
    Notice.FILL: ("is ready, and not dispatched", "Fill", "fill"),
    Notice.ACKNOWLEDGE: ("has not acknowledged in full", None, None),
    Notice.ENROUTE: ("is not marked en route", "En route", "enroute"),
    Notice.ARRIVE: ("is not marked as arrived", "Arrived", "arrived"),
    Notice.BACKFILL: ("has units not backfilled", None, None),
    Notice.CHECKIN: ("has not checked in", "Check in", "checkin"),
    Notice.REPORT: ("has not reported", "Check in", "checkin"),
    Notice.HOME: ("has units that are not marked home", None, None),
}


def home(scene: Scene, page: Page) -> Home:
    """What only this person can do comes first."""
    coordinates = "coordinator" in page.person.roles
    blocks: list[Block | None] = []
    if page.overview and page.overview.urgent:
        blocks += _urgent(scene, page.overview.urgent)
    if coordinates:
        alarm = Button("Local alarm", "alarm") if scene.profile.alarms.on else None
        desk = _LEAVE_THE_DESK if page.has_the_desk else _TAKE_THE_DESK
        blocks.append(actions(Button("Request a team", "request", "primary"), alarm, *_LOOK, desk))
    if page.approvals:
        blocks += [_heading("Waiting for your answer"), *_approvals(scene, page.approvals, False)]
    if page.seat and page.seat.request:
        blocks += _own_team(scene, page.seat.request, page.seat)
    for agency in page.agencies:
        blocks += _agency(scene, page.person, agency)
    if others := page.other_agencies:
        blocks += [section(title=f"Your other agencies: {some(others)}"), _enter(others)]
    if page.overview:
        blocks += _overview(scene, page.overview, coordinates)
    return Home(
        *blocks or [section("You are not on a team. If you are sent, your orders appear here.")],
        divider(),
        actions(
            *(() if coordinates else _LOOK), Button("Roster", "roster"), Button("Help", "help")
        ),
        context(f"{page.person.name} · {scene.profile.name}: {scene.profile.phone}"),
    )


def stranger(profile: Profile) -> Home:
    return Home(
        section(
            "Ask the center's Strike Desk administrator to add you, "
            f"or phone the coordinator on {profile.phone}.",
            title=f"Strike Desk is for people on the {profile.name} roster.",
        )
    )


def resting() -> Home:
    return Home(
        section("This page loads when you open it. If it does not, press Refresh."),
        actions(Button("Refresh", REFRESH, "primary")),
    )


def approvals(scene: Scene, asked: Sequence[Approval], by_phone: bool) -> Message:
    if not asked:
        return Message("No approval is waiting.")
    headline = "Record an answer given by phone." if by_phone else "Waiting for your answer."
    return Message(headline, *_approvals(scene, asked, by_phone))


def pop_up(message: Message) -> Block:
    """An answer as a modal, since Home has no conversation to put it in."""
    frame = {"type": "modal", "title": plain("Strike Desk"), "close": plain("Close")}
    return frame | {"callback_id": POP_UP, "blocks": message.blocks}


_LOOK = (Button("Summary", "summary"), Button("Board", "status"))


def _heading(text: str) -> Block:
    return {"type": "header", "text": plain(text, 150)}


def _more(count: int, shown: int, where: str) -> Block | None:
    return context(f"And {count - shown} more. {where}" if count > shown else "")


def _enter(agencies: Sequence[str]) -> Block | None:
    return actions(*(Button(f"Enter {agency}", f"available {agency}") for agency in agencies))


def _approvals(scene: Scene, asked: Sequence[Approval], by_phone: bool) -> Blocks:
    for each in asked[:APPROVALS_SHOWN]:
        closes = scene.clock(each.closes_at)
        if by_phone:
            who = sentence(decider(scene.profile, each))
            yield section(each.question, title=f"{who}, by {closes}")
        else:
            facts = approval.facts(scene, each)
            yield section(*facts, f"No answer by {closes} counts as a no.", title=each.question)
        yield actions(*approval.buttons(each))
    yield _more(len(asked), APPROVALS_SHOWN, "Each appears as you answer these.")


def _own_team(scene: Scene, request: Request, seat: Seat) -> Blocks:
    yield _heading(f"Your team: {request.name}")
    if not seat.dispatched_at:
        held = f"You are held as its {seat.role}. Do not leave until you are dispatched."
        yield section(held, title=card.headline(scene, request))
        return
    if seat.left_early:
        yield section("You are released, and not yet marked home.", title=request.incident)
        yield actions(home_button(request, seat))
        return
    leads, on_the_way = seat.leads, request.state in ON_THE_WAY
    asks = seat.awaited_since and seat.state == SeatState.ORDERED
    role = f"You are its {seat.role}. {_report(scene, request)}"
    yield section(role, title=card.headline(scene, request))
    yield actions(
        Button("Acknowledge", own_acknowledgment(request, seat), "primary") if asks else None,
        *(step_buttons(scene, request) if leads else ()),
        urgent.button(request),
        *(incident.map_buttons(scene, request) if on_the_way else ()),
        Button("Paperwork", f"forms {request.code}") if leads and not on_the_way else None,
        _card(request),
    )
    yield from incident.instructions(scene, request) if on_the_way else ()
    yield card.team(scene, request, with_backfill=False)


def _agency(scene: Scene, person: Person, own: OwnAgency) -> Blocks:
    last, code = own.last, own.last.agency
    yield _heading(scene.profile.agency_name(code))
    # Those with a station still to cover come first.
    requests = sorted(own.requests, key=lambda request: not uncovered(request, code))
    for request in requests[:AGENCY_TEAMS_SHOWN]:
        yield from _agency_team(scene, request, code)
    yield _more(len(requests), AGENCY_TEAMS_SHOWN, "See the board.")
    if own.cover and own.cover.engines:
        yield section(*coverage.unit_lines(own.units), title=f"At home: {own.cover.words}")
    offer = clip(availability.last_input(scene, last), 600)
    duty = f"On duty: {some([chief.name for chief in own.on_duty], 4)}" if own.on_duty else None
    if own.owes_input:
        yield section(offer, duty, title="Today's availability is not in")
        buttons = availability.buttons(last)
    else:
        yield section(clip(last.summary, 600), duty, title="Offered")
        buttons = [
            Button("Change availability", f"available {code}"),
            Button("Today's crews", f"crews {code}") if last.units else None,
        ]
    take_over = Button(
        "Take today's duty",
        f"handover {code} <@{person.slack_id}>",
        confirm="The agency's call-outs and reminders will come to you alone for the day.",
    )
    yield actions(*buttons, take_over if person not in own.on_duty else None)


def _agency_team(scene: Scene, request: Request, agency: str) -> Blocks:
    seats = [seat for seat in request.seats if seat.held and seat.agency == agency]
    sent = [seat for seat in request.ordered if seat in seats and seat.unit]
    silent = any(seat.awaited_since for seat in sent)
    notes = ((s, backfill.status(scene, s) or ("" if s.unit else s.role)) for s in seats)
    lines = [f"{seat.label}: {note}" if note else seat.label for seat, note in notes]
    yield section(*few(lines, 10), title=card.headline(scene, request))
    yield actions(
        Button("Acknowledge", acknowledgment_for(request, agency), "primary") if silent else None,
        *(home_button(request, seat) for seat in request.returning if seat in seats and seat.unit),
        *backfill.buttons(scene, request, uncovered(request, agency)),
        Button("Name the crew", f"crew {request.code} {agency}") if sent else None,
        _card(request),
    )


def _urgent(scene: Scene, reports: Sequence[Json]) -> Blocks:
    yield _heading("Urgent")
    for report in reports[-URGENT_SHOWN:]:
        yield from urgent.alert(scene, report, None, is_a_repeat=False).blocks
    yield _more(len(reports), URGENT_SHOWN, "Each appears as these are taken.")


def _overview(scene: Scene, centre: Overview, coordinates: bool) -> Blocks:
    alarms = sorted(centre.alarms, key=lambda alarm: not alarm.open_maydays)
    yield listing("Alarms", few([alarm_headline(scene, alarm) for alarm in alarms], ALARMS_SHOWN))
    yield actions(*(Button(f"Show {a.code}", f"status {a.code}") for a in alarms[:ALARMS_SHOWN]))
    if centre.overdue:
        yield _heading("Overdue")
        for request, duty in centre.overdue[:OVERDUE_SHOWN]:
            yield from _overdue(scene, request, duty, centre.silent.get(request, {}), coordinates)
        yield _more(len(centre.overdue), OVERDUE_SHOWN, "Each appears as these are settled.")
    yield _heading("Teams")
    # Those not yet dispatched need the coordinator most.
    requests = sorted(centre.requests, key=lambda request: request.state != State.OPEN)
    for request in requests[:TEAMS_SHOWN]:
        lines = (request.place, _report(scene, request))
        yield section(*lines, title=card.headline(scene, request))
        yield actions(*(_steps(scene, request) if coordinates else ()), _card(request))
    yield _more(len(requests), TEAMS_SHOWN, "For any of them: /strike status R12")
    yield None if requests else section("No team is held or out.")
    if centre.at_home:
        yield _heading("Coverage")
        yield section(coverage.headline(centre.at_home))
        yield from coverage.suggestions(centre.at_home.advice, coordinates)
        yield coverage.agency_lines(scene, centre.at_home)
        yield actions(coverage.MAP)
    yield _heading(next_title(centre.upcoming))
    yield from next_team(centre.upcoming)
    if centre.unreported:
        yield _heading("Not reported today")
        yield section(some([*map(scene.profile.agency_name, centre.unreported)], 25))
        yield _enter(centre.unreported) if coordinates else None


def _overdue(
    scene: Scene, request: Request, duty: Notice, silent: Mapping[str, str], coordinates: bool
) -> Blocks:
    wrong, label, command = OVERDUE.get(duty, (f"is late: {duty}", None, None))
    buttons = [Button(label, f"{command} {request.code}")] if label else []
    leader = request.holder("leader")
    lines = [f"Leader: {leader.contact}"] if leader and duty != Notice.FILL else []
    if duty == Notice.BACKFILL:
        lines, buttons = _backfills_owed(scene, request)
    elif duty == Notice.ACKNOWLEDGE:
        lines, buttons = _phone_list(scene, request, silent)
    elif duty == Notice.HOME and request.state in (State.RELEASED, State.CANCELLED):
        buttons = [Button("All home", f"home {request.code}")]
    elif duty == Notice.HOME:
        buttons = [home_button(request, seat) for seat in request.returning]
    elif duty == Notice.DECISION:
        buttons = list(filter(None, decision.buttons(scene, request)))
    yield listing(f"{request.title} {wrong}", lines or [request.incident])
    yield actions(*(buttons if coordinates and buttons else [_card(request)]))


def _backfills_owed(scene: Scene, request: Request) -> tuple[list[str], list[Button]]:
    seats = uncovered(request)
    owing = dict.fromkeys(seat.agency for seat in seats)
    lines = [f"{seat.label}: {backfill.status(scene, seat)}" for seat in seats]
    buttons = [Button(f"Backfill {who}", f"backfill {request.code} {who}") for who in owing]
    return few(lines, 10), buttons


def _phone_list(
    scene: Scene, request: Request, silent: Mapping[str, str]
) -> tuple[list[str], list[Button]]:
    lines = [f"{sentence(post_of(scene.profile, who))}: {silent[who]}" for who in silent]
    buttons = [Button(f"Reached {who}", acknowledgment_for(request, who)) for who in silent]
    return few(lines, 10), buttons


def _steps(scene: Scene, request: Request) -> list[Button | None]:
    code = request.code
    if request.state != State.OPEN:
        return [step for step in step_buttons(scene, request) if step and step.style]
    ready = not request.pending and not vacancies(scene.profile, request)
    return [
        fill_button(request) if ready else None,
        Button("Answer by phone", f"approvals {code}") if request.pending else None,
        Button("Swap", f"swap {code}"),
    ]


def _report(scene: Scene, request: Request) -> str:
    said = clip(checkin.describe(request.report), 200) if request.reported_at else ""
    return f"{progress(scene, request)} {said}".strip()


def _card(request: Request) -> Button:
    return Button("Show the card", f"status {request.code}")
