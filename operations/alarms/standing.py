"""How an alarm stands: its strength, what it lacks, and what could be done about that."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from operations.alarms.lookup import labels
from operations.base.lookup import all_units
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stand_ins import stand_ins
from operations.coverage.stations import Coverage
from operations.staffing.offers import position
from operations.staffing.readiness import crew_today
from rules.alarms.accountability import Marks
from rules.alarms.response import Candidate, classes_of, fill, minimum_staffing, tally
from rules.geography import miles_between
from rules.lifecycle import AlarmState, Status
from rules.profile import Profile
from rules.wording import counted, listed
from storage.tables import Alarm, Seat, Unit

WORTH_TAKING_MILES = 0.25


class Remedy(NamedTuple):
    unit: Unit
    held_on: Seat | None = None  # for a team that has not left
    instead_of: Seat | None = None  # where the alarm is not short
    miles: float = 0


def classes(profile: Profile, unit: Unit) -> list[str]:
    return classes_of(profile, unit.code, unit.kind, unit.type)


def class_label(profile: Profile, unit: Unit) -> str:
    return profile.alarms.label(next(iter(classes(profile, unit)), unit.kind))


def candidate(tx: Tx, alarm: Alarm, unit: Unit) -> Candidate:
    miles = miles_between(position(tx, unit), alarm.point or tx.profile.point)
    return Candidate(unit.id, classes(tx.profile, unit), miles)


def free_units(tx: Tx) -> list[Unit]:
    """Every unit in service, whether or not its agency offered it for a team."""
    coverage = Coverage(tx)
    units = (*all_units(tx), *stand_ins(coverage))
    return [u for u in units if coverage.where.is_free(u) and u.agency in tx.profile.agencies]


def best(tx: Tx, alarm: Alarm, places: list[int], units: list[Unit]) -> dict[int, Unit]:
    wanted, by_id = {p: alarm.places[p]["takes"] for p in places}, {u.id: u for u in units}
    picks = fill(wanted, [candidate(tx, alarm, unit) for unit in units])
    return {place: by_id[picks[place].id] for place in sorted(picks)}


def remedies(tx: Tx, alarm: Alarm) -> list[Remedy]:
    """Units that would fill its empty places; then those held for a team, and much nearer."""
    if not (alarm.live and (alarm.vacant or alarm.waiting)) or alarm.terminated_at:
        return []
    where = Whereabouts(tx)
    free = best(tx, alarm, alarm.vacant, free_units(tx)) if alarm.vacant else {}
    held = {
        seat.unit: seat
        for seat in where.seats.values()
        if seat.unit and seat.request and where.status(seat.unit) == Status.HELD
    }
    rest = best(tx, alarm, [place for place in alarm.vacant if place not in free], list(held))
    found = [Remedy(unit, held.get(unit)) for unit in (*free.values(), *rest.values())]
    return found + _nearer(tx, alarm, {u: s for u, s in held.items() if u not in rest.values()})


def _nearer(tx: Tx, alarm: Alarm, held: dict[Unit, Seat]) -> list[Remedy]:
    """Each in place of the farthest unit of its class that is yet to be sent."""
    if alarm.point is None:
        return []
    picks = {seat: candidate(tx, alarm, seat.unit) for seat in alarm.waiting if seat.unit}
    found = []
    for unit in sorted(held, key=lambda unit: candidate(tx, alarm, unit).miles):
        near = candidate(tx, alarm, unit)
        farther = [
            seat
            for seat, pick in picks.items()
            if seat.place is not None and alarm.places[seat.place]["takes"][0] in near.classes
            if pick.miles - near.miles >= WORTH_TAKING_MILES
        ]
        if farther:
            farthest = max(farther, key=lambda seat: picks[seat].miles)
            found.append(Remedy(unit, held[unit], farthest, near.miles))
            del picks[farthest]
    return found


def shortfall(profile: Profile, alarm: Alarm) -> str:
    return tally(profile.alarms, (alarm.places[place]["takes"][0] for place in alarm.vacant))


def aboard(profile: Profile, seat: Seat, now: datetime) -> int | None:
    """As the unit gave it; or else the crew named for the day; or else the roster's figure."""
    if seat.staffing or not seat.unit:
        return seat.staffing
    return len(crew_today(profile, seat.unit, now)) or seat.unit.staffing


def understaffed(profile: Profile, seats: list[Seat], now: datetime) -> list[str]:
    found = []
    for seat in seats:
        if unit := seat.unit:
            has = aboard(profile, seat, now)
            needs = minimum_staffing(profile, unit.code, classes(profile, unit))
            if has is not None and needs and has < needs:
                found.append(f"{seat.label} is understaffed: {has} of {needs}.")
    return found


def summary(profile: Profile, alarm: Alarm, now: datetime) -> list[str]:
    """What the dispatcher reads to command: kinds, people, and who is short or silent."""
    seats, word = alarm.away, "assigned"
    if profile.alarms.count_responding:
        seats, word = [seat for seat in seats if seat.acknowledged_at], "responding"
    order = [apparatus.label for apparatus in profile.alarms.apparatus.values()]
    kinds = Counter(class_label(profile, seat.unit) for seat in seats if seat.unit)
    kinds["chief officer"] = len(alarm.chiefs)
    units = listed(counted(kinds[k], k) for k in dict.fromkeys([*order, *kinds]) if kinds[k])
    people = sum(aboard(profile, seat, now) or 0 for seat in seats) + len(alarm.chiefs)
    lines = [f"{units or 'No units'} {word}, with {people} people."]
    if unknown := [seat for seat in seats if aboard(profile, seat, now) is None]:
        lines.append(f"Not counted, since their staffing is not known: {labels(unknown)}.")
    lines += understaffed(profile, alarm.away, now)
    if silent := [seat for seat in alarm.away if not seat.acknowledged_at]:
        lines.append(f"No response from {labels(silent)}.")
    if lacking := shortfall(profile, alarm):
        lines.append(f"Short of {lacking}.")
    return lines


def needs_command(alarm: Alarm) -> bool:
    return alarm.state == AlarmState.DISPATCHED and bool(alarm.managed_at) and not alarm.command


def lacks_rapid_intervention(profile: Profile, alarm: Alarm) -> bool:
    group, incident = profile.alarms.rapid_intervention, profile.alarms.incidents.get(alarm.kind)
    if not (group and incident and incident.rapid_intervention and alarm.command):
        return False
    assigned = alarm.sectors.get(f"{group} Group", {}).get("seats", ())
    return not alarm.terminated_at and not any(seat.id in assigned for seat in alarm.away)


def marks(profile: Profile, alarm: Alarm) -> Marks | None:
    rule = profile.alarms.clocks.accountability
    if not (rule and alarm.dispatched_at and alarm.managed_at):
        return None
    answers = [datetime.fromisoformat(check["at"]) for check in alarm.checks]
    return Marks(rule, alarm.dispatched_at, alarm.managed_at, answers)
