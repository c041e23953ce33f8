"""Which held seats stand in a request's way, and which engines may not go together."""

from collections.abc import Container

from operations.base.tx import Tx
from operations.staffing.offers import Offers
from rules.lifecycle import ACTIVE, State
from rules.limits import excluded
from rules.roster.units import ENGINE
from storage.tables import Request, Seat, Unit


def yields(tx: Tx, seat: Seat, request: Request) -> bool:
    """Whether `request` is urgent enough to take this seat's unit from the request it is on."""
    other = seat.request
    if other is None or other is request or other.state != State.OPEN:
        return False
    return other.need in tx.profile.need(request.need).takes_from


def engines_elsewhere(seats: list[Seat], request: Request) -> dict[str, str]:
    """Each agency with an engine on another team, and that team."""
    return {
        seat.agency: _named(seat.request)
        for seat in seats
        if seat.request and seat.request_id != request.id and seat.unit and seat.unit.kind == ENGINE
    }


def _named(other: Request) -> str:
    """A finished team's number can be in use again while its engines drive home."""
    return other.name if other.state in ACTIVE else other.title


def is_firm(tx: Tx, seat: Seat, request: Request) -> bool:
    """Whether a recommendation for `request` must leave this seat where it is."""
    return seat.chosen or not yields(tx, seat, request)


def clash(
    tx: Tx, request: Request, unit: Unit, offers: Offers, overlooking: Container[Seat] = ()
) -> str | None:
    """The exclusion, if any, that this unit breaks by being on this request."""
    if unit.kind != ENGINE:
        return None
    firm = [s for s in offers.held if is_firm(tx, s, request) and s not in overlooking]
    own = (seat for seat in request.seats if seat.held and seat not in overlooking)
    here = [seat.agency for seat in own if seat.unit and seat.unit.kind == ENGINE]
    return excluded(tx.profile, engines_elsewhere(firm, request), here).get(unit.agency)


def fixed_seats(tx: Tx, request: Request, offers: Offers) -> list[Seat]:
    """The units that no recommendation moves: a coordinator's choices, and their rivals.

    An overridden exclusion lets both agencies go, so it must not cost the other its seat.
    """
    excused = [seat for seat in offers.held if seat.excused]

    def is_rival(unit: Unit) -> bool:
        clashes = excused and clash(tx, request, unit, offers)
        return bool(clashes) and not clash(tx, request, unit, offers, overlooking=excused)

    return [seat for seat in request.engines if seat.chosen or (seat.unit and is_rival(seat.unit))]
