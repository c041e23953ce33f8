"""The parts of a profile that say what is sent and how it is picked."""

from datetime import date, time
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat, PositiveInt

from rules.profile.section import Minutes, Roles, Section

MOST_UNITS = 10
Method = Literal["rotation", "closest", "named"]
PostName = Literal["leader", "trainee", "representative", "overhead"]
OVERHEAD: PostName = "overhead"  # one person, ordered by position
POSTS: tuple[PostName, ...] = ("leader", "trainee", "representative", OVERHEAD)


class Need(Section):
    method: Literal["rotation", "closest"]
    approval_minutes: Minutes
    form_up: bool = False
    takes_from: tuple[str, ...] = ()
    goes_before: tuple[str, ...] = ()
    in_county_only: bool = False
    within_miles: PositiveFloat | None = None  # of a station, unless in a member city
    next_up_miles: PositiveInt | None = None
    posts: tuple[PostName, ...] = POSTS
    announce: str = ""
    response: str = ""
    notice: str = ""
    notice_times: Annotated[int, Field(ge=1, le=3)] = 1
    radio: tuple[str, ...] = ()


class Post(Section):
    qualification: str
    ladder: str | None = None
    closest_ladder: str | None = None
    required: bool = False
    next_goes: bool = False


class Formation(Section):
    label: str
    words: tuple[str, ...] = ()
    kind: str = "engine"
    type: PositiveInt | None = None
    count: Annotated[int, Field(ge=1, le=MOST_UNITS)] = 5
    staffing: PositiveInt | None = None
    crew: dict[str, PositiveInt] = Field(default_factory=dict)  # by rank
    numbers: tuple[PositiveInt, PositiveInt] | None = None
    letter: str | None = None
    rotation: str | None = None
    named: bool = False
    reserved_prefix: str | None = None
    posts: dict[PostName, Post] = Field(default_factory=dict)

    @property
    def is_overhead(self) -> bool:
        return OVERHEAD in self.posts


class Team(Section):
    engines: dict[str, PositiveInt]
    leader: str | None = None


class Rotation(Section):
    order: Annotated[tuple[str, ...], Field(min_length=1)]
    teams: dict[str, Team]
    substitutes: tuple[str, ...] = ()


class DatedList(Section):
    label: str = ""
    agencies: Annotated[tuple[str, ...], Field(min_length=1)]
    starts: date
    days: PositiveInt
    at: time = time(8)


class Rung(Section):
    label: str
    agencies: tuple[str, ...] | Literal["own", "any"] = "any"
    officers: Literal["shift chief", "40-hour chief", "captain", "any"] = "any"
    order: Literal["turn", "nearest"] = "turn"
    list: str | None = None


class Ranks(Section):
    """Words that mark each grade in a rank on the roster. Any other rank is below captain."""

    chief: tuple[str, ...]
    captain: tuple[str, ...]


class Limits(Section):
    one_team_only: tuple[str, ...] = ()
    never_together: tuple[tuple[str, str], ...] = ()
    keep_a_key_station: bool = False
    move_up_miles: PositiveFloat = 2
    teams_during_own_incident: PositiveInt | None = None
    undo_minutes: Minutes = 30
    stale_minutes: Minutes = 60


class OutsideRegion(Section):
    ask: Roles = ("fire_chief",)
    miles: PositiveInt | None = None


class BeyondAuthority(Section):
    ask: Roles = ("duty_chief",)
    allowed: tuple[dict[str, PositiveInt], ...]
    counts_as: dict[str, str] = Field(default_factory=dict)


class AgencyUnits(Section):
    ask: Roles = ("duty_chief",)
    most: PositiveInt


class Consent(Section):
    ask: Roles = ("area_coordinator",)
    minutes: Minutes = 60


class Approvals(Section):
    outside_region: OutsideRegion | None = None
    beyond_authority: BeyondAuthority | None = None
    agency_units: AgencyUnits | None = None
    relief: Consent | None = None
    reassignment: Consent | None = None
