"""What an alarm's clocks say, and the Mayday message."""

from collections.abc import Sequence

from operations.alarms import standing
from operations.alarms.breakdown import staffing_breakdown
from operations.alarms.lookup import labels
from operations.alarms.mayday import DETAILS
from rules.wording import counted
from storage.tables import Alarm, Seat
from views.alarms.card import dispatch_button, mayday_button, next_alarm_button, when
from views.blocks import Button, Message, actions, context, listing, section
from views.scene import Scene

STEPS_SHOWN = 4


def show_card(alarm: Alarm) -> Button:
    return Button("Show the card", f"status {alarm.code}")


def not_dispatched(alarm: Alarm) -> Message:
    return Message(
        f"{alarm.title}: {labels(alarm.waiting) or 'it is'} NOT dispatched. Confirm or change it.",
        actions(dispatch_button(alarm), show_card(alarm)),
    )


def no_command(alarm: Alarm) -> Message:
    first = next(
        (s for s in alarm.away if s.arrived_at and s.arrived_at == alarm.first_arrival), None
    )
    ask = f"{first.label}, on scene," if first else "the first to arrive"
    return Message(
        f"{alarm.title}: {counted(len(alarm.away), 'unit')} assigned, and nobody has command.",
        section(f"Ask {ask} for a size-up, and whether they establish or pass command."),
        actions(Button("Command", f"command {alarm.code}", "primary")),
    )


def take_command(alarm: Alarm, seat: Seat | None) -> Message | None:
    if seat is None:
        return None
    name, holder = alarm.command["name"], alarm.command["holder"]
    establish = f"command {alarm.code} establish {seat.label}"
    return Message(
        f"{alarm.title}: {seat.label} is on scene. Ask it to take {name}.",
        section(f"{holder} passed command, and keeps it until it is taken."),
        actions(
            Button(f"{seat.name} has command", establish, "primary"),
            Button("Command", f"command {alarm.code}"),
        ),
    )


def breakdown(scene: Scene, alarm: Alarm) -> Message:
    return Message(
        f"{alarm.title}: staffing, unit by unit.",
        section(*staffing_breakdown(scene.profile, alarm, scene.now)),
    )


def summary(scene: Scene, alarm: Alarm, title: str = "summary") -> Message:
    to = alarm.command.get("name", "the ranking officer")
    return Message(
        f"{alarm.title}: {title}. Read it to {to}.",
        section(*standing.summary(scene.profile, alarm, scene.now)),
        actions(
            Button("Units", f"alarm {alarm.code} units"),
            Button("Breakdown", f"alarm {alarm.code} breakdown"),
            show_card(alarm),
        ),
    )


def update_wanted(alarm: Alarm, minutes: int, missed: bool) -> Message:
    code, who = alarm.code, alarm.command.get("name", "the officer on scene")
    check = f"the {minutes}-minute update and accountability check"
    return Message(
        f"{alarm.title}: {check} {'was MISSED' if missed else 'is due'}. Call {who}.",
        section("Ask about everyone's safety, searches, the fire, exposures, units and needs."),
        actions(
            Button("All accounted for", f"command {code} accounted #{minutes}", "primary"),
            Button("Update", f"command {code} update"),
            mayday_button(alarm),
        ),
    )


def still_open(alarm: Alarm) -> Message:
    clear = Button("Clear all", f"clear {alarm.code} all", confirm=f"Close {alarm.code}?")
    return Message(
        f"{alarm.title}: still holding {labels(alarm.away)}. Are they back in service?",
        actions(clear, show_card(alarm)),
    )


def mayday(scene: Scene, alarm: Alarm, number: int) -> Message:
    record, code = alarm.maydays[number - 1], alarm.code
    details, called = record["details"], when(scene, alarm, record["at"])
    name = "Mayday" if number == 1 else f"Mayday {number}"
    lines = [f"{each.capitalize()}: {details.get(each, 'not known')}" for each in DETAILS]
    lines += [f"Heard: {details['heard']}"] if "heard" in details else []
    edit = Button("Details", f"mayday {code} details {number}")
    if cleared := when(scene, alarm, record["cleared_at"]):
        return Message(
            f"{name} of {called} at {alarm.address} ({code}) was cleared at {cleared}.",
            section(*lines),
            actions(edit, Button("Steps", f"mayday {code} steps {number}")),
        )
    steps = scene.profile.alarms.mayday
    left = [step for step in steps if step not in record["steps"]]
    another = Button("Another Mayday", f"mayday {code} another {len(alarm.maydays) + 1}", "danger")
    forces = scene.profile.alarms.task_forces
    force = next((key for key, force in forces.items() if force.rapid_intervention), None)
    return Message(
        f"{name.upper()} at {alarm.address} ({code}), called {called}. Keep the radio clear.",
        section(*lines),
        actions(
            Button(edit.label, edit.command, "primary"),
            Button("Steps", f"mayday {code} steps {number}") if steps else None,
            dispatch_button(alarm),
            Button("Rapid intervention", f"alarm {code} task force {force}") if force else None,
            next_alarm_button(alarm),
        ),
        listing("Held, NOT dispatched", [labels(alarm.waiting)]),
        listing(f"Still to do ({len(steps) - len(left)} of {len(steps)} done)", left[:STEPS_SHOWN]),
        context(f"Recorded by {record['by']}"),
        actions(
            another if number == alarm.open_maydays[-1] else None,
            Button("Cleared", f"mayday {code} cleared {number}", confirm="Has command cleared it?"),
        ),
    )


def which_mayday(alarms: Sequence[Alarm], text: str, call: int) -> Message:
    buttons = (
        Button(f"Mayday at {alarm.code}", f"mayday {alarm.code} call {call}", "danger")
        for alarm in alarms
    )
    return Message(
        f"{text} Which is it?",
        section(*(alarm.title for alarm in alarms)),
        actions(*buttons),
    )
