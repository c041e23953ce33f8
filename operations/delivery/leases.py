"""A sender's hold on a row. It is renewed while the sender lives, and lapses if that dies."""

from collections.abc import Collection, Iterable
from datetime import timedelta
from typing import NamedTuple, cast

from sqlalchemy import bindparam, select

from operations.base.tx import Tx
from storage.tables import Outbox, Ring

LEASE = timedelta(seconds=20)
BY_ID = {table: select(table).where(table.id.in_(bindparam("ids"))) for table in (Outbox, Ring)}


class Lease(NamedTuple):
    table: type[Outbox | Ring]
    row: int


def take(tx: Tx, row: Outbox | Ring) -> Lease:
    row.claimed_until = tx.now + LEASE
    return Lease(type(row), row.id)


def renew(tx: Tx, held: Collection[Lease]) -> None:
    for row in _rows(tx, held).values():
        take(tx, row)


def release(tx: Tx, held: Collection[Lease]) -> dict[Lease, Outbox | Ring]:
    """Without any row that an answer has deleted meanwhile."""
    rows = _rows(tx, held)
    for row in rows.values():
        row.claimed_until = None
    return rows


def _rows(tx: Tx, held: Collection[Lease]) -> dict[Lease, Outbox | Ring]:
    rows: list[Outbox | Ring] = []
    for table, query in BY_ID.items():
        if ids := [lease.row for lease in held if lease.table is table]:
            rows += cast(Iterable[Outbox | Ring], tx.session.scalars(query, {"ids": ids}))
    return {Lease(type(row), row.id): row for row in rows}
