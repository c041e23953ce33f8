"""The help: a short list for each role, and more on any one command."""

import re
from collections.abc import Iterable, Mapping

from handlers.kit import Command
from operations.base.access import actor, has_role
from operations.base.examples import example
from operations.base.tx import Tx
from rules.lifecycle import occasions
from views.blocks import Button, Message, actions, context, listing, section

Lines = tuple[tuple[str, str], ...]  # what to type, and what it does

COORDINATING: Lines = (
    ("desk", "sends the alerts to you"),
    ("request planned Bridge Fire at Wrightwood", "picks and holds a team"),
    ("fill R12", "dispatches it"),
    ("swap R12 E21 E26", "changes an engine"),
    ("approve R12 GLN", "records a chief's yes by phone"),
    ("arrived 1201A", "also enroute, release and home"),
    ("cancel R12", "calls it off"),
    ("undo R12", "takes back the last step"),
    ("alarm structure at 12 Main St", "sends a local alarm"),
)
DECIDING: Lines = (
    ("approve R12", "says yes; add only E22 for part"),
    ("deny R12", "says no"),
)
STAFFING: Lines = (
    ("available E21 E26 leader me", "what you can send today"),
    ("unavailable E21", "withdraws one unit"),
    ("ack", "confirms a dispatch"),
    ("backfill E21 done", "its station is covered; or give a time"),
    ("oos E21 pump failed", "out of service; then inservice"),
    ("crew E21", "names who is aboard"),
)
LEADING: Lines = (
    ("enroute", "you have left; then arrived, release and home"),
    ("eta 1530", "when you expect to be there"),
    ("checkin all well, Division C", "the daily report"),
    ("note staging moved", "a line for the log"),
    ("urgent firefighter injured", "alerts everyone at once"),
    ("relief", "asks for fresh crews"),
)
ADMINISTERING: Lines = (("roster", "see and change people and units"),)
LOOKING: Lines = (
    ("status", "every team that is held or out"),
    ("coverage", "who is left at home"),
    ("next", "whose turn it is"),
)
DECIDERS = ("fire_chief", "duty_chief", "zone_coordinator", "area_coordinator")


def for_the_actor(tx: Tx, commands: Mapping[str, Command]) -> Message:
    def lines(rows: Lines) -> list[str]:
        used = (row for row in rows if commands[row[0].split()[0]].applies(tx.profile))
        return [example(tx, f"/strike {typed} – {does}") for typed, does in used]

    return Message(
        "Strike Desk commands",
        *(listing(title, lines(rows)) for title, rows in _groups(tx).items()),
        context(
            example(tx, "R12 is a request's number, on its card; the team's, 1201A, works too. ")
            + "Fill is what dispatches a team: until then it is only held. "
            "For more on one command: /strike help swap"
        ),
        actions(Button("Every command", "help all")),
    )


def _groups(tx: Tx) -> dict[str, Lines]:
    person = actor(tx)
    groups = {
        "At the desk": (has_role(person, "coordinator"), COORDINATING),
        "When you are asked": (any(has_role(person, role) for role in DECIDERS), DECIDING),
        "For your agency": (
            has_role(person, "battalion_chief") or has_role(person, "fire_chief"),
            STAFFING,
        ),
        "Leading a team": (bool(person.qualifications), LEADING),
        "Administering": (has_role(person, "admin"), ADMINISTERING),
        "Looking": (True, LOOKING),
    }
    return {title: rows for title, (applies, rows) in groups.items() if applies}


def every_command(tx: Tx, commands: Iterable[Command]) -> Message:
    groups: dict[str, list[str]] = {}
    for command in commands:
        if command.applies(tx.profile):
            does = re.split("[.;:]", command.does)[0]
            line = f"/strike {command.example} – {does[0].lower()}{does[1:]}"
            groups.setdefault(command.who, []).append(example(tx, line))
    return Message(
        "Every Strike Desk command",
        *(listing(who, examples) for who, examples in groups.items()),
        context("For more on one: /strike help swap. Most steps are also buttons."),
    )


def one_command(tx: Tx, command: Command) -> Message:
    unused = f"{tx.profile.name}'s procedure does not use this."
    return Message(
        f"/strike {example(tx, command.example)}",
        section(f"{example(tx, command.does)}.", f"For: {command.who}.", _when(command)),
        context("" if command.applies(tx.profile) else unused),
    )


def _when(command: Command) -> str | None:
    return f"When the team is: {'; or '.join(occasions(command.step))}." if command.step else None
