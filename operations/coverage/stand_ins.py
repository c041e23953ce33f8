"""The engine that an unnamed backfill puts at a station, so that an alarm can send it."""

from sqlalchemy import select

from operations.base.lookup import STAND_IN
from operations.base.tx import Tx
from operations.coverage.stations import Coverage
from rules.roster.units import ENGINE
from storage.tables import Unit

STAND_INS = select(Unit).where(Unit.stands_in_for.is_not(None))
COPIED = ("kind", "type", "station", "latitude", "longitude", "staffing")


def stand_ins(coverage: Coverage) -> list[Unit]:
    """Those now covering a station, whether or not they are on an alarm."""
    away = {seat.unit_id for seat in coverage.unnamed_backfills}
    known = _known(coverage.tx) if away else {}
    return [stand_in for number, stand_in in known.items() if number in away]


def provide_stand_ins(coverage: Coverage) -> None:
    """Each engine has one row for this, which is kept for its next trip."""
    tx = coverage.tx
    for seat in coverage.where.seats.values():
        if not (seat.backfilled_at and seat.unit and seat.unit.kind == ENGINE):
            continue
        unit, known = seat.unit, _known(tx)
        if unit.id not in known:
            name = f"{unit.name}{STAND_IN}"
            known[unit.id] = Unit(
                agency=unit.agency, name=name, stands_in_for=unit.id, active=False
            )
            tx.session.add(known[unit.id])
        for column in COPIED:
            setattr(known[unit.id], column, getattr(unit, column))


def _known(tx: Tx) -> dict[int | None, Unit]:
    return tx.once("stand-ins", lambda: {u.stands_in_for: u for u in tx.session.scalars(STAND_INS)})
