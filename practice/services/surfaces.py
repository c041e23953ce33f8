"""Messages and views as a reader meets them. Each is a snapshot: an edit makes a new one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from practice.services import forms, markup
from practice.services.blocks import Json, controls
from practice.services.identity import APP_ID, BOT_ID, BOT_USER_ID, OTHER_BOT_ID

FOLD_LINES = 5  # about where Slack may fold a section that does not ask to be expanded


class File(NamedTuple):
    name: str
    title: str
    bytes: bytes


def text_objects(block: Json) -> Iterator[Json]:
    """What a block shows without being opened, in reading order."""
    yield from (block[key] for key in ("label", "text") if key in block)
    yield from block.get("fields", [])
    if block["type"] == "rich_text":
        yield block
    if block["type"] == "context":
        yield from block["elements"]
    for element in controls(block):
        if element["type"] == "button":
            yield element["text"]
        elif element["type"] in ("checkboxes", "radio_buttons"):
            for option in element["options"]:
                yield from (option[key] for key in ("text", "description") if key in option)
    if "hint" in block:
        yield block["hint"]


def _lines(blocks: list[Json], names: Mapping[str, str]) -> list[str]:
    return [
        _folded(block, markup.read(text, names)) for block in blocks for text in text_objects(block)
    ]


def _folded(block: Json, text: str) -> str:
    if block["type"] != "section" or block.get("expand") or text.count("\n") < FOLD_LINES:
        return text
    return "\n".join([*text.split("\n")[:FOLD_LINES], "see more"])


def _buttons(blocks: list[Json]) -> list[str]:
    elements = (element for block in blocks for element in controls(block))
    return [element["text"]["text"] for element in elements if element["type"] == "button"]


@dataclass(frozen=True)
class Message:
    channel: str
    ts: str
    text: str
    blocks: list[Json] = field(repr=False)
    names: Mapping[str, str] = field(repr=False, compare=False)
    thread_ts: str | None = None
    edits: int = 0
    files: tuple[File, ...] = field(default=(), repr=False)
    only_for: str | None = None  # the one user who sees an ephemeral message
    author: str | None = None  # a person or another bot; None for the bot's own
    metadata: Json | None = field(default=None, repr=False)
    alt_texts: tuple[str, ...] = field(default=(), repr=False)  # one for each file
    notified: frozenset[str] = field(default=frozenset(), repr=False)  # when posted: no edit adds

    @property
    def writer(self) -> str:
        return self.author or BOT_USER_ID

    @property
    def key(self) -> str:
        return self.ts

    @property
    def body(self) -> list[Json]:
        """The blocks drawn: Slack shows `text` only when there are none."""
        if self.blocks or not self.text:
            return self.blocks
        text = {"type": "mrkdwn", "text": self.text, "verbatim": True}
        return [{"type": "section", "block_id": "text", "text": text, "expand": True}]

    @property
    def shown(self) -> str:
        return "\n".join(_lines(self.body, self.names) + [file.title for file in self.files])

    @property
    def buttons(self) -> list[str]:
        return _buttons(self.blocks)

    @property
    def pings(self) -> set[str]:
        """User ids, and "channel", "here" or "everyone"."""
        found = markup.pings(self.text, verbatim=True)
        for text in (text for block in self.blocks for text in text_objects(block)):
            if text["type"] == "mrkdwn":
                found |= markup.pings(text["text"], verbatim=text.get("verbatim", False))
            elif text["type"] == "rich_text":
                found |= markup.rich_pings(text)
        return found

    @property
    def payload(self) -> Json:
        payload: Json = {"type": "message", "ts": self.ts, "text": self.text, **self._signature}
        optional = {"blocks": self.blocks, "thread_ts": self.thread_ts, "metadata": self.metadata}
        if self.files:
            payload["subtype"] = "file_share"
            payload["files"] = [{"name": file.name, "title": file.title} for file in self.files]
        return payload | {key: value for key, value in optional.items() if value}

    @property
    def _signature(self) -> Json:
        if self.author is None:
            return {"user": BOT_USER_ID, "bot_id": BOT_ID, "app_id": APP_ID}
        if self.author == OTHER_BOT_ID:
            return {"subtype": "bot_message", "bot_id": OTHER_BOT_ID}
        return {"user": self.author}


@dataclass(frozen=True)
class View:
    payload: Json
    names: Mapping[str, str] = field(repr=False, compare=False)
    block_errors: Mapping[str, str] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return str(self.payload["id"])

    @property
    def blocks(self) -> list[Json]:
        return list(self.payload["blocks"])

    @property
    def inputs(self) -> list[Json]:
        return [block for block in self.blocks if block["type"] == "input"]

    @property
    def shown(self) -> str:
        title = [self.payload["title"]["text"]] if "title" in self.payload else []
        return "\n".join(title + _lines(self.blocks, self.names))

    @property
    def buttons(self) -> list[str]:
        return _buttons(self.blocks)

    @property
    def errors(self) -> dict[str, str]:
        return {
            block["label"]["text"]: self.block_errors[block["block_id"]]
            for block in self.inputs
            if block["block_id"] in self.block_errors
        }

    @property
    def values(self) -> dict[str, str | list[str]]:
        """Each input's initial value by its label: text, or a list where several can be chosen."""
        return {
            block["label"]["text"]: forms.as_text(block["element"], self.names)
            for block in self.inputs
        }
