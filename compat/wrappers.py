"""Released names whose job has gone, each over the mechanism that now does it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime

from sqlalchemy import bindparam, select
from sqlalchemy.orm import object_session

from handlers.parsing.vocabulary import keys
from operations.assignment.singly import advance_seats
from operations.base.deadlines import Matter
from operations.base.journal import begin_answer, begin_step, end_step
from operations.base.people import at_the_desk
from operations.base.tx import DEADLINES, OUTLINES, Recipient, Tx
from operations.paperwork.activities import since_dispatch
from operations.teams.availability import amend
from rules.events import Event
from rules.lifecycle import State, Step
from rules.profile.teams import POSTS
from rules.trip import Leg, leg_at
from storage.tables import DeadEnd, LogEntry, Person, Request, Seat
from storage.tables.base import Json

Assignment = Leg
AWAY = select(Seat.person_id).where(Seat.held, Seat.dispatched_at.is_not(None))
DEAD_ENDS = select(DeadEnd.destination)
OF_SUBJECT = DEADLINES
POST_WORDS = {" ".join(words): post for words, post in keys(*POSTS).meanings.items()}
TAKEN_BACK = {
    "the daily report": Event.CHECKIN,
    "the request for relief": Event.RELIEF_ASKED,
    "the change to the team": Event.SWAPPED,
    "the crew change": Event.RELIEVED,
    "the request to move": Event.MOVE_ASKED,
    "the ticks on the checklist": Event.CHECKLIST,
    "the list of equipment": Event.LOSSES,
}


def advance_seat(tx: Tx, request: Request, typed: str, to: State, at: datetime | None) -> str:
    return advance_seats(tx, request, [typed], State(to), at)


def assignments(request: Request) -> list[Leg]:
    return request.trip


def assignment_at(team: list[Leg], moment: datetime) -> Leg:
    return leg_at(team, moment)


def standing(log: Sequence[LogEntry]) -> list[LogEntry]:
    session = object_session(log[0]) if log else None
    if session is None or not (code := log[0].subject or "").startswith("R"):
        return list(log)
    return since_dispatch(session.get_one(Request, int(code[1:])), log)


def relist(tx: Tx, seat: Seat) -> None:
    amend(tx, seat, lambda offered, who: list(dict.fromkeys([*offered, who])))


@contextmanager
def step(tx: Tx, request: Request, name: str) -> Iterator[Json]:
    begin_step(tx, request, Step.CORRECT, name)
    yield {"name": name}
    end_step(tx)


@contextmanager
def small_step(tx: Tx, requests: Iterable[Request | None], name: str) -> Iterator[None]:
    """One step, on the first request, takes back what was done to the seats of them all."""
    begin_answer(tx, next(filter(None, requests), None), Step.CORRECT, name)
    yield
    end_step(tx)


def coordinator(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return at_the_desk(tx)


BY_ACCOUNT = select(Person).where(Person.slack_id == bindparam("slack_id"), Person.active)
ACTIVE_IDS = OUTLINES.with_only_columns(Request.id)
