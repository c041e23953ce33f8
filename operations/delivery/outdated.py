"""Changes of orders that are no longer the last word when they come to be phoned or passed on."""

from collections.abc import Iterable

from sqlalchemy import bindparam, select

from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.delivery.news import CHANGES, MERGED_FOR, are_corrections, changes_orders, entries
from operations.delivery.phone import PENDING
from rules.events import Event, Notice
from rules.lifecycle import SeatState
from storage.tables import LogEntry, Outbox, Request, Ring, Seat

OUTDATING = (*sorted(CHANGES), Event.SEAT_HOME, Event.HOME)
ORDERS_TO_GO = (Notice.ORDERS, Notice.CALLOUT)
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


def outdated_with(tx: Tx, ring: Ring) -> list[Ring]:
    """If its change of orders is outdated: it, and those to come that it can speak for."""
    if not _rings_old_news(tx, ring):
        return []
    to_come = PENDING.where(Ring.status.is_(None), Ring.id != ring.id, Ring.kind == ring.kind)
    theirs = to_come.where(Ring.person_id == ring.person_id, Ring.request_id == ring.request_id)
    others = tx.session.scalars(theirs).all()
    return [ring, *(other for other in others if _is_a_settled_change(tx, other.message))]


def _is_a_settled_change(tx: Tx, row: Outbox | None) -> bool:
    """Fresh corrections may yet take in more."""
    if row is None or not changes_orders(tx, row):
        return False
    return tx.now - row.created_at >= MERGED_FOR or not are_corrections(entries(tx, row))


def _rings_old_news(tx: Tx, ring: Ring) -> bool:
    subject = tx.subject(ring.message.subject) if ring.message else None
    if ring.message is None or not isinstance(subject, Request):
        return False
    return is_outdated(tx, subject, ring.message)
