"""A trip: the incidents that a team goes to, and when a unit on it has left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from rules.geography import Point
from rules.profile import Profile


@dataclass(frozen=True, eq=False)
class Leg:
    """The team's travel to one incident, and its time there."""

    incident: str
    place: str
    point: Point
    details: Mapping[str, str]
    reassigned_at: datetime | None  # when the team was moved to it; none for the first
    enroute_at: datetime | None = None
    arrived_at: datetime | None = None
    released_at: datetime | None = None


def leg_at(trip: Sequence[Leg], moment: datetime) -> Leg:
    return [leg for leg in trip if not leg.reassigned_at or leg.reassigned_at <= moment][-1]


def has_served(trip: Sequence[Leg]) -> bool:
    """Only a team that checked in is released, so a release shows it as well as an arrival."""
    return any(leg.arrived_at or leg.released_at for leg in trip)


def start_time(trip: Sequence[Leg], ordered_at: datetime, due_at: datetime) -> datetime:
    """When pay, backfill and check-ins start: the order, unless it was to leave later.

    Then it is when the team reported leaving or, until it does, when it was due to.
    """
    if due_at <= ordered_at:
        return ordered_at
    for leg in trip:
        if leg.reassigned_at and leg.reassigned_at > due_at:
            break
        if leg.enroute_at:
            return max(leg.enroute_at, ordered_at)
        if leg.arrived_at:
            return max(min(leg.arrived_at, due_at), ordered_at)
    return due_at


def presumed_gone(profile: Profile, due_at: datetime, moment: datetime) -> bool:
    """Crews in a hurry press no button."""
    return moment >= due_at + timedelta(minutes=profile.travel.left_after_minutes)


def reported_gone(trip: Sequence[Leg], moment: datetime) -> bool:
    reports = (at for leg in trip for at in (leg.enroute_at, leg.arrived_at))
    return any(at and at <= moment for at in reports)
