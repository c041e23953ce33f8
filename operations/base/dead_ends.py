"""Where messages are known not to arrive: a person, the channel, an account or a phone line."""

from sqlalchemy import select

from operations.base.tx import Tx
from storage.tables import DeadEnd

_ALL = select(DeadEnd)


def known(tx: Tx) -> dict[str, DeadEnd]:
    return tx.of_state(DeadEnd, lambda: {row.destination: row for row in tx.session.scalars(_ALL)})


def add(tx: Tx, destination: str) -> DeadEnd:
    row = known(tx)[destination] = DeadEnd(destination=destination, reported=[])
    tx.session.add(row)
    return row


def mend(tx: Tx, destination: str) -> bool:
    """Returns whether it was one."""
    row = known(tx).pop(destination, None)
    if row:
        tx.session.flush()  # it may have been added only just now
        tx.session.delete(row)
    return row is not None
