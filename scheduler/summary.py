"""The notices of the morning."""

from datetime import datetime

from operations.base.tx import Tx
from operations.overview.summary import chiefs_to_phone, summary
from storage.tables import Outbox, Subject
from views import summary as views
from views.blocks import Message


def morning(tx: Tx, centre: Subject, row: Outbox) -> Message | None:
    """Dropped if Slack was away until it was stale."""
    stale = tx.now >= datetime.fromisoformat(row.about["until"])
    return None if stale else views.summary(tx, summary(tx))


def unreachable(tx: Tx, centre: Subject, row: Outbox) -> Message | None:
    return views.unreachable(tx, chiefs_to_phone(tx, row.about["agencies"]))
