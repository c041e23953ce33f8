"""Time worked, and the days that it falls in."""

from collections.abc import Iterator
from datetime import datetime

from rules.days import DAY, duty_day
from rules.profile import Profile
from rules.times import local_instant


def hours(start: datetime, end: datetime | None) -> float | None:
    """Real elapsed hours between the minutes that a form prints, so that a clerk can check them."""
    if end is None:
        return None
    return (end.timestamp() // 60 - start.timestamp() // 60) / 60


def duty_days(
    profile: Profile, start: datetime, end: datetime
) -> Iterator[tuple[datetime, datetime]]:
    """The span, cut wherever a duty day starts."""
    while (cut := _next_day(profile, start)) < end:
        yield start, cut
        start = cut
    yield start, end


def _next_day(profile: Profile, moment: datetime) -> datetime:
    day = duty_day(profile, moment) + DAY
    while (starts := local_instant(day, profile.day_starts, profile.zone)) <= moment:
        day += DAY  # a day that starts in the hour that the clocks repeat
    return starts
