"""How an alarm stands: its strength, what it lacks, and what could be done about that."""

from collections import Counter
from datetime import datetime

from operations.alarms.lookup import labels
from operations.base.lookup import all_units
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.staffing.offers import Offers, position
from operations.staffing.readiness import crew_today
from rules.alarms.accountability import Marks
from rules.alarms.response import Candidate, classes_of, fill, minimum_staffing, tally
from rules.geography import miles_between
from rules.lifecycle import AlarmState
from rules.profile import Profile
from rules.wording import counted, listed
from storage.tables import Alarm, Seat, Unit

Remedy = tuple[Unit, Seat | None]  # a unit that would do, and the undispatched seat that holds it


def classes(profile: Profile, unit: Unit) -> list[str]:
    return classes_of(profile, unit.code, unit.kind, unit.type)


def class_label(profile: Profile, unit: Unit) -> str:
    return profile.alarms.label(next(iter(classes(profile, unit)), unit.kind))


def candidate(tx: Tx, alarm: Alarm, unit: Unit) -> Candidate:
    miles = miles_between(position(tx, unit), alarm.point or tx.profile.point)
    return Candidate(unit.id, classes(tx.profile, unit), miles)


def free_units(tx: Tx) -> list[Unit]:
    """Every unit in service, whether or not its agency offered it for a team."""
    where = Whereabouts(tx)
    return [u for u in all_units(tx) if where.is_free(u) and u.agency in tx.profile.agencies]


def best(tx: Tx, alarm: Alarm, places: list[int], units: list[Unit]) -> dict[int, Unit]:
    wanted, by_id = {p: alarm.places[p]["takes"] for p in places}, {u.id: u for u in units}
    picks = fill(wanted, [candidate(tx, alarm, unit) for unit in units])
    return {place: by_id[picks[place].id] for place in sorted(picks)}


def remedies(tx: Tx, alarm: Alarm) -> list[Remedy]:
    """For its empty places: units now free, then those only held for a team that has not left."""
    if not (alarm.live and alarm.vacant) or alarm.terminated_at:
        return []
    free = best(tx, alarm, alarm.vacant, free_units(tx))
    held = {s.unit: s for s in Offers(tx).held if s.unit and s.request and not s.dispatched_at}
    rest = best(tx, alarm, [place for place in alarm.vacant if place not in free], list(held))
    return [(unit, held.get(unit)) for unit in (*free.values(), *rest.values())]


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
    seats = alarm.away
    order = [apparatus.label for apparatus in profile.alarms.apparatus.values()]
    kinds = Counter(class_label(profile, seat.unit) for seat in seats if seat.unit)
    units = listed(counted(kinds[k], k) for k in dict.fromkeys([*order, *kinds]) if kinds[k])
    people = sum(aboard(profile, seat, now) or 0 for seat in seats)
    lines = [f"{units or 'No units'} assigned, with {people} people."]
    if unknown := [seat for seat in seats if aboard(profile, seat, now) is None]:
        lines.append(f"Not counted, since their staffing is not known: {labels(unknown)}.")
    lines += understaffed(profile, seats, now)
    if silent := [seat for seat in seats if not seat.acknowledged_at]:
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
