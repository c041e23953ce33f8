"""The one mechanism behind every timed duty.

A duty says which matters are open, given the state. `sync` makes the deadline rows match, so an
answer ends its reminders by changing the state and nothing else.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache
from itertools import takewhile
from typing import Any

from sqlalchemy import bindparam, delete, func, select, update

from operations.base import gathering
from operations.base.people import at_the_desk, with_role
from operations.base.tx import CHANNEL, Priority, Recipient, Tx
from rules.events import Event, Notice, Upkeep
from rules.timeline import Timeline
from storage.tables import Deadline, Outbox, Request, Ring, Subject
from storage.tables.base import Json

SUBJECTS_AT_ONCE = 25  # so that a backlog never keeps a command waiting long for the lock
FIRED_AT_LEAST = 100  # in one transaction, so that a stream of commands cannot starve them
FIRED = select(Deadline.subject).where(Deadline.stage.is_not(None)).distinct()
NEXT_DUE = select(func.min(Deadline.due_at))
DUE = (
    select(Deadline.subject)
    .where(Deadline.due_at <= bindparam("now"))
    .order_by(Deadline.due_at, Deadline.key)
    .limit(SUBJECTS_AT_ONCE)
)
UNSENT = select(Outbox).where(
    Outbox.due_at.is_not(None), Outbox.sent_at.is_(None), Outbox.matter.is_not(None)
)
UNANSWERED = timedelta(minutes=10)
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
    follows: bool = False  # its messages are edited as their subject changes
    closes: bool = False  # they follow only until their matter is over, and then say that it is
    gathered: bool = False  # each person's matters that fall due together are one message
    missed: Event | None = None  # logged with the matter's words, when it first becomes overdue


def sync(tx: Tx, subject: Subject, duties: Sequence[Duty]) -> list[tuple[Deadline, Duty, Matter]]:
    rows, live = tx.deadlines(subject.code), []
    closed = dict(rows)
    for duty in duties:
        for matter in duty.matters(tx, subject) if isinstance(subject, duty.over) else ():
            key = f"{subject.code}/{duty.name}/{matter.key}"
            if (row := closed.pop(key, None)) is None:
                row = rows[key] = _open(tx, key, duty, subject)
            if (due := _next_due(row, duty, matter)) != row.due_at:
                row.due_at = due
            live.append((row, duty, matter))
    if closed:
        _close(tx, list(closed.values()))
        _edit_for_the_last_time(tx, closed.values(), duties)
    return live


def _open(tx: Tx, key: str, duty: Duty, subject: Subject) -> Deadline:
    """Every column is given, since it may take the place of one just closed."""
    row = Deadline(
        key=key, duty=duty.name, subject=subject.code, due_at=None, stage=None, fired_at=None
    )
    tx.session.add(row)
    return row


def _close(tx: Tx, rows: list[Deadline]) -> None:
    if any(row in tx.session.new for row in rows):
        tx.session.flush()
    fired = [row.key for row in rows if row.fired_at]
    if fired:
        tx.session.execute(delete(Outbox).where(Outbox.matter.in_(fired), Outbox.sent_at.is_(None)))
    for row in rows:
        tx.session.delete(tx.deadlines(row.subject).pop(row.key))
        tx.people_changed |= row.duty == Upkeep.TURNING_HOUR  # a shift or a handover may end
    if fired:
        gathering.close_answered(tx)


def _edit_for_the_last_time(tx: Tx, closed: Iterable[Deadline], duties: Sequence[Duty]) -> None:
    closing = {duty.name for duty in duties if duty.closes}
    if keys := [row.key for row in closed if row.fired_at and row.duty in closing]:
        for message in tx.session.scalars(select(Outbox).where(Outbox.matter.in_(keys))):
            message.follows, message.due_at = False, tx.now
            message.revision += 1


def the_desk(tx: Tx, subject: Subject, matter: Matter) -> Iterable[Recipient]:
    return at_the_desk(tx)


def channel(tx: Tx, subject: Subject, matter: Matter) -> Iterable[Recipient]:
    return [CHANNEL]


def _next_due(row: Deadline, duty: Duty, matter: Matter) -> datetime | None:
    due, widens = matter.timeline.after(row.fired_at), _widens_at(duty, matter)
    if widens and row.fired_at and row.fired_at < widens:
        return min(due or widens, widens)
    return due


def _widens_at(duty: Duty, matter: Matter) -> datetime | None:
    """When an alert that the desk has left unanswered goes to every coordinator."""
    overdue = next((stage for stage in matter.timeline.stages if stage.name == "overdue"), None)
    is_the_desks = overdue and the_desk in duty.tell.get("overdue", ())
    return overdue.at + UNANSWERED if overdue and is_the_desks else None


def readdress(tx: Tx, subject: Subject, duties: Sequence[Duty]) -> None:
    """After a post changes hands: its new holder is told at once, and the old one is let be."""
    messages = cache(lambda: _messages(tx, subject))
    for row, duty, matter in sync(tx, subject, duties):
        if duty.closes and row.stage:  # it may say whom to phone
            tx.touch(subject)
        stage = matter.timeline.reached(tx.now)
        is_fresh = row.key in _fired(tx) or (row.due_at is not None and row.due_at <= tx.now)
        if stage and row.stage == stage.name and not (is_fresh or duty.name == Notice.QUESTION):
            _readdress(tx, subject, row, duty, matter, _at_its_stage(tx, row, duty, messages()))


def _readdress(
    tx: Tx, subject: Subject, row: Deadline, duty: Duty, matter: Matter, sent: list[Outbox]
) -> None:
    audience = _audience(tx, subject, duty, matter, row.stage or "", first=True)
    staying = {*audience, CHANNEL}
    if (widens := _widens_at(duty, matter)) and widens <= tx.now:
        staying.update(with_role(tx, "coordinator"))
    # Two coordinators who take turns at the keyboard are not told again at every turn.
    had = {m.person for m in sent if "passed" not in m.about or tx.now - m.created_at < UNANSWERED}
    for message in sent:
        if message.person not in staying and message.about.keys().isdisjoint(
            {"for_channel", "passed"}
        ):
            _let_be(tx, message)
    for person in audience:
        if person is not CHANNEL and person not in had:
            _tell(tx, subject, row, duty, matter, person)


def _let_be(tx: Tx, message: Outbox) -> None:
    rings = Ring.message_id == message.id, Ring.status.is_(None), Ring.claimed_until.is_(None)
    tx.session.execute(delete(Ring).where(*rings))
    if message.sent_at is None and message.claimed_until is None:
        message.due_at, message.follows = None, False
    message.about = message.about | {"passed": True}


def _messages(tx: Tx, subject: Subject) -> dict[str | None, list[Outbox]]:
    """Its reminders, by matter."""
    reminders = select(Outbox).where(Outbox.subject == subject.code, Outbox.matter.is_not(None))
    found: dict[str | None, list[Outbox]] = {}
    for message in tx.session.scalars(reminders):
        found.setdefault(message.matter, []).append(message)
    return found


def _at_its_stage(
    tx: Tx, row: Deadline, duty: Duty, messages: Mapping[str | None, list[Outbox]]
) -> list[Outbox]:
    gathered = gathering.holding(tx, row.key) if duty.gathered else []
    return [m for m in (*messages.get(row.key, ()), *gathered) if m.about.get("stage") == row.stage]


def next_due(tx: Tx) -> datetime | None:
    return tx.session.connection().scalar(NEXT_DUE)


def due_subjects(tx: Tx) -> list[str]:
    return list(dict.fromkeys(tx.session.connection().scalars(DUE, {"now": tx.now})))


def fired_subjects(tx: Tx) -> list[str]:
    return list(tx.session.scalars(FIRED))


def put_off(tx: Tx, code: str) -> None:
    overdue = update(Deadline).where(Deadline.subject == code, Deadline.due_at <= tx.now)
    tx.session.execute(overdue.values(due_at=tx.now + AFTER_A_FAULT))


def fire_due(
    tx: Tx,
    codes: Sequence[str],
    duties: Sequence[Duty],
    is_awaited: Callable[[], bool] = lambda: False,
) -> None:
    """A long run stops early once another change `is_awaited`. The rest are still due."""

    def must_make_way() -> bool:
        return len(_fired(tx)) >= FIRED_AT_LEAST and is_awaited()

    for code in takewhile(lambda _: not must_make_way(), codes):
        _fire_subject(tx, tx.subject(code), duties, must_make_way)


def _fire_subject(
    tx: Tx, subject: Subject, duties: Sequence[Duty], must_make_way: Callable[[], bool]
) -> None:
    """A reminder that only repeats changes nothing that a posted message shows."""
    code, stages = subject.code, _stages(tx, subject.code)
    tx.touch(subject, redraw=False)
    for row, duty, matter in sync(tx, subject, duties):
        if row.due_at and row.due_at <= tx.now and not must_make_way():
            _fire(tx, subject, row, duty, matter)
            _fired(tx).add(row.key)
    if _stages(tx, code) != stages:
        tx.touch(subject)


def _stages(tx: Tx, code: str) -> dict[str, str | None]:
    return {key: row.stage for key, row in tx.deadlines(code).items()}


def _fired(tx: Tx) -> set[str]:
    return tx.once("fired", set[str])


def _fire(tx: Tx, subject: Subject, row: Deadline, duty: Duty, matter: Matter) -> None:
    stage = matter.timeline.reached(tx.now)
    if stage is None:
        return
    last, first, widens = row.fired_at, row.stage != stage.name, _widens_at(duty, matter)
    due = matter.timeline.after(last)
    is_on_the_clock = due is not None and due <= tx.now
    row.stage, row.fired_at = stage.name, tx.now
    recipients = _audience(tx, subject, duty, matter, stage.name, first) if is_on_the_clock else []
    if widens and last and last < widens <= tx.now:
        had = [each.person for each in _at_its_stage(tx, row, duty, _messages(tx, subject))]
        recipients += [p for p in with_role(tx, "coordinator") if p not in (*had, *recipients)]
    repeat = None if first or last is None else stage.repeat_after(last)
    for recipient in recipients:
        _tell(tx, subject, row, duty, matter, recipient, repeat[1] if repeat else None)
    if first and stage.name == "overdue" and duty.missed and matter.missed:
        agency = matter.about.get("agency")
        tx.log(duty.missed, matter.missed, subject, agency=agency, automatic=True)
    if is_on_the_clock and (action := duty.then.get(stage.name)):
        action(tx, subject, matter)


def _audience(
    tx: Tx, subject: Subject, duty: Duty, matter: Matter, stage: str, first: bool
) -> list[Recipient]:
    audiences = [*duty.tell.get(stage, ()), *(duty.tell_once.get(stage, ()) if first else ())]
    return list(dict.fromkeys(r for audience in audiences for r in audience(tx, subject, matter)))


def _tell(
    tx: Tx,
    subject: Subject,
    row: Deadline,
    duty: Duty,
    matter: Matter,
    recipient: Recipient,
    waited: timedelta | None = None,
) -> None:
    """`waited` is how long the matter has been quiet, where this is a repeat."""
    is_overdue, about = row.stage == "overdue", matter.about | {"stage": row.stage}
    priority = Priority.ESCALATION if is_overdue else Priority.REMINDER
    if duty.gathered if recipient else is_overdue and isinstance(subject, Request):
        item = gathering.Item(
            key=row.key, duty=duty.name, subject=subject.code, about=about, missed=matter.missed
        )
        gathering.gather(tx, recipient, item, priority, waited)
        return
    # Someone who has not yet had the last message about this gets one message, not two.
    unsent = _unsent(tx)
    message = unsent.get((row.key, recipient))
    if message and message.due_at and message in tx.session:
        message.priority, message.about = priority, about
        tx.queued.append(message)
    else:
        unsent[row.key, recipient] = tx.send(
            Notice(duty.name), recipient, subject, priority, about,
            follows=duty.follows or duty.closes, matter=row.key,
        )  # fmt: skip


def _unsent(tx: Tx) -> dict[tuple[str | None, Recipient], Outbox]:
    """The reminders that are still queued, by matter and reader."""
    return tx.once("unsent", lambda: {(m.matter, m.person): m for m in tx.session.scalars(UNSENT)})
