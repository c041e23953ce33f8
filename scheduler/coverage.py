"""The notices about coverage."""

from collections.abc import Callable
from typing import Any

from operations.base.lookup import unit_numbered
from operations.base.tx import Tx
from operations.coverage.stations import Address, Coverage
from rules.events import Notice
from storage.tables import Outbox, Subject
from views import coverage as views
from views.blocks import Message
from views.content import Content


def _move_up(tx: Tx, center: Subject, row: Outbox) -> Message | None:
    move = row.about["move"]
    unit, to = unit_numbered(tx, move["unit"]), Address(move["agency"], move["station"])
    if "lapsed" not in row.about:
        return views.move_up_asked(unit, to, row.about["why"])
    return views.move_up_closed(unit, to) if row.ts else None


NOTICES: dict[Notice, Callable[[Tx, Any, Outbox], Content | None]] = {
    Notice.MOVE_UP: _move_up,
    Notice.BREAKDOWN: lambda tx, _, row: views.breakdown(
        unit_numbered(tx, row.about["unit"]), bool(row.ts)
    ),
    Notice.COVERAGE_MAP: lambda tx, _, row: views.map_file(tx, Coverage(tx).stations()),
}
