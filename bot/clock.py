"""The real clock, and one that can be moved."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta


def utc_now() -> datetime:
    return datetime.now(UTC)


class MovableClock:
    def __init__(self, source: Callable[[], datetime] = utc_now) -> None:
        self._source, self._ahead = source, timedelta()

    def __call__(self) -> datetime:
        return self._source() + self._ahead

    def move_to(self, moment: datetime) -> None:
        """Forward only."""
        self._ahead += max(moment - self(), timedelta())
