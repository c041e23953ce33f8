"""A strict local Slack and Twilio, reached by the bot over the real protocols."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, Self, TypeVar

from practice.errors import NotPossibleError
from practice.services import forms, labels, markup
from practice.services.blocks import Json
from practice.services.client import COMMAND, Client
from practice.services.delivery import SIGNING_SECRET, Ack, Delivery, Receiver, over_http
from practice.services.exchange import NUMBER
from practice.services.gateway import FaultPlan, Gateway
from practice.services.identity import (
    BOT_USER_ID,
    ENTERPRISE_ID,
    OTHER_BOT_ID,
    TEAM_ID,
    TEAMS,
    Origin,
)
from practice.services.server import HOST, Reply, Request, Server
from practice.services.surfaces import Message, View
from practice.services.talk import Talk, Written
from practice.services.twilio import ACCOUNT_SID, AUTH_TOKEN, Contact, Twilio
from practice.services.web_api import APP_TOKEN, BOT_TOKEN, WebApi
from practice.services.webhooks import Webhook
from practice.services.workspace import Channel, PhoneOwner, User, Workspace

__all__ = ["Ack", "Message", "StandIn", "View", "Written"]

T = TypeVar("T")
Answer = str | Sequence[str] | None


class StandIn:
    bot_token = BOT_TOKEN
    app_token = APP_TOKEN
    signing_secret = SIGNING_SECRET
    team_id = TEAM_ID
    twilio_sid = ACCOUNT_SID
    twilio_token = AUTH_TOKEN
    twilio_number = NUMBER
    bot_user_id = BOT_USER_ID

    def __init__(
        self, now: Callable[[], datetime] = lambda: datetime.now(UTC), port: int = 0
    ) -> None:
        self.now = now
        self.fault: FaultPlan | None = None
        self.workspace = Workspace(now)
        self._server = Server(port)
        self.url = self.twilio_url = f"http://{HOST}:{self._server.port}"
        self.api_url = f"{self.url}/api/"
        self._delivery = Delivery(self.workspace)
        self.client = Client(self.workspace, self._delivery, self.url)
        api = self._api = WebApi(self.workspace, self.url, self._socket_url)
        self._events = self.client.events
        self._talk = Talk(self.workspace, self._events)
        twilio = self.twilio = Twilio(self.workspace)
        self._gateway = Gateway(self.workspace, api, twilio, self._server.stopping)
        # Live collections: change them in place.
        self.scopes = api.scopes
        self.calls = self._gateway.calls
        self.refused = self.workspace.refused
        self.phone = twilio.contacts
        self.unreachable_numbers = twilio.unreachable
        self.exchange = twilio.exchange

    def start(self) -> Self:
        self._server.start(self.answer)
        return self

    def answer(self, request: Request) -> Reply | None:
        return self._gateway.answer(request, self.fault)

    def stop(self) -> None:
        self._events.stop()
        self._server.stop()
        if self._delivery.sockets:
            self._delivery.sockets.stop()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _socket_url(self) -> str:
        self.deliver_events_in_background()
        return self._delivery.socket_url()

    # Setting up

    def install(self, manifest: Json) -> None:
        """From now on the app has only this manifest's scopes and events."""
        with self.workspace.changed:
            self.workspace.installation.install(manifest)

    def add_user(
        self,
        id: str,
        name: str,
        email: str | None = None,
        phone: str | None = None,
        group: str = "",
        team_id: str | None = None,
    ) -> None:
        user = User(id, name, email, phone, group, team_id or TEAM_ID)
        with self.workspace.changed:
            self.workspace.users[id] = user
            self.workspace.channels[user.dm] = Channel(user.dm, "directmessage", user=id)
            self.workspace.names[id] = name
            self.workspace.touch()

    def move_user(self, id: str, origin: Origin) -> None:
        """To a sibling Grid workspace or another organization, or only change what clicks say."""
        with self.workspace.changed:
            user = self.workspace.users[id]
            user.origin, user.team_id = origin, TEAMS.get(origin, TEAM_ID)
            if origin in ("sibling", "enterprise"):
                self.workspace.enterprise_id = ENTERPRISE_ID

    def add_phone(self, number: str, name: str, group: str = "") -> None:
        """Someone with no Slack account. The practice room knows them by their number."""
        with self.workspace.changed:
            if sharer := self.workspace.phone_owners.get(number):
                name = f"{sharer.name} and {name}"
            self.workspace.phone_owners[number] = PhoneOwner(number, name, group)
            self.workspace.touch()

    def add_channel(self, id: str, name: str, private: bool = False) -> None:
        with self.workspace.changed:
            self.workspace.channels[id] = Channel(id, name, private=private)
            self.workspace.names[id] = name

    def deactivate(self, id: str) -> None:
        self.change_user(id, deleted=True)

    def change_user(self, id: str, **fields: Any) -> None:
        """Set `deleted`, `invited` or `guest`, and raise `user_change`."""
        with self.workspace.changed:
            user = self.workspace.users[id] = replace(self.workspace.users[id], **fields)
            event = {"type": "user_change", "user": self._api.profile(user)}
            events = self._events.new("user_change", event) if user.team_id == TEAM_ID else []
            self.workspace.touch()
        for each in events:
            self._events.send(each)

    def archive(self, id: str) -> None:
        self.workspace.channels[id].archived = True

    def remove_bot(self, id: str) -> None:
        self.workspace.channels[id].has_bot = False

    def deliver_to(self, receiver: Receiver | None) -> None:
        """Hand signed requests to a function, whenever no socket is connected."""
        self._delivery.receiver = receiver

    def deliver_to_url(self, url: str) -> None:
        self.deliver_to(over_http(url))
        self.deliver_events_in_background()

    def deliver_keys_to(self, webhook: Webhook) -> None:
        """Hand Twilio's signed requests to a function, in place of HTTP."""
        self.twilio.calls.webhook = webhook

    # Events

    def deliver_events(self) -> int:
        """Send what is queued and due: echoes of the bot's own messages, and retries."""
        return self._events.send_due()

    def deliver_events_in_background(self) -> None:
        """Begins by itself once the bot is reached by a socket or a URL."""
        self._events.run_in_background()

    def deliver(self, written: Written) -> Written:
        """Send its events now: late if they were held, and otherwise again, as a retry."""
        for event in written.events:
            event.due = self.now()
            self._events.send(event)
        return written

    def redeliver(self) -> Ack:
        """The last command, click or form once more, with the same trigger_id."""
        return self.client.repeat()

    # Acting as a person

    def command(
        self, user: str, text: str, channel_id: str | None = None, *, raw: bool = False
    ) -> Ack:
        """Type a command, with or without its `/strike`; by default in the first channel."""
        with self.workspace.changed:
            people = {each.id: each.name for each in self.workspace.users.values()}
            channel_id = channel_id or self._first_channel(user)
        if text.split(maxsplit=1)[:1] == [COMMAND]:
            text = text.lstrip().removeprefix(COMMAND).lstrip()
        sent = text if raw else markup.escape_command(text, people)
        return self.client.command(user, sent, channel_id)

    def write(
        self,
        user: str,
        text: str,
        channel_id: str | None = None,
        *,
        under: Message | None = None,
        held: bool = False,
    ) -> Written:
        """Write a message, by default in the bot's DM. If `held`, its events await `deliver`."""
        dm = self.client.person(user).dm
        written = self._talk.write(user, text, under.channel if under else channel_id or dm, under)
        return written if held else self.deliver(written)

    def mention(
        self,
        user: str,
        text: str,
        channel_id: str | None = None,
        *,
        under: Message | None = None,
        held: bool = False,
    ) -> Written:
        """Write to the bot by name, by default in the first channel."""
        channel_id = channel_id or self._first_channel(user)
        return self.write(user, f"<@{BOT_USER_ID}> {text}", channel_id, under=under, held=held)

    def write_as_bot(self, text: str, channel_id: str, *, under: Message | None = None) -> Written:
        """A message from some other app."""
        return self.deliver(self._talk.write(OTHER_BOT_ID, text, channel_id, under))

    def edit(self, message: Message, text: str) -> Written:
        if message.author is None:
            raise NotPossibleError("Only the bot can edit its own message.")
        return self.deliver(self._talk.edit(message, text))

    def delete(self, message: Message) -> Written:
        return self.deliver(self._talk.delete(message))

    def text(self, sender: str, body: str, to: str = NUMBER) -> Contact:
        """Text the bot's number. The bot learns of it only by asking Twilio."""
        with self.workspace.changed:
            text = self.twilio.texts.receive(sender, to, body)
            self.workspace.touch()
            return text

    def press_keys(self, call: Contact, keys: str, *, late: bool = False) -> str:
        """What the caller then hears. With `late`, even though the clock has passed its end."""
        return self.twilio.calls.press(call.sid, keys, late)

    def _first_channel(self, user: str) -> str:
        with self.workspace.changed:
            shared = (each.id for each in self.workspace.channels.values() if not each.user)
            return next(shared, self.client.person(user).dm)

    def click(self, user: str, surface: Message | View, label: str, near: str | None = None) -> Ack:
        """Press a button, agreeing to any confirmation, or toggle a checkbox."""
        return self.client.press(user, surface, *labels.find_control(surface, label, near))

    def fill(self, user: str, answers: Mapping[str, Answer]) -> None:
        """Fill in the open form without submitting it. `None` clears an input."""
        view = self.client.open_form(user)
        for label, answer in answers.items():
            block = labels.find_input(view, label)
            value = self._value(user, view, block, answer)
            self.client.enter(user, view, {forms.address(block, block["element"]): value})

    def submit(self, user: str, answers: Mapping[str, Answer] | None = None) -> Ack:
        self.fill(user, answers or {})
        return self.client.submit(user, self.client.open_form(user))

    def options(self, user: str, label: str, typed: str = "") -> list[str]:
        view = self.client.open_form(user)
        offered = self.client.suggest(user, view, labels.find_input(view, label), typed)
        return [markup.read(option["text"], view.names) for option in offered]

    def close(self, user: str) -> Ack:
        return self.client.close(user, self.client.open_form(user))

    def open_home(self, user: str) -> Ack:
        return self.client.open_home(user)

    def _value(self, user: str, view: View, block: Json, answer: Answer) -> forms.Value:
        element = block["element"]
        if element["type"] == "plain_text_input":
            return "" if answer is None else str(answer)
        chosen = []
        for text in [answer] if answer and isinstance(answer, str) else answer or []:
            typed = text if "external" in element["type"] else ""
            offered = self.client.suggest(user, view, block, typed)
            chosen.append(labels.find_option(view, offered, text))
        return chosen

    # Reading

    def messages(self, channel_id: str) -> list[Message]:
        """The bot's messages that everyone there sees, thread replies included, oldest first."""
        return [message for message in self.transcript(channel_id) if not message.author]

    def transcript(self, channel_id: str) -> list[Message]:
        """The same, with what people and other bots wrote."""
        return self._where(lambda message: message.channel == channel_id and not message.only_for)

    def notifications(self, user: str) -> list[Message]:
        """The messages that would have made this person's Slack sound."""
        return self._where(lambda message: user in message.notified)

    def dms(self, user: str) -> list[Message]:
        return self.messages(self.workspace.users[user].dm)

    def private(self, user: str) -> list[Message]:
        return self._where(lambda message: message.only_for == user)

    def modal(self, user: str) -> View | None:
        with self.workspace.changed:
            return next(reversed(self.workspace.modals.get(user, [])), None)

    def home(self, user: str) -> View | None:
        return self.workspace.homes.get(user)

    def _where(self, wanted: Callable[[Message], bool]) -> list[Message]:
        with self.workspace.changed:
            return list(filter(wanted, self.workspace.messages.values()))

    # Waiting, and trouble on the line

    def wait_until(self, predicate: Callable[[], T | None], timeout: float = 10) -> T:
        """The predicate's first true value. It is tried whenever the stand-in changes."""
        with self.workspace.changed:
            if result := self.workspace.changed.wait_for(predicate, timeout):
                return result
        raise TimeoutError(f"Still waiting after {timeout} s. Refused so far: {self.refused}")

    def wait_for_socket(self, timeout: float = 10) -> None:
        self.wait_until(lambda: self._delivery.sockets and self._delivery.sockets.live(), timeout)

    def drop_sockets(self) -> None:
        if self._delivery.sockets:
            self._delivery.sockets.drop()

    def refresh_sockets(self) -> None:
        """Ask the bot for a new socket, as Slack does every few hours. The old one goes quiet."""
        if self._delivery.sockets:
            self._delivery.sockets.refresh()

    def silence_sockets(self) -> None:
        """Leave the open sockets connected but mute, pongs included. New ones work."""
        if self._delivery.sockets:
            self._delivery.sockets.silence()
