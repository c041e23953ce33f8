"""The notices about an alarm."""

from collections.abc import Callable
from typing import Any

from operations.alarms.standing import remedies
from operations.base.tx import Tx
from operations.overview.board import history
from storage.tables import Alarm, Outbox
from views.alarms import prompts
from views.alarms.card import card as draw_card
from views.alarms.worksheet import worksheet
from views.blocks import Message
from views.content import Content, Files


def card(tx: Tx, alarm: Alarm) -> Message:
    return draw_card(tx, alarm, remedies(tx, alarm))


def paperwork(tx: Tx, alarm: Alarm, agency: str | None) -> Files:
    return worksheet(tx, alarm, history(tx, alarm))


def _summary(tx: Tx, alarm: Alarm, row: Outbox) -> Message:
    return prompts.summary(tx, alarm, f"the {tx.profile.alarms.clocks.summary}-minute summary")


def _update(tx: Tx, alarm: Alarm, row: Outbox) -> Message:
    return prompts.update_wanted(alarm, row.about["minutes"], row.about["stage"] == "overdue")


NOTICES: dict[str, Callable[[Tx, Any, Outbox], Content | None]] = {
    "mayday": lambda tx, alarm, row: prompts.mayday(tx, alarm, row.about["mayday"]),
    "which mayday": lambda tx, _, row: prompts.which_mayday(tx.live_alarms(), **row.about),
    "alarm confirm": lambda tx, alarm, row: prompts.not_dispatched(alarm),
    "alarm command": lambda tx, alarm, row: prompts.no_command(alarm),
    "alarm summary": _summary,
    "accountability": _update,
    "alarm clear": lambda tx, alarm, row: prompts.still_open(alarm),
}
