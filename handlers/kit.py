"""What a handler module declares. Every handler is given a transaction that knows its actor."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from handlers.parsing.words import Words
from operations.base.lookup import find_request
from operations.base.tx import Tx
from rules.lifecycle import Step
from rules.profile import Profile
from storage.tables import Request
from views.blocks import Message
from views.forms import Choice, Modal


@dataclass(frozen=True)
class Command:
    """`show` is tried first, and cannot write. Where it returns None, `run` makes the change."""

    name: str
    example: str
    does: str
    who: str
    run: Callable[[Tx, Words], Message] | None = None
    show: Callable[[Tx, Words], Message | Modal | None] | None = None
    aliases: tuple[str, ...] = ()
    applies: Callable[[Profile], bool] = lambda profile: True  # else left out of the help
    step: Step | None = None  # from which the help says when it can be used


@dataclass(frozen=True)
class Submission:
    subject: str
    values: Mapping[str, list[str]]

    def one(self, name: str) -> str:
        return next(iter(self.many(name)), "")

    def many(self, name: str) -> list[str]:
        return self.values.get(name, [])

    def request(self, tx: Tx) -> Request:
        return find_request(tx, self.subject)


Form = Callable[[Tx, Submission], Message]
Menu = Callable[[Tx, str, str], Sequence[Choice]]  # given the form's subject and what is typed


@dataclass(frozen=True)
class Handlers:
    commands: Sequence[Command] = ()
    forms: Mapping[str, Form] = field(default_factory=dict)
    menus: Mapping[str, Menu] = field(default_factory=dict)


ANYONE, COORDINATORS = "Anyone on the roster", "Coordinators"
LEADERS, CHIEFS = "Leaders, and coordinators for them", "Chiefs, and coordinators for them"
