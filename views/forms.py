"""Forms. An input's name is its block id, which is how a Refusal finds the field at fault."""

import json
from collections.abc import Collection, Mapping, Sequence

from views.blocks import Block, clip, fit, plain

Choice = tuple[str, str]  # the value, and how it is shown
FEW, MANY = 10, 100  # Slack's limits for checkboxes and for a menu
OPTION_LIMIT = 75


class Modal:
    """`name` picks the handler; `subject` is handed back to it, and is no proof of anything."""

    def __init__(
        self, name: str, title: str, submit: str, subject: str, *blocks: Block | None
    ) -> None:
        self.name, self.subject = name, subject
        self._blocks = fit(blocks, 100, 200_000)
        self.view = {
            "type": "modal",
            "callback_id": name,
            "title": plain(title, 24),
            "submit": plain(submit, 24),
            "close": plain("Close"),
            "blocks": self._blocks,
        }

    @property
    def typed_in(self) -> list[str]:
        """The labels of its text inputs: only those that are required, if any is."""
        inputs = [b for b in self._blocks if b.get("element", {}).get("type") == "plain_text_input"]
        required = [block for block in inputs if not block["optional"]]
        return [block["label"]["text"] for block in required or inputs]

    def payload(self, response_url: str | None) -> Block:
        state = {"subject": self.subject, "response_url": response_url}
        return self.view | {"private_metadata": json.dumps(state)}


def text_input(
    name: str,
    label: str,
    value: str | None = "",
    *,
    required: bool = False,
    hint: str = "",
    lines: bool = False,
    longest: int = 300,
) -> Block:
    element = {"type": "plain_text_input", "multiline": lines, "max_length": longest}
    initial = {"initial_value": clip(value, longest)} if value else {}
    return _input(name, label, element | initial, required, hint)


def choose_one(
    name: str, label: str, choices: Sequence[Choice], value: str = "", *, required: bool = True
) -> Block:
    kind = "radio_buttons" if len(choices) <= 3 and required else "static_select"
    element: Block = {"type": kind, "options": options(choices)}
    if chosen := options([choice for choice in choices[:MANY] if choice[0] == value]):
        element["initial_option"] = chosen[0]
    return _input(name, label, element, required)


def choose_many(
    name: str, label: str, choices: Sequence[Choice], values: Collection[str], menu: str = ""
) -> Block | None:
    """Checkboxes for a few, a menu for more, and past that the type-ahead called `menu`."""
    if not choices:
        return None
    kind = "checkboxes" if len(choices) <= FEW else "multi_static_select"
    element: Block = {"type": kind, "options": options(choices)}
    if len(choices) > MANY:
        element = {"type": "multi_external_select", "action_id": menu, "min_query_length": 0}
    if chosen := [_option(choice) for choice in choices if choice[0] in values]:
        element["initial_options"] = chosen
    return _input(name, label, element, required=False)


def type_ahead(
    name: str, label: str, menu: str, value: str = "", *, required: bool = True, hint: str = ""
) -> Block:
    """`menu` names the handler that offers the choices."""
    element: Block = {"type": "external_select", "action_id": menu, "min_query_length": 0}
    if value and len(value) <= OPTION_LIMIT:
        element["initial_option"] = _option((value, value))
    return _input(name, label, element | {"placeholder": plain("Start typing")}, required, hint)


def options(choices: Sequence[Choice]) -> list[Block]:
    return [_option(choice) for choice in choices if len(choice[0]) <= OPTION_LIMIT][:MANY]


def matching(choices: Sequence[Choice], typed: str) -> list[Choice]:
    words = typed.casefold().replace("-", "").split()
    return [c for c in choices if all(word in c[1].casefold().replace("-", "") for word in words)]


def _option(choice: Choice) -> Block:
    return {"value": choice[0], "text": plain(choice[1], OPTION_LIMIT)}


def _input(
    name: str, label: str, element: Mapping[str, object], required: bool, hint: str = ""
) -> Block:
    return {
        "type": "input",
        "block_id": name,
        "label": plain(label, 200),
        "optional": not required,
        "element": {"action_id": "value", **element},
    } | ({"hint": plain(hint, 2000)} if hint else {})
