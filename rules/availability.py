"""When an agency's daily input counts, and when it is asked for."""

from datetime import date, datetime, timedelta

from rules.days import DAY, duty_day
from rules.profile import Profile
from rules.profile.duties import DailyInput
from rules.timeline import Stage, Timeline, timeline
from rules.times import local_instant

EARLY_HANDOVER = timedelta(hours=2)


def reported_today(profile: Profile, reported_at: datetime | None, now: datetime) -> bool:
    return reported_at is not None and duty_day(profile, reported_at) >= duty_day(profile, now)


def stands(profile: Profile, reported_at: datetime | None, now: datetime) -> bool:
    """Yesterday's input stands until today's is due. With no daily duty, it stands for ever."""
    duty = profile.duties.availability
    if duty is None or reported_today(profile, reported_at, now):
        return True
    today = duty_day(profile, now)
    return (
        reported_at is not None
        and duty_day(profile, reported_at) == today - DAY
        and now < local_instant(today, duty.due, profile.zone)
    )


def next_input(
    profile: Profile, duty: DailyInput, reported_at: datetime | None, now: datetime
) -> tuple[date, Timeline]:
    """The day whose input is wanted next, and how it is chased."""
    day, zone = duty_day(profile, now), profile.zone
    last_call = timedelta(minutes=1)  # the reminder at `until` itself still goes
    over = now >= local_instant(day, duty.until, zone) + last_call
    if over or reported_today(profile, reported_at, now):
        day += DAY
    return day, timeline(
        Stage("prompt", local_instant(day, duty.prompt, zone), duty.every),
        Stage("overdue", local_instant(day, duty.due, zone), duty.then_every),
        Stage("over", local_instant(day, duty.until, zone) + last_call),
    )


def handover_ends(profile: Profile, handed_at: datetime) -> datetime:
    """One made just before the shift changes is meant for the coming day."""
    day = duty_day(profile, handed_at + EARLY_HANDOVER)
    return local_instant(day + DAY, profile.day_starts, profile.zone)
