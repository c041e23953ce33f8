"""From sheets to records: find each table, read each row, and gather every problem."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.currency import Currency, with_status
from rules.roster.duplicates import distinct_people, repeated_units
from rules.roster.hints import HintColumns
from rules.roster.ignored import ignored_columns
from rules.roster.names import person_key, word_key
from rules.roster.notes import Notes
from rules.roster.people import is_center_post, read_person
from rules.roster.people_rows import caveats_of, name_on, person_on, why_left_out
from rules.roster.records import Faults, Fields, Record, Rosters, Row, Sheet, refuse_all
from rules.roster.remarks import asides_of
from rules.roster.sections import Section, is_in_groups, refuse_if_over_the_retired, subject_of
from rules.roster.standing import GONE_TITLE, Standing
from rules.roster.stations import NEITHER, is_placed, read_station
from rules.roster.subjects import Layouts, header_of, layouts_for
from rules.roster.tables import HEADER_WITHIN, Header, Table, filled, find_tables, shown
from rules.roster.unit_rows import units_on
from rules.roster.units import read_unit

__all__ = ["HEADER_WITHIN", "MOST_PROBLEMS", "Header", "parse_sheets"]

MOST_PROBLEMS = 200  # past this the file is simply the wrong one, and reading on is slow
MOST_RECORDS = 100_000  # a cell may list many units, so the limit on rows does not bound them


def parse_sheets(
    profile: Profile, sheets: Sequence[Sheet], unreadable: Iterable[str] = ()
) -> Rosters:
    """Refuses with every problem at once, beginning with the files that were `unreadable`."""
    rosters, problems, layouts = Rosters(), list(unreadable), layouts_for(profile)
    tabled = [(sheet, find_tables(sheet, layouts)) for sheet in sheets]
    understood = {sheet.file for sheet, tables in tabled if tables}
    for sheet, tables in tabled:
        rosters.warnings += sheet.warnings
        if tables and GONE_TITLE.fullmatch(subject_of(profile, sheet.title or "")):
            rosters.warnings.append(
                f"{sheet.where}: by its name it is not current, so it was not read. "
                "Rename it to import it."
            )
        elif tables:
            _SheetReader(profile, layouts, sheet, rosters, problems).read(tables)
        elif sheet.rows:
            (rosters.warnings if sheet.file in understood else problems).append(
                f"{sheet.where}: no header was found, so it was not read. Units need the "
                "columns agency and unit; people need name."
            )
    problems += repeated_units(rosters.units)
    rosters.people = distinct_people(rosters.people, problems)
    if problems:
        raise refuse_all(problems)
    return rosters


class _Remarks(NamedTuple):
    standing: Standing
    hints: HintColumns
    currency: Currency

    def heeded(self, what: str) -> set[int]:
        other = self.hints.heeded if what == "units" else self.currency.heeded
        return {aside.at for aside in (*self.standing.heeded, *other)}


def _remarks_of(header: Header) -> _Remarks:
    asides = asides_of(header)
    return _Remarks(Standing(header, asides), HintColumns(asides), Currency(header, asides))


class _SheetReader:
    def __init__(
        self,
        profile: Profile,
        layouts: Layouts,
        sheet: Sheet,
        rosters: Rosters,
        problems: list[str],
    ) -> None:
        self.profile, self.layouts, self.sheet = profile, layouts, sheet
        self.rosters, self.problems = rosters, problems
        self.section, self.notes = Section(profile, sheet), Notes()

    def read(self, tables: list[Table]) -> None:
        for table in tables:
            self.section.begin_table([filled(row) for row in table.above])
            if table.rows or table is tables[-1]:  # else it is the upper half of a header
                try:
                    self._table(table)
                except Refusal as refusal:
                    self.problems.append(f"{table.where}: {refusal}")
        self.rosters.warnings += [f"{self.sheet.where}: {line}" for line in self.notes.lines()]

    def _table(self, table: Table) -> None:
        header = header_of(self.profile, table, self.layouts)
        for at in header.places("agency") if header.layout is self.layouts.people else ():
            if self.section.names_no_agency(table.values(at)):
                del header.columns[at]
        if header.layout is self.layouts.stations:
            self._stations(table, header)
            return
        self.rosters.warnings += ignored_columns(
            table, header, _remarks_of(header).heeded(header.layout.what)
        )
        for row in table.above:
            refuse_if_over_the_retired(shown(" ".join(filled(row))))
            self.section.take_title(header.said(row))
            self._refuse_if_a_record(header, row)
        self._rows(table, header)

    def _stations(self, table: Table, header: Header) -> None:
        if not is_placed(header):
            raise Refusal(f"{NEITHER}. It has no latitude and longitude in degrees to give them.")
        before = len(self.rosters.stations)
        self._rows(table, header)
        placed = len(self.rosters.stations) - before
        if not placed:
            raise Refusal(f"{NEITHER}. It gives no position for a station of an agency here.")
        self.rosters.warnings.append(
            f"{self.sheet.where}: it has no unit column, so it was read as a list of stations, for "
            f"their positions only. {placed} of its {len(table.rows)} rows could be of use here."
        )

    def _rows(self, table: Table, header: Header) -> None:
        remarks = _remarks_of(header)
        in_groups = self.section.agency is None and is_in_groups(self.profile, header, table.rows)
        for row, following in zip_longest(table.rows, table.rows[1:]):
            if in_groups:
                self.section.take_group(header, row)
            if len(self.problems) < MOST_PROBLEMS:
                self._row(header, remarks, row, following)

    def _row(self, header: Header, remarks: _Remarks, row: Row, following: Row | None) -> None:
        where, cells = f"{self.sheet.where}, row {row.number}", filled(row)
        if len(cells) == 1 and cells[0].startswith("# "):
            return
        if len(row.cells) > len(header.row.cells):
            self.problems.append(
                f'{where}, column {len(row.cells)}: "{shown(row.cells[-1])}" is under no heading. '
                "Give the column one, or put quotes around a value that holds the separator."
            )
            return
        try:
            if not self.section.take_heading(header, row, following):
                self._records(header, remarks, row, self.rosters, self.notes)
        except Faults as faults:
            self.problems += [
                f'{where}, column "{header.heading(column)}": {cause}'
                for column, cause in faults.by_field.items()
            ]
        except _NoAgency:
            raise Refusal(
                "this looks like a roster of units, but it has no agency column. Add one, name "
                "the sheet for the agency, or put the agency on a row above its units."
            ) from None
        except Refusal as refusal:
            self.problems.append(f"{where}: {refusal}")

    def _refuse_if_a_record(self, header: Header, row: Row) -> None:
        """Taken for a title, it would be left out and so retired."""
        trial, cells = Rosters(), filled(row)
        if (
            len(cells) > 1
            and 2 * len(cells) > header.strength
            and not self.section.is_title(header.said(row))
        ):
            with suppress(Refusal, _NoAgency):
                self._records(header, _remarks_of(header), row, trial, Notes())
        if trial.units or trial.people:
            self.problems.append(
                f"{self.sheet.where}, row {row.number}: it is above the header. "
                "Move the header to the top."
            )

    def _records(
        self, header: Header, remarks: _Remarks, row: Row, into: Rosters, notes: Notes
    ) -> None:
        where, layout = f"{self.sheet.where}, row {row.number}", header.layout
        if layout is self.layouts.units:
            listed = units_on(header, row)
            # On a station's row, a remark could be about any of its units.
            about = row if len(listed) == 1 else Row(row.number, ())
            for typed in listed:
                if unit := self._unit(header, remarks, about, typed, notes):
                    into.units.append(Record(where, unit))
            if len(into.units) > MOST_RECORDS:
                raise Refusal(f"it is past the limit of {MOST_RECORDS:,} units.")
        elif layout is self.layouts.stations:
            typed = self._inherited(header, header.cells(row), notes)
            if station := read_station(self.profile, layout, typed, where, _is_firm(header)):
                into.stations.append(station)
        elif person := self._person(header, remarks, row, notes):
            into.people.append(Record(where, person))
            name, held = person["name"], person.get("qualifications", [])
            caveats = into.caveats.setdefault(person_key(name), caveats_of(header, row))
            caveats.expiries += remarks.currency.expiries(name, held, row, notes)

    def _unit(
        self, header: Header, remarks: _Remarks, row: Row, typed: dict[str, str], notes: Notes
    ) -> Fields | None:
        name = shown(typed.get("unit", ""))
        if why := remarks.standing.why_gone(name, row):
            notes.add(f"Left out, being marked {why}", name)
            return None
        if "agency" not in (typed := self._inherited(header, typed, notes)):
            raise _NoAgency
        hints = [*remarks.hints.on(row), *self.section.hints]
        unit = read_unit(self.profile, header.layout, typed, notes, hints)
        remarks.standing.note_if_doubtful(name, row, notes)
        remarks.standing.note_if_spare(name, self.section.spare, row, notes)
        if not unit.get("type"):
            remarks.hints.note_if_untaken(name, row, notes)
        return unit

    def _person(self, header: Header, remarks: _Remarks, row: Row, notes: Notes) -> Fields | None:
        name = shown(name_on(header, row))
        rank = shown(header.cells(row).get("rank", ""))
        if why := why_left_out(header, row) or remarks.standing.why_gone(name, row, rank):
            notes.add(f"Left out, being marked {why}", name)
            return None
        typed = self._inherited(header, person_on(header, row, notes), notes)
        person = read_person(header.layout, typed)
        if person.get("qualifications"):
            held = remarks.currency.in_force(person["qualifications"], row)
            person["qualifications"] = [with_status(c, self.section.standing) for c in held]
            if person["qualifications"] != held:
                notes.add(
                    f"Counted as {self.section.standing.lower()}, by the heading or sheet", name
                )
        remarks.standing.note_if_doubtful(name, row, notes)
        return person

    def _inherited(self, header: Header, typed: dict[str, str], notes: Notes) -> dict[str, str]:
        """A cell of the row's own comes first. So does a blank agency, for a dispatcher."""
        given = {name for name, cell in typed.items() if cell.strip()}
        typed = typed | {n: cell for n, cell in self.section.cells.items() if n not in given}
        agency = self.section.agency
        if agency is None or "agency" in given:
            return typed
        if "agency" in typed and is_center_post(header.layout, typed.get("roles", "")):
            return typed
        notes.add(
            f"The agency was taken from {self.section.source}", self.profile.agency_name(agency)
        )
        return typed | {"agency": agency}


class _NoAgency(Exception):  # noqa: N818
    """The whole table's fault, and so said once."""


def _is_firm(header: Header) -> bool:
    """Any list of places has a Name and a City. A list of stations says Station, or Agency."""
    has_agency = header.places("agency") and word_key(header.heading("agency")) != "city"
    return bool(has_agency) or word_key(header.heading("station")).startswith(("st", "firest"))
