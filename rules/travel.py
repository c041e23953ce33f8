"""Where a team gathers and when it should leave."""

from datetime import datetime, timedelta

from rules.geography import Point, miles_between
from rules.profile import Profile
from rules.profile.centre import Station

ROUND_MINUTES = 5


def staging_station(profile: Profile, incident: Point) -> Station | None:
    return min(profile.staging, key=lambda s: miles_between(s.point, incident), default=None)


def travel_time(profile: Profile, miles: float) -> timedelta:
    """An estimate from the straight line, rounded up."""
    minutes = miles * profile.travel.road_factor / profile.travel.mph * 60
    return timedelta(minutes=-(-minutes // ROUND_MINUTES) * ROUND_MINUTES)


def departure_time(profile: Profile, miles: float, report_at: datetime) -> datetime:
    early = timedelta(minutes=profile.travel.arrive_early_minutes)
    return report_at - early - travel_time(profile, miles)
