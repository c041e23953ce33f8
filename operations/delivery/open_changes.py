"""A stand-down or a new place that nobody has acknowledged goes to whoever has the duty next."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import aliased

from operations.base.people import on_duty, staff_of
from operations.base.tx import Priority, Recipient, Tx
from operations.delivery.news import CHANGES
from operations.teams.acknowledging import owed_by
from rules.days import DAY
from rules.events import Notice
from storage.tables import Deadline, LogEntry, Outbox, Request, Seat, Subject
from storage.tables.base import Json

UNASKED = "unasked"
_other = aliased(Seat)
_SENT_SINCE = select(_other.id).where(
    _other.unit_id == Seat.unit_id,
    _other.request_id != Seat.request_id,
    _other.held,
    _other.dispatched_at.is_not(None),
)
# By way of the deadlines, since a request whose units were all stood down is no longer active.
CHASED = select(Deadline.subject).where(Deadline.duty == Notice.ACKNOWLEDGE).distinct()
AWAITED = (
    select(Seat.request_id, Seat.agency, func.min(Seat.awaited_since).label("since"))
    .where(Seat.request_id.in_(bindparam("ids")), Seat.unit_id.is_not(None), Seat.awaits_change)
    .where(Seat.awaited_since > bindparam("since"), ~_SENT_SINCE.exists())
    .group_by(Seat.request_id, Seat.agency)
    .order_by(Seat.request_id, Seat.agency)
)
NEWS = select(Outbox.subject, Outbox.person_id, Outbox.about).where(
    Outbox.subject.in_(bindparam("codes")), Outbox.notice == Notice.NEWS
)
LOGGED = (
    select(LogEntry.subject, LogEntry.id, LogEntry.at)
    .where(LogEntry.subject.in_(bindparam("codes")), LogEntry.event.in_(sorted(CHANGES)))
    .where(LogEntry.at > bindparam("since"))
    .order_by(LogEntry.id)
)


class _Open(NamedTuple):
    code: str
    agency: str
    since: datetime


def unasked_mark(tx: Tx, subject: Subject | None, reader: Recipient) -> Json:
    """For news whose reader cannot acknowledge it, and so needs it again on taking the duty."""
    if not (reader and isinstance(subject, Request)):
        return {}
    is_changed = any(seat.awaits_change for seat in subject.seats)
    return {UNASKED: True} if is_changed and not owed_by(tx, subject, reader) else {}


def is_newly_asked(tx: Tx, subject: Subject | None, reader: Recipient) -> bool:
    """They owed no answer until this change."""
    owed = owed_by(tx, subject, reader) if reader and isinstance(subject, Request) else []
    return any(seat.awaited_since == tx.now and not seat.silent_since for seat in owed)


def pass_changes_on(tx: Tx) -> None:
    """Each duty chief is sent the changes that the agency's other people have had."""
    if not (awaited := _awaited(tx)):
        return
    among = {"codes": list({each.code for each in awaited}), "since": tx.now - DAY}
    told: dict[tuple[str, int | None], set[int]] = defaultdict(set)
    asked: dict[tuple[str, int | None], set[int]] = defaultdict(set)
    for code, person, about in tx.session.execute(NEWS, among):
        told[code, person].update(about["entries"])
        if UNASKED not in about:
            asked[code, person].update(about["entries"])
    logged: dict[str | None, list[tuple[int, datetime]]] = defaultdict(list)
    for subject, number, at in tx.session.execute(LOGGED, among):
        logged[subject].append((number, at))
    chiefs = {agency: on_duty(tx, agency) for agency in {each.agency for each in awaited}}
    for code, agency, since in awaited:
        had = set[int]().union(*(told[code, person.id] for person in staff_of(tx, agency)))
        changes = [number for number, at in logged[code] if number in had and at >= since]
        for chief in chiefs[agency]:
            if missed := [number for number in changes if number not in asked[code, chief.id]]:
                asked[code, chief.id].update(missed)
                about = {"entries": missed, "late": True}
                tx.send(Notice.NEWS, chief, tx.subject(code), Priority.CALLOUT, about)


def _awaited(tx: Tx) -> list[_Open]:
    """Not after a day, nor for a unit that has since been sent with another team."""
    codes = {int(code[1:]): code for code in tx.session.scalars(CHASED)}
    if not codes:
        return []
    rows = tx.session.execute(AWAITED, {"ids": list(codes), "since": tx.now - DAY})
    return [_Open(codes[row.request_id], row.agency, row.since) for row in rows]
