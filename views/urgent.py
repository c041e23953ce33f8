"""An urgent report, as everyone alerted sees it; and the answer to whoever sent it."""

from collections.abc import Sequence
from datetime import datetime

from rules.wording import phone_text, some
from storage.tables import Person, Request
from storage.tables.base import Json
from views.blocks import Button, Message, actions, clip, context, section
from views.scene import Scene

RADIO = "For an emergency, use the radio or call 911. This does not replace them."


def alert(scene: Scene, urgent: Json, request: Request | None, is_a_repeat: bool) -> Message:
    about = f", {request.name} at {request.incident}" if request else ""
    at, words = scene.clock(datetime.fromisoformat(urgent["at"])), urgent["words"]
    phone = f"Phone them: {phone_text(urgent['phone'])}." if urgent["phone"] else None
    if urgent.get("withdrawn"):
        return Message(
            f"Withdrawn: urgent report from {urgent['by']}{about}, {at}.", section(words)
        )
    if urgent["taken_by"]:
        headline = f"Urgent report from {urgent['by']}{about}, {at}: {urgent['taken_by']} has it."
        return Message(headline, section(words, phone))
    opening = "STILL NOT TAKEN. URGENT" if is_a_repeat else "URGENT"
    return Message(
        f"{opening} from {urgent['by']}{about}, {at}: {clip(words, 300) or 'no details yet.'}",
        section(words if len(words) > 300 else None, phone),
        actions(Button("I have it", f"urgent take {urgent['number']}", "danger")),
    )


def sent(scene: Scene, alerted: Sequence[Person], is_a_mayday: bool) -> Message:
    told = f"Alerted: {some(['the channel', *(person.name for person in alerted)], 8)}."
    return Message(
        f"Call the Mayday on the radio now. {told}" if is_a_mayday else f"Sent as urgent. {told}",
        section(f"{RADIO} {scene.profile.name}: {scene.profile.phone}"),
        context(
            "You are told when someone takes it. To add details: /strike urgent and your words. "
            "To withdraw it: /strike urgent cancel"
        ),
    )


def button(request: Request, words: str = "") -> Button:
    if words:
        return Button("Send as urgent", f"urgent {request.code} {words[:1000]}", "danger")
    sure = "Alert the desk, the channel and the sending agencies now?"
    return Button("Urgent", f"urgent {request.code}", "danger", sure)
