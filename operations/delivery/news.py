"""Messages made of log entries. Unlike the rest, their words are fixed when they are queued."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import bindparam, select

from operations.base.tx import Recipient, Tx
from operations.base.whereabouts import Whereabouts
from operations.teams.correction import PLACE
from rules.events import Event, Notice
from rules.lifecycle import SeatState
from storage.tables import LogEntry, Outbox, Request, Seat, Subject

MERGED_FOR = timedelta(minutes=1)
REDIRECTIONS = (Event.CANCELLED, Event.RELEASED, Event.CORRECTED, Event.REASSIGNED)
# The events after which someone who was sent should stop, go on after all, or go elsewhere.
CHANGES = {*REDIRECTIONS, Event.UNDONE, Event.SWAPPED, Event.SEAT_RELEASED}
OUTDATING = (*sorted(CHANGES), Event.SEAT_HOME, Event.HOME)
ORDERS_TO_GO = (Notice.ORDERS, Notice.CALLOUT)
FIXED = (Notice.NEWS, Notice.HISTORY)
ENTRIES = select(LogEntry).where(LogEntry.id.in_(bindparam("entries"))).order_by(LogEntry.id)
CHANGED_SINCE = select(LogEntry.id).where(
    LogEntry.subject == bindparam("code"),
    LogEntry.id > bindparam("entry"),
    LogEntry.event.in_(OUTDATING),
)
# On any request, since the next one often has the same team number and units.
ORDERED_SINCE = select(Outbox.id).where(
    Outbox.person_id == bindparam("person"),
    Outbox.id > bindparam("row"),
    Outbox.notice.in_(ORDERS_TO_GO),
)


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


def is_outdated(tx: Tx, request: Request, row: Outbox) -> bool:
    """It changed its reader's orders, and its words could now mislead them."""
    if not changes_orders(tx, row):
        return False
    last = max(row.about["entries"])
    return bool(
        sent_elsewhere(tx, request)
        or tx.session.scalar(CHANGED_SINCE, {"code": row.subject, "entry": last})
        or tx.session.scalar(ORDERED_SINCE, {"person": row.person_id, "row": row.id})
    )


def sent_elsewhere(tx: Tx, request: Request) -> list[Seat]:
    """The seats that its units and officers have gone in since, or that now have its number."""
    held = Whereabouts(tx).seats
    recalled = (seat for seat in request.seats if seat.awaits_change or seat.stood_down_at)
    seats = [seat for each in recalled if (seat := held.get(each.who))]
    for namesake in tx.active_teams():
        if namesake.team == request.team:
            seats += namesake.ordered
    others = (seat for seat in dict.fromkeys(seats) if seat.request is not request)
    return [seat for seat in others if seat.state == SeatState.ORDERED]


def corrected_facts(tx: Tx, rows: Iterable[Outbox]) -> set[str]:
    """Their names."""
    logged = (entry for row in rows for entry in entries(tx, row))
    return {name for entry in logged for name in entry.data.get("facts", ())}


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
