"""An alarm's forms. Each has the alarm's code first in its subject."""

from collections.abc import Sequence

from operations.alarms.command import SIZE_UP
from operations.alarms.mayday import DETAILS
from rules.alarms.address import street_of
from rules.alarms.layout import usual_sectors
from rules.alarms.response import places, tally
from rules.profile.alarms import Alarms
from rules.wording import sentence
from storage.tables import Alarm, Seat
from storage.tables.base import Json
from views.blocks import Block, context, section
from views.forms import (
    FEW,
    MANY,
    Choice,
    Modal,
    choose_many,
    choose_one,
    text_input,
    type_ahead,
)

USUAL_FLOORS, MOST_FLOORS = 5, 40
STEPS = [("establish", "Establishes command"), ("pass", "Passes command"), ("assume", "Assumes it")]


def new_alarm(tables: Alarms) -> Modal:
    kinds = [(name, sentence(incident.label)) for name, incident in tables.incidents.items()]
    return Modal(
        "alarm", "Send an alarm", "Recommend", "",
        choose_one("kind", "Incident", kinds), *_address("", False),
    )  # fmt: skip


def address(alarm: Alarm) -> Modal:
    return _modal(alarm, "address", "Address", *_address(alarm.address, alarm.hydrants))


def change(alarm: Alarm) -> Modal:
    return _modal(
        alarm, "change", "Change units",
        _units("off", "Take off", alarm.held),
        type_ahead("on", "Put on", "free units", required=False, hint="Free units, nearest first."),
    )  # fmt: skip


def task_force(tables: Alarms, alarm: Alarm) -> Modal:
    forces = tables.task_forces
    lines = [
        f"{sentence(force.label)}: "
        + tally(tables, (place.takes[0] for place in places(force, alarm.hydrants)))
        for force in forces.values()
    ]
    choices = [(name, sentence(force.label)) for name, force in forces.items()]
    return _modal(
        alarm, "task force", "Task force",
        choose_one("force", "Task force", choices), context("\n".join(lines)), submit="Recommend",
    )  # fmt: skip


def progress(alarm: Alarm) -> Modal:
    return _modal(
        alarm, "progress", "Units",
        _units("responding", "Responding", [s for s in alarm.away if not s.acknowledged_at]),
        _units("arrived", "On scene", [s for s in alarm.away if not s.arrived_at]),
        _units("clear", "Clear, and back in service", alarm.away),
        text_input("staffing", "Staffing", hint="Where it is not the usual: E21 2, E22 3"),
    )  # fmt: skip


def command(alarm: Alarm) -> Modal:
    held = alarm.command and not alarm.terminated_at
    hints = {"construction": "As in wood frame", "conditions": "As in smoke from side B, floor 2"}
    size_up = [
        text_input("address", "Address", alarm.address, longest=100),
        *(
            text_input(name, name.capitalize(), alarm.size_up.get(name), hint=hints.get(name, ""))
            for name in SIZE_UP
        ),
    ]
    name = text_input(
        "name", "Name of command", longest=60,
        hint=f"If not {street_of(alarm.address)} Command. It never changes afterwards.",
    )  # fmt: skip
    return _modal(
        alarm, "command", "Command",
        section(f"{alarm.command['holder']} has {alarm.command['name']}.") if held else None,
        text_input("who", "Who", longest=60, hint="A unit or a call sign. Empty: size-up only."),
        choose_one("step", "Does what", STEPS, "assume" if held else "establish"),
        text_input("post", "Command post"),
        None if alarm.command else name,
        *size_up,
    )  # fmt: skip


def terminate(alarm: Alarm) -> Modal:
    return _modal(
        alarm, "terminate", "Terminate",
        _units("holding", "Units held on scene", alarm.away),
        context("Every other unit is cleared. With none held, the alarm closes."),
        text_input("outcome", "What happened"),
        submit="Terminate",
    )  # fmt: skip


def update(alarm: Alarm) -> Modal:
    hint = "Searches, the fire, exposures, units committed and for how long, and what is needed."
    answers = [("yes", "Everyone is accounted for"), ("no", "Someone is not")]
    return _modal(
        alarm, "update", "Update",
        choose_one("accounted", "Accountability", answers),
        text_input("report", "Update", hint=hint, lines=True, longest=1000),
    )  # fmt: skip


def assign(tables: Alarms, alarm: Alarm) -> Modal:
    floors = alarm.size_up.get("floors", "")
    count = min(int(floors), MOST_FLOORS) if floors.isdecimal() else USUAL_FLOORS
    names = dict.fromkeys([*alarm.sectors, *usual_sectors(tables, count)])
    return _modal(
        alarm, "assign", "Assign",
        choose_one("sector", "Division or group", [(name, name) for name in names]),
        text_input("supervisor", "Supervisor", longest=60),
        _units("units", "Units", alarm.held),
        text_input("where", "Where", longest=60, hint="As in floor 2, side C, quadrant B"),
    )  # fmt: skip


def checklist(alarm: Alarm, name: str, items: Sequence[str]) -> Modal:
    boxes = _boxes(items, alarm.checklists.get(name, {}))
    return _modal(alarm, "checklist", sentence(name), *boxes, about=name)


def mayday_details(alarm: Alarm, number: int) -> Modal:
    known = alarm.maydays[number - 1]["details"]
    fields = (text_input(name, name.capitalize(), known.get(name)) for name in DETAILS)
    return _modal(alarm, "mayday", "Mayday", *fields, about=str(number))


def mayday_steps(tables: Alarms, alarm: Alarm, number: int) -> Modal:
    boxes = _boxes(tables.mayday, alarm.maydays[number - 1]["steps"])
    return _modal(alarm, "mayday", "Mayday steps", *boxes, about=str(number))


def _modal(
    alarm: Alarm,
    name: str,
    title: str,
    *blocks: Block | None,
    submit: str = "Save",
    about: str = "",
) -> Modal:
    subject = f"{alarm.code} {about}".strip()
    return Modal(
        f"alarm {name}", f"{alarm.code}: {title}", submit, subject, context(alarm.title), *blocks
    )


def _address(typed: str, hydrants: bool) -> list[Block | None]:
    hint = "For the closest units, add its town after a comma, or coordinates."
    return [
        text_input("address", "Address", typed, required=True, hint=hint, longest=100),
        choose_many("hydrants", "Water", [("yes", "There are hydrants")], ["yes"] * hydrants),
    ]


def _units(name: str, label: str, seats: Sequence[Seat]) -> Block | None:
    choices = [(seat.unit.code, seat.label) for seat in seats[:MANY] if seat.unit]
    return choose_many(name, label, choices, ())


def _boxes(items: Sequence[str], ticks: Json) -> list[Block | None]:
    """Open items to tick, ten to a group as Slack requires, then those done, to take back."""
    left: list[Choice] = [(item, item) for item in items if item not in ticks]
    return [
        *(
            choose_many(f"done {at}", "Done, continued" if at else "Done", left[at:][:FEW], ())
            for at in range(0, len(left), FEW)
        ),
        choose_many("undone", "Checked by mistake", [(item, item) for item in ticks], ()),
    ]
