"""What every part of a profile shares."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from rules.geography import Point

Minutes = Annotated[int, Field(gt=0, le=60 * 24 * 30)]
Role = Literal[
    "admin", "coordinator", "area_coordinator", "zone_coordinator", "duty_chief", "fire_chief",
    "battalion_chief",
]  # fmt: skip
# One role, or a list of which any one will do.
Roles = Annotated[
    tuple[Role, ...],
    BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
    Field(min_length=1),
]
AGENCY_ROLES = ("fire_chief", "battalion_chief")


class Section(BaseModel):
    # A misspelt key must stop the start, not silently switch a rule off.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Placed(Section):
    latitude: Annotated[float, Field(ge=-90, le=90)]
    longitude: Annotated[float, Field(ge=-180, le=180)]

    @property
    def point(self) -> Point:
        return Point(self.latitude, self.longitude)
