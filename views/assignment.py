"""A team that is out: its reminders, and the forms that its leader fills in."""

from datetime import date

from operations.assignment.checkin import LONGEST, TOPICS, describe
from operations.assignment.checklists import LOSSES
from operations.assignment.relief import crewed, is_arranged, planned_for
from rules.days import calendar_day
from rules.lifecycle import State
from rules.profile.centre import Checklist
from rules.wording import listed
from storage.tables import Request
from views.blocks import Block, Button, Message, actions, context, section
from views.forms import Modal, choose_many, text_input
from views.scene import Scene
from views.steps import home_button, step_buttons


def not_en_route(scene: Scene, request: Request) -> Message:
    since = f", dispatched {scene.clock(request.dispatched_at)}," if request.dispatched_at else ""
    return Message(
        f"{request.name} to {request.incident}{since} is not marked en route. Has it left?",
        _leader(request),
        actions(*step_buttons(scene, request)),
    )


def not_arrived(scene: Scene, request: Request) -> Message:
    since = f" since {scene.clock(request.enroute_at)}" if request.enroute_at else ""
    return Message(
        f"{request.name} has been en route to {request.incident}{since}. Has it arrived?",
        _leader(request),
        context(f"If it is still on the way: /strike eta {request.name} 1530"),
        actions(Button("Arrived", f"arrived {request.code}", "primary")),
    )


def report_wanted(scene: Scene, request: Request, stage: str, in_channel: bool) -> Message:
    daily, name = scene.profile.duties.checkin, request.name
    by = f" by {daily.due:%H:%M}" if daily else ""
    headline = (
        f"{'Reminder: p' if stage == 'remind' and daily else 'P'}lease check in for {name}{by}."
    )
    if stage == "overdue":
        headline = f"No report yet from {name} at {request.incident}. It may have no signal."
    last = "It has not reported before."
    if request.reported_at:
        last = f"Last report, {scene.clock(request.reported_at)}: {describe(request.report)}"
    if (rolling := scene.profile.duties.report) and rolling.copy_to:
        copies = (f"the {scene.profile.title(role)}" for role in rolling.copy_to)
        last += f"\nOne report goes to {listed([scene.profile.name, *copies])}."
    repeat = request.report and not in_channel
    return Message(
        headline,
        section(last),
        _leader(request) if in_channel else context(f"{listed(TOPICS).capitalize()}."),
        actions(
            Button("No change", f"checkin {request.code} same") if repeat else None,
            Button("Check in", f"checkin {request.code}", "primary"),
        ),
    )


def relief_notice(scene: Scene, request: Request, since: date) -> Message | None:
    if (tour := scene.profile.duties.relief) is None:
        return None
    day = (calendar_day(scene.profile, scene.now) - since).days + 1
    if is_arranged(request, crewed(request)):
        return _not_relieved(scene, request, day) if tour.then_daily and day >= tour.days else None
    return Message(
        f"{request.name} is on day {day} at {request.incident}. "
        f"Relief is normally at {tour.days} days: is it needed?",
        _leader(request),
        actions(Button("Ask for relief", f"relief {request.code}")),
    )


def _not_relieved(scene: Scene, request: Request, day: int) -> Message:
    planned = planned_for(request)
    plan = f"was planned for {scene.clock(planned)}" if planned else "has no date"
    return Message(
        f"{request.name} is on day {day} at {request.incident}, and its relief {plan}. "
        "Have the crews changed?",
        _leader(request),
        actions(
            Button("Crew changed", f"relieved {request.code} form"),
            Button("Set the date", f"relief {request.code} form"),
        ),
    )


def not_home(scene: Scene, request: Request) -> Message | None:
    if not (seats := request.returning):
        return None
    whole, code = request.state in (State.RELEASED, State.CANCELLED), request.code
    each = (home_button(request, seat) for seat in seats if seat.unit or seat.left_early)
    who = request.name if whole else f"{listed(seat.label for seat in seats)} of {request.name}"
    how = request.standing if whole else "released"
    return Message(
        f"{who}: {how}, and not marked home. Back in quarters?",
        section(f"Still away: {listed(seat.label for seat in seats)}."),
        context(
            f"A unit is not free until it is home. For an earlier time: /strike home {code} 1430"
        ),
        actions(Button("All home", f"home {code}", "primary") if whole else None, *each),
    )


def next_steps(scene: Scene, request: Request, said: str) -> Message:
    """The answer to a step. On release it prompts for the demobilisation items."""
    checklist = scene.profile.checklists.get("demobilisation")
    done = request.checklists.get("demobilisation", ())
    items = checklist.items if checklist and request.state == State.RELEASED else ()
    return Message(
        said,
        section("", *(f"• {item}" for item in items if item not in done), title="Before you leave"),
        actions(*step_buttons(scene, request)),
    )


def checkin_form(request: Request) -> Modal:
    last = {TOPICS[2]: request.report.get("words", "")} | request.report
    inputs = (
        text_input(t, t.capitalize(), last.get(t), lines=True, longest=LONGEST) for t in TOPICS
    )
    return Modal("checkin", f"Check in {request.name}", "Send", request.code, *inputs)


def relief_form(request: Request, done: bool) -> Modal:
    seats = crewed(request)
    asked = request.relief["seats"] if request.relief else [seat.id for seat in seats]
    choices = {seat.id: (seat.unit.code, seat.label) for seat in seats if seat.unit}
    name, title, submit = (
        ("relieved", "Crew changed", "Save") if done else ("relief", "Ask for relief", "Ask")
    )
    ticked = [choices[number][0] for number in asked if number in choices]
    hint = "Needed if the relief was not approved." if done else "Needed for an early relief."
    when = "Such as 0900. Empty means now." if done else "If it is planned, such as 9/22 0800."
    return Modal(
        name, title, submit, request.code,
        choose_many("units", "Crews", [*choices.values()], ticked),
        text_input("reason", "Reason", hint=hint),
        text_input("time", "When", hint=when),
    )  # fmt: skip


def checklist_form(request: Request, name: str, checklist: Checklist) -> Modal:
    items, done = [(item, item) for item in checklist.items], request.checklists.get(name, ())
    losses = [
        text_input(
            what, f"Equipment {label.lower()}", request.losses.get(what), lines=True, longest=2000
        )
        for what, label in LOSSES.items()
    ]
    return Modal(
        name, checklist.title, "Save", request.code,
        choose_many("items", f"{request.name}: check what is done", items, done),
        *(losses if name == "demobilisation" else ()),
        context("Open items never hold the team up."),
    )  # fmt: skip


def _leader(request: Request) -> Block | None:
    leader = request.holder("leader")
    return section(f"Leader: {leader.contact}" if leader else "It has no leader.")
