"""Automatic aid: another center's unit on one of this center's alarms."""

from dataclasses import dataclass

from sqlalchemy import func, select

from operations.alarms.lookup import check_lengths, require_live
from operations.alarms.units import change
from operations.assignment.crews import LARGEST_CREW
from operations.base.tx import Tx
from rules.refusal import Refusal
from storage.tables import Alarm, Unit

LONGEST_NAME = 30


@dataclass(frozen=True)
class Aid:
    agency: str
    name: str
    kind: str
    type: int | None = None
    staffing: int | None = None


def add_outside(tx: Tx, alarm: Alarm, aid: Aid) -> str:
    require_live(tx, alarm, "change an alarm's units")
    check_lengths(LONGEST_NAME, agency=aid.agency, unit=aid.name)
    if code := tx.profile.find_agency(aid.agency):
        raise Refusal(
            f"{tx.profile.agency_name(code)} is one of {tx.profile.name}'s agencies, so its units "
            f"are on the roster: /strike add {alarm.code} {code} {aid.name}"
        )
    if aid.staffing is not None and not 0 < aid.staffing <= LARGEST_CREW:
        raise Refusal(f"Staffing is 1 to {LARGEST_CREW} people.", "staffing")
    unit = _unit(tx, aid)
    unit.kind, unit.type, unit.staffing = aid.kind, aid.type, aid.staffing
    text = change(tx, alarm, [], [unit])
    return f"{text} Request it from its own dispatch center; Strike Desk does not."


def _unit(tx: Tx, aid: Aid) -> Unit:
    """One row however often it comes, so that it cannot be on two alarms at once."""
    same = (func.lower(Unit.agency) == aid.agency.lower(), Unit.name == aid.name)
    unit = tx.session.scalar(select(Unit).where(*same))
    if unit is None:
        unit = Unit(agency=aid.agency, name=aid.name, active=False, outside=True)
        tx.session.add(unit)
        tx.session.flush()
    return unit
