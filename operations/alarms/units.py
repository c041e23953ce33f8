"""An alarm's units one by one: changing them, following them, and letting them go."""

from collections.abc import Sequence

from operations.alarms.calls import hold, note_waiting, send_out
from operations.alarms.lookup import labels, require_live, require_sent, seats_named
from operations.alarms.passing import due_to_take
from operations.alarms.radio import after_responding
from operations.alarms.standing import aboard, best, free_units, understaffed
from operations.assignment.crews import LARGEST_CREW
from operations.base.access import require
from operations.base.examples import example
from operations.base.lookup import all_units, find_unit
from operations.base.people import at_the_desk
from operations.base.tx import CHANNEL, Tx
from operations.base.whereabouts import Whereabouts, require_in_service, status_of, taken_already
from operations.coverage.service import note_breakdowns
from operations.coverage.stand_ins import stand_ins
from operations.coverage.stations import Coverage
from operations.staffing.seats import send_home, vacate
from operations.teams.swap import swap
from rules.events import Event
from rules.lifecycle import AlarmState, Status
from rules.refusal import Refusal
from storage.tables import Alarm, Seat, Unit


def change(
    tx: Tx,
    alarm: Alarm,
    off: Sequence[str],
    on: Sequence[str | Unit],
    reason: str = "",
    held_only: bool = False,
) -> str:
    """A unit named for a dispatched alarm goes at once, unless it joins some that are waiting."""
    require_live(tx, alarm, "change an alarm's units")
    if not (off or on):
        raise Refusal(f"Say which unit: /strike swap {alarm.code} {example(tx, 'E21 E26')}", "on")
    leaving = seats_named(tx, alarm, off, alarm.held)
    joining = list(dict.fromkeys(u if isinstance(u, Unit) else _find(tx, u) for u in on))
    _make_ready(tx, alarm, joining, leaving)
    is_unsent = alarm.state == AlarmState.OPEN or any(not seat.dispatched_at for seat in leaving)
    waits = held_only or is_unsent
    freed = [seat.place for seat in leaving]
    for seat in leaving:
        _take_off(tx, seat)
    added = [_put_on(tx, alarm, unit, freed, waits) for unit in joining]
    if alarm.state == AlarmState.DISPATCHED and not alarm.away:
        raise Refusal(f"That is the last unit. To end it: /strike clear {alarm.code} all", "off")
    note_waiting(tx, alarm)
    broken = note_breakdowns(tx, leaving, reason)
    text = " ".join([_what_changed(leaving, added), *broken.values()])
    tx.log(Event.ALARM_CHANGED, text, alarm, reason=reason)
    return text


def _take_off(tx: Tx, seat: Seat) -> None:
    seat.taken_off = True
    if seat.arrived_at:  # it served, so the record keeps it
        seat.place = None
        send_home(tx, seat, tx.now)
    else:
        vacate(tx, seat)


def _put_on(tx: Tx, alarm: Alarm, unit: Unit, freed: list[int | None], waits: bool) -> Seat:
    """A place that was just `freed` is tried first."""
    vacant = sorted(alarm.vacant, key=lambda place: place not in freed)
    place = next(iter(best(tx, alarm, vacant, [unit])), None)
    seat = hold(tx, alarm, unit, place, f"chosen by {tx.by}")
    seat.chosen = True
    if not waits and (place is None or place < alarm.places_sent):
        send_out(tx, alarm, [seat])
    return seat


def _what_changed(leaving: list[Seat], added: list[Seat]) -> str:
    parts = {
        "Off": leaving,
        "Dispatched": [seat for seat in added if seat.dispatched_at],
        "Held": [seat for seat in added if not seat.dispatched_at],
    }
    return " ".join(f"{word}: {labels(seats)}." for word, seats in parts.items() if seats)


def free(tx: Tx, alarm: Alarm, name: str, instead_of: str | None = None) -> str:
    """Takes a unit off a team that has not left, and holds it, or a waiting team would take it."""
    require_live(tx, alarm, "free a unit")
    unit = find_unit(tx, name)
    seat, said = Whereabouts(tx).seats.get(unit), []
    if seat and (seat.request is None or status_of(seat, tx.now).is_away):
        went = "has gone with" if seat.request else "is on"
        raise Refusal(f"{unit.label} {went} {seat.holder_name}, so nothing was changed.")
    if instead_of:
        seats_named(tx, alarm, [instead_of], alarm.waiting)  # it must not have been sent since
    if seat and seat.request:
        swap(tx, seat.request, unit.code, None, "unit", f"wanted for {alarm.name}")
        said.append(f"{unit.label} is off {seat.request.title}.")
    said.append(change(tx, alarm, [instead_of] if instead_of else [], [unit], held_only=True))
    if seat:
        seat.taken_off = False  # the team may have it back once the alarm is done with it
    return " ".join(said)


def replace_unfit(tx: Tx, alarm: Alarm) -> None:
    """Of those not yet sent: a unit now out of service, or a backfill that has gone home."""
    units = [seat.unit for seat in alarm.waiting if seat.unit]
    covering = stand_ins(Coverage(tx)) if any(unit.stands_in_for for unit in units) else []
    for seat in alarm.waiting:
        unit = seat.unit
        if unit and (unit.out_of_service or (unit.stands_in_for and unit not in covering)):
            vacate(tx, seat)
            picks = best(tx, alarm, [] if seat.place is None else [seat.place], free_units(tx))
            added = [hold(tx, alarm, pick, seat.place, "next nearest") for pick in picks.values()]
            note_waiting(tx, alarm)
            text = (
                f"{seat.label} can no longer go. Held in its place: {labels(added) or 'nothing'}."
            )
            tx.log(Event.ALARM_CHANGED, text, alarm, tell=at_the_desk(tx), automatic=True)


def respond(
    tx: Tx, alarm: Alarm, names: Sequence[str], staffing: int | None = None, arrived: bool = False
) -> str:
    """Responding or on scene. With no names, every unit that is dispatched."""
    require_sent(tx, alarm, "record a unit's progress")
    seats = seats_named(tx, alarm, names, alarm.away) if names else alarm.away
    _check_staffing(staffing, seats)
    word = "on scene" if arrived else "responding"
    fresh = [
        seat
        for seat in seats
        if not (seat.arrived_at if arrived else seat.acknowledged_at)
        or staffing not in (None, seat.staffing)
    ]
    if not fresh:
        return f"{labels(seats)}: already {word}."
    for seat in fresh:
        seat.staffing = staffing or aboard(tx.profile, seat, tx.now)
        seat.acknowledged_at = seat.acknowledged_at or tx.now
        seat.arrived_at = seat.arrived_at or (tx.now if arrived else None)
    said = f"{labels(fresh)}: {word}{f' with {staffing}' if staffing else ''}."
    text = " ".join([said, *understaffed(tx.profile, fresh, tx.now)])
    tx.log(Event.ALARM_ON_SCENE if arrived else Event.ALARM_RESPONDING, text, alarm)
    if not arrived:
        return text + after_responding(tx.profile, alarm, labels(fresh))
    if (taker := due_to_take(tx.profile, alarm)) in fresh:
        text += f"\nCommand was passed. Ask {taker.label} to take {alarm.command['name']}."
    return text


def _check_staffing(staffing: int | None, seats: Sequence[Seat]) -> None:
    if staffing is not None and not 0 < staffing <= LARGEST_CREW:
        raise Refusal(f"Staffing is 1 to {LARGEST_CREW} people.", "staffing")
    if staffing and len(seats) != 1:
        raise Refusal("Staffing is given for one unit at a time.", "staffing")


def clear(tx: Tx, alarm: Alarm, names: Sequence[str], reason: str = "") -> str:
    """Back in service. With no names, every unit. The last to clear closes the alarm."""
    require(tx, "clear units")
    served = [seat for seat in alarm.lineup if seat.dispatched_at]
    if not alarm.live:
        cleared = seats_named(tx, alarm, names, served) if names and reason else served
        late = _late_breakdowns(tx, alarm, cleared, reason, whole=not names)
        return " ".join([f"{alarm.code} is already {alarm.state.words}.", *late])
    require_sent(tx, alarm, "clear units")
    named = seats_named(tx, alarm, names, served) if names else served
    gone = [seat for seat in named if not seat.held]
    if not (seats := [seat for seat in named if seat.held]):
        late = _late_breakdowns(tx, alarm, gone, reason, whole=not names)
        return " ".join([f"{labels(named)}: already clear.", *late])
    note_breakdowns(tx, seats, reason, whole=not names)
    text = release(tx, alarm, seats)
    tx.log(Event.ALARM_CLEARED if alarm.live else Event.ALARM_CLOSED, text, alarm, reason=reason)
    return " ".join([text, *_late_breakdowns(tx, alarm, gone, reason, whole=not names)])


def _late_breakdowns(
    tx: Tx, alarm: Alarm, cleared: list[Seat], reason: str, whole: bool
) -> list[str]:
    """Of units that had already cleared, and so are free to be sent again."""
    broken = note_breakdowns(tx, cleared, reason, whole)
    for seat, text in broken.items():
        tx.log(Event.OUT_OF_SERVICE, text, alarm, agency=seat.agency, reason=reason)
    return list(broken.values())


def release(tx: Tx, alarm: Alarm, seats: list[Seat]) -> str:
    for seat in seats:
        seat.staffing = aboard(tx.profile, seat, tx.now)
        send_home(tx, seat, tx.now)
    broken = [seat for seat in seats if seat.unit and seat.unit.out_of_service]
    groups = {
        "Clear and free": [seat for seat in seats if seat not in broken],
        "Clear, but out of service": broken,
    }
    text = " ".join(f"{words}: {labels(each)}." for words, each in groups.items() if each)
    holder = None if alarm.terminated_at else alarm.command.get("holder")
    if alarm.away and holder in [seat.label for seat in seats]:
        text += f" {holder} had command. Record who has it: /strike command {alarm.code} assume"
    if alarm.away:
        return text
    _end(tx, alarm, AlarmState.CLOSED)
    return f"{text} {alarm.code} is closed."


def cancel(tx: Tx, alarm: Alarm, reason: str) -> str:
    require(tx, "cancel an alarm")
    if not alarm.live:
        return f"{alarm.code} is already {alarm.state.words}."
    out, broken = alarm.away, note_breakdowns(tx, alarm.held, reason, whole=True)
    for seat in out:
        send_home(tx, seat, tx.now)
    _end(tx, alarm, AlarmState.CANCELLED)
    text = f"{alarm.code} is canceled." + (f" Tell {labels(out)} by radio." if out else "")
    text = " ".join([text, *broken.values()])
    tx.log(Event.ALARM_CANCELLED, text, alarm, reason=reason, tell=([CHANNEL] if out else []))
    return text


def require_no_mayday(alarm: Alarm) -> None:
    if alarm.open_maydays:
        raise Refusal(
            f"{alarm.code} has a Mayday that is not cleared, so nothing was changed. "
            f"When it is: /strike mayday {alarm.code} cleared"
        )


def _end(tx: Tx, alarm: Alarm, state: AlarmState) -> None:
    require_no_mayday(alarm)
    for seat in alarm.waiting:
        vacate(tx, seat)
    if alarm.dispatched_at:
        alarm.places = alarm.places[: alarm.places_sent]
    alarm.state, alarm.closed_at, alarm.waiting_since = state, tx.now, None
    if alarm.command:
        alarm.terminated_at = alarm.terminated_at or tx.now


def _find(tx: Tx, name: str) -> Unit:
    return find_unit(tx, name, [*all_units(tx), *stand_ins(Coverage(tx))])


def _make_ready(tx: Tx, alarm: Alarm, joining: list[Unit], leaving: list[Seat]) -> None:
    """One that was freed for this alarm is held on it already, and may be named again."""
    for seat in alarm.waiting:
        if seat.chosen and seat.unit in joining and seat not in leaving:
            vacate(tx, seat)
    for unit in joining:
        _check_free(tx, alarm, unit, leaving)


def _check_free(tx: Tx, alarm: Alarm, unit: Unit, leaving: list[Seat]) -> None:
    require_in_service(unit)
    if seat := Whereabouts(tx).seats.get(unit):
        held_only = seat.request and status_of(seat, tx.now) == Status.HELD
        how = _how_to_take(alarm, unit, leaving) if held_only else ""
        raise Refusal(taken_already(seat) + how, "on")


def _how_to_take(alarm: Alarm, unit: Unit, leaving: list[Seat]) -> str:
    command = f"/strike alarm {alarm.code} free {unit.code}"
    if not leaving:
        return f" To take it: {command}"
    if len(leaving) == 1 and not leaving[0].dispatched_at:
        return f" To take it: {command} instead of {leaving[0].label}"
    return f" Take it first, and then swap again: {command}"
