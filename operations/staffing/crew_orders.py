"""Sending a unit's orders to the captain who is named to its crew."""

from sqlalchemy import select

from operations.base.people import crew_officers
from operations.base.tx import Priority, Tx
from rules.events import Notice
from rules.lifecycle import SeatState
from storage.tables import Outbox, Person, Seat


def order_crew(tx: Tx, seat: Seat) -> None:
    for captain in crew_officers(tx, seat):
        _send(tx, seat, captain)


def order_newly_named(tx: Tx, seat: Seat) -> None:
    """After a crew is named or changed, to whoever has not had the orders."""
    if seat.state != SeatState.ORDERED or seat.request is None:
        return
    for captain in crew_officers(tx, seat):
        earlier = select(Outbox.about).where(
            Outbox.subject == seat.request.code,
            Outbox.notice == Notice.ORDERS,
            Outbox.person_id == captain.id,
        )
        if {"seat": seat.id} not in tx.session.scalars(earlier).all():
            _send(tx, seat, captain)


def _send(tx: Tx, seat: Seat, captain: Person) -> None:
    tx.send(Notice.ORDERS, captain, seat.request, Priority.CALLOUT, {"seat": seat.id}, follows=True)
