"""The staffing of every unit, which the commander gets on request."""

from datetime import datetime

from operations.alarms.standing import aboard, classes
from rules.profile import Profile
from rules.profile.alarms import CHIEFS
from storage.tables import Alarm, Seat

OTHERS = "Other units"


def staffing_breakdown(profile: Profile, alarm: Alarm, now: datetime) -> list[str]:
    """In the order of the profile's headings."""
    groups: dict[str, list[str]] = {name: [] for name in (*profile.alarms.breakdown, OTHERS)}
    for seat in alarm.away:
        own = classes(profile, seat.unit) if seat.unit else []
        groups[_heading(profile, own)].append(_staffing(profile, seat, now))
    groups[_heading(profile, [CHIEFS])] += alarm.chiefs
    lines = [f"{heading}: {'; '.join(units)}" for heading, units in groups.items() if units]
    return lines or ["No unit is out on it."]


def _heading(profile: Profile, own: list[str]) -> str:
    headings = profile.alarms.breakdown.items()
    return next((heading for name in own for heading, under in headings if name in under), OTHERS)


def _staffing(profile: Profile, seat: Seat, now: datetime) -> str:
    people = aboard(profile, seat, now)
    text = f"{seat.label} with {people}" if people else f"{seat.label}, staffing not known"
    return text if seat.acknowledged_at else f"{text}, no response"
