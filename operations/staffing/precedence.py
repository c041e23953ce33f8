"""The order in which teams count toward a limit."""

from operations.base.tx import Tx
from rules.lifecycle import State
from storage.tables import Request, Seat


def put_first(tx: Tx, request: Request) -> None:
    """Teams held for a lesser need now count after this one, so it is they that are asked about."""
    lesser = tx.profile.need(request.need).goes_before
    for other in tx.active_teams() if request.team and lesser else ():
        if other.state == State.OPEN and other.need in lesser:
            other.ticket = tx.ticket()
            tx.units_moved = True


def in_counting_order(tx: Tx, seats: list[Seat]) -> list[Seat]:
    """As they were held, except that one still waiting counts after any of a greater need."""
    latest: dict[str, int] = {}  # by need: the last ticket that goes before it
    for seat in seats:
        for lesser in tx.profile.need(seat.request.need).goes_before if seat.request else ():
            latest[lesser] = max(seat.ticket, latest.get(lesser, 0))

    def place(seat: Seat) -> tuple[int, bool]:
        waits = seat.request and seat.request.state == State.OPEN
        after = latest.get(seat.request.need, 0) if seat.request and waits else 0
        return max(seat.ticket, after), after > seat.ticket

    return sorted(seats, key=place)
