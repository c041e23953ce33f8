"""When an engine's station must be covered."""

from datetime import datetime

from rules.profile.duties import Timer
from rules.timeline import Timeline, countdown, overdue_from, timeline


def backfill_clock(timer: Timer, dispatched_at: datetime, promised: datetime | None) -> Timeline:
    """A promised time replaces the limit, and escalates alike when it passes."""
    if promised:
        return timeline(overdue_from(promised, timer.repeat))
    return countdown(timer, dispatched_at)


def backfill_due(timer: Timer, dispatched_at: datetime, promised: datetime | None) -> datetime:
    return backfill_clock(timer, dispatched_at, promised).stages[-1].at
