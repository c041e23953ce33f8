"""The parts of a profile that say when things fall due. A duty left out is off."""

from datetime import time
from typing import Self

from pydantic import NonNegativeInt, PositiveInt, model_validator

from rules.profile.section import Minutes, Role, Section


class Timer(Section):
    """Minutes from whatever starts the clock."""

    due: Minutes
    remind: Minutes | None = None
    repeat: Minutes | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.remind and self.remind >= self.due:
            raise ValueError("remind must be less than due")
        return self


class DailyInput(Section):
    prompt: time
    every: Minutes
    due: time
    then_every: Minutes
    until: time

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.prompt < self.due < self.until:
            raise ValueError("prompt, due and until must be in that order")
        return self


class DailyReport(Section):
    prompt: time
    remind: time
    due: time
    grace_hours: NonNegativeInt = 0

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.prompt < self.remind < self.due:
            raise ValueError("prompt, remind and due must be in that order")
        return self


class RollingReport(Timer):
    out_of_county_only: bool = False
    copy_to: tuple[Role, ...] = ()


class Tour(Section):
    days: PositiveInt
    notice_day: PositiveInt
    at: time = time(8)
    then_daily: bool = False


class Summary(Section):
    at: time


class Duties(Section):
    availability: DailyInput | None = None
    summary: Summary | None = None
    fill: Timer | None = None
    acknowledge: Timer | None = None
    enroute: Timer | None = None
    arrive: Timer | None = None
    backfill: Timer | None = None
    checkin: DailyReport | None = None
    report: RollingReport | None = None
    relief: Tour | None = None
    home: Timer | None = None
