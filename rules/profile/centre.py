"""The whole profile: the center, its agencies and the sections that hold its rules."""

from collections.abc import Iterable
from datetime import date, time
from functools import cached_property
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt, field_validator

from rules.profile.alarms import Alarms
from rules.profile.duties import Duties
from rules.profile.phone import PhoneLadder
from rules.profile.section import Placed, Role, Section
from rules.profile.teams import (
    Approvals,
    DatedList,
    Formation,
    Limits,
    Need,
    Post,
    PostName,
    Ranks,
    Rotation,
    Rung,
)
from rules.refusal import Refusal, did_you_mean

TITLES = {
    "admin": "administrator",
    "coordinator": "coordinator",
    "area_coordinator": "Area Coordinator",
    "zone_coordinator": "Zone Coordinator",
    "duty_chief": "Duty Chief",
    "fire_chief": "Fire Chief",
    "battalion_chief": "Battalion Chief",
}
DETAILS = {
    "order": "Order number",
    "request": "Request number",
    "agency": "Requesting agency",
    "kind": "Type of incident",
    "severity": "Severity",
    "command": "Command channel",
    "tactical": "Tactical channel",
    "ic": "Incident Commander",
    "icp": "Command post",
    "staging": "Form-up point",
    "travel": "Travel channel",
    "foam": "Foam concentrate",
    "fuel": "Fuel",
    "note": "Note",
}


class Shifts(Section):
    pattern: Annotated[str, Field(pattern="^[A-Z]+$")]
    anchor: date


class Agency(Section):
    name: Annotated[str, Field(min_length=1, max_length=40)]
    shifts: Shifts | None = None
    keep: NonNegativeInt = 0


class Region(Section):
    name: str
    counties: frozenset[str]
    near_line_miles: PositiveFloat = 2


class Station(Placed):
    name: str
    address: str


class Travel(Section):
    channel: str = ""
    mph: PositiveFloat = 45
    road_factor: PositiveFloat = 1.3
    arrive_early_minutes: NonNegativeInt = 0
    left_after_minutes: PositiveInt = 10
    near_minutes: PositiveInt = 120


class Channels(Section):
    county_only: tuple[str, ...] = ()
    by_name: bool = False


class OfficeHours(Section):
    opens: time = time(8)
    closes: time = time(17)
    minutes_to_staging: PositiveInt | None = None


class Checklist(Section):
    title: str
    items: Annotated[
        tuple[Annotated[str, Field(max_length=75)], ...], Field(min_length=1, max_length=10)
    ]


class Courses(Section):
    # Each entry is one requirement: "A or B" are substitutes, "A + B" must both be held.
    required: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    yearly: tuple[str, ...] = ()
    other_names: dict[str, tuple[str, ...]] = Field(default_factory=dict)


class Profile(Placed):
    name: str
    timezone: str
    county: str
    phone: str
    day_starts: time = time(6)
    region: Region
    titles: dict[Role, str] = Field(default_factory=dict)
    agencies: Annotated[dict[str, Agency], Field(min_length=1)]
    needs: Annotated[dict[str, Need], Field(min_length=1)]
    formations: Annotated[dict[str, Formation], Field(min_length=1)]
    rotation: Rotation | None = None
    lists: dict[str, DatedList] = Field(default_factory=dict)
    ladders: dict[str, tuple[Rung, ...]] = Field(default_factory=dict)
    ranks: Ranks | None = None
    limits: Limits = Field(default_factory=Limits)
    approvals: Approvals = Field(default_factory=Approvals)
    duties: Duties = Field(default_factory=Duties)
    phone_ladder: PhoneLadder = Field(default_factory=PhoneLadder)
    staging: tuple[Station, ...] = ()
    travel: Travel = Field(default_factory=Travel)
    channels: Channels = Field(default_factory=Channels)
    office_hours: OfficeHours = Field(default_factory=OfficeHours)
    dispatch_items: tuple[str, ...] = ()
    orders_to_crew: tuple[str, ...] = ()  # ranks
    keep_informed: tuple[Role, ...] = ()
    checklists: dict[str, Checklist] = Field(default_factory=dict)
    kit: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    courses: Courses = Field(default_factory=Courses)
    alarms: Alarms = Field(default_factory=Alarms)
    sections: dict[str, str] = Field(default_factory=dict)
    examples: dict[str, str] = Field(default_factory=dict)

    @field_validator("checklists", mode="before")
    @classmethod
    def _as_stored(cls, checklists: object) -> object:
        """Requests already stored, and forms already open, have the older spelling."""
        if not isinstance(checklists, dict):
            return checklists
        return {name.replace("ization", "isation"): each for name, each in checklists.items()}

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def usual_formation(self) -> str:
        return next(iter(self.formations))

    @property
    def report_label(self) -> str:
        return "Briefing time" if self.travel.arrive_early_minutes else "Report time"

    def need(self, name: str) -> Need:
        """Like `formation`, falls back on the first, for a request that outlives its entry."""
        return self.needs.get(name) or next(iter(self.needs.values()))

    def formation(self, name: str) -> Formation:
        return self.formations.get(name) or self.formations[self.usual_formation]

    def posts(self, formation: str, need: str) -> dict[PostName, Post]:
        """Those that are filled unasked. A coordinator may add the formation's others."""
        posts, filled = self.formation(formation).posts, self.need(need).posts
        return {name: post for name, post in posts.items() if post.required or name in filled}

    def any_of(self, roles: Iterable[str]) -> str:
        return " or ".join(map(self.title, roles))

    def title(self, role: str) -> str:
        return next((t for r, t in self.titles.items() if r == role), TITLES[role])

    def cite(self, rule: str) -> str:
        """The section of the center's own procedure, ready to end a sentence."""
        return f" ({self.sections[rule]})" if rule in self.sections else ""

    def uncited(self, text: str) -> str:
        for section in self.sections.values():
            text = text.replace(f" ({section})", "")
        return text

    def agency_name(self, code: str | None) -> str:
        """Falls back on the code, since history outlives an agency's place in the profile."""
        return self.agencies[code].name if code in self.agencies else code or self.name

    def find_agency(self, typed: str) -> str | None:
        wanted = typed.strip().casefold()
        for code, agency in self.agencies.items():
            if wanted in (code.casefold(), agency.name.casefold()):
                return code
        return None

    def agency_code(self, typed: str) -> str:
        if code := self.find_agency(typed):
            return code
        known = [*self.agencies, *(agency.name for agency in self.agencies.values())]
        raise Refusal(
            f'"{typed}" is not an agency here.{did_you_mean(typed, known)} '
            f"The agencies are {', '.join(self.agencies)}.",
            "agency",
        )
