"""Breakdowns of a team's units, which its leader may report though they are another agency's."""

from sqlalchemy import bindparam, select

from operations.base.access import actor, may_act_for
from operations.base.journal import begin_step
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.service import note_breakdowns, take_out
from rules.days import DAY
from rules.events import Event
from rules.lifecycle import SeatState, Step
from rules.refusal import Refusal
from storage.tables import LogEntry, Request, Seat, Unit

BREAKDOWNS = select(LogEntry.id).where(
    LogEntry.subject == bindparam("code"),
    LogEntry.event == Event.OUT_OF_SERVICE,
    LogEntry.reason == bindparam("reason"),
)
LAST_TRIP = (
    select(Seat)
    .where(Seat.unit_id == bindparam("unit"), Seat.dispatched_at.is_not(None))
    .order_by(Seat.dispatched_at.desc(), Seat.id.desc())
    .limit(1)
)


def may_take_out(tx: Tx, unit: Unit) -> bool:
    return may_act_for(tx, unit.agency) or _led_by_the_actor(tx, unit) is not None


def report_out_of_service(tx: Tx, unit: Unit, reason: str) -> str:
    """On its leader's word, its own chief is asked to confirm."""
    led = None if may_act_for(tx, unit.agency) else _led_by_the_actor(tx, unit)
    if led is None:
        return take_out(tx, unit, reason)
    request, seat = led
    words = f"out of service: {reason}" if reason else "out of service"
    unchanged = Refusal(f"{unit.label} is {Whereabouts(tx).words(unit)}. Nothing changed.")
    return only_the_breakdown(tx, request, [seat], words, unchanged)


def _led_by_the_actor(tx: Tx, unit: Unit) -> tuple[Request, Seat] | None:
    """From its release until it is next sent, or has been home for a day."""
    seat = tx.session.scalar(LAST_TRIP, {"unit": unit.id})
    if seat is None or seat.request is None or seat.state == SeatState.ORDERED:
        return None
    if not seat.held and tx.now - (seat.home_at or seat.stood_down_at or tx.now) > DAY:
        return None
    return (seat.request, seat) if seat.request.holder("leader") is actor(tx) else None


def only_the_breakdown(
    tx: Tx, request: Request, seats: list[Seat], reason: str, otherwise: Refusal
) -> str:
    """It is recorded even where the step is not, or the unit would be sent again."""
    begin_step(tx, request, Step.NOTE, "the report of a breakdown", small=True)
    if not (said := report_breakdowns(tx, request, seats, reason)):
        raise otherwise
    return " ".join(said)


def report_breakdowns(
    tx: Tx, request: Request, seats: list[Seat], reason: str, whole: bool = False
) -> list[str]:
    latest = [seat for seat in seats if _is_its_latest(tx, seat)] if reason else []
    broken = note_breakdowns(tx, latest, reason, whole)
    for seat, text in broken.items():
        tell = at_the_desk(tx)
        tx.log(Event.OUT_OF_SERVICE, text, request, tell=tell, agency=seat.agency, reason=reason)
    return list(broken.values())


def was_reported(tx: Tx, request: Request, reason: str) -> bool:
    reports = tx.session.scalars(BREAKDOWNS, {"code": request.code, "reason": reason})
    return any(number not in request.taken_back for number in reports)


def _is_its_latest(tx: Tx, seat: Seat) -> bool:
    """A past leader has no say over a unit that has since gone with another team."""
    present = Whereabouts(tx).seats.get(seat.who, seat)
    return present is seat or present.state == SeatState.HELD
