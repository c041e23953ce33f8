"""Acting once on whatever may be delivered twice. A receipt is written with the change it made."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import bindparam, delete, select, text

from operations.base.tx import Tx
from storage.tables import Person, Receipt
from storage.tables.base import Instant

KEPT = timedelta(days=7)
_SECOND_THOUGHTS = "second thoughts/{}"
_NOTE = text("INSERT INTO receipts (key, at) VALUES (:key, :at) ON CONFLICT DO NOTHING").bindparams(
    bindparam("at", type_=Instant)
)


def is_first(tx: Tx, key: str) -> bool:
    return tx.session.connection().execute(_NOTE, {"key": key, "at": tx.now}).rowcount == 1


def note_second_thoughts(tx: Tx, writer: Person, written_at: datetime) -> None:
    """To the second, which is all that a text has."""
    key, at = _SECOND_THOUGHTS.format(writer.id), written_at.replace(microsecond=0)
    if latest := tx.session.get(Receipt, key):
        latest.at = max(latest.at, at)
    else:
        tx.session.add(Receipt(key=key, at=at))


def is_overtaken(tx: Tx, writer: Person, written_at: datetime) -> bool:
    """Whether second thoughts that they wrote later were heard first."""
    latest = tx.session.get(Receipt, _SECOND_THOUGHTS.format(writer.id))
    return latest is not None and written_at < latest.at


def known(tx: Tx, keys: Collection[str]) -> set[str]:
    return set(tx.session.scalars(select(Receipt.key).where(Receipt.key.in_(keys))))


def tidy(tx: Tx) -> None:
    tx.session.execute(delete(Receipt).where(Receipt.at < tx.now - KEPT))
