"""Breakdowns of a team's units, which its leader may report though they are another agency's."""

from sqlalchemy import bindparam, select

from operations.base.access import actor, may_act_for
from operations.base.journal import begin_step
from operations.base.people import at_the_desk, on_duty
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.service import broken_by, note_breakdowns, take_out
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
LAST_TRIPS = (
    select(Seat)
    .where(Seat.unit_id == bindparam("unit"), Seat.dispatched_at.is_not(None))
    .order_by(Seat.dispatched_at.desc(), Seat.id.desc())
    .limit(2)  # it may have gone again before the report comes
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
    """Its seat on the actor's team, once it is released."""
    for seat in tx.session.scalars(LAST_TRIPS, {"unit": unit.id}).all():
        if seat.request and seat.request.holder("leader") is actor(tx):
            return None if seat.state == SeatState.ORDERED else (seat.request, seat)
    return None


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
    if not reason:
        return []
    theirs = [seat for seat in seats if _has_a_say(tx, seat)]
    broken = note_breakdowns(tx, theirs, reason, whole)
    for seat, text in broken.items():
        tell = at_the_desk(tx)
        tx.log(Event.OUT_OF_SERVICE, text, request, tell=tell, agency=seat.agency, reason=reason)
    beyond_them = broken_by(tx, [seat for seat in seats if seat not in theirs], reason, whole)
    passed = [pass_on(tx, request, seat.unit, reason) for seat in beyond_them if seat.unit]
    return [*broken.values(), *passed]


def pass_on(tx: Tx, request: Request, unit: Unit, reason: str) -> str:
    """For a breakdown that its reporter may not record."""
    text = (
        f"{unit.label} is reported broken down, and is {Whereabouts(tx).words(unit)}. "
        "It stays in service until its chief or the desk takes it out."
    )
    tell = [*at_the_desk(tx), *on_duty(tx, unit.agency)]
    tx.log(Event.PASSED_ON, text, request, tell=tell, agency=unit.agency, reason=reason)
    return f"{text} Both have been told."


def was_reported(tx: Tx, request: Request, reason: str) -> bool:
    reports = tx.session.scalars(BREAKDOWNS, {"code": request.code, "reason": reason})
    return any(number not in request.taken_back for number in reports)


def _has_a_say(tx: Tx, seat: Seat) -> bool:
    """A leader has none over a unit that has gone again, or has been home for a day."""
    present = Whereabouts(tx).seats.get(seat.who, seat)
    has_gone_again = present is not seat and present.state != SeatState.HELD
    is_long_home = tx.now - (seat.home_at or seat.stood_down_at or tx.now) > DAY
    return may_act_for(tx, seat.agency) or not (has_gone_again or is_long_home)
