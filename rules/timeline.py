"""The shape that every timed duty has: named stages, some of which repeat."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from rules.profile.duties import Timer


class Stage(NamedTuple):
    name: str
    at: datetime
    every: int | None = None  # minutes between repeats, until the next stage begins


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
        if (stage := self.reached(moment)) and stage.every:
            step = timedelta(minutes=stage.every)
            coming.append(stage.at + step * ((moment - stage.at) // step + 1))
        return min(coming, default=None)


def timeline(*stages: Stage) -> Timeline:
    return Timeline(stages)


def countdown(timer: Timer, start: datetime) -> Timeline:
    overdue = Stage("overdue", start + timedelta(minutes=timer.due), timer.repeat)
    if timer.remind is None:
        return timeline(overdue)
    return timeline(Stage("remind", start + timedelta(minutes=timer.remind)), overdue)
