"""The one card for an alarm, edited in place until its last unit clears."""

from collections.abc import Sequence
from datetime import datetime

from operations.alarms import standing
from operations.alarms.command import describe
from operations.alarms.lookup import labels
from operations.alarms.radio import channel_wanted
from operations.alarms.standing import Remedy
from operations.alarms.worksheet import sector_line
from rules.alarms.accountability import Mark
from rules.lifecycle import AlarmState
from rules.wording import listed, sentence
from storage.tables import Alarm, Seat
from views.blocks import Block, Button, Message, actions, context, listing
from views.scene import Scene

ADDED = "other units"
REMEDIES_SHOWN = 4


def card(
    scene: Scene, alarm: Alarm, remedies: Sequence[Remedy], notes: Sequence[str] = ()
) -> Message:
    """The buttons come early, so that a long alarm never pushes Mayday off a phone's screen."""
    return Message(
        headline(scene, alarm),
        actions(*_next_steps(scene, alarm)),
        listing("Note", notes),
        listing("Tactical channel", [alarm.tactical]),
        listing("Command", _command(scene, alarm)),
        *(
            listing(sentence(call), [_seat(scene, alarm, seat) for seat in seats])
            for call, seats in calls(alarm).items()
        ),
        listing("Chief officers", [listed(alarm.chiefs)]),
        listing("Check", _warnings(scene, alarm)) if alarm.live else None,
        *_remedies(alarm, remedies[:REMEDIES_SHOWN]),
        listing("Divisions and groups", [sector_line(alarm, name) for name in alarm.sectors]),
        listing("Water", [f"{label}: {words}" for label, words in alarm.water.items()]),
        listing("Record", _record(scene, alarm)),
        context(_small_print(scene, alarm)),
        actions(*_other_steps(scene, alarm)),
    )


def headline(scene: Scene, alarm: Alarm) -> str:
    text = f"{alarm.title}: {status(scene, alarm)}"
    return f"MAYDAY. {text}" if alarm.open_maydays else text


def status(scene: Scene, alarm: Alarm) -> str:
    if not alarm.live:
        return alarm.state.words
    if alarm.state == AlarmState.OPEN:
        lacking = standing.shortfall(scene.profile, alarm)
        return "confirm to dispatch" + (f"; short of {lacking}" if lacking else "")
    now = "dispatched"
    if alarm.terminated_at:
        now = f"command terminated, holding {labels(alarm.away)}"
    elif alarm.command:
        now = f"{alarm.command['holder']} has command"
    elif standing.needs_command(alarm):
        now = "dispatched; nobody has command"
    return now + (f"; {len(alarm.waiting)} more to confirm" if alarm.waiting else "")


def calls(alarm: Alarm) -> dict[str, list[Seat]]:
    """Its units by what called for them, in the order that they were called for."""
    found: dict[str, list[Seat]] = {place["call"]: [] for place in alarm.places} | {ADDED: []}
    for seat in sorted(alarm.lineup, key=lambda seat: seat.place or 0):
        found[ADDED if seat.place is None else alarm.places[seat.place]["call"]].append(seat)
    return found


def when(scene: Scene, alarm: Alarm, at: datetime | str | None) -> str:
    """A finished alarm is never redrawn, so its small print carries the date instead."""
    moment = datetime.fromisoformat(at) if isinstance(at, str) else at
    if moment is None:
        return ""
    return scene.clock(moment) if alarm.live else f"{moment.astimezone(scene.profile.zone):%H:%M}"


def marks_so_far(scene: Scene, alarm: Alarm) -> list[Mark]:
    clock = standing.marks(scene.profile, alarm)
    return clock.so_far(alarm.terminated_at or alarm.closed_at or scene.now) if clock else []


def mayday_button(alarm: Alarm) -> Button:
    return Button("Mayday", f"mayday {alarm.code}", "danger")


def dispatch_button(alarm: Alarm) -> Button | None:
    command = f"fill {alarm.code} {alarm.edition}"
    return Button("Dispatch", command, "primary") if alarm.waiting else None


def next_alarm_button(alarm: Alarm) -> Button | None:
    """Gone while a further alarm waits, so that a second tap cannot land on the one after it."""
    if any((place["level"] or 1) > 1 for place in alarm.places[alarm.places_sent :]):
        return None
    return Button("Next alarm", f"alarm {alarm.code} next {alarm.level + 1}")


def _next_steps(scene: Scene, alarm: Alarm) -> list[Button | None]:
    code = alarm.code
    if not alarm.live:
        return []
    if alarm.state == AlarmState.OPEN:
        cancel = Button("Cancel", f"cancel {code}", "danger", f"Cancel {code}?")
        return [dispatch_button(alarm), Button("Change", f"swap {code}"), cancel]
    return [
        mayday_button(alarm),
        dispatch_button(alarm),
        Button("Take back", f"undo {code} {alarm.edition}") if alarm.waiting else None,
        Button("Units", f"alarm {code} units"),
        Button("Command", f"command {code}", "primary" if standing.needs_command(alarm) else None),
        next_alarm_button(alarm),
    ]


def _other_steps(scene: Scene, alarm: Alarm) -> list[Button | None]:
    code, tables = alarm.code, scene.profile.alarms
    force = Button("Task force", f"alarm {code} task force") if tables.task_forces else None
    if alarm.state == AlarmState.OPEN:
        return [Button("Address", f"correct {code}"), next_alarm_button(alarm), force]
    if not alarm.live:
        return [Button("Worksheet", f"forms {code}")] if alarm.dispatched_at else []
    commanded = alarm.command and not alarm.terminated_at
    return [
        Button("Update", f"command {code} update") if commanded else None,
        Button("Assign", f"command {code} assign"),
        *(Button(sentence(name), f"command {code} {name}") for name in tables.checklists),
        Button("Change", f"swap {code}"),
        force,
        Button("Terminate", f"command {code} terminate")
        if commanded
        else Button(
            "Clear all", f"clear {code} all", confirm=f"Clear every unit and close {code}?"
        ),
    ]


def _command(scene: Scene, alarm: Alarm) -> list[str | None]:
    command, found = alarm.command, describe(alarm)
    lines: list[str | None] = [f"Size-up: {found}" if found else None]
    if command:
        ended = f", terminated {when(scene, alarm, alarm.terminated_at)}"
        lines += [
            f"{command['name']}: {command['holder']}{ended if alarm.terminated_at else ''}",
            f"Command post: {command['post']}" if command["post"] else None,
        ]
        if "passed_to" in command and not alarm.terminated_at:
            lines.append(f"Passed to {command['passed_to']}, and not yet taken")
    return lines


def _seat(scene: Scene, alarm: Alarm, seat: Seat) -> str:
    notes = [standing.class_label(scene.profile, seat.unit) if seat.unit else ""]
    steps = {"clear": seat.home_at, "on scene": seat.arrived_at, "responding": seat.acknowledged_at}
    if seat.dispatched_at:
        latest = (f"{word} {when(scene, alarm, at)}" for word, at in steps.items() if at)
        notes.append(next(latest, "no response yet"))
    elif alarm.live:
        notes += [seat.why, ("NOT SENT" if alarm.state != AlarmState.OPEN else "")]
    return f"{seat.label} – {'; '.join(filter(None, notes))}"


def _warnings(scene: Scene, alarm: Alarm) -> list[str | None]:
    profile = scene.profile
    lacking = "" if alarm.terminated_at else standing.shortfall(profile, alarm)
    incident = profile.alarms.incidents.get(alarm.kind)
    missed = [str(mark.minutes) for mark in marks_so_far(scene, alarm) if mark.outcome == "missed"]
    lost = alarm.checks and not alarm.checks[-1]["accounted"]
    holder = None if alarm.terminated_at else alarm.command.get("holder")
    left = {s.label for s in alarm.seats if s.dispatched_at} - {s.label for s in alarm.held}
    return [
        f"{holder} has command, but has left. Record who assumes it." if holder in left else None,
        channel_wanted(profile, alarm),
        "NOT everyone was accounted for at the last check." if lost else None,
        f"Short of {lacking}.{' It can still go.' if alarm.waiting else ''}" if lacking else None,
        *standing.understaffed(profile, alarm.held, scene.now),
        "No rapid intervention group is assigned."
        if standing.lacks_rapid_intervention(profile, alarm)
        else None,
        f"Accountability check missed at {listed(missed[-5:])} minutes." if missed else None,
        incident.note if incident and alarm.state == AlarmState.OPEN else None,
        "The address is not on the map, so these may not be the closest. Add its town after a "
        "comma, or coordinates."
        if alarm.waiting and not alarm.located
        else None,
    ]


def _remedies(alarm: Alarm, remedies: Sequence[Remedy]) -> list[Block | None]:
    filling = [_filling(alarm, remedy) for remedy in remedies if not remedy.instead_of]
    nearer = [_nearer(alarm, remedy, remedy.instead_of) for remedy in remedies if remedy.instead_of]
    return [
        listing("Could fill it", [line for line, _ in filling]),
        listing("Nearer", [line for line, _ in nearer]),
        actions(*(button for _, button in (*filling, *nearer))),
    ]


def _filling(alarm: Alarm, remedy: Remedy) -> tuple[str, Button]:
    unit, seat = remedy.unit, remedy.held_on
    if seat is None or seat.request is None:
        return f"{unit.label} is free.", Button(
            f"Add {unit.name}", f'add {alarm.code} "{unit.code}"'
        )
    team, free = seat.request.title, f"alarm {alarm.code} free {unit.code}"
    return (
        f"{unit.label} is only held for {team}, and has not left. To free it: /strike {free}",
        Button(f"Free {unit.name}", free, confirm=f"Take it off {team}?"),
    )


def _nearer(alarm: Alarm, remedy: Remedy, farther: Seat) -> tuple[str, Button]:
    unit, team = remedy.unit, remedy.held_on.holder_name if remedy.held_on else ""
    command = f'alarm {alarm.code} free "{unit.code}" instead of "{farther.agency}-{farther.name}"'
    return (
        f"{unit.label} is {remedy.miles:.1f} mi away, in quarters, and held for {team}.",
        Button(f"Use {unit.name}, not {farther.name}", command, confirm=f"Take it off {team}?"),
    )


def _record(scene: Scene, alarm: Alarm) -> list[str]:
    lines = []
    for mayday in alarm.maydays:
        cleared = when(scene, alarm, mayday["cleared_at"])
        ending = f"cleared {cleared}" if cleared else "NOT cleared"
        lines.append(f"Mayday {when(scene, alarm, mayday['at'])}, {ending}")
    for check in alarm.checks[-1:]:
        people = "all accounted for" if check["accounted"] else "NOT all accounted for"
        lines.append(f"Update {when(scene, alarm, check['at'])}, {people}. {check['report']}")
    for name, ticks in alarm.checklists.items():
        if items := scene.profile.alarms.checklists.get(name):
            lines.append(f"{sentence(name)}: {len(ticks)} of {len(items)} done")
    return lines


def _small_print(scene: Scene, alarm: Alarm) -> str:
    steps = {
        f"Opened by {alarm.coordinator.name}": alarm.opened_at,
        "dispatched": alarm.dispatched_at,
        "ended": alarm.closed_at,
    }
    parts = [f"{name} {scene.clock(at, dated=not alarm.live)}" for name, at in steps.items() if at]
    if alarm.waiting:
        parts += [f"distances from {alarm.located}"] if alarm.located else []
    if alarm.hydrants:
        parts.append("hydrants")
    if alarm.state == AlarmState.OPEN and scene.profile.alarms.note:
        parts.append(scene.profile.alarms.note)
    return " · ".join(parts)
