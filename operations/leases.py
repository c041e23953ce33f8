"""A sender's hold on a row. It is renewed while the sender lives, and lapses if that dies."""

from datetime import timedelta
from typing import NamedTuple, cast

from operations.tx import Tx
from storage.tables import Outbox, Ring

LEASE = timedelta(seconds=20)


class Lease(NamedTuple):
    table: type[Outbox | Ring]
    row: int


def take(tx: Tx, row: Outbox | Ring) -> Lease:
    row.claimed_until = tx.now + LEASE
    return Lease(type(row), row.id)


def renew(tx: Tx, lease: Lease) -> None:
    if row := _row(tx, lease):
        take(tx, row)


def release(tx: Tx, lease: Lease) -> Outbox | Ring | None:
    """None if an answer has deleted the row meanwhile."""
    if row := _row(tx, lease):
        row.claimed_until = None
    return row


def _row(tx: Tx, lease: Lease) -> Outbox | Ring | None:
    return cast(Outbox | Ring | None, tx.session.get(lease.table, lease.row))
