"""The part of Block Kit that the bot uses, with Slack's limits. Anything else is refused."""

import json
import secrets
from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from practice.errors import SlackError

Json = dict[str, Any]

# Slack does not publish this limit; the shortest message reported as refused had 11,341.
MESSAGE_CHARACTERS = 11_000
VIEW_BYTES = 250_000

Id = Annotated[str, Field(min_length=1, max_length=255)]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Plain(Part):
    type: Literal["plain_text"]
    text: str = Field(min_length=1)
    emoji: bool = True


class Mrkdwn(Part):
    type: Literal["mrkdwn"]
    text: str = Field(min_length=1)
    verbatim: bool = False


Text = Annotated[Plain | Mrkdwn, Field(discriminator="type")]


def _up_to(limit: int) -> AfterValidator:
    def check(text: Plain | Mrkdwn) -> Plain | Mrkdwn:
        if len(text.text) > limit:
            raise ValueError(f"{len(text.text)} characters, over the limit of {limit}")
        return text

    return AfterValidator(check)


def _unique(what: str, values: Iterable[str | None]) -> None:
    if repeated := [value for value, count in Counter(values).items() if value and count > 1]:
        raise ValueError(f"duplicate {what} {repeated[0]!r}")


class Confirm(Part):
    title: Annotated[Plain, _up_to(100)]
    text: Annotated[Text, _up_to(300)]
    confirm: Annotated[Plain, _up_to(30)]
    deny: Annotated[Plain, _up_to(30)]
    style: Literal["primary", "danger"] | None = None


class Option(Part):
    text: Annotated[Text, _up_to(75)]
    value: str = Field(min_length=1, max_length=75)
    description: Annotated[Text, _up_to(75)] | None = None


class OptionGroup(Part):
    label: Annotated[Plain, _up_to(75)]
    options: list[Option] = Field(min_length=1, max_length=100)


class Button(Part):
    type: Literal["button"]
    text: Annotated[Plain, _up_to(75)]
    action_id: Id | None = None
    value: str | None = Field(None, min_length=1, max_length=2000)
    url: str | None = Field(None, min_length=1, max_length=3000)
    style: Literal["primary", "danger"] | None = None
    confirm: Confirm | None = None
    accessibility_label: str | None = Field(None, max_length=75)


class Control(Part):
    action_id: Id | None = None
    focus_on_load: bool = False


class TextInput(Control):
    type: Literal["plain_text_input"]
    placeholder: Annotated[Plain, _up_to(150)] | None = None
    initial_value: str | None = Field(None, max_length=3000)
    multiline: bool = False
    min_length: int = Field(0, ge=0, le=3000)
    max_length: int = Field(3000, ge=1, le=3000)


class Choice(Control):
    type: str
    options: list[Option] | None = Field(None, min_length=1, max_length=100)
    initial_option: Option | None = None
    initial_options: list[Option] | None = Field(None, min_length=1)

    def offered(self) -> list[Option]:
        return self.options or []

    @model_validator(mode="after")
    def _initial_options_are_offered(self) -> Self:
        several = takes_several(self.type)
        if self.initial_option if several else self.initial_options:
            raise ValueError(f"{self.type} takes initial_option{'s' if several else ''}")
        offered = self.offered()
        if bool(offered) == ("external" in self.type):
            raise ValueError(f"{self.type} {'takes no' if offered else 'needs'} options")
        _unique("option value", (option.value for option in offered))
        initial = [self.initial_option] if self.initial_option else self.initial_options or []
        for option in initial:
            if offered and option not in offered:
                raise ValueError(f"initial option {option.value!r} is not among the options")
        return self


class Checkboxes(Choice):
    type: Literal["checkboxes"]
    options: list[Option] = Field(min_length=1, max_length=10)


class RadioButtons(Choice):
    type: Literal["radio_buttons"]
    options: list[Option] = Field(min_length=1, max_length=10)


class Select(Choice):
    type: Literal[
        "static_select", "multi_static_select", "external_select", "multi_external_select"
    ]
    option_groups: list[OptionGroup] | None = Field(None, min_length=1, max_length=100)
    placeholder: Annotated[Plain, _up_to(150)] | None = None
    min_query_length: int = Field(3, ge=0)
    max_selected_items: int | None = Field(None, ge=1)

    def offered(self) -> list[Option]:
        return _menu(self.options, self.option_groups)


class Suggestions(Part):
    """The bot's answer to someone typing in an external select."""

    options: list[Option] | None = Field(None, max_length=100)
    option_groups: list[OptionGroup] | None = Field(None, max_length=100)

    @model_validator(mode="after")
    def _is_a_menu(self) -> Self:
        _menu(self.options, self.option_groups)
        return self


def _menu(options: list[Option] | None, groups: list[OptionGroup] | None) -> list[Option]:
    if options and groups:
        raise ValueError("options and option_groups cannot both be given")
    offered = options or [option for group in groups or [] for option in group.options]
    if any(option.text.type != "plain_text" for option in offered):
        raise ValueError("a menu's options must be plain_text")
    return offered


class Block(Part):
    block_id: Id | None = None


class Header(Block):
    type: Literal["header"]
    text: Annotated[Plain, _up_to(150)]


class Divider(Block):
    type: Literal["divider"]


class Section(Block):
    type: Literal["section"]
    text: Annotated[Text, _up_to(3000)] | None = None
    fields: list[Annotated[Text, _up_to(2000)]] | None = Field(None, min_length=1, max_length=10)
    accessory: Button | None = None
    expand: bool = False

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not (self.text or self.fields):
            raise ValueError("a section needs text or fields")
        return self


class Context(Block):
    type: Literal["context"]
    elements: list[Annotated[Text, _up_to(3000)]] = Field(min_length=1, max_length=10)


class Style(Part):
    bold: bool = False
    italic: bool = False
    strike: bool = False
    code: bool = False


class Words(Part):
    type: Literal["text"]
    text: str = Field(min_length=1)
    style: Style | None = None


class Link(Part):
    type: Literal["link"]
    url: str = Field(min_length=1)
    text: str | None = Field(None, min_length=1)
    style: Style | None = None


class UserMention(Part):
    type: Literal["user"]
    user_id: str = Field(pattern=r"^[UW]\w+$")
    style: Style | None = None


class Broadcast(Part):
    type: Literal["broadcast"]
    range: Literal["here", "channel", "everyone"]


class RichSection(Part):
    type: Literal["rich_text_section"]
    elements: list[
        Annotated[Words | Link | UserMention | Broadcast, Field(discriminator="type")]
    ] = Field(min_length=1)


class RichText(Block):
    type: Literal["rich_text"]
    elements: list[RichSection] = Field(min_length=1)


class Actions(Block):
    type: Literal["actions"]
    elements: list[Annotated[Button | Checkboxes, Field(discriminator="type")]] = Field(
        min_length=1, max_length=25
    )

    @model_validator(mode="after")
    def _action_ids_differ(self) -> Self:
        _unique("action_id", (element.action_id for element in self.elements))
        return self


class Input(Block):
    type: Literal["input"]
    label: Annotated[Plain, _up_to(2000)]
    element: TextInput | Select | Checkboxes | RadioButtons = Field(discriminator="type")
    hint: Annotated[Plain, _up_to(2000)] | None = None
    optional: bool = False
    dispatch_action: Literal[False] = False


class Surface(Part):
    most_blocks: ClassVar[int] = 50
    blocks: list[
        Annotated[
            Header | Divider | Section | RichText | Context | Actions | Input,
            Field(discriminator="type"),
        ]
    ]

    def can_submit(self) -> bool:
        return False

    @model_validator(mode="after")
    def _blocks_fit_together(self) -> Self:
        if len(self.blocks) > self.most_blocks:
            raise ValueError(f"{len(self.blocks)} blocks, over the limit of {self.most_blocks}")
        _unique("block_id", (block.block_id for block in self.blocks))
        if any(block.type == "input" for block in self.blocks) and not self.can_submit():
            raise ValueError("an input block needs a modal with a submit button")
        return self


class ViewSurface(Surface):
    most_blocks: ClassVar[int] = 100
    callback_id: str = Field("", max_length=255)
    external_id: str = Field("", max_length=255)
    private_metadata: str = Field("", max_length=3000)


class Home(ViewSurface):
    type: Literal["home"]


class Modal(ViewSurface):
    type: Literal["modal"]
    title: Annotated[Plain, _up_to(24)]
    submit: Annotated[Plain, _up_to(24)] | None = None
    close: Annotated[Plain, _up_to(24)] | None = None
    clear_on_close: bool = False
    notify_on_close: bool = False

    def can_submit(self) -> bool:
        return self.submit is not None


def takes_several(element_type: str) -> bool:
    return element_type == "checkboxes" or element_type.startswith("multi_")


def controls(block: Json) -> list[Json]:
    """The interactive elements of a block."""
    if block["type"] == "actions":
        return list(block["elements"])
    return [block[key] for key in ("accessory", "element") if block.get(key)]


def checked_blocks(blocks: object) -> list[Json]:
    """A message's blocks as Slack would store them."""
    surface = _checked(Surface, {"blocks": blocks}, "invalid_blocks")
    if (length := _characters(blocks)) > MESSAGE_CHARACTERS:
        raise SlackError("msg_blocks_too_long", f"{length} characters of text")
    return _with_ids(surface["blocks"])


def checked_view(view: object, kind: type[ViewSurface]) -> Json:
    """A modal or Home tab as Slack would store it."""
    checked = _checked(kind, view, "invalid_arguments")
    if len(json.dumps(checked, ensure_ascii=False).encode()) > VIEW_BYTES:
        raise SlackError("view_too_large")
    return checked | {"blocks": _with_ids(checked["blocks"])}


def checked_suggestions(answer: object) -> Json:
    return _checked(Suggestions, answer, "invalid_options")


def _checked(model: type[Part], value: object, code: str) -> Json:
    try:
        return model.model_validate(value).model_dump(exclude_unset=True, exclude_none=True)
    except ValidationError as error:
        problems = (f"/{'/'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        raise SlackError(code, "; ".join(problems)) from None


def _with_ids(blocks: list[Json]) -> list[Json]:
    for block in blocks:
        block.setdefault("block_id", secrets.token_hex(4))
        for element in controls(block):
            element.setdefault("action_id", secrets.token_hex(4))
    return blocks


def _characters(value: object) -> int:
    if isinstance(value, list):
        return sum(map(_characters, value))
    if not isinstance(value, dict):
        return 0
    text = value.get("text")
    return len(text) if isinstance(text, str) else _characters(list(value.values()))
