"""Requests that want the same thing, and have had nothing yet, wait in line for it.

Whatever one of them could take, the first could. So only the front of each line is planned again
when units move, and the cards of the rest are not edited at every change.
"""

from sqlalchemy import Text, cast, func, select

from operations.base.tx import Tx
from rules.lifecycle import State
from storage.tables import Request

FRONT = 2
_PLACE = func.row_number().over(
    partition_by=(Request.formation, Request.need, Request.method, cast(Request.wanted, Text)),
    order_by=Request.ticket,
)
_IN_LINE = (
    select(Request.id, _PLACE.label("place"), Request.shortage["behind"].as_boolean().label("says"))
    .where(Request.state == State.OPEN, Request.team.is_(None), Request.method != "named")
    .where(~Request.seats.any(), ~Request.approvals.any())
    .subquery()
)
BEHIND = select(_IN_LINE.c.id, _IN_LINE.c.says).where(_IN_LINE.c.place > FRONT)


def is_behind(tx: Tx, request: Request) -> bool:
    return not (request.seats or request.team) and request.id in _behind(tx)


def can_wait(tx: Tx) -> set[int]:
    """Those that are behind, and whose cards already say so."""
    return {number for number, says_so in _behind(tx).items() if says_so}


def _behind(tx: Tx) -> dict[int, bool | None]:
    if len(tx.outlines()) <= FRONT:
        return {}
    return tx.of_holdings(
        "behind", lambda: {row.id: row.says for row in tx.session.execute(BEHIND)}
    )
