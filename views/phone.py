"""The words of a text or a call, and a request's record of them."""

from datetime import timedelta

from operations.delivery.ladders import CHANGE, MESSAGE, URGENT
from operations.delivery.phone import result
from operations.overview.asked import Ask
from rules.events import Notice
from rules.profile.centre import DETAILS
from rules.wording import listed, with_period
from storage.tables import Person, Request, Ring, Subject
from views import calls, incident, texts
from views.blocks import Block, Message, listing
from views.scene import Scene

CARD_LINES = 15
_DISPATCHES = (Notice.ORDERS, Notice.CALLOUT)


def words(
    scene: Scene,
    ring: Ring,
    subject: Subject,
    message: Message,
    ask: Ask | None = None,
    key_url: str = "",
) -> str:
    """A text's body, or a call's TwiML."""
    profile, (needed, optional) = scene.profile, _facts(scene, ring, subject, message, ask)
    news = " ".join(map(with_period, [message.headline, *needed]))
    in_slack = ring.message is not None and ring.message.ts is not None
    otherwise = "Answer in Slack, or call" if in_slack else "To answer, call"
    if ring.reason in (CHANGE, MESSAGE, URGENT) and not ask:
        otherwise = "To confirm, call" if ring.reason == CHANGE else "Center:"
    if ring.kind == "call":
        return calls.call(profile, " ".join([news, *optional]), otherwise, ask, key_url)
    how = f"{ask.hint}, or call" if ask and ask.hint else otherwise
    news = news.replace(" Please acknowledge.", "") if ask else news
    return texts.fitted(f"{profile.name}: {news}", optional, f"{how} {profile.phone}.")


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
    more = ["Earlier ones are in the thread."] if len(shown) > CARD_LINES else []
    return listing("Phone", [*more, *shown[-CARD_LINES:]])


def _facts(
    scene: Scene, ring: Ring, subject: Subject, message: Message, ask: Ask | None
) -> tuple[list[str], list[str]]:
    """Enough to act on, for someone who cannot see Slack; and what else is worth the room."""
    if isinstance(subject, Request) and ask and ask.approval:
        where = subject.move["place"] if subject.move else incident.where(subject)
        leaves = [fact for fact in ask.approval.facts if fact.startswith("This ")]
        terms = [
            f"{name.capitalize()}: {said}." for name, said in ask.approval.terms.items() if said
        ]
        return ["No answer is a no.", f"Location: {where}."], [*leaves, *terms]
    if isinstance(subject, Request) and ring.message and ring.message.notice in _DISPATCHES:
        return _orders(scene, ring.person, subject)
    is_news = ring.message is not None and ring.message.notice == Notice.NEWS
    return (message.lines[1:2], []) if is_news else ([], message.lines[1:3])


def _orders(scene: Scene, person: Person, request: Request) -> tuple[list[str], list[str]]:
    need = scene.profile.need(request.need)
    facts = [f"{incident.need_words(request)}.", f"Location: {incident.where(request)}."]
    if request.report_at:
        facts.append(f"{scene.profile.report_label}: {scene.clock(request.report_at)}.")
    if not request.served:
        gathering = None if request.enroute_at else incident.form_up(scene, request)
        facts += filter(None, [gathering or "Go direct.", need.response])
    leader = request.holder("leader")
    if leader is person:
        facts.append(f"Units: {listed(seat.label for seat in request.ordered if seat.unit)}.")
    optional = [f"Leader: {leader.contact}."] if leader and leader is not person else []
    channels = (name for name in ("order", "command", "tactical") if name in request.details)
    optional += [f"{DETAILS[name]}: {request.details[name]}." for name in channels]
    return facts, optional
