"""The order in which teams count toward a limit."""

from operations.base.tx import Tx
from rules.lifecycle import State
from storage.tables import Request


def put_first(tx: Tx, request: Request) -> None:
    """Teams held for a lesser need now count after this one, so it is they that are asked about."""
    lesser = tx.profile.need(request.need).goes_before
    for other in tx.active_teams() if request.team and lesser else ():
        if other.state == State.OPEN and other.need in lesser:
            other.ticket = tx.ticket()
            tx.units_moved = True
