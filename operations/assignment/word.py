"""Word from a team that is no step of its trip: an ETA, or a note."""

from datetime import datetime, timedelta

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from rules.events import Event
from rules.lifecycle import ON_THE_WAY, Step
from rules.refusal import Refusal
from storage.tables import Request

FURTHEST_ETA = timedelta(days=3)
LONGEST_NOTE = 1000


def estimate(tx: Tx, request: Request, at: datetime) -> str:
    permit(tx, request, Step.ESTIMATE)
    if not tx.now < at <= tx.now + FURTHEST_ETA:
        why = "has passed" if at <= tx.now else f"is not within the next {FURTHEST_ETA.days} days"
        raise Refusal(
            f"{tx.clock(at)} {why}, so nothing was done. "
            'Give the time that it expects, with "tomorrow" if need be.',
            "time",
        )
    begin_step(tx, request, Step.ESTIMATE, "the ETA", small=True)
    request.eta = at
    text = f"{request.name} expects to be {bound_for(request)} at {tx.clock(at)}."
    tx.log(Event.ETA, text, request, tell=at_the_desk(tx), when=at.isoformat())
    return text


def bound_for(request: Request) -> str:
    return f"at {request.incident}" if request.state in ON_THE_WAY else "home"


def note(tx: Tx, request: Request, words: str) -> None:
    permit(tx, request, Step.NOTE)
    if not words:
        raise Refusal(f"Say what to note: /strike note {request.name} staging has moved")
    if len(words) > LONGEST_NOTE:
        raise Refusal(f"That is {len(words)} characters; a note takes {LONGEST_NOTE}.")
    begin_step(tx, request, Step.NOTE, "the note", small=True)
    is_from_the_road = request.holder("leader") is tx.actor
    tell = at_the_desk(tx) if is_from_the_road else []
    tx.log(Event.NOTE, f"Note: {words}", request, tell=tell)
