"""Doubts about a "home" that names no team. Whatever is home is free to be sent again."""

from handlers.parsing.asking import unclear
from handlers.parsing.said import Said
from handlers.parsing.tags import NAMES, Tag
from operations.assignment.singly import seats_to_report
from operations.base.access import actor, is_coordinator, speaks_for
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, other_trip, still_driving
from rules.coverage.breakdowns import is_a_breakdown
from rules.days import DAY
from rules.lifecycle import SeatState, State
from rules.wording import listed
from storage.tables import Request, Seat, Unit
from views.coverage import back_button, service_buttons


def require_a_trip(tx: Tx, said: Said) -> None:
    """ "E29 is back" may be from another station, or from the shop."""
    names = said.values(Tag.UNIT)
    if len(names) != 1 or said.one(Tag.TEAM) or not is_unique(tx, names[0]):
        return
    unit, where = find_unit(tx, names[0]), Whereabouts(tx)
    buttons = [back_button(unit)] if unit.cover else []
    buttons += service_buttons(unit)[-1:] if unit.out_of_service else []
    if not where.status(unit).is_away and (buttons or not _may_be_of_a_team(said, unit)):
        choices = {button.label: button.command for button in buttons}
        raise unclear(f"{unit.label} is {where.words(unit)}.", choices)


def _may_be_of_a_team(said: Said, unit: Unit) -> bool:
    """A time may correct that of a team that is finished."""
    seats = (seat for request in said.tx.active_requests() for seat in request.seats)
    return bool(said.one(Tag.TIME) or said.named_request()) or any(s.unit is unit for s in seats)


def require_whose(tx: Tx, said: Said) -> None:
    """A chief who is on no team can report only the agency's own units."""
    seats = Whereabouts(tx).seats
    if said.values(*NAMES) or is_coordinator(tx) or actor(tx) in seats or said.named_request():
        return
    choices = {}
    for request in tx.active_requests():
        if own := [s for s in request.returning if s.unit and speaks_for(tx, s.agency)]:
            names = " ".join(f'"{seat.typed}"' for seat in own)
            choices[f"Home: {listed(seat.name for seat in own)}"] = f"home {request.code} {names}"
    raise unclear("Name the units that are home.", choices)


def require_the_present_trip(tx: Tx, request: Request, said: Said) -> None:
    if said.names_the_team or is_a_breakdown(said.reason):
        return
    seats = seats_to_report(tx, request, said.values(*NAMES), State.HOME)
    if doubtful := [seat.name for seat in seats if _may_still_be_going(tx, request, seat)]:
        label = f"Home, and off {request.name}: {listed(seat.name for seat in seats)}"
        raise unclear(
            f"No release is recorded for {listed(doubtful)}. "
            f"{request.name} has orders for {request.where}.",
            {label: said.typed(request.code)},
        )


def _may_still_be_going(tx: Tx, request: Request, seat: Seat) -> bool:
    """Its "home" may mean that it has yet to leave, or be late word of its last trip."""
    if seat.state != SeatState.ORDERED:
        return False
    is_outbound = seat in still_driving(tx.profile, request, tx.now)
    return is_outbound or other_trip(tx, seat, tx.now - DAY, tx.now) is not None
