"""What a sheet's name, its title or a heading row says about the rows under it."""

import re
from collections.abc import Sequence

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.agencies import agency_in, agency_titled, is_center
from rules.roster.cells import DASHES
from rules.roster.designators import ENGINE, TYPE, Description, Rig, is_unit_name, only_describes
from rules.roster.hints import Hint
from rules.roster.names import word_key
from rules.roster.people import is_center_post
from rules.roster.qualifications import standing_in
from rules.roster.records import Row, Sheet
from rules.roster.standing import GONE_TITLE, SPARE_TITLE
from rules.roster.tables import Header, cell_at, shown

STATION = re.compile(r"(?i)(fire )?(station|sta\.?|stn\.?) ?(no\.?|#)? ?(\d+)( ?[-,:(].*)?")
SHIFT = re.compile(r"(?i)[a-d][- ](shift|platoon)|(shift|platoon) [a-d]")
DIVISION = re.compile(
    r"(?i)(fire )?(administration|operations|prevention|suppression|training|(command )?staff"
    r"|(battalion|deputy|division) chiefs|chief officers|captains|engineers|firefighters)"
    r"( (division|bureau|staff))?:?"
)


class Section:
    """Follows the rows down a sheet."""

    def __init__(self, profile: Profile, sheet: Sheet) -> None:
        self._profile = profile
        self._has_headings = False
        self.agency = agency_titled(profile, sheet.title or "")  # "" is the center's own staff
        self.source = "the sheet's name"
        self.cells: dict[str, str] = {}
        self._title = subject_of(profile, sheet.title or "")
        self._heading, self._spans_agencies = "", False
        self.hints = self._hints()
        self.standing = standing_in(self._title) or ""  # of qualifications

    @property
    def spare(self) -> str:
        """The heading or sheet's name that marks these units as reserves, if one does."""
        return next(filter(SPARE_TITLE.fullmatch, (self._heading, self._title)), "")

    def take_title(self, cells: list[str]) -> None:
        """A row above the header, such as `Glendale Fire Department` or `Agency: Glendale`."""
        if code := self._titled(cells):
            self._begin(code, "the title")
        elif len(cells) == 1 and _heads_units(title := subject_of(self._profile, shown(cells[0]))):
            self._begin_units(title)
        elif len(cells) == 1 and (standing := standing_in(shown(cells[0]))) is not None:
            self.standing = standing

    def begin_table(self, titles: list[list[str]]) -> None:
        """A kind's heading ends with its table, unless the next is another agency's."""
        if not any(map(self._titled, titles)):
            self._heading = ""
            self.hints = self._hints()
        for cells in titles:
            self.take_title(cells)

    def is_title(self, cells: list[str]) -> bool:
        return bool(self._titled(cells))

    def take_heading(self, header: Header, row: Row, following: Row | None) -> bool:
        """Whether the row is a heading. Refuses one that could be an unknown agency's."""
        cells = set(header.said(row))
        if len(cells) != 1:
            return False
        text, what = shown(cells.pop()).translate(DASHES), header.layout.what
        refuse_if_over_the_retired(text)
        code = agency_titled(self._profile, text)
        if code and (self._has_headings or not _is_unfinished(header, row, following)):
            self._begin(code, "a heading row")
            return True
        if self._takes_for_units(text) if what == "units" else self._takes_for_people(header, text):
            return True
        is_no_record = self._has_headings or (what == "units" and following is not None)
        if is_no_record and len(header.columns) > 1 and not code and not re.search(r"\d", text):
            raise Refusal(
                f'"{text}" stands alone like a heading, but is not an agency here, so the rows '
                "under it could be anyone's. Correct it, fill the row in, or delete it."
            )
        return False

    def _takes_for_units(self, text: str) -> bool:
        if station := STATION.fullmatch(text):
            self.cells["station"] = station[4]
        elif _heads_units(text):
            self._begin_units(text)
        else:
            return False
        return True

    def _takes_for_people(self, header: Header, text: str) -> bool:
        if len(header.columns) > 1 and is_center(self._profile, text):
            self._begin("", "a heading row")
        elif SHIFT.fullmatch(text):
            self.cells["shift"] = text
        elif (standing := standing_in(text)) is not None:
            self.standing = standing
        else:
            return bool(DIVISION.fullmatch(text))
        return True

    def take_group(self, header: Header, row: Row) -> None:
        """In a table that names each agency on the first of its rows."""
        if cell := shown(header.cells(row)["agency"]):
            self.agency, self.source = agency_in(self._profile, cell), "the first row of its group"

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
        if not self._spans_agencies:
            self._heading = ""
            self.hints = self._hints()

    def _begin_units(self, heading: str) -> None:
        """Kinds may be listed within each agency, or agencies within each kind."""
        self._spans_agencies |= self.agency is None
        self._heading = heading
        self.hints = self._hints()

    def _hints(self) -> list[Hint]:
        """Engines heads many a list of all apparatus, so it makes no unit an engine."""
        sources = {"a heading row": self._heading, "the sheet's name": self._title}
        return [
            Hint(said, source)
            for source, text in sources.items()
            if (said := only_describes(text)) and said != Description(Rig(ENGINE))
        ]


def is_in_groups(profile: Profile, header: Header, rows: Sequence[Row]) -> bool:
    """As merged cells come out in a CSV: each agency is named once, and most rows name none."""
    if not header.places("agency"):
        return False
    typed = [header.cells(row) for row in rows]
    cells = [
        word_key(each["agency"])
        for each in typed
        if not is_center_post(header.layout, each.get("roles", ""))
        if not is_center(profile, each["agency"])
    ]
    named = list(filter(None, cells))
    is_named_once = bool(named) and bool(cells[0]) and len(set(named)) == len(named)
    return is_named_once and len(cells) >= max(2 * len(named), len(named) + 2)


def refuse_if_over_the_retired(heading: str) -> None:
    if GONE_TITLE.fullmatch(heading):
        raise Refusal(
            f'the rows under "{heading}" would be imported as active. Delete them, or move them '
            "to a sheet named Retired."
        )


def subject_of(profile: Profile, title: str) -> str:
    """`Glendale Ambulances` without its agency."""
    words = title.replace("_", " ").split()
    for at in range(len(words), 0, -1):
        if agency_in(profile, " ".join(words[:at])):
            return " ".join(words[at:]).strip(" -:()")
    return " ".join(words)


def _heads_units(text: str) -> bool:
    """Squad alone may be a unit's name. Squads is a heading."""
    word = text.lower().rstrip(": ")
    is_of_several = word.endswith("s") or word in ("wildland", "structure") or TYPE.search(text)
    return bool(SPARE_TITLE.fullmatch(text) or (is_of_several and only_describes(text)))


def _is_unfinished(header: Header, row: Row, following: Row | None) -> bool:
    """An agency alone in its column, among rows that each name theirs, has lost its other cells."""
    for at in header.places("agency"):
        if cell := cell_at(row, at).strip():
            return following is None or cell_at(following, at).strip() == cell
    return False
