"""The notice that gathers several duties' matters."""

from collections.abc import Callable, Mapping
from typing import Any

from operations.base.gathering import Item, open_items
from operations.base.tx import Tx
from operations.coverage.advice import advice
from operations.coverage.stations import Coverage
from rules.events import Notice
from rules.wording import counted, some
from storage.tables import Outbox, Subject
from views import coverage
from views import overdue as views
from views.blocks import Message
from views.content import Content
from views.handover import DUE

Wording = Callable[[Tx, Any, Outbox], Content | None]


def gathered(
    notices: Mapping[Notice, Wording], tx: Tx, center: Subject, row: Outbox
) -> Message | None:
    if row.about.get("superseded"):
        return views.superseded(_headline(tx, row, row.about["items"])) if row.ts else None
    still_open = open_items(tx, row)
    drawn = (_alone(notices, tx, row, item) for item in still_open)
    matters = [message for message in drawn if isinstance(message, Message)]
    answered = [_what(item) for item in row.about["items"] if item not in still_open]
    if not matters:
        return views.all_answered(tx, row.created_at, answered) if row.ts else None
    lapses = row.about["stage"] == "overdue" and any(
        i["duty"] == Notice.BACKFILL for i in still_open
    )
    ending = coverage.suggestions(advice(Coverage(tx))) if lapses else []
    return views.gathered(matters, answered, _headline(tx, row, still_open), ending)


def _alone(notices: Mapping[Notice, Wording], tx: Tx, row: Outbox, item: Item) -> Content | None:
    about = item["about"] | ({"for_channel": True} if row.for_channel else {})
    unsaved = Outbox(notice=item["duty"], about=about, subject=item["subject"], person=row.person)
    return notices[Notice(item["duty"])](tx, tx.subject(item["subject"]), unsaved)


def _what(item: Item) -> str:
    return item["missed"] or f"{item['subject']}: {DUE.get(Notice(item['duty']), item['duty'])}"


def _headline(tx: Tx, row: Outbox, items: list[Item]) -> str:
    if any(item["duty"] != Notice.BACKFILL for item in items):
        return (
            items[0]["missed"]
            if len(items) == 1 and items[0]["missed"]
            else f"{counted(len(items), 'overdue matter')}."
        )
    agencies = dict.fromkeys(tx.profile.agency_name(item["about"]["agency"]) for item in items)
    stage = "overdue" if row.about["stage"] == "overdue" else "reminder"
    return f"Backfill {stage}: {some([*agencies])}."
