"""The notices about an alarm."""

from collections.abc import Callable
from typing import Any

from operations.alarms.passing import due_to_take
from operations.alarms.standing import remedies
from operations.base.tx import Tx
from operations.overview.board import history
from rules.events import Notice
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


def _passed(tx: Tx, alarm: Alarm, row: Outbox) -> Message | None:
    return prompts.take_command(alarm, due_to_take(tx.profile, alarm))


def _update(tx: Tx, alarm: Alarm, row: Outbox) -> Message:
    return prompts.update_wanted(alarm, row.about["minutes"], row.about["stage"] == "overdue")


NOTICES: dict[Notice, Callable[[Tx, Any, Outbox], Content | None]] = {
    Notice.MAYDAY: lambda tx, alarm, row: prompts.mayday(tx, alarm, row.about["mayday"]),
    Notice.WHICH_MAYDAY: lambda tx, _, row: prompts.which_mayday(tx.live_alarms(), **row.about),
    Notice.ALARM_CONFIRM: lambda tx, alarm, row: prompts.not_dispatched(alarm),
    Notice.ALARM_COMMAND: lambda tx, alarm, row: prompts.no_command(alarm),
    Notice.ALARM_PASSED: _passed,
    Notice.ALARM_SUMMARY: _summary,
    Notice.ACCOUNTABILITY: _update,
    Notice.ALARM_CLEAR: lambda tx, alarm, row: prompts.still_open(alarm),
}
