"""Every command, form and type-ahead menu, and the help that lists them."""

import re

from handlers import (
    alarms,
    approval,
    assignment,
    availability,
    backfill,
    board,
    crews,
    dispatch,
    feeds,
    home,
    moves,
    paperwork,
    request,
    roster,
    summary,
    swap,
)
from handlers.kit import ANYONE, Command, Handlers
from handlers.parsing.words import Words
from operations.base.tx import Tx
from rules.lifecycle import occasions
from rules.refusal import Refusal, did_you_mean
from views.blocks import Message, context, listing, section


def find_command(words: Words) -> Command:
    """Takes the command's name off the front of `words`. With no words it is the board."""
    if not words:
        return NAMES["status"]
    if name := words.take(*NAMES):
        if alarms.is_alarm_step(name, words):
            words.rest.insert(1, name)
            return NAMES["alarm"]
        return NAMES[name]
    typed = words.rest[0][:40]
    raise Refusal(
        f'"{typed}" is not a command, so nothing was done.{did_you_mean(typed, NAMES)} '
        "For the list: /strike help"
    )


def _local(tx: Tx, text: str) -> str:
    """With the centre's own team, agency, units and places in the examples."""
    return re.sub(r"\w+", lambda word: tx.profile.examples.get(word[0], word[0]), text)


def _when(command: Command) -> str | None:
    return f"When the team is: {'; or '.join(occasions(command.step))}." if command.step else None


def _help(tx: Tx, words: Words) -> Message:
    if words:
        command = find_command(words)
        unused = f"{tx.profile.name}'s procedure does not use this."
        return Message(
            f"/strike {_local(tx, command.example)}",
            section(f"{_local(tx, command.does)}.", f"For: {command.who}.", _when(command)),
            context("" if command.applies(tx.profile) else unused),
        )
    groups: dict[str, list[str]] = {}
    for command in COMMANDS:
        if command.applies(tx.profile):
            groups.setdefault(command.who, []).append(f"/strike {_local(tx, command.example)}")
    return Message(
        "Strike Desk commands",
        *(listing(who, examples) for who, examples in groups.items()),
        context("For more on one: /strike help swap. Most steps are also buttons."),
    )


MODULES = (
    board.HANDLERS,
    summary.HANDLERS,
    request.HANDLERS,
    dispatch.HANDLERS,
    swap.HANDLERS,
    approval.HANDLERS,
    availability.HANDLERS,
    crews.HANDLERS,
    backfill.HANDLERS,
    assignment.HANDLERS,
    moves.HANDLERS,
    *alarms.MODULES,
    paperwork.HANDLERS,
    home.HANDLERS,
    feeds.HANDLERS,
    roster.HANDLERS,
    Handlers([Command("help", "help swap", "This list, or more on one", ANYONE, show=_help)]),
)
COMMANDS = [command for module in MODULES for command in module.commands]
NAMES = {name: command for command in COMMANDS for name in (command.name, *command.aliases)}
FORMS = {name: form for module in MODULES for name, form in module.forms.items()}
MENUS = {name: menu for module in MODULES for name, menu in module.menus.items()}
