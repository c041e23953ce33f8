"""Messages made of log entries. Unlike the rest, their words are fixed when they are queued."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import bindparam, select

from operations.base.tx import Recipient, Tx
from rules.events import Event, Notice
from storage.tables import LogEntry, Outbox, Request, Subject

MERGED_FOR = timedelta(minutes=1)
FIXED = (Notice.NEWS, Notice.HISTORY)
ENTRIES = select(LogEntry).where(LogEntry.id.in_(bindparam("entries"))).order_by(LogEntry.id)


def entries(tx: Tx, row: Outbox) -> list[LogEntry]:
    return list(tx.session.scalars(ENTRIES, {"entries": row.about["entries"]}))


def is_overtaken(tx: Tx, subject: Subject, row: Outbox) -> bool:
    """Nobody is told to turn back by a step that has since been taken back."""
    first = entries(tx, row)[0]
    turns_back = first.event in (Event.CANCELLED, Event.RELEASED)
    return turns_back and isinstance(subject, Request) and first.id in subject.taken_back


def merge_corrections(tx: Tx, to: Recipient, subject: str | None, ids: list[int]) -> bool:
    """Into a message of corrections from the last minute, which is edited. Returns if it did."""
    fresh = [entry for entry, _ in tx.entries if entry.id in ids]
    if to is None or not are_corrections(fresh):
        return False
    theirs = select(Outbox).where(
        Outbox.subject == subject, Outbox.person_id == to.id, Outbox.notice == Notice.NEWS
    )
    row = tx.session.scalar(theirs.order_by(Outbox.id.desc()).limit(1))
    if (
        row is None
        or tx.now - row.created_at >= MERGED_FOR
        or not are_corrections(entries(tx, row))
    ):
        return False
    row.about = {"entries": [*row.about["entries"], *ids], "merged": True}
    row.due_at, row.revision = row.due_at or tx.now, row.revision + 1
    return True


def are_corrections(logged: Iterable[LogEntry]) -> bool:
    return all(entry.event == Event.CORRECTED for entry in logged)
