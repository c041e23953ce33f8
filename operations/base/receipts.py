"""Acting once on whatever may be delivered twice. A receipt is written with the change it made."""

from collections.abc import Collection
from datetime import timedelta

from sqlalchemy import bindparam, delete, select, text

from operations.base.tx import Tx
from storage.tables import Receipt
from storage.tables.base import Instant

KEPT = timedelta(days=7)
_NOTE = text("INSERT INTO receipts (key, at) VALUES (:key, :at) ON CONFLICT DO NOTHING").bindparams(
    bindparam("at", type_=Instant)
)


def is_first(tx: Tx, key: str) -> bool:
    return tx.session.connection().execute(_NOTE, {"key": key, "at": tx.now}).rowcount == 1


def known(tx: Tx, keys: Collection[str]) -> set[str]:
    return set(tx.session.scalars(select(Receipt.key).where(Receipt.key.in_(keys))))


def tidy(tx: Tx) -> None:
    tx.session.execute(delete(Receipt).where(Receipt.at < tx.now - KEPT))
