"""What a person does on the page, carried out in the stand-in."""

from typing import Literal

from pydantic import BaseModel, Field

from practice.errors import NotPossibleError
from practice.services import forms, labels
from practice.services.blocks import Json
from practice.services.client import COMMAND
from practice.services.delivery import Ack
from practice.services.surfaces import Message, View
from practice.standin import StandIn


class Gesture(BaseModel):
    user: str


class Command(Gesture):
    text: str = Field(max_length=4000)
    place: Literal["channel", "dms"] = "channel"


class Write(Command):
    thread: str | None = None


class Text(Gesture):
    text: str


class Keys(Gesture):
    call: str
    keys: str = Field(max_length=20)


class OnSurface(Gesture):
    surface: str
    answers: dict[str, str | list[str]] = {}  # by block_id: text, or the values of options


class Press(OnSurface):
    block_id: str
    action_id: str
    option: str | None = None


class Search(OnSurface):
    block_id: str
    typed: str


class Gestures:
    def __init__(self, slack: StandIn, channel_id: str) -> None:
        self._slack = slack
        self._channel_id = channel_id
        self._suggested: dict[tuple[str, str], dict[str, Json]] = {}

    def command(self, gesture: Command) -> Ack:
        if gesture.text.split()[:1] != [COMMAND]:
            raise NotPossibleError(f"Slack has no such command. Try {COMMAND} help.")
        return self._slack.command(gesture.user, gesture.text, self._place(gesture))

    def write(self, gesture: Write) -> Ack:
        """Whatever is typed in Slack's box: a command or a message."""
        if gesture.text.startswith("/"):
            if gesture.thread:
                raise NotPossibleError("Slash commands do not work in threads. Mention the bot.")
            return self.command(gesture)
        place = self._place(gesture)
        parents = {message.ts: message for message in self._slack.transcript(place)}
        if gesture.thread and gesture.thread not in parents:
            raise NotPossibleError("That thread is no longer there.")
        under = parents.get(gesture.thread or "")
        self._slack.write(gesture.user, gesture.text, place, under=under)
        return Ack(True, {})  # Slack never tells a writer whether an app took the event

    def text(self, gesture: Text) -> None:
        workspace = self._slack.workspace
        person = workspace.phone_owners.get(gesture.user) or self._slack.client.person(gesture.user)
        if not person.phone:
            raise NotPossibleError(f"{person.name} has no phone number.")
        self._slack.text(person.phone, gesture.text)

    def keys(self, gesture: Keys) -> None:
        # The practice clock jumps past a call before anyone can reach its keypad.
        self._slack.twilio.calls.press(gesture.call, gesture.keys, late=True)

    def _place(self, gesture: Command) -> str:
        if owner := self._slack.workspace.phone_owners.get(gesture.user):
            raise NotPossibleError(f"{owner.name} has no Slack account. Use the phone.")
        dm = self._slack.client.person(gesture.user).dm
        return dm if gesture.place == "dms" else self._channel_id

    def press(self, gesture: Press) -> Ack:
        surface = self._surface(gesture)
        if isinstance(surface, View):
            self._enter(gesture, surface)
        wanted = ((gesture.block_id, gesture.action_id), gesture.option)
        for block, element, option in labels.pressable(surface):
            if (forms.address(block, element), option and option["value"]) == wanted:
                return self._slack.client.press(gesture.user, surface, block, element, option)
        raise NotPossibleError("That has just changed. Look again, then press.")

    def search(self, gesture: Search) -> list[Json]:
        view = self._form(gesture)
        self._enter(gesture, view)
        for block in view.inputs:
            if block["block_id"] == gesture.block_id:
                options = self._slack.client.suggest(gesture.user, view, block, gesture.typed)
                known = self._suggested.setdefault((view.key, gesture.block_id), {})
                known.update({option["value"]: option for option in options})
                return options
        raise NotPossibleError("That field is no longer on the form.")

    def submit(self, gesture: OnSurface) -> Ack:
        view = self._form(gesture)
        self._enter(gesture, view)
        return self._slack.client.submit(gesture.user, view)

    def close(self, gesture: OnSurface) -> Ack:
        return self._slack.client.close(gesture.user, self._form(gesture))

    def _form(self, gesture: OnSurface) -> View:
        view = self._slack.client.open_form(gesture.user)
        if view.key != gesture.surface:
            raise NotPossibleError("That form is no longer open.")
        return view

    def _surface(self, gesture: OnSurface) -> Message | View:
        slack, user = self._slack, self._slack.client.person(gesture.user).id
        messages = [*slack.messages(self._channel_id), *slack.dms(user), *slack.private(user)]
        for surface in (slack.modal(user), slack.home(user), *messages):
            if surface and surface.key == gesture.surface:
                return surface
        raise NotPossibleError("That is no longer there.")

    def _enter(self, gesture: OnSurface, view: View) -> None:
        entries: forms.Entries = {}
        for block in view.inputs:
            if (answer := gesture.answers.get(block["block_id"])) is not None:
                entries[forms.address(block, block["element"])] = self._value(view, block, answer)
        self._slack.client.enter(gesture.user, view, entries)

    def _value(self, view: View, block: Json, answer: str | list[str]) -> forms.Value:
        element = block["element"]
        initial = forms.initial(element)
        if isinstance(answer, str) and isinstance(initial, str):
            return answer
        if isinstance(answer, list) and isinstance(initial, list):
            known = {option["value"]: option for option in initial + forms.offered(element)}
            known |= self._suggested.get((view.key, block["block_id"]), {})
            if known.keys() >= set(answer):
                return [known[value] for value in answer]
        raise NotPossibleError(f"That is not an answer that {block['label']['text']} offers.")
