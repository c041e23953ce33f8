"""What a person has typed or ticked, and how Slack reports it to the bot."""

from collections.abc import Mapping

from practice.services import markup
from practice.services.blocks import Json, controls, takes_several

Value = str | list[Json]  # typed text, or the options chosen
Entries = dict[tuple[str, str], Value]  # by block_id and action_id


def address(block: Json, element: Json) -> tuple[str, str]:
    return block["block_id"], element["action_id"]


def initial(element: Json) -> Value:
    if element["type"] == "plain_text_input":
        return str(element.get("initial_value", ""))
    if "initial_option" in element:
        return [element["initial_option"]]
    return list(element.get("initial_options", []))


def current(block: Json, element: Json, entries: Entries) -> Value:
    return entries.get(address(block, element), initial(element))


def offered(menu: Json) -> list[Json]:
    groups = menu.get("option_groups", [menu])
    return [option for group in groups for option in group.get("options", [])]


def as_text(element: Json, names: Mapping[str, str]) -> str | list[str]:
    value = initial(element)
    if isinstance(value, str):
        return value
    texts = [markup.read(option["text"], names) for option in value]
    return texts if takes_several(element["type"]) else "".join(texts)


def reported(element: Json, value: Value) -> Json:
    kind = element["type"]
    if isinstance(value, str):
        return {"type": kind, "value": value or None}
    if takes_several(kind):
        return {"type": kind, "selected_options": value}
    return {"type": kind, "selected_option": value[0] if value else None}


def state(blocks: list[Json], entries: Entries) -> Json:
    values: dict[str, Json] = {}
    for block in blocks:
        for element in controls(block):
            if element["type"] != "button":
                value = reported(element, current(block, element, entries))
                values.setdefault(block["block_id"], {})[element["action_id"]] = value
    return {"values": values}


def complaint(block: Json, entries: Entries) -> str | None:
    """Why Slack itself would not let this input be submitted."""
    element = block["element"]
    value = current(block, element, entries)
    if not (value.strip() if isinstance(value, str) else value):
        return None if block.get("optional") else "Please complete this required field."
    if isinstance(value, str):
        least, most = element.get("min_length", 0), element.get("max_length", 3000)
        fits = least <= len(value) <= most
        return None if fits else f"Enter between {least} and {most} characters."
    most = element.get("max_selected_items", len(value)) if takes_several(element["type"]) else 1
    return None if len(value) <= most else f"Choose no more than {most}."
