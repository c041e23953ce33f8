"""What a roster file is before and after it is understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from rules.geography import Point
from rules.refusal import Refusal
from rules.wording import counted

MOST_SHOWN = 25

# Keyed as the tables are. A field that was not given is absent; one left blank is empty.
Fields = dict[str, Any]


class Row(NamedTuple):
    number: int
    cells: Sequence[str]


class Sheet(NamedTuple):
    """The rows that have anything in them. Only a workbook's sheets have a title."""

    file: str
    rows: Sequence[Row]
    title: str | None = None
    warnings: Sequence[str] = ()

    @property
    def where(self) -> str:
        return f'{self.file}, sheet "{self.title}"' if self.title else self.file


class Record(NamedTuple):
    where: str
    fields: Fields


class Station(NamedTuple):
    where: str
    agency: str | None
    name: str
    point: Point
    is_firm: bool  # sure enough to replace a position that is already known


class Expiry(NamedTuple):
    qualification: str
    day: date


@dataclass
class Caveats:
    """What a person's row is not sure of, or does not speak for."""

    expiries: list[Expiry] = field(default_factory=list)
    checked_for: set[str] | None = None  # the only qualifications that the file has columns for
    is_from_slack: bool = False  # so the name is whatever they chose to call themselves
    is_a_landline: bool = False  # the phone may not take texts


@dataclass
class Rosters:
    units: list[Record] = field(default_factory=list)
    people: list[Record] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stations: list[Station] = field(default_factory=list)
    caveats: dict[str, Caveats] = field(default_factory=dict)  # by person_key


class Faults(Refusal):
    """Everything wrong with one record, so that a form can mark each input at once."""

    def __init__(self, faults: dict[str, str]) -> None:
        super().__init__(" ".join(faults.values()), next(iter(faults)))
        self.by_field = faults


def refuse_all(problems: Sequence[str]) -> Refusal:
    lines = ["Nothing was imported.", *problems[:MOST_SHOWN]]
    if len(problems) > MOST_SHOWN:
        lines.append(f"... and at least {counted(len(problems) - MOST_SHOWN, 'more problem')}.")
    return Refusal("\n".join(lines))
