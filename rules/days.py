"""Days as a fire service counts them: by the wall clock, from an hour other than midnight."""

from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from rules.profile import Profile

DAY = timedelta(days=1)


def day_of(moment: datetime, starts: time, zone: ZoneInfo) -> date:
    local = moment.astimezone(zone)
    return local.date() - DAY if local.time() < starts else local.date()


def duty_day(profile: Profile, moment: datetime) -> date:
    return day_of(moment, profile.day_starts, profile.zone)


def calendar_day(profile: Profile, moment: datetime) -> date:
    return moment.astimezone(profile.zone).date()


def day_count(profile: Profile, since: datetime, now: datetime) -> int:
    """The day of dispatch is day 1."""
    return (calendar_day(profile, now) - calendar_day(profile, since)).days + 1


def shift_on_duty(profile: Profile, agency: str, now: datetime) -> str | None:
    shifts = profile.agencies[agency].shifts if agency in profile.agencies else None
    if shifts is None:
        return None
    return shifts.pattern[(duty_day(profile, now) - shifts.anchor).days % len(shifts.pattern)]


def after_hours(profile: Profile, now: datetime) -> bool:
    local, office = now.astimezone(profile.zone), profile.office_hours
    return local.weekday() >= 5 or not office.opens <= local.time() < office.closes
