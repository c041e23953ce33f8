"""One of each kind of thing that the bot draws, made of every part that such a thing can have."""

from collections.abc import Iterator
from typing import NamedTuple

from views import forms
from views.blocks import Block, Button, Message, actions, context, divider, plain, section
from views.content import Home
from views.home import pop_up

_CHOICES = [(f"E{number}", f"Engine {number}") for number in range(1, forms.MANY + 2)]


class Sample(NamedTuple):
    name: str
    argument: str  # of blocks.validate
    payload: Block


def samples() -> Iterator[Sample]:
    message = Message("Approval needed: may E1 & E2 go?", *_parts())
    message.alert(everyone=True)
    yield Sample("a message", "message", {"text": message.text, "blocks": message.blocks})
    yield Sample(
        "the Home tab", "view", Home({"type": "header", "text": plain("Teams")}, *_parts()).view
    )
    yield Sample("an answer on Home", "view", pop_up(message))
    form = forms.Modal("sample", "Request a team", "Request", "", *_text(), *_inputs())
    yield Sample("a form", "view", form.payload(None))


def _text() -> list[Block | None]:
    return [
        section("One line."),
        section("E1", "E2", title="Units"),
        section("Typed with *marks*", "on two_lines", title="Notes"),
        context("Requested at 14:00."),
        context("Requested at 14:00.\nFilled at 14:05."),
        divider(),
    ]


def _parts() -> list[Block | None]:
    buttons = actions(
        Button("Approve", "approve R1", "primary"),
        Button("Cancel", "cancel R1", "danger", confirm="The team stands down."),
        Button("Map", url="https://example.org/map"),
    )
    return [*_text(), buttons]


def _inputs() -> list[Block | None]:
    return [
        forms.text_input("incident", "Incident", "Sample Fire", required=True, hint="Its name."),
        forms.choose_one("few", "One of a few", _CHOICES[:2], "E1"),
        forms.choose_one("more", "One of more", _CHOICES[:5], "E1"),
        forms.choose_many("ticks", "Any of a few", _CHOICES[:2], ["E1"]),
        forms.choose_many("menu", "Any of more", _CHOICES[: forms.FEW + 1], ["E1"]),
        forms.choose_many("search", "Any of many", _CHOICES, ["E1"], menu="units"),
        forms.type_ahead("place", "Place", "places", "Chico"),
    ]
