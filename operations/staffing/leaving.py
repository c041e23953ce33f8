"""Deciding again who had left when called back, once a time has been given or corrected."""

from operations.base.people import at_the_desk, concerned
from operations.base.timing import require_not_elsewhere
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, has_left
from operations.staffing.seats import reconsider, vacate
from rules.events import Event
from rules.lifecycle import SeatState
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat


def reconsider_leaving(tx: Tx, request: Request) -> list[str]:
    """A sentence for those who had left after all, and one for those who had not."""
    stayed = [seat for seat in request.returning if not _had_left(tx, seat)]
    left = [seat for seat in request.seats if seat.stood_down and _had_left(tx, seat)]
    for seat in left:
        _take_back_from_others(tx, request, seat)
    for seat in (*stayed, *left):
        reconsider(tx, seat)
    outcomes = {
        "Had left by then, so returning, and not free until marked home": left,
        "Had not left by then, so stood down and free": stayed,
    }
    return [_announce(tx, request, said, seats) for said, seats in outcomes.items() if seats]


def _had_left(tx: Tx, seat: Seat) -> bool:
    called_back = seat.released_at or seat.stood_down_at
    return called_back is not None and has_left(tx.profile, seat, called_back)


def _take_back_from_others(tx: Tx, request: Request, seat: Seat) -> None:
    """It was thought free, so it may have been picked since. Only a mere pick gives way."""
    require_not_elsewhere(tx, seat, seat.dispatched_at or tx.now, tx.now)
    other = Whereabouts(tx).seats.get(seat.who)
    if other is None:
        return
    if other.request is None or other.state != SeatState.HELD:
        raise Refusal(
            f"By that time {seat.label} had left with {request.title}, but it is now on "
            f"{other.holder_name}. Take it off there first. Nothing was changed.",
            "time",
        )
    vacate(tx, other)
    text = f"{seat.label} is off: it had left with {request.title}, and is not home."
    tx.log(Event.TAKEN, text, other.request, tell=at_the_desk(tx), automatic=True)


def _announce(tx: Tx, request: Request, said: str, seats: list[Seat]) -> str:
    text = f"{said}: {listed(seat.label for seat in seats)}."
    tell = [*concerned(tx, seats), *at_the_desk(tx)]
    tx.log(Event.TIME_CORRECTED, text, request, tell=tell)
    return text
