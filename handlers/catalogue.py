"""Every command, form and type-ahead menu."""

from handlers import (
    alarms,
    approval,
    assignment,
    availability,
    backfill,
    board,
    coverage,
    crews,
    dispatch,
    feeds,
    guide,
    home,
    moves,
    ordering,
    paperwork,
    posts,
    relief,
    request,
    roster,
    summary,
    swap,
    urgent,
)
from handlers.kit import ANYONE, Command, Handlers
from handlers.parsing.verbs import meant_to_type, verb_phrases
from handlers.parsing.vocabulary import bare
from handlers.parsing.words import Words
from operations.base.tx import Tx
from rules.refusal import Refusal
from views.blocks import Message


def find_command(words: Words) -> Command:
    """Takes a leading verb off `words`. With no words it is the board."""
    if not words:
        return NAMES["status"]
    verb = VERBS.at([bare(word) for word in words.rest])
    if verb is None:
        raise Refusal(not_a_command(words.rest[0]))
    command, implied = command_for(verb.meaning)
    words.rest[: verb.size] = implied
    if alarms.is_alarm_step(command.name, words):
        words.rest.insert(1, command.name)
        return NAMES["alarm"]
    return command


def command_for(verb: str) -> tuple[Command, list[str]]:
    """With any words that the verb implies, as "backfilled" does "done"."""
    if verb in NAMES:
        return NAMES[verb], []
    name, *implied = verb.split()
    return NAMES[name], implied


def not_a_command(word: str) -> str:
    typed = word[:40]
    return (
        f'"{typed}" is not a command, so nothing was done.{meant_to_type(typed, VERBS)} '
        "For the list: /strike help"
    )


def _help(tx: Tx, words: Words) -> Message:
    if words.take("all"):
        return guide.every_command(tx, COMMANDS)
    return guide.one_command(tx, find_command(words)) if words else guide.for_the_actor(tx, NAMES)


MODULES = (
    board.HANDLERS,
    summary.HANDLERS,
    request.HANDLERS,
    dispatch.HANDLERS,
    ordering.HANDLERS,
    swap.HANDLERS,
    approval.HANDLERS,
    availability.HANDLERS,
    crews.HANDLERS,
    backfill.HANDLERS,
    coverage.HANDLERS,
    posts.HANDLERS,
    urgent.HANDLERS,
    assignment.HANDLERS,
    relief.HANDLERS,
    moves.HANDLERS,
    *alarms.MODULES,
    paperwork.HANDLERS,
    home.HANDLERS,
    feeds.HANDLERS,
    roster.HANDLERS,
    Handlers(
        [
            Command(
                "help",
                "help swap",
                "Your commands. Add one for more on it, or all for every one",
                ANYONE,
                show=_help,
            )
        ]
    ),
)
COMMANDS = [command for module in MODULES for command in module.commands]
NAMES = {name: command for command in COMMANDS for name in (command.name, *command.aliases)}
VERBS = verb_phrases({name: command.name for name, command in NAMES.items()})
FORMS = {name: form for module in MODULES for name, form in module.forms.items()}
MENUS = {name: menu for module in MODULES for name, menu in module.menus.items()}
