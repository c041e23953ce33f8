"""Putting each button's stamp in its action id, where Slack hands it back with a press."""

from collections.abc import Iterable
from typing import Any, TypeVar

from operations.base.tx import Tx
from operations.overview.stamps import stamp_of
from views.blocks import Message
from views.content import Content, Home

T = TypeVar("T", bound=Content)


def stamped(tx: Tx, content: T) -> T:
    if isinstance(content, Message):
        _stamp(tx, content.blocks)
    elif isinstance(content, Home):
        _stamp(tx, content.view["blocks"])
    return content


def stamp_in(action_id: str) -> str:
    return "".join(action_id.split(":")[2:3])


def _stamp(tx: Tx, blocks: Iterable[Any]) -> None:
    for block in blocks:
        for button in block["elements"] if block["type"] == "actions" else ():
            is_bare = "value" in button and not stamp_in(button["action_id"])
            if is_bare and (stamp := stamp_of(tx, button["value"])):
                button["action_id"] += f":{stamp}"
