"""Finds a button, input or option by the words a person would look for."""

from practice.errors import NotPossibleError
from practice.services import markup
from practice.services.blocks import Json, controls
from practice.services.surfaces import Message, View, text_objects

Control = tuple[Json, Json, Json | None]  # block, element, and the option if it is a checkbox


def pressable(surface: Message | View) -> list[Control]:
    return [
        (block, element, option)
        for block in surface.blocks
        if block["type"] != "input"
        for element in controls(block)
        for option in element.get("options", [None])
    ]


def find_control(surface: Message | View, label: str, near: str | None) -> Control:
    """The control with this label; among several, the first at or after the text `near`."""
    labelled = [
        (markup.read((option or element)["text"], surface.names), (block, element, option))
        for block, element, option in pressable(surface)
    ]
    found = [control for text, control in labelled if text == label]
    if near is not None:
        after = _blocks_from(surface, near)
        found = [control for control in found if control[0] in after][:1]
    if not found:
        raise NotPossibleError(f"No {label!r} among {[text for text, _ in labelled]}.")
    if len(found) > 1:
        raise NotPossibleError(f"{len(found)} controls say {label!r}: choose one with near=.")
    return found[0]


def _blocks_from(surface: Message | View, near: str) -> list[Json]:
    for index, block in enumerate(surface.blocks):
        if any(near in markup.read(text, surface.names) for text in text_objects(block)):
            return surface.blocks[index:]
    raise NotPossibleError(f"{near!r} is not shown in:\n{surface.shown}")


def find_input(view: View, label: str) -> Json:
    found = [block for block in view.inputs if block["label"]["text"] == label]
    if len(found) != 1:
        labels = [block["label"]["text"] for block in view.inputs]
        raise NotPossibleError(f"{len(found)} inputs are labeled {label!r} among {labels}.")
    return found[0]


def find_option(view: View, options: list[Json], wanted: str) -> Json:
    """The option with exactly this text, or else the only one that contains it."""
    texts = [markup.read(option["text"], view.names) for option in options]
    if wanted in texts:
        return options[texts.index(wanted)]
    found = [option for option, text in zip(options, texts, strict=True) if wanted in text]
    if len(found) != 1:
        raise NotPossibleError(f"{len(found)} options match {wanted!r} among {texts}.")
    return found[0]
