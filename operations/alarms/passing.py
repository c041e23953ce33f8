"""Who is to take a command that has been passed."""

from operations.alarms.standing import class_label, classes
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.designators import APPARATUS, is_unit_name, rig_named
from rules.wording import with_article
from storage.tables import Alarm, Seat, Unit


def due_to_take(profile: Profile, alarm: Alarm) -> Seat | None:
    """The fire unit on scene that it was passed to; or else the first there after its holder."""
    command = alarm.command
    if not (profile.alarms.fire_units and "passed_to" in command) or alarm.terminated_at:
        return None
    arrivals = {
        seat: seat.arrived_at
        for seat in alarm.away
        if seat.arrived_at and seat.unit and _is_fire_unit(profile, seat.unit)
        if seat.label != command["holder"]
    }
    named = next((seat for seat in arrivals if seat.label == command["passed_to"]), None)
    return named or min(arrivals, key=arrivals.__getitem__, default=None)


def require_fire_unit(tx: Tx, alarm: Alarm, who: str, field: str) -> None:
    """A call sign that is no kind of unit's is taken for an officer's."""
    unit = next((seat.unit for seat in alarm.held if seat.label == who), None)
    unit = unit or (find_unit(tx, who) if is_unique(tx, who) else None)
    if unit is None and (rig := rig_named(who)) and is_unit_name(who) and rig.kind in APPARATUS:
        unit = Unit(agency="", name=who, kind=rig.kind)  # on no roster, as it was typed
    if unit and tx.profile.alarms.fire_units and not _is_fire_unit(tx.profile, unit):
        raise Refusal(
            f"{who} is {with_article(class_label(tx.profile, unit))}, and only a fire unit or a "
            "chief takes a passed command. Nothing was changed.",
            field,
        )


def _is_fire_unit(profile: Profile, unit: Unit) -> bool:
    return any(name in profile.alarms.fire_units for name in classes(profile, unit))
