"""What a sheet's name, its title or a heading row says about the rows under it."""

import re

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.agencies import agency_in, agency_titled, is_center
from rules.roster.cells import DASHES
from rules.roster.designators import is_unit_name
from rules.roster.records import Row, Sheet
from rules.roster.tables import Header, cell_at, shown

STATION = re.compile(r"(?i)(fire )?(station|sta\.?|stn\.?) ?(no\.?|#)? ?(\d+)( ?[-,:(].*)?")
SHIFT = re.compile(r"(?i)[a-d][- ](shift|platoon)|(shift|platoon) [a-d]")


class Section:
    """Follows the rows down a sheet."""

    def __init__(self, profile: Profile, sheet: Sheet) -> None:
        self._profile = profile
        self._has_headings = False
        self.agency = agency_titled(profile, sheet.title or "")  # "" is the center's own staff
        self.source = "the sheet's name"
        self.cells: dict[str, str] = {}

    def take_title(self, cells: list[str]) -> None:
        """A row above the header, such as `Glendale Fire Department` or `Agency: Glendale`."""
        if code := self._titled(cells):
            self._begin(code, "the title")

    def is_title(self, cells: list[str]) -> bool:
        return bool(self._titled(cells))

    def take_heading(self, header: Header, row: Row, following: Row | None) -> bool:
        """Whether the row is a heading. Refuses one that could be an unknown agency's."""
        cells = set(header.said(row))
        if len(cells) != 1:
            return False
        text, what = shown(cells.pop()).translate(DASHES), header.layout.what
        code = agency_titled(self._profile, text)
        if code and (self._has_headings or not _is_unfinished(header, row, following)):
            self._begin(code, "a heading row")
        elif what == "people" and len(header.columns) > 1 and is_center(self._profile, text):
            self._begin("", "a heading row")
        elif what == "units" and (station := STATION.fullmatch(text)):
            self.cells["station"] = station[4]
        elif what == "people" and SHIFT.fullmatch(text):
            self.cells["shift"] = text
        elif self._has_headings and len(header.columns) > 1 and not re.search(r"\d", text):
            raise Refusal(
                f'"{text}" stands alone like a heading, but is not an agency here, so the rows '
                "under it could be anyone's. Correct it, fill the row in, or delete it."
            )
        else:
            return False
        return True

    def names_no_agency(self, values: list[str]) -> bool:
        """On an agency's own sheet, Department may hold Operations and Training."""
        return bool(self.agency and values) and not any(
            agency_in(self._profile, part) or is_center(self._profile, part)
            for value in values
            for part in re.split(r"[;,/|]", value)
        )

    def _titled(self, cells: list[str]) -> str | None:
        """Beside the agency there may be a date, but not a unit."""
        if len(cells) > 2 or any(map(is_unit_name, cells)):
            return None
        whole, first = (agency_titled(self._profile, shown(t)) for t in (" ".join(cells), cells[0]))
        return whole or (first if re.search(r"\d\D\d|\d{4}", cells[-1]) else None)

    def _begin(self, agency: str, source: str) -> None:
        self.agency, self.source, self.cells = agency, source, {}
        self._has_headings |= source == "a heading row"


def _is_unfinished(header: Header, row: Row, following: Row | None) -> bool:
    """An agency alone in its column, among rows that each name theirs, has lost its other cells."""
    for at in header.places("agency"):
        if cell := cell_at(row, at).strip():
            return following is None or cell_at(following, at).strip() == cell
    return False
