"""Messages made of log entries. Unlike the rest, their words are fixed when they are queued."""

from sqlalchemy import bindparam, select

from operations.base.tx import Tx
from rules.events import Event, Notice
from storage.tables import LogEntry, Outbox, Request, Subject

FIXED = (Notice.NEWS, Notice.HISTORY)
ENTRIES = select(LogEntry).where(LogEntry.id.in_(bindparam("entries"))).order_by(LogEntry.id)


def entries(tx: Tx, row: Outbox) -> list[LogEntry]:
    return list(tx.session.scalars(ENTRIES, {"entries": row.about["entries"]}))


def is_overtaken(tx: Tx, subject: Subject, row: Outbox) -> bool:
    """Nobody is told to turn back by a step that has since been taken back."""
    first = entries(tx, row)[0]
    turns_back = first.event in (Event.CANCELLED, Event.RELEASED)
    return turns_back and isinstance(subject, Request) and first.id in subject.taken_back
