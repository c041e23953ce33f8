"""The shape that every timed duty has: named stages, some of which repeat."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from rules.profile.duties import Timer

LONGEST_WAIT = 240  # minutes


class Stage(NamedTuple):
    name: str
    at: datetime
    every: int | None = None  # minutes between repeats, until the next stage begins
    up_to: int | None = None  # if given, each wait is twice the last, until it is this long

    def repeat_after(self, moment: datetime) -> tuple[datetime, timedelta] | None:
        """The next repeat, and the wait that leads up to it."""
        if not self.every:
            return None
        wait, longest = (timedelta(minutes=n) for n in (self.every, self.up_to or self.every))
        at = self.at + wait
        while at <= moment and wait < longest:
            wait = min(wait * 2, longest)
            at += wait
        if at <= moment:
            at += wait * ((moment - at) // wait + 1)
        return at, wait


@dataclass(frozen=True)
class Timeline:
    stages: tuple[Stage, ...]

    def reached(self, now: datetime) -> Stage | None:
        """Only the latest stage counts, so that downtime never ends in a burst."""
        return next((stage for stage in reversed(self.stages) if stage.at <= now), None)

    def after(self, moment: datetime | None) -> datetime | None:
        """When it next needs attention, having last had it at `moment`."""
        if moment is None:
            return self.stages[0].at
        coming = [stage.at for stage in self.stages if stage.at > moment]
        if (stage := self.reached(moment)) and (repeat := stage.repeat_after(moment)):
            coming.append(repeat[0])
        return min(coming, default=None)


def timeline(*stages: Stage) -> Timeline:
    return Timeline(stages)


def overdue_from(at: datetime, repeat: int | None) -> Stage:
    """Its reminders back off."""
    return Stage("overdue", at, repeat, LONGEST_WAIT)


def countdown(timer: Timer, start: datetime) -> Timeline:
    overdue = overdue_from(start + timedelta(minutes=timer.due), timer.repeat)
    if timer.remind is None:
        return timeline(overdue)
    return timeline(Stage("remind", start + timedelta(minutes=timer.remind)), overdue)
