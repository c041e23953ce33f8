"""Moving a unit up to another station, and sending it back.

`Unit.cover` holds the "agency", "station" and "point" that it moved to, the "seat" that it
backfills, if any, and the ids of the units whose return it "awaits".
"""

from operations.base.access import behalf, require_chief
from operations.base.journal import begin_answer
from operations.base.people import on_duty
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, require_in_service
from operations.coverage.stand_ins import provide_stand_ins
from operations.coverage.stations import (
    Address,
    Coverage,
    houses,
    is_structure_engine,
    moved_up,
    own_station,
    point_of,
    present_station,
)
from rules.events import Event
from rules.lifecycle import Status, Step
from rules.refusal import Refusal
from storage.tables import Seat, Unit
from storage.tables.base import Json


def move_up(
    tx: Tx, unit: Unit, to: Address, reason: str = "", backfills: Seat | None = None
) -> str:
    require_chief(tx, unit.agency, "move its units")
    where = Whereabouts(tx)
    _require_movable(where, unit)
    if to == own_station(unit):
        if unit.cover:
            return move_back(tx, unit, reason)
        raise Refusal(f"{unit.label} is already at station {to.station}, its own.")
    is_there = present_station(unit) == to
    if is_there and (backfills is None or (unit.cover and unit.cover["seat"])):
        return f"{unit.label} is already covering {to.label}."
    seat, left = backfills or _needing_backfill(where, unit, to), ""
    if seat:
        begin_answer(tx, seat.request, Step.BACKFILL, f"the backfill of {seat.label}")
    was_home = unit.cover is None
    if unit.cover and not is_there:
        left = f" {_leave_cover(tx, unit, 'has moved on')}"
    point = point_of(houses(tx).get(to, []))
    unit.cover = {**to._asdict(), "point": point and list(point), "seat": None, "awaits": []}
    text = f"{unit.label} covers {to.label}."
    if seat:
        _backfill(tx, unit, seat)
        text = f"{seat.label} is backfilled: {text}"
    tx.units_moved = True
    text += _left_empty(tx, unit) if was_home else ""
    tell = [*on_duty(tx, unit.agency), *on_duty(tx, to.agency)]
    tx.log(
        Event.MOVED_UP, text, seat.request if seat else None, tell=tell, reason=reason,
        agency=unit.agency, on_behalf_of=behalf(tx, unit.agency),
    )  # fmt: skip
    return text + left


def move_back(tx: Tx, unit: Unit, reason: str = "") -> str:
    require_chief(tx, unit.agency, "move its units")
    if unit.cover is None:
        return f"{unit.label} is not covering another station. It is {Whereabouts(tx).words(unit)}."
    where, station = Whereabouts(tx), own_station(unit).station
    if where.is_at_a_station(unit):
        return _leave_cover(tx, unit, f"is back at station {station}", reason)
    return _leave_cover(
        tx, unit, f"is {where.words(unit)}, goes to station {station} after", reason
    )


def restore_cover(tx: Tx, unit: Unit, before: Json | None, after: Json | None, lately: bool) -> str:
    """For an undo. A unit sent home some time ago has gone, and is not put back by a word."""
    is_as_left = _station(unit.cover) == _station(after)
    if is_as_left and _station(before) == _station(after):
        unit.cover = before
        return ""
    if is_as_left and (before is None or (lately and Whereabouts(tx).is_at_a_station(unit))):
        return _put_back(tx, unit, before)
    seat = tx.session.get(Seat, before["seat"]) if before and before["seat"] else None
    return _uncover(tx, seat).strip()


def _station(cover: Json | None) -> Address | None:
    return Address(cover["agency"], cover["station"]) if cover else None


def _put_back(tx: Tx, unit: Unit, cover: Json | None) -> str:
    was, unit.cover = present_station(unit), cover
    text = f"{unit.label} is to cover {present_station(unit).label} after all."
    if cover is None:
        text = f"{unit.label} is not to cover {was.label}, and is at {own_station(unit).label}."
    seat = tx.session.get(Seat, cover["seat"]) if cover and cover["seat"] else None
    if seat and seat.request and seat.held and seat.dispatched_at:
        seat.backfilled_at = seat.backfilled_at or tx.now
        tx.touch(seat.request)
    agencies = dict.fromkeys((unit.agency, was.agency, present_station(unit).agency))
    tell = [chief for agency in agencies for chief in on_duty(tx, agency)]
    tx.log(Event.MOVED_UP if cover else Event.COVER_ENDED, text, tell=tell, agency=unit.agency)
    return text


def review_cover(tx: Tx) -> None:
    """Ends each cover that can no longer be given, or is no longer needed."""
    coverage = Coverage(tx)
    for unit in moved_up(tx):
        if unit.cover:
            _review(tx, coverage.where, unit, unit.cover)
    provide_stand_ins(coverage)


def _review(tx: Tx, where: Whereabouts, unit: Unit, cover: Json) -> None:
    status, address = where.status(unit), present_station(unit)
    if status in (Status.OUT, Status.RETURNING, Status.OUT_OF_SERVICE):
        _leave_cover(tx, unit, f"is {where.words(unit)}", automatic=True)
        return
    if address not in houses(tx):
        _leave_cover(tx, unit, "has no station there on the roster", automatic=True)
        return
    peers = [other for other in houses(tx)[address] if _is_like(unit, other)]
    absent = [other.id for other in peers if other.cover or not where.is_at_a_station(other)]
    if back := [other for other in peers if _is_back(where, other, cover, absent)]:
        _relieve(tx, unit, back[0])
    elif cover["seat"] is None and (seat := _needing_backfill(where, unit, address)):
        _backfill(tx, unit, seat)
        text = f"{seat.label} is backfilled: {unit.label} is at its station."
        tx.log(Event.BACKFILLED, text, seat.request, agency=seat.agency, automatic=True)
    elif not cover["awaits"] and absent:
        unit.cover = cover | {"awaits": absent}


def _is_back(where: Whereabouts, other: Unit, cover: Json, absent: list[int]) -> bool:
    """One that is backfilled ahead of leaving has yet to go."""
    seat = where.seats.get(other)
    is_going = seat is not None and seat.id == cover["seat"] and bool(seat.dispatched_at)
    return other.id in cover["awaits"] and other.id not in absent and not is_going


def _is_like(unit: Unit, other: Unit) -> bool:
    return unit.kind == other.kind and (is_structure_engine(unit) or not is_structure_engine(other))


def _needing_backfill(where: Whereabouts, unit: Unit, at: Address) -> Seat | None:
    """A structure engine's seat comes first."""
    seats = [
        seat
        for other, seat in where.seats.items()
        if seat.request and seat.dispatched_at and not seat.backfilled_at
        if isinstance(other, Unit) and own_station(other) == at
        if _is_like(unit, other)
    ]
    return next(
        (s for s in seats if s.unit and is_structure_engine(s.unit)), next(iter(seats), None)
    )


def _backfill(tx: Tx, unit: Unit, seat: Seat) -> None:
    unit.cover = (unit.cover or {}) | {"seat": seat.id, "awaits": [seat.unit_id]}
    seat.backfilled_at = seat.backfilled_at or tx.now


def _require_movable(where: Whereabouts, unit: Unit) -> None:
    require_in_service(unit)
    if not where.is_free(unit):
        raise Refusal(
            f"{unit.label} is {where.words(unit)}, so it cannot move up. Nothing was changed."
        )


def _left_empty(tx: Tx, unit: Unit) -> str:
    own = own_station(unit)
    is_empty = own.station in Coverage(tx).agency(own.agency).empty
    return f" Station {own.station} is now empty." if is_empty and is_structure_engine(unit) else ""


def _relieve(tx: Tx, unit: Unit, back: Unit) -> None:
    covered, unit.cover, tx.units_moved = present_station(unit), None, True
    seat = Whereabouts(tx).seats.get(unit)
    after = f" once it is clear of {seat.holder_name}" if seat and seat.dispatched_at else ""
    text = (
        f"{back.label} is back at station {covered.station}. {unit.label} is no longer needed "
        f"there, and returns to station {own_station(unit).station}{after}."
    )
    tell = on_duty(tx, unit.agency)
    tx.log(Event.COVER_ENDED, text, tell=tell, agency=unit.agency, automatic=True)


def _leave_cover(tx: Tx, unit: Unit, why: str, reason: str = "", automatic: bool = False) -> str:
    """A station that it backfilled needs backfill again, with the full time for it."""
    covered, number = present_station(unit), (unit.cover or {})["seat"]
    unit.cover, tx.units_moved = None, True
    text = f"{unit.label} {why}, and no longer covers {covered.label}."
    seat = tx.session.get(Seat, number) if number else None
    text += _uncover(tx, seat)
    tell = [*on_duty(tx, unit.agency), *on_duty(tx, covered.agency)]
    tx.log(
        Event.COVER_ENDED, text, seat.request if seat and seat.held else None, tell=tell,
        reason=reason, agency=unit.agency, automatic=automatic,
    )  # fmt: skip
    return text


def _uncover(tx: Tx, seat: Seat | None) -> str:
    if not (seat and seat.held and seat.dispatched_at):
        return ""
    seat.backfilled_at = seat.backfill_promised = seat.backfill_taken_by = None
    seat.uncovered_at = max(tx.now, seat.started_at or tx.now)
    return f" {seat.label} needs backfill again." if tx.profile.duties.backfill else ""
