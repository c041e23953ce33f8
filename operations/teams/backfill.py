"""An agency's answer about covering the stations of its units that are away."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from operations.base.access import actor, behalf, is_coordinator, require, require_chief
from operations.base.lookup import find_unit
from operations.base.tx import Tx
from operations.staffing.offers import Offers
from operations.teams.dispatch import confirm
from operations.teams.undo import small_step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request, Seat

FURTHEST_PROMISE = timedelta(days=2)


def seats_to_cover(tx: Tx, request: Request | None, names: Sequence[str]) -> list[Seat]:
    """`names` are units or agencies. With none, the actor's own agency's units."""
    if tx.profile.duties.backfill is None:
        raise Refusal(f"Backfill is not tracked in {tx.profile.name}'s procedure.")
    held = [seat for seat in Offers(tx).held if seat.unit and seat.dispatched_at]
    away = [seat for seat in held if seat.request and request in (None, seat.request)]
    if not names and is_coordinator(tx) and not actor(tx).agencies:
        raise Refusal("Say which unit or agency: /strike backfill E21 done")
    seats: list[Seat] = []
    for name in names or actor(tx).agencies:
        if agency := tx.profile.find_agency(name):
            seats += [seat for seat in away if seat.agency == agency]
        else:
            # A button names its request, and still answers for the rest when one is home.
            known = {seat.unit: None for seat in (request.seats if request else away) if seat.unit}
            unit = find_unit(tx, name, list(known), "that is away")
            seats += [seat for seat in away if seat.unit is unit]
    if not seats:
        raise Refusal("None of those units is away, so there is nothing to backfill.")
    for agency in {seat.agency for seat in seats}:
        require_chief(tx, agency, "answer for its backfill")
    return list(dict.fromkeys(seats))


def mark_covered(tx: Tx, seats: list[Seat]) -> str:
    fresh = [seat for seat in seats if not seat.backfilled_at]
    _answer(tx, fresh, "backfilled", "backfilled", backfilled_at=tx.now)
    return f"{listed(s.label for s in seats)}: {'' if fresh else 'already '}backfilled."


def promise(tx: Tx, seats: list[Seat], at: datetime) -> str:
    if not tx.now < at <= tx.now + FURTHEST_PROMISE:
        raise Refusal(
            f"{tx.clock(at)} is not within the next {FURTHEST_PROMISE.days} days. Give the time "
            'it will be covered, with "tomorrow" if need be, or "done" if it is.',
            "time",
        )
    seats = _still_open(seats)
    said = f"to be backfilled by {tx.clock(at)}"
    _answer(tx, seats, "backfill promised", said, backfill_promised=at, backfill_taken_by=None)
    return f"{listed(seat.label for seat in seats)}: {said}."


def take_on(tx: Tx, seats: list[Seat]) -> str:
    require(tx, "take a backfill on")
    seats = _still_open(seats)
    fresh = [seat for seat in seats if seat.backfill_taken_by != tx.by]
    said = f"backfill taken on by {tx.by}, so its reminders stop"
    _answer(tx, fresh, "backfill taken on", said, backfill_taken_by=tx.by)
    return f"{listed(seat.label for seat in seats)}: {said}."


def _still_open(seats: list[Seat]) -> list[Seat]:
    if open_seats := [seat for seat in seats if not seat.backfilled_at]:
        return open_seats
    raise Refusal(f"{listed(seat.label for seat in seats)}: already backfilled. Nothing changed.")


def _answer(tx: Tx, seats: list[Seat], event: str, said: str, **columns: object) -> None:
    with small_step(tx, (seat.request for seat in seats), "the answer about backfill"):
        for seat in seats:
            for name, value in columns.items():
                setattr(seat, name, value)
        _log(tx, seats, event, said)


def _log(tx: Tx, seats: list[Seat], event: str, said: str) -> None:
    for request, agency in dict.fromkeys((seat.request, seat.agency) for seat in seats):
        group = [seat for seat in seats if (seat.request, seat.agency) == (request, agency)]
        if request and event != "backfill taken on":
            confirm(tx, [s for s in request.working if s.unit and s.agency == agency])
        text = f"{listed(seat.label for seat in group)}: {said}."
        ids = [seat.id for seat in group]
        tx.log(event, text, request, agency=agency, on_behalf_of=behalf(tx, agency), seats=ids)
