"""The marks at which command owes an update and an accountability check.

Marks are counted from dispatch, so a late answer never pushes the next one back. An answer counts
for a mark from `grace` minutes before it until that long before the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from rules.profile.alarms import Accountability
from rules.timeline import Stage, Timeline, timeline


class Mark(NamedTuple):
    minutes: int
    at: datetime
    answered_at: datetime | None
    outcome: Literal["made", "late", "due", "missed"]


@dataclass(frozen=True)
class Marks:
    rule: Accountability
    start: datetime
    owed_from: datetime  # no mark before this was owed
    answers: Sequence[datetime]

    def upcoming(self, now: datetime) -> tuple[int, Timeline]:
        """The minutes of the one mark that needs attention next, and its stages."""
        answered = max(map(self._answers, self.answers), default=0)
        number = max(answered + 1, self._passed(self.owed_from) + 1, self._passed(now))
        at = self._at(number)
        stages = (Stage("prompt", at), Stage("overdue", at + self._grace))
        return number * self.rule.every, timeline(*stages, Stage("over", self._at(number + 1)))

    def so_far(self, now: datetime) -> list[Mark]:
        first = {self._answers(at): at for at in sorted(self.answers, reverse=True)}
        marks = []
        for number in range(self._passed(self.owed_from) + 1, max([self._passed(now), *first]) + 1):
            at, answer = self._at(number), first.get(number)
            in_time = (answer or now) < at + self._grace
            mark = Mark(number * self.rule.every, at, answer, "due" if in_time else "missed")
            marks.append(mark._replace(outcome="made" if in_time else "late") if answer else mark)
        return marks

    @property
    def _grace(self) -> timedelta:
        return timedelta(minutes=self.rule.grace)

    def _at(self, number: int) -> datetime:
        return self.start + timedelta(minutes=self.rule.every * number)

    def _passed(self, moment: datetime) -> int:
        return (moment - self.start) // timedelta(minutes=self.rule.every)

    def _answers(self, moment: datetime) -> int:
        return self._passed(moment + self._grace)
