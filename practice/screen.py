"""What one person's page shows. Text leaves here as spans, so the page never parses markup."""

import re
from dataclasses import asdict, replace
from datetime import datetime, tzinfo
from typing import Any

from rich.emoji import Emoji

from practice.services import forms, markup
from practice.services.blocks import Json, controls
from practice.services.exchange import Contact
from practice.services.surfaces import Message, View
from practice.standin import StandIn

_SAFE_LINK = re.compile(r"(https?|mailto|tel):", re.IGNORECASE)
_NORTH_AMERICAN = re.compile(r"^\+1(\d{3})(\d{3})(\d{4})$")


class Screen:
    def __init__(self, slack: StandIn, zone: tzinfo, channel_id: str) -> None:
        self._slack = slack
        self._workspace = slack.workspace
        self._zone = zone
        self._channel_id = channel_id
        self._read: set[str] = set()

    def version(self) -> str:
        """Changes whenever a page would look different."""
        return f"{self._workspace.version}-{int(self._slack.now().timestamp()) // 60}"

    def mark_read(self, user: str, up_to: float) -> None:
        with self._workspace.changed:
            self._read |= {m.ts for m in self._slack.dms(user) if float(m.ts) <= up_to}
            self._workspace.touch()

    def of(self, user: str) -> Json:
        with self._workspace.changed:
            now = self._slack.now().astimezone(self._zone)
            return self._in_slack(user) | {
                "version": self.version(),
                "user": user,
                "clock": f"{now:%a %b} {now.day} {now:%H:%M}",
                "people": self._people(),
                "phone": self._phone(),
            }

    def _in_slack(self, user: str) -> Json:
        if user in self._workspace.phone_owners:
            return {"channel": [], "dms": [], "modal": None, "home": None}
        person = self._slack.client.person(user)
        modal, home = self._slack.modal(user), self._slack.home(user)
        return {
            "channel": self._conversation(user, self._channel_id),
            "dms": self._conversation(user, person.dm),
            "modal": modal and self._view(user, modal),
            "home": home and self._view(user, home),
        }

    def drawn(self, value: Any) -> Any:
        """The same JSON, with `spans` on each text object and only safe links."""
        if isinstance(value, list):
            return [self.drawn(item) for item in value]
        if not isinstance(value, dict):
            return value
        if value.get("type") in ("plain_text", "mrkdwn", "rich_text"):
            return {"type": value["type"], "spans": [asdict(span) for span in self._spans(value)]}
        unsafe = "url" in value and not _SAFE_LINK.match(value["url"])
        drawn = {key: self.drawn(item) for key, item in value.items()}
        return drawn | {"url": None} if unsafe else drawn

    def _spans(self, text: Json) -> list[markup.Span]:
        if text["type"] == "rich_text":
            spans = list(markup.rich_spans(text, self._workspace.names))
        elif text["type"] == "mrkdwn":
            spans = list(markup.spans(text["text"], self._workspace.names))
        else:
            spans = [markup.Span(markup.one_line(text["text"]))]
        if text.get("emoji", text["type"] != "rich_text"):
            spans = [replace(span, text=Emoji.replace(span.text)) for span in spans]
        return [s if _SAFE_LINK.match(s.href or "") else replace(s, href=None) for s in spans]

    def _people(self) -> list[Json]:
        by_phone = [
            asdict(owner) | {"id": owner.phone, "unread": 0, "slack": False}
            for owner in self._workspace.phone_owners.values()
        ]
        in_slack = [
            {
                "id": person.id,
                "slack": True,
                "phone": person.phone,
                "name": person.name,
                "group": person.group,
                "unread": sum(m.ts not in self._read for m in self._slack.dms(person.id)),
            }
            for person in self._workspace.users.values()
            if person.is_active
        ]
        return in_slack + by_phone

    def _conversation(self, user: str, channel_id: str) -> list[Json]:
        return [
            {
                "key": message.key,
                "thread": message.thread_ts,
                "author": message.author and message.names.get(message.author, "Another app"),
                "time": self._time(float(message.ts)),
                "edited": message.edits > 0,
                "private": message.only_for is not None,
                "summary": markup.read({"type": "mrkdwn", "text": message.text}, message.names),
                "files": _files(message),
            }
            | self._contents(user, message, message.body)
            for message in self._workspace.messages.values()
            if message.channel == channel_id and message.only_for in (None, user)
        ]

    def _view(self, user: str, view: View) -> Json:
        frame = {key: view.payload.get(key) for key in ("title", "submit", "close")}
        about = {"key": view.key, "errors": dict(view.block_errors)}
        return about | dict(self.drawn(frame)) | self._contents(user, view, view.blocks)

    def _contents(self, user: str, surface: Message | View, blocks: list[Json]) -> Json:
        entries = self._workspace.entries(user, surface)
        drawn = self.drawn(blocks)
        for block, drawn_block in zip(blocks, drawn, strict=True):
            for element, drawn_element in zip(controls(block), controls(drawn_block), strict=True):
                drawn_element["current"] = self.drawn(forms.current(block, element, entries))
        return {"blocks": drawn}

    def _phone(self) -> list[Json]:
        owners = {person["phone"]: person for person in reversed(self._people())}
        return [self._contact(contact, owners) for contact in self._slack.exchange.log]

    def _contact(self, contact: Contact, owners: dict[str, Json]) -> Json:
        incoming = contact.to in self._slack.exchange.numbers
        number = contact.sender if incoming else contact.to
        owner = owners.get(number, {})
        conversation = self._slack.twilio.calls.conversations.get(contact.sid)
        return asdict(contact) | {
            "incoming": incoming,
            "number": _NORTH_AMERICAN.sub(r"(\1) \2-\3", number),
            "name": owner.get("name"),
            "owner": owner.get("id"),
            "time": self._time(contact.at),
            "keypad": bool(conversation and conversation.gather),
            "turns": list(conversation.turns) if conversation else [],
        }

    def _time(self, stamp: float) -> str:
        then = datetime.fromtimestamp(stamp, self._zone)
        today = then.date() == self._slack.now().astimezone(self._zone).date()
        return f"{then:%H:%M}" if today else f"{then:%a %H:%M}"


def _files(message: Message) -> list[Json]:
    return [
        {"title": file.title, "image": file.name.lower().endswith(".png"), "alt": alt or file.title}
        for file, alt in zip(message.files, message.alt_texts, strict=True)
    ]
