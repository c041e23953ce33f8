"""An acknowledgment counts only for the orders that its giver had, never for a later change."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from sqlalchemy import Select, select

from operations.base.access import actor
from operations.base.people import at_number
from operations.base.tx import Tx
from rules.days import DAY
from rules.lifecycle import ON_THE_WAY
from rules.refusal import Refusal
from storage.tables import Outbox, Person, Request, Ring, Seat

LATE_WORD = timedelta(hours=3)  # after an arrival, in which another report may be of the same one


class OrdersChanged(Refusal):
    """`seats` are those that it would have acknowledged."""

    def __init__(self, seats: list[Seat]) -> None:
        super().__init__(
            "Nothing was recorded, because the orders have just changed. "
            "Reply COPY once you have the message with the change."
        )
        self.seats = seats


def mark_of(seats: Iterable[Seat], until: datetime | None = None) -> str:
    """For a button: when their orders last changed. Empty if none is awaited."""
    changed = _changed_at(seats)
    return _mark(min(changed, until or changed)) if changed else ""


def mark_of_the_move(request: Request) -> str:
    moved = request.trip[-1].reassigned_at
    return _mark(moved) if moved else ""


def _mark(changed: datetime) -> str:
    return f"#{int(changed.timestamp())}"


def require_the_latest(tx: Tx, request: Request, seats: list[Seat], mark: str = "") -> None:
    if (changed := _changed_at(seats)) is None:
        return
    written = tx.heard.written_at or tx.now
    is_an_old_button = mark and _is_before(mark, changed)
    is_an_old_reply = not _is_by(changed, min(written, tx.heard.read_at or written))
    if is_an_old_button or is_an_old_reply or _is_yet_to_be_phoned(tx, request, changed, written):
        raise OrdersChanged(seats)


def unacknowledged_by_the_actor(tx: Tx, request: Request) -> Seat | None:
    """Their own seat, if it awaits word that they have a change."""
    own = (seat for seat in request.ordered if seat.person is actor(tx))
    return next((seat for seat in own if seat.awaits_change), None)


def missed_on_the_road(tx: Tx, request: Request, mark: str = "") -> Seat | None:
    """The actor's seat, if its orders have changed and nothing shows that they know."""
    own = unacknowledged_by_the_actor(tx, request)
    changed = own.awaited_since if own else None
    if changed is None or request.state not in ON_THE_WAY or _moved_on(tx, request, changed):
        return None
    return own if not mark or _is_before(mark, changed) else None


def _moved_on(tx: Tx, request: Request, changed: datetime) -> bool:
    """The change took it from an incident that it reached too long ago to be reporting now."""
    *earlier, present = request.trip
    arrived = earlier[-1].arrived_at if earlier else None
    return bool(arrived and tx.now - arrived > LATE_WORD) and present.reassigned_at == changed


def may_be_released_from(tx: Tx, request: Request, mark: str = "") -> str | None:
    """The incident that a release may be from, if that is not the present one."""
    *earlier, present = request.trip
    seat, moved = request.seat_of("leader"), present.reassigned_at
    if not moved or request.state not in ON_THE_WAY:
        return None
    if tx.now - moved > DAY or (mark and not _is_before(mark, moved)):
        return None
    left = earlier[-1]
    is_demobilizing = left.arrived_at and not left.released_at
    return left.incident if (seat and seat.awaits_change) or is_demobilizing else None


def _is_before(mark: str, changed: datetime) -> bool:
    return float(mark.removeprefix("#")) < int(changed.timestamp())


def rings_to(tx: Tx, person: Person) -> Select[Ring]:
    """A shared number is sent one text for all who share it."""
    readers = [each.id for each in at_number(tx, person.phone)] if person.phone else [person.id]
    return select(Ring).where(Ring.person_id.in_(readers))


def _is_yet_to_be_phoned(tx: Tx, request: Request, changed: datetime, written: datetime) -> bool:
    """They answer by phone, and have so far been phoned only the earlier orders."""
    if not tx.heard.by_phone:
        return False
    about_it = rings_to(tx, actor(tx)).join(Ring.message).where(Outbox.subject == request.code)
    rings = tx.session.scalars(about_it).all()
    had = {r: r.tried_at for r in rings if r.sid and r.tried_at and _is_by(r.tried_at, written)}
    is_coming = any(r.kind == "text" and r not in had and (r.sid or r.due_at) for r in rings)
    return is_coming and bool(had) and max(had.values()) < changed


def _changed_at(seats: Iterable[Seat]) -> datetime | None:
    return max((seat.awaited_since for seat in seats if seat.awaited_since), default=None)


def _is_by(moment: datetime, written: datetime) -> bool:
    """Twilio says when a text was written only to the second."""
    return moment.replace(microsecond=0) <= written
