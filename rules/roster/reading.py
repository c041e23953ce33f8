"""From sheets to records: find the header, read each row, and gather every problem."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import did_you_mean
from rules.roster.columns import LONGEST_HEADING, Layout
from rules.roster.duplicates import distinct_people, repeated_units
from rules.roster.people import people_layout, read_person
from rules.roster.records import Faults, Fields, Record, Rosters, Row, Sheet, refuse_all
from rules.roster.units import read_unit, units_layout
from rules.wording import listed

HEADER_WITHIN = 30
MOST_PROBLEMS = 200  # past this the file is simply the wrong one, and reading on is slow


class Header(NamedTuple):
    layout: Layout
    row: Row
    columns: dict[int, str]  # position -> column

    @property
    def missing(self) -> list[str]:
        return [name for name in self.layout.required if name not in self.columns.values()]

    @property
    def strength(self) -> int:
        return len(set(self.columns.values()))

    def heading(self, column: str) -> str:
        typed = (self.row.cells[at] for at, name in self.columns.items() if name == column)
        return _shown(next(typed, column))

    def cells(self, row: Row) -> dict[str, str]:
        return {n: row.cells[at] if at < len(row.cells) else "" for at, n in self.columns.items()}


def parse_sheets(
    profile: Profile, sheets: Sequence[Sheet], unreadable: Iterable[str] = ()
) -> Rosters:
    """Refuses with every problem at once, beginning with the files that were `unreadable`."""
    rosters, problems = Rosters(), list(unreadable)
    units, people = units_layout(profile), people_layout(profile)
    readers: dict[Layout, tuple[list[Record], Callable[[Mapping[str, str]], Fields]]] = {
        units: (rosters.units, lambda typed: read_unit(profile, units, typed)),
        people: (rosters.people, lambda typed: read_person(people, typed)),
    }
    headed = [(sheet, _headers(sheet, (units, people))) for sheet in sheets]
    understood = {sheet.file for sheet, headers in headed if headers}
    for sheet, headers in headed:
        rosters.warnings += sheet.warnings
        if not headers:
            (rosters.warnings if sheet.file in understood else problems).append(
                f"{sheet.where}: no header was found, so it was not read. Units need the "
                "columns agency and unit; people need name."
            )
        elif faults := _header_faults(sheet, headers):
            problems += faults
        else:
            records, read = readers[headers[0].layout]
            rosters.warnings += _ignored(sheet, headers[0])
            records += _records(sheet, headers[0], read, problems)
    problems += repeated_units(rosters.units)
    rosters.people = distinct_people(rosters.people, problems)
    if problems:
        raise refuse_all(problems)
    return rosters


def _headers(sheet: Sheet, layouts: Sequence[Layout]) -> list[Header]:
    """The readings of the header row, best first; none if no row looks like one."""
    nearest: list[Header] = []
    for row in sheet.rows[:HEADER_WITHIN]:
        readings = [_reading(layout, row) for layout in layouts]
        readings.sort(key=lambda header: (-header.strength, len(header.missing)))
        best = readings[0]
        if best.strength > 1 and not best.missing:
            return readings
        plausible = best.strength > 1 or not best.missing
        if plausible and (not nearest or best.strength > nearest[0].strength):
            nearest = readings
    return nearest


def _reading(layout: Layout, row: Row) -> Header:
    named = {at: name for at, cell in enumerate(row.cells) if (name := layout.column_for(cell))}
    return Header(layout, row, named)


def _header_faults(sheet: Sheet, headers: Sequence[Header]) -> list[str]:
    header, other = headers
    where = f"{sheet.where}, row {header.row.number}"
    if header.missing:
        return [
            f"{where}: this looks like a roster of {header.layout.what}, "
            f"but it has no {listed(header.missing, 'or')} column."
        ]
    if other.strength == header.strength and not other.missing:
        return [f"{where}: it has both a unit and a name column. Keep units and people apart."]
    places: dict[str, list[str]] = {}
    for at, name in header.columns.items():
        places.setdefault(name, []).append(f'"{_shown(header.row.cells[at])}"')
    return [
        f"{where}: the columns {listed(headings[:5])} each give the {name}. Keep one."
        for name, headings in places.items()
        if len(headings) > 1
    ]


def _ignored(sheet: Sheet, header: Header) -> list[str]:
    unused = header.layout.columns.keys() - header.columns.values()
    warnings = [
        f'{sheet.where}: the column "{_shown(heading)}" is not known and was ignored.'
        + did_you_mean(_shown(heading), sorted(unused))
        if heading.strip()
        else f"{sheet.where}: column {at + 1} has no heading and was ignored."
        for at, heading in enumerate(header.row.cells)
        if at not in header.columns
        and (heading.strip() or any("".join(row.cells[at : at + 1]).strip() for row in sheet.rows))
    ]
    if header.row is sheet.rows[-1]:
        warnings.append(f"{sheet.where}: there are no rows under the header.")
    return warnings


def _records(
    sheet: Sheet, header: Header, read: Callable[[Mapping[str, str]], Fields], problems: list[str]
) -> list[Record]:
    records = []
    for row in sheet.rows:
        if len(problems) >= MOST_PROBLEMS:
            break
        where = f"{sheet.where}, row {row.number}"
        filled = [cell.strip() for cell in row.cells if cell.strip()]
        above = row.number < header.row.number
        is_remark = len(filled) == 1 and (above or filled[0].startswith("# "))
        if is_remark or row.cells == header.row.cells:
            continue
        if len(row.cells) > len(header.row.cells) and not above:
            problems.append(
                f'{where}, column {len(row.cells)}: "{_shown(row.cells[-1])}" is under no heading. '
                "Give the column one, or put quotes round a value that holds the separator."
            )
            continue
        try:
            fields = read(header.cells(row))
        except Faults as faults:
            if not above:
                problems += [
                    f'{where}, column "{header.heading(column)}": {cause}'
                    for column, cause in faults.by_field.items()
                ]
            continue
        if not above:
            records.append(Record(where, fields))
        elif 2 * len(filled) > header.strength:
            # Taken for a title, it would be left out and so retired.
            problems.append(f"{where}: it is above the header. Move the header to the top.")
    return records


def _shown(cell: str) -> str:
    return " ".join(cell[:LONGEST_HEADING].split())
