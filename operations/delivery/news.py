"""Messages made of log entries. Unlike the rest, their words are fixed when they are queued."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import bindparam, select

from operations.base.tx import Recipient, Tx
from operations.staffing.moving import PLACE
from rules.events import Event, Notice
from storage.tables import LogEntry, Outbox, Request, Subject

MERGED_FOR = timedelta(minutes=1)
REDIRECTIONS = (Event.CANCELLED, Event.RELEASED, Event.CORRECTED, Event.REASSIGNED)
# The events after which someone who was sent should stop, go on after all, or go elsewhere.
CHANGES = {*REDIRECTIONS, Event.UNDONE, Event.SWAPPED, Event.SEAT_RELEASED}
FIXED = (Notice.NEWS, Notice.HISTORY)
ENTRIES = select(LogEntry).where(LogEntry.id.in_(bindparam("entries"))).order_by(LogEntry.id)


def entries(tx: Tx, row: Outbox) -> list[LogEntry]:
    """Read once for all who have the same news."""
    ids = row.about["entries"]
    return tx.once(f"entries {ids}", lambda: list(tx.session.scalars(ENTRIES, {"entries": ids})))


def is_overtaken(tx: Tx, subject: Subject, row: Outbox) -> bool:
    """Nobody is turned back, or sent elsewhere, by a step that has since been taken back."""
    if not (isinstance(subject, Request) and subject.taken_back):
        return False
    orders = [entry for entry in entries(tx, row) if entry.event in REDIRECTIONS]
    return bool(orders) and all(entry.id in subject.taken_back for entry in orders)


def changes_orders(tx: Tx, row: Outbox) -> bool:
    return row.notice == Notice.NEWS and any(each.event in CHANGES for each in entries(tx, row))


def as_one(subject: Subject, corrections: list[LogEntry]) -> list[LogEntry]:
    """Each fact once, as it was last given, and the place first. The entry is never stored."""
    undone = subject.taken_back if isinstance(subject, Request) else ()
    facts = {PLACE: ""}
    for entry in corrections:
        if entry.id not in undone:
            facts |= entry.data.get("facts") or {str(entry.id): entry.text}
    last, text = corrections[-1], " ".join(filter(None, facts.values()))
    return [LogEntry(at=last.at, by=last.by, event=last.event, text=text, data={})]


def recent_corrections(tx: Tx, to: Recipient, subject: str | None, ids: list[int]) -> Outbox | None:
    """Their message of corrections from the last minute, if these entries are more of them."""
    if to is None or not are_corrections(_fresh(tx, ids)):
        return None
    theirs = select(Outbox).where(
        Outbox.subject == subject, Outbox.person_id == to.id, Outbox.notice == Notice.NEWS
    )
    row = tx.session.scalar(theirs.order_by(Outbox.id.desc()).limit(1))
    if row and tx.now - row.created_at < MERGED_FOR and are_corrections(entries(tx, row)):
        return row
    return None


def changes_the_place(tx: Tx, ids: list[int]) -> bool:
    return any(PLACE in entry.data.get("facts", ()) for entry in _fresh(tx, ids))


def _fresh(tx: Tx, ids: list[int]) -> list[LogEntry]:
    return [entry for entry, _ in tx.entries if entry.id in ids]


def are_corrections(logged: Iterable[LogEntry]) -> bool:
    return all(entry.event == Event.CORRECTED for entry in logged)
