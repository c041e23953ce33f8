"""When a leader's daily report falls due."""

from datetime import date, datetime, time, timedelta

from rules.days import DAY, calendar_day
from rules.profile import Profile
from rules.profile.duties import DailyReport
from rules.timeline import Stage, Timeline, timeline
from rules.times import local_instant


def next_report(
    profile: Profile,
    duty: DailyReport,
    dispatched_at: datetime,
    reported_at: datetime | None,
    now: datetime,
) -> tuple[date, Timeline]:
    """The day whose report is wanted next. Any report since midnight counts for its day."""
    zone = profile.zone
    earliest = dispatched_at + timedelta(hours=duty.grace_hours)
    first = calendar_day(profile, earliest)
    if local_instant(first, duty.due, zone) < earliest:
        first += DAY
    day = max(first, calendar_day(profile, now))
    if reported_at:
        day = max(day, calendar_day(profile, reported_at) + DAY)
    return day, timeline(
        Stage("prompt", local_instant(day, duty.prompt, zone)),
        Stage("remind", local_instant(day, duty.remind, zone)),
        Stage("overdue", local_instant(day, duty.due, zone)),
        Stage("over", local_instant(day + DAY, time(0), zone)),
    )
