"""The one mechanism behind every timed duty.

A duty says which matters are open, given the state. `sync` makes the deadline rows match, so an
answer ends its reminders by changing the state and nothing else.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import bindparam, delete, func, select, update

from operations.base.tx import Priority, Recipient, Tx
from rules.events import Event, Notice, Upkeep
from rules.timeline import Timeline
from storage.tables import Deadline, Outbox, Subject
from storage.tables.base import Json

SUBJECTS_AT_ONCE = 25  # so that a backlog never keeps a command waiting long for the lock
OF_SUBJECT = select(Deadline).where(Deadline.subject == bindparam("code"))
NEXT_DUE = select(func.min(Deadline.due_at))
DUE = (
    select(Deadline.subject)
    .where(Deadline.due_at <= bindparam("now"))
    .order_by(Deadline.due_at)
    .limit(SUBJECTS_AT_ONCE)
)
AFTER_A_FAULT = timedelta(minutes=1)


@dataclass(frozen=True)
class Matter:
    key: str  # includes whatever started the clock, so that a new start is a new matter
    timeline: Timeline
    about: Json = field(default_factory=dict)
    missed: str = ""  # for the log, when it first becomes overdue


Audience = Callable[[Tx, Any, Matter], Iterable[Recipient]]


@dataclass(frozen=True)
class Duty:
    """Its messages are the notice of the same name."""

    name: Notice | Upkeep
    over: type[Subject]
    matters: Callable[[Tx, Any], Iterable[Matter]]
    tell: Mapping[str, Sequence[Audience]] = field(default_factory=dict)  # by stage
    tell_once: Mapping[str, Sequence[Audience]] = field(default_factory=dict)
    then: Mapping[str, Callable[[Tx, Any, Matter], None]] = field(default_factory=dict)
    missed: Event | None = None  # logged with the matter's words, when it first becomes overdue


def sync(tx: Tx, subject: Subject, duties: Sequence[Duty]) -> list[tuple[Deadline, Duty, Matter]]:
    rows = tx.session.scalars(OF_SUBJECT, {"code": subject.code})
    closed, live = {row.key: row for row in rows}, []
    for duty in duties:
        for matter in duty.matters(tx, subject) if isinstance(subject, duty.over) else ():
            key = f"{subject.code}/{duty.name}/{matter.key}"
            if (row := closed.pop(key, None)) is None:
                tx.session.add(row := Deadline(key=key, duty=duty.name, subject=subject.code))
            row.due_at = matter.timeline.after(row.fired_at)
            live.append((row, duty, matter))
    if closed:
        tx.session.execute(
            delete(Outbox).where(Outbox.matter.in_(closed), Outbox.sent_at.is_(None))
        )
        for row in closed.values():
            tx.session.delete(row)
    return live


def next_due(tx: Tx) -> datetime | None:
    return tx.session.scalar(NEXT_DUE)


def due_subjects(tx: Tx) -> list[str]:
    return list(dict.fromkeys(tx.session.scalars(DUE, {"now": tx.now})))


def put_off(tx: Tx, code: str) -> None:
    overdue = update(Deadline).where(Deadline.subject == code, Deadline.due_at <= tx.now)
    tx.session.execute(overdue.values(due_at=tx.now + AFTER_A_FAULT))


def fire_due(tx: Tx, codes: Sequence[str], duties: Sequence[Duty]) -> None:
    for code in codes:
        subject = tx.subject(code)
        tx.touch(subject)
        for row, duty, matter in sync(tx, subject, duties):
            if row.due_at and row.due_at <= tx.now:
                _fire(tx, subject, row, duty, matter)


def _fire(tx: Tx, subject: Subject, row: Deadline, duty: Duty, matter: Matter) -> None:
    stage = matter.timeline.reached(tx.now)
    if stage is None:
        return
    first, row.stage, row.fired_at = row.stage != stage.name, stage.name, tx.now
    audiences = [
        *duty.tell.get(stage.name, ()),
        *(duty.tell_once.get(stage.name, ()) if first else ()),
    ]
    recipients = dict.fromkeys(r for audience in audiences for r in audience(tx, subject, matter))
    priority = Priority.ESCALATION if stage.name == "overdue" else Priority.REMINDER
    # Someone who has not yet had the last message about this gets one message, not two.
    unsent = select(Outbox).where(Outbox.matter == row.key, Outbox.sent_at.is_(None))
    queued = {message.person: message for message in tx.session.scalars(unsent)}
    for recipient in recipients:
        if (message := queued.get(recipient)) and message.due_at:
            message.priority, message.about = priority, matter.about | {"stage": stage.name}
            tx.queued.append(message)
        else:
            about = matter.about | {"stage": stage.name}
            tx.send(Notice(duty.name), recipient, subject, priority, about, matter=row.key)
    if first and stage.name == "overdue" and duty.missed and matter.missed:
        agency = matter.about.get("agency")
        tx.log(duty.missed, matter.missed, subject, agency=agency, automatic=True)
    if action := duty.then.get(stage.name):
        action(tx, subject, matter)
