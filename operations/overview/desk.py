"""Who has the desk, and what they are told on taking it."""

from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import select

from operations.base.access import actor, is_coordinator, require
from operations.base.people import at_the_desk, with_role
from operations.base.tx import Tx
from operations.overview.home import overdue_requests
from rules.events import Event, Notice
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Alarm, Deadline, Person, Request, Subject
from storage.tables.base import Json

DUE_SHOWN = 4
WORTH_TELLING = [notice.value for notice in Notice]


@dataclass(frozen=True)
class Handover:
    holders: list[Person]
    requests: list[Request]
    alarms: list[Alarm]
    urgent: list[Json]  # not yet taken
    overdue: list[tuple[Request, Notice]]
    due: list[tuple[datetime, Notice, Subject]]


def take(tx: Tx, sharing: bool = False) -> None:
    require(tx, "take the desk")
    before = at_the_desk(replace(tx, actor=None))
    if sharing:
        is_held = bool(tx.centre.desk or tx.centre.last_at_desk)
        _set(tx, [*(before if is_held else ()), actor(tx)], before, f"{tx.by} has joined the desk.")
    else:
        _set(tx, [actor(tx)], before, f"{tx.by} has the desk.")


def leave(tx: Tx) -> str:
    require(tx, "leave the desk")
    center, person = tx.centre, actor(tx)
    others = [each for each in with_role(tx, "coordinator") if each is not person]
    staying = [each for each in others if each.id in center.desk]
    if not others:
        raise Refusal("You are the only coordinator on the roster, so its alerts stay with you.")
    text = f"{tx.by} has left the desk. "
    if staying:
        text += f"{listed(each.name for each in staying)} still has it."
    else:
        text += "Nobody has it, so alerts go to every coordinator until one acts."
    _set(tx, staying, staying or others, text)
    if not staying:
        center.last_at_desk = None
    return text


def note_who_acted(tx: Tx) -> None:
    """With nobody holding the desk, it follows whoever last did anything."""
    person = tx.actor
    if person is None or not is_coordinator(tx) or tx.centre.last_at_desk == person.id:
        return
    if any(entry.event != Event.DESK for entry, _ in tx.entries):
        tx.centre.last_at_desk = person.id
        tx.people_changed |= not tx.centre.desk


def handover(tx: Tx) -> Handover:
    coming = select(Deadline).where(Deadline.due_at > tx.now, Deadline.duty.in_(WORTH_TELLING))
    coming = coming.where(Deadline.stage.is_distinct_from("overdue")).order_by(Deadline.due_at)
    due: dict[tuple[str, str], datetime] = {}
    for row in tx.session.scalars(coming.limit(100)):
        if row.duty not in (Notice.UNREACHABLE, Notice.UNREPORTED, Notice.SUMMARY):
            due.setdefault((row.duty, row.subject), row.due_at or tx.now)
    return Handover(
        at_the_desk(tx),
        tx.active_requests(),
        tx.live_alarms(),
        [report for report in tx.centre.urgent if not report["taken_by"]],
        overdue_requests(tx),
        [(at, Notice(duty), tx.subject(code)) for (duty, code), at in [*due.items()][:DUE_SHOWN]],
    )


def _set(tx: Tx, holders: list[Person], tell: list[Person], text: str) -> None:
    ids = list(dict.fromkeys(person.id for person in holders))
    if ids != tx.centre.desk or not ids:
        tx.centre.desk, tx.people_changed = ids, True
        tx.log(Event.DESK, text, tell=tell)
