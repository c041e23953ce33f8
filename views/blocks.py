"""Block Kit from plain strings. Nothing passed in here can format, link or ping."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

Block = dict[str, Any]

SECTION_LIMIT = 3000
VALUE_LIMIT = 2000  # of a button
MESSAGE_BLOCKS = 50
MESSAGE_CHARACTERS = 11_000  # Slack's own limit is undocumented, and reported just above this
# Slack has no escape for its marks, so text that holds any is never sent as mrkdwn.
_MARKS = re.compile(r"[*_~`]|^>|:[a-z0-9+-]*[a-z][a-z0-9+-]*:|:[+-]?\d+:(?!\d)", re.MULTILINE)


@dataclass(frozen=True)
class Button:
    """Pressing it does what typing `/strike` and its command would."""

    label: str
    command: str = ""
    style: Literal["primary", "danger"] | None = None
    confirm: str = ""
    url: str = ""


class Message:
    """The headline says what happened and what is wanted, and is the notification too."""

    def __init__(self, headline: str, *blocks: Block | None) -> None:
        self.headline, self._pings = headline, ""
        self.blocks = fit(
            [section(title=headline), *blocks], MESSAGE_BLOCKS - 1, MESSAGE_CHARACTERS
        )

    def alert(self, slack_ids: Iterable[str] = (), everyone: bool = False) -> None:
        """The only way to ping anyone. It takes ids, never users' words."""
        pings = (
            ["<!channel>"] if everyone else [f"<@{each}>" for each in slack_ids if each.isalnum()]
        )
        if pings:
            self._pings = " ".join(pings)
            text = {"type": "mrkdwn", "text": self._pings, "verbatim": True}
            self.blocks.insert(1, {"type": "context", "elements": [text]})

    @property
    def text(self) -> str:
        return f"{escape(clip(self.headline, 600))} {self._pings}".strip()

    @property
    def digest(self) -> str:
        return digest(self.blocks)

    @property
    def lines(self) -> list[str]:
        """Its sections, as they read."""
        blocks = (block for block in self.blocks if block["type"] in ("section", "rich_text"))
        return [unescape(" ".join(_as_text(block))) for block in blocks]

    def as_plain_text(self) -> str:
        """For when Slack rejects the blocks: each button becomes the command that it stands for."""
        return "\n".join(line for block in self.blocks for line in _as_text(block))


def _as_text(block: Block) -> Iterator[str]:
    """Escaped, as a message's text must be."""
    for part in (block, *block.get("elements", ())):
        if part["type"] == "button":
            does = part.get("url") or f"/strike {part['value']}"
            yield escape(f"{part['text']['text']}: {does}")
        elif part["type"] == "rich_text_section":
            yield escape("".join(run.get("text", "") for run in part["elements"]))
        elif text := part if part["type"] in ("plain_text", "mrkdwn") else part.get("text"):
            yield (
                text["text"].replace("*", "") if text["type"] == "mrkdwn" else escape(text["text"])
            )


def answer(text: str, *blocks: Block | None) -> Message:
    """A reply whose first sentence is its headline."""
    headline, *rest = re.split(r"(?<=[a-zA-Z0-9)\"][.?]) (?=[A-Z])|\n", text, maxsplit=1)
    return Message(headline, section(*rest), *blocks)


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    """For a button's value, which Slack may hand back escaped."""
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def clip(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def plain(text: str, limit: int = SECTION_LIMIT) -> Block:
    return {"type": "plain_text", "text": clip(text, limit), "emoji": False}


def section(*lines: str | None, title: str = "") -> Block | None:
    """None where there is nothing to say."""
    body = "\n".join(line for line in lines if line)
    if not body and (lines or not title):
        return None
    whole = f"{title}\n{body}".strip()
    if text := _markup(title, body):
        return {"type": "section", "text": text, "expand": True}
    if "\n" in whole:  # Slack does not promise that plain_text keeps its line breaks
        return _rich_text(title, body)
    return {"type": "section", "text": plain(whole), "expand": True}


def _markup(title: str, body: str) -> Block | None:
    """None where mrkdwn is not needed, or would change the words."""
    if not (title or "\n" in body) or "\n" in title or _MARKS.search(f"{title}\n{body.lstrip()}"):
        return None
    marked = (f"*{escape(title)}*\n{escape(body)}" if title else escape(body)).strip()
    if not 0 < len(marked) <= SECTION_LIMIT:
        return None
    return {"type": "mrkdwn", "text": marked, "verbatim": True}


def _rich_text(title: str, body: str) -> Block:
    title = clip(title, SECTION_LIMIT // 2)
    runs: list[Block] = []
    if title:
        runs.append({"type": "text", "text": title, "style": {"bold": True}})
    if body:
        rest = f"\n{body}" if title else body
        runs.append({"type": "text", "text": clip(rest, SECTION_LIMIT - len(title))})
    return {"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": runs}]}


def blank_rich_text() -> Block:
    return _rich_text("", " ")


def listing(title: str, lines: Iterable[str | None]) -> Block | None:
    """A titled section, left out when it has no lines."""
    return section("", *lines, title=title)


def context(text: str) -> Block | None:
    return {"type": "context", "elements": [_markup("", text) or plain(text)]} if text else None


def divider() -> Block:
    return {"type": "divider"}


def actions(*buttons: Button | None) -> Block | None:
    elements = [_button(button, place) for place, button in enumerate(buttons) if button]
    return {"type": "actions", "elements": elements[:25]} if elements else None


def fit(blocks: Iterable[Block | None], most: int, characters: int) -> list[Block]:
    """Cuts from the end to stay within Slack's limits, keeping the closing buttons."""
    kept = [block for block in blocks if block]
    if len(kept) <= most and _size(kept) <= characters:
        return kept
    sizes = [_size(block) for block in kept]
    last = [kept.pop()] if kept[-1]["type"] == "actions" else []
    room = characters - sizes[-1] * len(last) - 200
    while len(kept) > 1 and (len(kept) > most - 2 or sum(sizes[: len(kept)]) > room):
        kept.pop()
    return [*kept, {"type": "context", "elements": [plain("The rest does not fit here.")]}, *last]


def _size(part: object) -> int:
    return len(json.dumps(part, ensure_ascii=False))


def _button(button: Button, place: int) -> Block:
    element: Block = {"type": "button", "text": plain(button.label, 75)}
    if button.url:
        return element | {"action_id": f"link:{place}", "url": button.url}
    element |= {"action_id": f"command:{place}", "value": button.command}
    if button.style:
        element["style"] = button.style
    if button.confirm:
        element["confirm"] = {
            "title": plain("Are you sure?"),
            "text": plain(button.confirm, 300),
            "confirm": plain(button.label, 30),
            "deny": plain("Go back"),
        }
    return element
