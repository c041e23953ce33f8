"""Acting once on whatever may be delivered twice. A receipt is written with the change it made."""

from collections.abc import Collection
from datetime import timedelta

from sqlalchemy import bindparam, delete, select

from operations.base.tx import Tx
from storage.tables import Receipt

KEPT = timedelta(days=7)
_ONE = select(Receipt.key).where(Receipt.key == bindparam("key"))


def is_first(tx: Tx, key: str) -> bool:
    if is_known(tx, key):
        return False
    tx.session.add(Receipt(key=key, at=tx.now))
    return True


def is_known(tx: Tx, key: str) -> bool:
    return tx.session.scalar(_ONE, {"key": key}) is not None


def known(tx: Tx, keys: Collection[str]) -> set[str]:
    return set(tx.session.scalars(select(Receipt.key).where(Receipt.key.in_(keys))))


def tidy(tx: Tx) -> None:
    tx.session.execute(delete(Receipt).where(Receipt.at < tx.now - KEPT))
