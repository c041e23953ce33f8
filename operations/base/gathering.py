"""Matters that fall due together, as one message that is edited as they are answered."""

from datetime import timedelta
from typing import TypedDict

from sqlalchemy import select

from operations.base.tx import Priority, Recipient, Tx
from rules.events import Notice
from storage.tables import CENTRE, Outbox
from storage.tables.base import Json

# How long a message takes in further matters. An edit notifies nobody, so the desk's is short.
CHANNEL_WINDOW, PERSON_WINDOW = timedelta(minutes=5), timedelta(minutes=30)
LIVE = (
    select(Outbox)
    .where(Outbox.subject == CENTRE, Outbox.follows, Outbox.notice == Notice.OVERDUE)
    .order_by(Outbox.id)
)


class Item(TypedDict):
    key: str  # its deadline's
    duty: str
    subject: str
    about: Json
    missed: str


def gather(
    tx: Tx, to: Recipient, item: Item, priority: Priority, waited: timedelta | None = None
) -> None:
    """A repeat, having `waited`, is one fresh message for all that is still open."""
    stage = item["about"]["stage"]
    _retire_earlier_stage(tx, item["key"], stage)
    theirs = [
        row
        for row in _live(tx)
        if row.person is to and row.about["stage"] == stage and "passed" not in row.about
    ]
    is_known = any(item["key"] in _keys(row) for row in theirs)
    window = PERSON_WINDOW if to else CHANNEL_WINDOW
    if is_known and waited:
        window = waited
    if theirs and (tx.now - theirs[-1].created_at < window or _is_waiting(theirs[-1])):
        if not is_known:
            _add(tx, theirs[-1], item)
        return
    items = [item]
    if is_known:
        items = [each for row in theirs for each in open_items(tx, row)]
        for row in theirs:
            _finish(tx, row, superseded=True)
    about = {"items": items, "stage": stage, "repeat": is_known}
    _live(tx).append(tx.send(Notice.OVERDUE, to, None, priority, about, follows=True))


def open_items(tx: Tx, row: Outbox) -> list[Item]:
    return [item for item in row.about["items"] if _is_open(tx, item)]


def holding(tx: Tx, key: str) -> list[Outbox]:
    return [row for row in _live(tx) if key in _keys(row)]


def close_answered(tx: Tx) -> None:
    """Each gets its last edit, and is then left alone."""
    for row in list(_live(tx)):
        if not open_items(tx, row):
            _finish(tx, row)


def _retire_earlier_stage(tx: Tx, key: str, stage: str) -> None:
    """A reminder gives way to the escalation, once all that it reminds of is overdue."""
    for row in holding(tx, key):
        stages = {tx.deadlines(each["subject"])[each["key"]].stage for each in open_items(tx, row)}
        if row.about["stage"] != stage and row.about["stage"] not in stages:
            _finish(tx, row, superseded=True)


def _is_open(tx: Tx, item: Item) -> bool:
    return item["key"] in tx.deadlines(item["subject"])


def _is_waiting(row: Outbox) -> bool:
    return row.sent_at is None and row.due_at is not None


def _keys(row: Outbox) -> list[str]:
    return [item["key"] for item in row.about["items"]]


def _live(tx: Tx) -> list[Outbox]:
    return tx.once("gatherings", lambda: list(tx.session.scalars(LIVE)))


def _add(tx: Tx, row: Outbox, item: Item) -> None:
    row.about = row.about | {"items": [*row.about["items"], item]}
    _redraw(tx, row)


def _finish(tx: Tx, row: Outbox, superseded: bool = False) -> None:
    row.follows, row.about = False, row.about | {"superseded": superseded}
    _live(tx).remove(row)
    _redraw(tx, row)


def _redraw(tx: Tx, row: Outbox) -> None:
    row.due_at, row.revision = row.due_at or tx.now, row.revision + 1
