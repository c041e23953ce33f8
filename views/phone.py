"""The words of a text or a call, and the card's record of them."""

import re
from datetime import timedelta
from xml.sax.saxutils import escape

from operations.delivery.ladders import APPROVAL, CHANGE, DISPATCH
from operations.delivery.phone import result
from operations.staffing.readiness import forms_up
from rules.wording import listed
from storage.tables import Request, Ring, Subject
from views import incident
from views.blocks import Block, Message, clip, listing
from views.scene import Scene

LONGEST = 900  # characters of news; twice over and escaped, it must fit in Twilio's 4,000
TWIML_LIMIT = 4000
CARD_LINES = 15
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def words(scene: Scene, ring: Ring, subject: Subject, message: Message) -> str:
    """A text's body, or a call's TwiML."""
    opening = f"{scene.profile.name} Strike Desk."
    news = _NOT_XML.sub(" ", " ".join([message.headline, *_facts(scene, ring, subject)]))
    in_slack = ring.message is not None and ring.message.ts is not None
    ask = "Answer in Slack, or call" if in_slack else "To answer, call"
    ask = "To confirm, call" if ring.reason == CHANGE else ask
    if ring.kind == "text":
        return f"{opening} {clip(news, LONGEST)} {ask} {scene.profile.phone}."
    room = LONGEST
    while True:
        speech = f"This is {opening} {clip(news, room)} {ask} {_digits(scene.profile.phone)}."
        say = f"<Say>{escape(speech)}</Say>"
        twiml = f'<Response>{say}<Pause length="1"/><Say>Again.</Say>{say}</Response>'
        if len(twiml) <= TWIML_LIMIT or room < 10:
            return twiml
        room //= 2


def tried(scene: Scene, request: Request) -> Block | None:
    """The last day's texts and calls, a line for each person and reason."""
    finished = not request.live
    lines: dict[str, dict[str, str]] = {}
    for ring in request.rings:
        if ring.tried_at and ring.tried_at > scene.now - timedelta(days=1):
            steps = lines.setdefault(f"{ring.person.name}, {ring.reason}", {})
            if ring.kind == "text":
                steps.clear()  # a new ladder
            steps[ring.kind] = f"{ring.kind} {scene.clock(ring.tried_at, finished)} {result(ring)}"
    shown = [f"{who}: {'; '.join(steps.values())}" for who, steps in lines.items()]
    more = ["Earlier ones are in the thread."] * (len(shown) > CARD_LINES)
    return listing("Phone", [*more, *shown[-CARD_LINES:]])


def _facts(scene: Scene, ring: Ring, subject: Subject) -> list[str]:
    """Enough to act on, for someone who cannot see Slack."""
    if not isinstance(subject, Request):
        return []
    if ring.reason == APPROVAL:
        where = subject.move["place"] if subject.move else incident.where(subject)
        return ["No answer counts as a no.", f"Location: {where}."]
    if ring.reason != DISPATCH:
        return []
    need = scene.profile.need(subject.need)
    facts = [f"{subject.need.capitalize()}{' need' * (' ' not in subject.need)}."]
    facts.append(f"Location: {incident.where(subject)}.")
    if subject.holder("leader") is ring.person:
        facts.append(f"Units: {listed(seat.label for seat in subject.engines)}.")
    if subject.report_at:
        facts.append(f"{scene.profile.report_label}: {scene.clock(subject.report_at)}.")
    if subject.served:
        return facts
    facts.append("Form up before leaving." if forms_up(scene.profile, subject) else "Go direct.")
    return [*facts, need.response] if need.response else facts


def _digits(number: str) -> str:
    """So that it is read a digit at a time."""
    return ", ".join(" ".join(group) for group in re.findall(r"\d+", number))
