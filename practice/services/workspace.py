"""Everything the stand-in remembers: people, channels, messages and open views."""

import itertools
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from practice.errors import SlackError
from practice.services import forms
from practice.services.blocks import Home, Json, Modal, checked_blocks, checked_view, controls
from practice.services.identity import APP_ID, BOT_ID, BOT_USER_ID, ENTERPRISE_ID, TEAM_ID, Origin
from practice.services.installation import Installation
from practice.services.metadata import checked_metadata
from practice.services.surfaces import Message, View

TRIGGER_SECONDS = 3.0
RESPONSE_LIFE = timedelta(minutes=30)
RESPONSE_POSTS = 5
MODAL_STACK = 3


@dataclass
class User:
    id: str
    name: str
    email: str | None
    phone: str | None
    group: str
    team_id: str
    deleted: bool = False
    origin: Origin = "member"
    invited: bool = False  # and has never signed in
    guest: Literal["multi-channel", "single-channel"] | None = None

    @property
    def is_active(self) -> bool:
        return not (self.deleted or self.invited)

    @property
    def stated_team(self) -> str | None:
        """The team that their clicks name."""
        if self.origin == "unstated":
            return None
        return ENTERPRISE_ID if self.origin == "enterprise" else self.team_id

    @property
    def dm(self) -> str:
        return f"D{self.id}"


@dataclass
class Channel:
    id: str
    name: str
    user: str | None = None  # the other party, in a DM
    archived: bool = False
    has_bot: bool = True
    private: bool = False

    @property
    def kind(self) -> str:
        if self.user:
            return "im"
        return "group" if self.private else "channel"

    @property
    def scope_family(self) -> str:
        return "im" if self.user else f"{self.kind}s"


@dataclass
class PhoneOwner:
    """Someone with a phone and no Slack account."""

    phone: str
    name: str
    group: str


@dataclass
class Trigger:
    user: str
    expires: float
    spent: bool = False


@dataclass
class ResponseUrl:
    user: str
    channel: str
    source: Message | None
    expires: datetime
    posts: int = 0


class Refused(NamedTuple):
    method: str
    error: str
    detail: str


class Workspace:
    """Callers hold `changed` while they read or write, and `touch` it after writing."""

    def __init__(self, now: Callable[[], datetime]) -> None:
        self.now = now
        self.changed = threading.Condition()
        self.version = 0
        self.installation = Installation()
        self.enterprise_id: str | None = None
        # Given the bot's message as it was and as it is, with None for one that does not exist.
        self.on_bot_message: Callable[[Message | None, Message | None], None] | None = None
        self.users: dict[str, User] = {}
        self.phone_owners: dict[str, PhoneOwner] = {}
        self.channels: dict[str, Channel] = {}
        self.names: dict[str, str] = {BOT_USER_ID: "Strike Desk"}
        self.messages: dict[str, Message] = {}
        self.last_edits: dict[str, Json] = {}  # by each message's timestamp
        self.modals: dict[str, list[View]] = {}
        self.homes: dict[str, View] = {}
        self.refused: list[Refused] = []
        self.edit_window: timedelta | None = None  # an administrator's setting
        self.locked_threads: set[str] = set()
        self.trigger_seconds = TRIGGER_SECONDS
        self._entries: dict[str, dict[str, forms.Entries]] = {}
        self._triggers: dict[str, Trigger] = {}
        self._response_urls: dict[str, ResponseUrl] = {}
        self._serial = itertools.count(1)
        self._last_stamp = 0

    def touch(self) -> None:
        with self.changed:
            self.version += 1
            self.changed.notify_all()

    def refuse(self, method: str, error: SlackError) -> None:
        self.refused.append(Refused(method, error.code, error.detail))

    def new_id(self, prefix: str) -> str:
        return f"{prefix}{next(self._serial):08d}"

    def entries(self, user: str, surface: Message | View) -> forms.Entries:
        return self._entries.setdefault(surface.key, {}).setdefault(user, {})

    def user(self, user_id: object) -> User:
        if not isinstance(user_id, str) or user_id not in self.users:
            raise SlackError("user_not_found", str(user_id))
        return self.users[user_id]

    def channel(self, channel_id: object) -> Channel:
        if not isinstance(channel_id, str) or channel_id not in self.channels:
            raise SlackError("channel_not_found", str(channel_id))
        return self.channels[channel_id]

    def writable(self, channel_id: object) -> Channel:
        channel = self.channel(channel_id)
        if channel.archived:
            raise SlackError("is_archived", channel.id)
        if not channel.has_bot:
            raise SlackError("not_in_channel", channel.id)
        return channel

    def post(self, channel: str, content: Json, **extra: Any) -> Message:
        text, blocks = _content(content)
        thread_ts = content.get("thread_ts")
        if thread_ts:
            parent = self.message(channel, thread_ts, "thread_not_found")
            thread_ts = parent.thread_ts or parent.ts
        if thread_ts in self.locked_threads:
            raise SlackError("restricted_action_thread_locked", str(thread_ts))
        if not (text or blocks or extra.get("files")):
            raise SlackError("no_text")
        extra["metadata"] = checked_metadata(content.get("metadata"))
        message = Message(channel, self.stamp(), text, blocks, self.names, thread_ts, **extra)
        message = self.messages[message.ts] = replace(message, notified=self._notified(message))
        self._announce(None, message)
        return message

    def replies(self, ts: str) -> list[Message]:
        return [m for m in self.messages.values() if m.thread_ts == ts and not m.only_for]

    def _thread(self, ts: str) -> list[Message]:
        return [m for m in self.messages.values() if ts in (m.ts, m.thread_ts) and not m.only_for]

    def _notified(self, message: Message) -> frozenset[str]:
        """By Slack's default settings: a DM, a mention, or a reply in a thread that one follows."""
        if message.only_for:
            return frozenset()
        if other_party := self.channels[message.channel].user:
            wanted = {other_party}
        elif message.thread_ts:  # where @channel and @here do nothing
            thread = [*self._thread(message.thread_ts), message]
            wanted = {user for each in thread for user in (each.writer, *each.pings)}
        else:
            wanted = set(self.users) if message.pings & {"channel", "here"} else message.pings
        active = (user for user in wanted if user in self.users and self.users[user].is_active)
        return frozenset(active) - {message.writer}

    def remove(self, message: Message) -> None:
        self._announce(self.messages.pop(message.ts), None)

    def _announce(self, before: Message | None, after: Message | None) -> None:
        message = before or after
        if self.on_bot_message and message and not (message.author or message.only_for):
            self.on_bot_message(before, after)

    def message(self, channel: str, ts: object, error: str = "message_not_found") -> Message:
        message = self.messages.get(str(ts))
        if message is None or message.channel != channel or message.only_for:
            raise SlackError(error, f"{ts} in {channel}")
        return message

    def edit(self, message: Message, content: Json) -> Message:
        text, blocks = _content(content)
        if not (text or blocks):
            raise SlackError("no_text")
        metadata = checked_metadata(content.get("metadata", message.metadata))
        self._entries.pop(message.key, None)
        edited = replace(message, text=text, blocks=blocks, metadata=metadata)
        edited = self.messages[message.ts] = replace(edited, edits=message.edits + 1)
        self._announce(message, edited)
        return edited

    def stamp(self) -> str:
        self._last_stamp = max(self._last_stamp + 1, int(self.now().timestamp() * 1_000_000))
        return "{}.{:06d}".format(*divmod(self._last_stamp, 1_000_000))

    def new_response_url(self, user: str, channel: str, source: Message | None) -> str:
        key = self.new_id("R")
        self._response_urls[key] = ResponseUrl(user, channel, source, self.now() + RESPONSE_LIFE)
        return key

    def respond(self, key: str, content: Json) -> None:
        url = self._response_urls.get(key)
        if url is None or self.now() > url.expires:
            raise SlackError("expired_url")
        if url.posts >= RESPONSE_POSTS:
            raise SlackError("used_url")
        url.posts += 1
        source = self.messages.get(url.source.ts) if url.source else None
        if source and content.get("delete_original"):
            self.remove(source)
        elif source and content.get("replace_original", True):  # Slack's default after a click
            self.edit(source, content)
        else:
            self.answer(url.user, url.channel, content)

    def answer(self, user: str, channel: str, content: Json) -> None:
        public = content.get("response_type") == "in_channel"
        self.post(channel, content, only_for=None if public else user)

    def new_trigger(self, user: str) -> str:
        key = self.new_id("trigger.")
        self._triggers[key] = Trigger(user, time.monotonic() + self.trigger_seconds)
        return key

    def spend_trigger(self, key: object) -> str:
        """Whose screen the trigger opens a view on."""
        trigger = self._triggers.get(str(key))
        if trigger is None:
            raise SlackError("invalid_trigger_id")
        if trigger.spent:
            raise SlackError("exchanged_trigger_id")
        if time.monotonic() >= trigger.expires:
            raise SlackError("expired_trigger_id")
        trigger.spent = True
        return trigger.user

    def open_modal(self, user: str, view: object) -> View:
        opened = self._view(checked_view(view, Modal))
        self.modals[user] = [opened]
        return opened

    def push_modal(self, user: str, view: object) -> View:
        stack = self.modals.get(user)
        if not stack:
            raise SlackError("not_found", "there is no modal to push on to")
        if len(stack) >= MODAL_STACK:
            raise SlackError("push_limit_reached")
        place = {"root_view_id": stack[0].key, "previous_view_id": stack[-1].key}
        stack.append(self._view(checked_view(view, Modal) | place))
        return stack[-1]

    def publish_home(self, user: str, view: object) -> View:
        same = {"id": self.homes[user].key} if user in self.homes else {}
        home = self.homes[user] = self._view(checked_view(view, Home) | same)
        self._entries.pop(home.key, None)
        return home

    def find_view(self, field: str, value: object) -> tuple[str, View]:
        views = [(user, view) for user, stack in self.modals.items() for view in stack]
        for user, view in [*views, *self.homes.items()]:
            if value and view.payload.get(field) == value:
                return user, view
        raise SlackError("not_found", f"no open view has {field} {value}")

    def update_view(self, view_id: str, view: object) -> View:
        user, old = self.find_view("id", view_id)
        if old.payload["type"] == "home":
            return self.publish_home(user, view)
        place = {key: old.payload[key] for key in ("id", "root_view_id", "previous_view_id")}
        new = self._view(checked_view(view, Modal) | place)
        kept = {forms.address(block, each) for block in new.blocks for each in controls(block)}
        entries = self.entries(user, new)
        for address in entries.keys() - kept:
            del entries[address]
        self.swap_modal(user, new)
        return new

    def swap_modal(self, user: str, view: View) -> None:
        self.modals[user] = [view if v.key == view.key else v for v in self.modals.get(user, [])]

    def close_modal(self, user: str, view: View, *, whole_stack: bool) -> None:
        stack = self.modals.get(user, [])
        rest = [each for each in stack if each.key != view.key]
        self.modals[user] = [] if whole_stack and len(rest) < len(stack) else rest

    def _view(self, view: Json) -> View:
        view_id = view.get("id") or self.new_id("V")
        defaults: Json = {
            "id": view_id,
            "team_id": TEAM_ID,
            "app_id": APP_ID,
            "bot_id": BOT_ID,
            "hash": self.new_id("hash."),
            "callback_id": "",
            "private_metadata": "",
            "root_view_id": view_id,
            "previous_view_id": None,
            "state": {"values": {}},
        }
        return View(defaults | view, self.names)


def _content(content: Json) -> tuple[str, list[Json]]:
    if content.get("attachments"):
        raise SlackError("invalid_attachments", "the stand-in draws blocks only")
    return str(content.get("text") or "")[:40_000], checked_blocks(content.get("blocks") or [])
