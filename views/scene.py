"""What a view knows besides its data."""

from datetime import datetime
from typing import Protocol

from rules.profile import Profile


class Scene(Protocol):
    """The center and the moment. A transaction is one, but a view sees only this much of it."""

    profile: Profile
    now: datetime

    def clock(self, moment: datetime, dated: bool = False) -> str: ...
