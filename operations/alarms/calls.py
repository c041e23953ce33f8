"""Opening an alarm, calling for more, and dispatching what was called for."""

from sqlalchemy import func, select

from operations.alarms.lookup import LONGEST_NAME, check_lengths, labels, require_live, require_on
from operations.alarms.radio import free_channel
from operations.alarms.standing import best, candidate, classes, free_units, shortfall
from operations.base.access import actor, require
from operations.base.examples import example
from operations.base.tx import CHANNEL, Priority, Tx
from operations.staffing.seats import send, vacate
from rules.alarms.address import position_of
from rules.alarms.response import places
from rules.events import Event, Notice
from rules.lifecycle import AlarmState
from rules.profile.alarms import Assignment
from rules.refusal import Refusal
from rules.wording import listed, sentence
from storage.tables import Alarm, Seat, Unit

LONGEST_ADDRESS = 100
MOST_PLACES = 60
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def open_alarm(tx: Tx, kind: str, address: str, hydrants: bool) -> Alarm:
    require_on(tx, to_finish=False)
    require(tx, "send an alarm")
    incidents = tx.profile.alarms.incidents
    if kind not in incidents:
        raise Refusal(f"The incident is one of {listed(incidents, 'or')}.", "kind")
    alarm = Alarm(
        id=(tx.session.scalar(select(func.max(Alarm.id))) or 0) + 1,
        state=AlarmState.OPEN, kind=kind,
        incident=incidents[kind].label, hydrants=hydrants, coordinator=actor(tx), level=1,
        places=[], opened_at=tx.now, seats=[], tactical=free_channel(tx),
    )  # fmt: skip
    place_at(tx, alarm, address)
    tx.session.add(alarm)
    tx.session.flush()
    tx.send(Notice.CARD, CHANNEL, alarm, Priority.CALLOUT, follows=True)
    tx.log(Event.ALARM_OPENED, f"{sentence(alarm.incident)} at {address}.", alarm)
    _call(tx, alarm, incidents[kind], level=1)
    return alarm


def place_at(tx: Tx, alarm: Alarm, address: str) -> None:
    if not address:
        raise Refusal(f"Where is it? Try: /strike alarm {alarm.kind} at 12 Main St", "address")
    check_lengths(LONGEST_ADDRESS, address=address)
    found = position_of(tx.profile, address)
    alarm.address, alarm.located = address, found[0] if found else None
    alarm.latitude, alarm.longitude = found[1] if found else (None, None)


def correct(tx: Tx, alarm: Alarm, address: str, hydrants: bool | None) -> str:
    """Units not yet dispatched on a first alarm are chosen again; others stay."""
    require_live(tx, alarm, "correct an alarm")
    place_at(tx, alarm, address or alarm.address)
    alarm.hydrants = alarm.hydrants if hydrants is None else hydrants
    text = f"{alarm.code} is at {alarm.address}, with{'' if alarm.hydrants else ' no'} hydrants."
    tx.log(Event.ALARM_CORRECTED, text, alarm)
    incident = tx.profile.alarms.incidents.get(alarm.kind)
    only_first = all(place["level"] == 1 for place in alarm.places)
    if (
        incident
        and alarm.state == AlarmState.OPEN
        and only_first
        and not any(s.chosen or s.taken_off for s in alarm.seats)
    ):
        _take_back(tx, alarm)
        _call(tx, alarm, incident, level=1)
    return text


def set_channel(tx: Tx, alarm: Alarm, channel: str) -> str:
    require_live(tx, alarm, "correct an alarm")
    if not channel:
        raise Refusal(f"Say which channel: /strike correct {alarm.code} tactical TAC 3")
    check_lengths(LONGEST_NAME, channel=channel)
    alarm.tactical = None if channel.casefold() == "none" else channel
    text = f"The tactical channel of {alarm.code} is now {alarm.tactical or 'blank'}."
    others = (other for other in tx.live_alarms() if other is not alarm and other.tactical)
    if sharing := [o.code for o in others if str(o.tactical).casefold() == channel.casefold()]:
        text += f" Check: {listed(sharing)} has it too."
    tx.log(Event.ALARM_CORRECTED, text, alarm)
    return text


def note(tx: Tx, alarm: Alarm, words: str) -> str:
    require(tx, "add a note")
    if not words:
        raise Refusal(f"Say what to note: /strike note {alarm.code} second caller")
    check_lengths(note=words)
    tx.log(Event.NOTE, f"Note: {words}", alarm)
    return f"Noted on {alarm.code}."


def next_alarm(tx: Tx, alarm: Alarm, level: int | None) -> str:
    """A button says which level it calls for, so a second press calls for nothing."""
    require_live(tx, alarm, "call for the next alarm")
    if level is not None and 0 < level <= alarm.level:
        return f"{alarm.code} already has its {ORDINALS[level - 1]} alarm."
    if level not in (None, alarm.level + 1) or alarm.level == len(ORDINALS):
        raise Refusal(f"{alarm.code} is at alarm {alarm.level}; each of 9 at most comes in turn.")
    if (incident := tx.profile.alarms.incidents.get(alarm.kind)) is None:
        raise Refusal(f"The profile no longer has {alarm.kind}. Add units by name instead.")
    alarm.level += 1
    return _call(tx, alarm, incident, alarm.level)


def add_task_force(tx: Tx, alarm: Alarm, name: str) -> str:
    require_live(tx, alarm, "add a task force")
    forces = tx.profile.alarms.task_forces
    if name not in forces:
        raise Refusal(f"The task forces are {listed(forces) or 'none'}.", "force")
    if any(place["call"] == forces[name].label for place in alarm.places[alarm.places_sent :]):
        return f"The {forces[name].label} is already held for {alarm.code}."
    return _call(tx, alarm, forces[name], level=None)


def dispatch(tx: Tx, alarm: Alarm, shown: str = "") -> str:
    """Being short never stops it."""
    require_live(tx, alarm, "dispatch an alarm")
    if not (seats := alarm.waiting):
        if alarm.state == AlarmState.OPEN:
            raise Refusal(
                f"{alarm.code} has no units. Add one: /strike add {alarm.code} {example(tx, 'E21')}"
            )
        return f"{alarm.code} is already dispatched."
    _require_unchanged(alarm, shown, "fill")
    alarm.state, alarm.dispatched_at = AlarmState.DISPATCHED, alarm.dispatched_at or tx.now
    send_out(tx, alarm, seats)
    text = f"{alarm.code} is dispatched: {labels(seats)}.{_short(tx, alarm)}"
    if alarm.tactical:
        text += f" Tactical channel: {alarm.tactical}."
    tx.log(Event.ALARM_DISPATCHED, text, alarm)
    return f"{text} Alert them by radio; Strike Desk does not."


def withdraw(tx: Tx, alarm: Alarm, shown: str = "") -> str:
    require_live(tx, alarm, "withdraw units")
    if alarm.state == AlarmState.OPEN or not alarm.waiting:
        raise Refusal(
            "Only a further alarm or a task force that is not yet dispatched can be taken back. "
            "Use swap, drop, clear or cancel."
        )
    _require_unchanged(alarm, shown, "undo")
    text = f"Not sent after all: {labels(alarm.waiting)}."
    _take_back(tx, alarm)
    tx.log(Event.ALARM_WITHDRAWN, text, alarm)
    return text


def hold(tx: Tx, alarm: Alarm, unit: Unit, place: int | None, why: str) -> Seat:
    """The caller has checked that the unit is free."""
    seat = Seat(ticket=tx.ticket(), post="unit", agency=unit.agency, why=why, held=True)
    seat.unit, seat.place = unit, place
    alarm.seats.append(seat)
    tx.session.flush()
    tx.units_moved = True
    return seat


def send_out(tx: Tx, alarm: Alarm, seats: list[Seat]) -> None:
    for seat in seats:
        send(tx, seat, tx.now)
    note_waiting(tx, alarm)
    if len(alarm.away) >= tx.profile.alarms.command_from:
        alarm.managed_at = alarm.managed_at or tx.now


def note_waiting(tx: Tx, alarm: Alarm) -> None:
    """After any change to what is held: starts or stops the wait for a coordinator's word."""
    if alarm.waiting or alarm.state == AlarmState.OPEN:
        alarm.waiting_since = alarm.waiting_since or tx.now
    else:
        alarm.waiting_since, alarm.places_sent = None, len(alarm.places)


def _require_unchanged(alarm: Alarm, shown: str, step: str) -> None:
    if shown not in ("", alarm.edition):
        raise Refusal(
            f"The units held for {alarm.code} have changed since that message, so nothing was "
            f"done. They are now {labels(alarm.waiting)}. For those: /strike {step} {alarm.code}"
        )


def _call(tx: Tx, alarm: Alarm, assignment: Assignment, level: int | None) -> str:
    name = f"{ORDINALS[level - 1]} alarm" if level else assignment.label
    first = len(alarm.places)
    alarm.places = alarm.places + [
        {"call": name, "takes": list(place.takes), "instead_of": place.instead_of, "level": level}
        for place in places(assignment, alarm.hydrants)
    ]
    if len(alarm.places) > MOST_PLACES:
        raise Refusal(f"An alarm calls for {MOST_PLACES} units at most. Add others by name.")
    picks = best(tx, alarm, list(range(first, len(alarm.places))), free_units(tx))
    seats = [hold(tx, alarm, unit, p, _why(tx, alarm, unit, p)) for p, unit in picks.items()]
    note_waiting(tx, alarm)
    text = f"{sentence(name)} recommended: {labels(seats) or 'nothing is free'}.{_short(tx, alarm)}"
    tx.log(Event.ALARM_RECOMMENDED, text, alarm, picks={seat.label: seat.why for seat in seats})
    return f"{text} {assignment.note}".strip()


def _why(tx: Tx, alarm: Alarm, unit: Unit, place: int) -> str:
    label, wanted = tx.profile.alarms.label, alarm.places[place]
    reasons = [f"{candidate(tx, alarm, unit).miles:.1f} mi"] if alarm.point else []
    if unit.cover:
        reasons.append(f"from station {unit.cover['station']}")
    if wanted["instead_of"]:
        reasons.append(f"hydrants, so no {label(wanted['instead_of'])}")
    if wanted["takes"][0] not in classes(tx.profile, unit):
        reasons.append(f"stands in: no {label(wanted['takes'][0])} is free")
    return "; ".join(reasons)


def _short(tx: Tx, alarm: Alarm) -> str:
    return f" Short of {lacking}." if (lacking := shortfall(tx.profile, alarm)) else ""


def _take_back(tx: Tx, alarm: Alarm) -> None:
    for seat in alarm.waiting:
        vacate(tx, seat)
    alarm.places = alarm.places[: alarm.places_sent]
    alarm.level = max((place["level"] or 1 for place in alarm.places), default=1)
    note_waiting(tx, alarm)
