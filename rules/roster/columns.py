"""Columns: the headings that each goes by and how its cells are read."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.cells import tidy
from rules.roster.names import word_key
from rules.roster.records import Faults, Fields

AGENCY_HEADINGS = (
    "agencies, agency code, agency id, agency name, department, dept, fire department, city, "
    "jurisdiction, organisation, organization, macs id"
)
LONGEST_HEADING = 100


class Column(NamedTuple):
    name: str
    read: Callable[[str], object]
    synonyms: str = ""  # split by commas
    required: bool = False


class Layout:
    """The columns of one kind of roster."""

    def __init__(self, what: str, columns: Sequence[Column]) -> None:
        self.what = what
        self.columns = {column.name: column for column in columns}
        self.required = [column.name for column in columns if column.required]
        self._headings = {
            word_key(heading): column.name
            for column in reversed(columns)
            for heading in (column.name, *column.synonyms.split(","))
            if heading
        }

    def column_for(self, heading: str) -> str | None:
        """A hint in brackets, as in `Key station (Y/N)`, does not hide a heading."""
        heading = heading[:LONGEST_HEADING]
        bare = re.sub(r"[(\[].*", "", heading)
        return self._headings.get(word_key(heading)) or self._headings.get(word_key(bare))

    def read(self, cells: Mapping[str, str]) -> Fields:
        fields: Fields = {}
        faults = {}
        for name in dict.fromkeys([*cells, *self.required]):
            try:
                cell = tidy(cells.get(name, ""))
                if not cell and name in self.required:
                    raise Refusal(f"The {name} is missing.")
                fields[name] = self.columns[name].read(cell)
            except Refusal as refusal:
                faults[name] = str(refusal)
        if faults:
            raise Faults(faults)
        return fields


def agency(profile: Profile, cell: str) -> str:
    """By code or name, with or without `City of` and `Fire Department`."""
    bare = re.sub(r"(?i)^city of | (fire( department| dept\.?)?|fd)$", "", cell)
    return profile.find_agency(cell) or profile.find_agency(bare) or profile.agency_code(cell)
