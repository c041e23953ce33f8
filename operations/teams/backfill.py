"""An agency's answer about covering the stations of its units that are away."""

from collections.abc import Container, Sequence
from datetime import datetime, timedelta

from operations.base.access import actor, behalf, is_coordinator, require, require_chief, speaks_for
from operations.base.examples import example
from operations.base.journal import begin_answer
from operations.base.lookup import all_units, find_unit, is_unique
from operations.base.timing import happened
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.moving import move_up
from operations.coverage.stations import is_structure_engine, own_station
from operations.staffing.answers import by_agency
from operations.staffing.offers import Offers
from operations.teams.acknowledging import confirm_dispatch
from rules.events import Event
from rules.lifecycle import Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request, Seat, Unit

FURTHEST_PROMISE = timedelta(days=2)


def seats_to_cover(tx: Tx, request: Request | None, names: Sequence[str]) -> list[Seat]:
    """`names` are units or agencies. With none, the actor's own agency's units."""
    if tx.profile.duties.backfill is None:
        raise Refusal(f"Backfill is not tracked in {tx.profile.name}'s procedure.")
    held = [seat for seat in Offers(tx).held if seat.unit and seat.dispatched_at]
    away = [seat for seat in held if seat.request and request in (None, seat.request)]
    if not names and is_coordinator(tx) and not actor(tx).agencies:
        raise Refusal(f"Say which unit or agency: /strike backfill {example(tx, 'E21')} done")
    typed = names or actor(tx).agencies
    seats = [seat for name in typed for seat in _seats_named(tx, request, name, away)]
    if not seats:
        raise Refusal("None of those units is away, so there is nothing to backfill.")
    for agency in {seat.agency for seat in seats}:
        require_chief(tx, agency, "answer for its backfill")
    return list(dict.fromkeys(seats))


def _seats_named(tx: Tx, request: Request | None, name: str, away: list[Seat]) -> list[Seat]:
    if agency := tx.profile.find_agency(name):
        return [seat for seat in away if seat.agency == agency]
    # A button names its request, and still answers for the rest when one is home.
    known = {seat.unit: None for seat in (request.seats if request else away) if seat.unit}
    _require_not_in_the_shop(tx, name, known)
    where = f"that is away with {request.name}" if request else "that is away"
    unit = find_unit(tx, name, list(known), where)
    return [seat for seat in away if seat.unit is unit]


def _require_not_in_the_shop(tx: Tx, name: str, away: Container[Unit]) -> None:
    unit = find_unit(tx, name) if is_unique(tx, name) else None
    if unit and unit.out_of_service and unit not in away:
        raise Unsure(
            f"{unit.label} is out of service, not away, so nothing was changed. If its crew has a "
            f"reserve, put it back in service. If another engine covers: /strike moveup",
            {f"A reserve is running as {unit.name}": f'inservice "{unit.code}"'},
        )


def mark_covered(tx: Tx, seats: list[Seat], at: datetime | None = None) -> str:
    when = happened(tx, at, {f"dispatched ({seat.label})": seat.dispatched_at for seat in seats})
    fresh = [seat for seat in seats if at or not seat.backfilled_at]
    said = f"backfilled at {tx.clock(when)}" if at else "backfilled"
    _answer(tx, fresh, Event.BACKFILLED, said, backfilled_at=when)
    tx.units_moved = True
    return f"{listed(s.label for s in seats)}: {'' if fresh else 'already '}{said}."


def cover_with(tx: Tx, request: Request | None, name: str, mover: Unit) -> str:
    """The moving unit's chiefs may say so, whichever agency's station it is."""
    require_chief(tx, mover.agency, "move its units")
    unit, where = find_unit(tx, name), Whereabouts(tx)
    seat = where.seats.get(unit)
    if not (seat and seat.request and seat.dispatched_at and request in (None, seat.request)):
        raise Unsure(
            f"{unit.label} is {where.words(unit)}, so it has no backfill to answer for.",
            {f"Move {mover.name} up": f'moveup "{mover.code}" to {own_station(unit).code}'},
        )
    if mover.kind != unit.kind or is_structure_engine(unit) > is_structure_engine(mover):
        raise Refusal(f"{mover.label} is not the same kind of unit as {unit.label}.")
    if own_station(mover) == own_station(unit):
        raise Refusal(
            f"{mover.label} belongs at that station already. If it is enough: "
            f"/strike backfill {unit.name} done"
        )
    for other in all_units(tx):
        if other is not mover and other.cover and other.cover["seat"] == seat.id:
            raise Refusal(
                f"{other.label} is backfilling {unit.label}. "
                f"Send it back first: /strike moveup {other.name} back"
            )
    text = move_up(tx, mover, own_station(unit), backfills=seat)
    if speaks_for(tx, unit.agency):
        _confirm_for(tx, seat.request, unit.agency)
    return text


def promise(tx: Tx, seats: list[Seat], at: datetime) -> str:
    leaving = max([tx.now, *(seat.started_at for seat in seats if seat.started_at)])
    if not tx.now < at <= leaving + FURTHEST_PROMISE:
        raise Refusal(
            f"{tx.clock(at)} is not within the next {FURTHEST_PROMISE.days} days. Give the time "
            'it will be covered, with "tomorrow" if need be, or "done" if it is.',
            "time",
        )
    seats = _still_open(seats)
    said = f"to be backfilled by {tx.clock(at)}"
    _answer(tx, seats, Event.BACKFILL_PROMISED, said, backfill_promised=at, backfill_taken_by=None)
    return f"{listed(seat.label for seat in seats)}: {said}."


def take_on(tx: Tx, seats: list[Seat]) -> str:
    require(tx, "take a backfill on")
    seats = _still_open(seats)
    fresh = [seat for seat in seats if seat.backfill_taken_by != tx.by]
    said = f"backfill taken on by {tx.by}, so its reminders stop"
    _answer(tx, fresh, Event.BACKFILL_TAKEN_ON, said, backfill_taken_by=tx.by)
    return f"{listed(seat.label for seat in seats)}: {said}."


def _still_open(seats: list[Seat]) -> list[Seat]:
    if open_seats := [seat for seat in seats if not seat.backfilled_at]:
        return open_seats
    raise Refusal(f"{listed(seat.label for seat in seats)}: already backfilled. Nothing changed.")


def _answer(tx: Tx, seats: list[Seat], event: Event, said: str, **columns: object) -> None:
    for request in dict.fromkeys(seat.request for seat in seats if seat.request):
        begin_answer(tx, request, Step.BACKFILL, "the answer about backfill")
        own = [seat for seat in seats if seat.request is request]
        for seat in own:
            for name, value in columns.items():
                setattr(seat, name, value)
        for agency, group in by_agency(own).items():
            _log(tx, request, agency, group, event, said)


def _log(tx: Tx, request: Request, agency: str, seats: list[Seat], event: Event, said: str) -> None:
    if event != Event.BACKFILL_TAKEN_ON:
        _confirm_for(tx, request, agency)
    text, ids = f"{listed(seat.label for seat in seats)}: {said}.", [seat.id for seat in seats]
    tx.log(event, text, request, agency=agency, on_behalf_of=behalf(tx, agency), seats=ids)


def _confirm_for(tx: Tx, request: Request, agency: str) -> None:
    confirm_dispatch(tx, [seat for seat in request.working if seat.unit and seat.agency == agency])
