"""The part of a profile for incidents in the center's own area. With no incidents, it is off."""

from typing import Annotated, Self

from pydantic import (
    AliasChoices,
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
)
from pydantic import model_validator as validator

from rules.profile.duties import Timer
from rules.profile.section import Minutes, Section
from rules.resource_types import kinds

NOTHING = "nothing"  # in `hydrants`: the place is left out where there are hydrants
CHIEFS = "chiefs"  # in `breakdown`: the chief officers
Label = Annotated[str, Field(min_length=1, max_length=75)]
Items = Annotated[tuple[Label, ...], Field(max_length=40)]


class Apparatus(Section):
    """A class of unit. `types` and `units` narrow its kind; units are written as GLN-E21."""

    label: Label
    kind: str
    types: tuple[PositiveInt, ...] = ()
    units: tuple[str, ...] = ()
    staffing: PositiveInt | None = None

    @validator(mode="after")
    def _known_kind(self) -> Self:
        if self.kind not in kinds():
            raise ValueError(f'"{self.kind}" is not a kind of resource')
        return self


class Line(Section):
    send: str
    count: Annotated[int, Field(gt=0, le=10)] = 1
    otherwise: tuple[str, ...] = ()  # may stand in when none is free
    hydrants: str | None = None  # goes instead where there are hydrants


class Assignment(Section):
    label: Annotated[str, Field(min_length=1, max_length=40)]
    words: tuple[str, ...] = ()
    units: Annotated[tuple[Line, ...], Field(min_length=1)]
    note: str = ""
    rapid_intervention: bool = False  # an incident that needs it, or a task force that gives it


class Accountability(Section):
    every: Minutes
    grace: Minutes

    @validator(mode="after")
    def _in_order(self) -> Self:
        if self.grace * 2 > self.every:
            raise ValueError("grace must be at most half of every")
        return self


class Clocks(Section):
    confirm: Timer | None = None
    summary: Minutes | None = None
    accountability: Accountability | None = None
    clear: Timer | None = None


class Shuttle(Section):
    start_minutes: NonNegativeFloat
    minutes_a_mile: PositiveFloat
    spare: NonNegativeInt = 0
    table: str = "the table"
    miles: tuple[PositiveFloat, ...] = ()
    tankers: dict[PositiveInt, tuple[PositiveInt, ...]] = Field(
        default_factory=dict, validation_alias=AliasChoices("water_tenders", "tankers")
    )  # by gpm

    @validator(mode="after")
    def _square(self) -> Self:
        if any(len(row) != len(self.miles) for row in self.tankers.values()):
            raise ValueError("each row of water_tenders needs one figure for each of miles")
        return self


class Alarms(Section):
    note: str = ""
    reach_miles: PositiveFloat = 25
    command_from: PositiveInt = 3
    channels: tuple[Annotated[str, Field(min_length=1, max_length=60)], ...] = ()
    radio_prompts: bool = False
    count_responding: bool = False
    chiefs: tuple[str, ...] = ()  # the words that begin a chief officer's call sign
    fire_units: tuple[str, ...] = ()  # the classes that may take a passed command
    breakdown: dict[Label, tuple[str, ...]] = Field(default_factory=dict)  # heading -> classes
    apparatus: dict[str, Apparatus] = Field(default_factory=dict)
    staffing: dict[str, PositiveInt] = Field(default_factory=dict)  # a unit's own minimum
    incidents: dict[str, Assignment] = Field(default_factory=dict)
    task_forces: dict[str, Assignment] = Field(default_factory=dict)
    clocks: Clocks = Field(default_factory=Clocks)
    posts: tuple[Label, ...] = ()
    groups: dict[Label, tuple[str, ...]] = Field(default_factory=dict)  # -> its other names
    rapid_intervention: str | None = None  # which of the groups
    checklists: dict[str, Items] = Field(default_factory=dict)
    mayday: Items = ()
    shuttle: Shuttle | None = None

    @validator(mode="after")
    def _names_exist(self) -> Self:
        for name, assignment in (*self.incidents.items(), *self.task_forces.items()):
            for line in assignment.units:
                instead = [line.hydrants] if line.hydrants not in (None, NOTHING) else []
                for used in (line.send, *line.otherwise, *instead):
                    if used not in self.apparatus:
                        raise ValueError(f'{name} sends "{used}", which is not in apparatus')
        headed = [name for classes in self.breakdown.values() for name in classes]
        for used in (*self.fire_units, *(name for name in headed if name != CHIEFS)):
            if used not in self.apparatus:
                raise ValueError(f'"{used}" in fire_units or breakdown is not in apparatus')
        if self.rapid_intervention not in (None, *self.groups):
            raise ValueError("rapid_intervention must be one of the groups")
        return self

    @property
    def on(self) -> bool:
        return bool(self.incidents)

    def label(self, apparatus: str) -> str:
        """Falls back on the name, for an alarm that outlives its entry."""
        return self.apparatus[apparatus].label if apparatus in self.apparatus else apparatus
