"""A strict local Slack and Twilio, reached by the bot over the real protocols."""

from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Self, TypeVar

from practice.services import forms, labels, markup
from practice.services.blocks import Json
from practice.services.client import COMMAND, Client
from practice.services.delivery import SIGNING_SECRET, Ack, Delivery, Receiver, over_http
from practice.services.gateway import FaultPlan, Gateway
from practice.services.server import HOST, Reply, Request, Server
from practice.services.surfaces import Message, View
from practice.services.twilio import ACCOUNT_SID, AUTH_TOKEN, Twilio
from practice.services.web_api import APP_TOKEN, BOT_TOKEN, WebApi
from practice.services.workspace import TEAM_ID, Channel, User, Workspace

__all__ = ["Ack", "Message", "StandIn", "View"]

T = TypeVar("T")
Answer = str | Sequence[str] | None


class StandIn:
    bot_token = BOT_TOKEN
    app_token = APP_TOKEN
    signing_secret = SIGNING_SECRET
    team_id = TEAM_ID
    twilio_sid = ACCOUNT_SID
    twilio_token = AUTH_TOKEN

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
        api = WebApi(self.workspace, self.url, self._delivery.socket_url)
        twilio = Twilio(self.workspace)
        self._gateway = Gateway(self.workspace, api, twilio, self._server.stopping)
        # Live collections: change them in place.
        self.scopes = api.scopes
        self.calls = self._gateway.calls
        self.refused = self.workspace.refused
        self.phone = twilio.contacts
        self.unreachable_numbers = twilio.unreachable

    def start(self) -> Self:
        self._server.start(self.answer)
        return self

    def answer(self, request: Request) -> Reply | None:
        return self._gateway.answer(request, self.fault)

    def stop(self) -> None:
        self._server.stop()
        if self._delivery.sockets:
            self._delivery.sockets.stop()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    # Setting up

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

    def add_channel(self, id: str, name: str) -> None:
        with self.workspace.changed:
            self.workspace.channels[id] = Channel(id, name)
            self.workspace.names[id] = name

    def deactivate(self, id: str) -> None:
        self.workspace.users[id].deleted = True

    def archive(self, id: str) -> None:
        self.workspace.channels[id].archived = True

    def remove_bot(self, id: str) -> None:
        self.workspace.channels[id].has_bot = False

    def deliver_to(self, receiver: Receiver | None) -> None:
        """Hand signed requests to a function, whenever no socket is connected."""
        self._delivery.receiver = receiver

    def deliver_to_url(self, url: str) -> None:
        self.deliver_to(over_http(url))

    # Acting as a person

    def command(
        self, user: str, text: str, channel_id: str | None = None, *, raw: bool = False
    ) -> Ack:
        """Type a command, with or without its `/strike`; by default in the first channel."""
        with self.workspace.changed:
            people = {each.id: each.name for each in self.workspace.users.values()}
            shared = (each.id for each in self.workspace.channels.values() if not each.user)
            channel_id = channel_id or next(shared, self.client.person(user).dm)
        if text.split(maxsplit=1)[:1] == [COMMAND]:
            text = text.lstrip().removeprefix(COMMAND).lstrip()
        sent = text if raw else markup.escape_command(text, people)
        return self.client.command(user, sent, channel_id)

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
        """What everyone in the channel sees, thread replies included, oldest first."""
        return self._where(lambda message: message.channel == channel_id and not message.only_for)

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

    def silence_sockets(self) -> None:
        """Leave the open sockets connected but mute, pongs included. New ones work."""
        if self._delivery.sockets:
            self._delivery.sockets.silence()
