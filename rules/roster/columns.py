"""Columns: the headings that each goes by and how its cells are read."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.agencies import agency_in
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
    vague: str = ""  # a pattern for headings that may mean this, or may not


class Layout:
    """The columns of one kind of roster. `parts` are found only in files, and feed the others."""

    def __init__(
        self,
        what: str,
        columns: Sequence[Column],
        parts: Sequence[Column] = (),
        guess: Callable[[str], str | None] = lambda heading: None,
    ) -> None:
        self.what = what
        self.columns = {column.name: column for column in columns}
        self.required = [column.name for column in columns if column.required]
        self._all = self.columns | {part.name: part for part in parts}
        self._guess = guess
        self._headings = {
            word_key(heading): column.name
            for column in reversed(self._all.values())
            for heading in (column.name, *column.synonyms.split(","))
            if heading
        }

    def is_vague(self, heading: str) -> bool:
        return not self._named(heading[:LONGEST_HEADING])

    def reader(self, name: str) -> Callable[[str], object]:
        return self._all[name].read

    def column_for(self, heading: str) -> str | None:
        heading = heading[:LONGEST_HEADING]
        if name := self._named(heading):
            return name
        key = word_key(heading)
        for column in self._all.values():
            if column.vague and re.fullmatch(column.vague, key):
                return column.name
        return self._guess(heading)

    def _named(self, heading: str) -> str | None:
        """A hint in brackets, as in `Key station (Y/N)`, does not hide a heading."""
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
    return agency_in(profile, cell) or profile.agency_code(cell)
