"""Finding the tables on a sheet: a header, and the rows under it."""

from collections.abc import Sequence
from typing import NamedTuple

from rules.roster.columns import LONGEST_HEADING, Layout
from rules.roster.records import Row, Sheet

HEADER_WITHIN = 30
MOST_TABLES = 100
SAMPLE = 200  # values of a column, which are enough to tell what it holds


class Header(NamedTuple):
    layout: Layout
    row: Row
    columns: dict[int, str]  # position -> column

    @property
    def missing(self) -> list[str]:
        found = set(self.columns.values())
        if {"first_name", "last_name"} <= found:
            found.add("name")
        return [name for name in self.layout.required if name not in found]

    @property
    def is_keyed(self) -> bool:
        """Whether it says what each row is. The agency may come from elsewhere."""
        return set(self.missing) <= {"agency"}

    @property
    def strength(self) -> int:
        return len(set(self.columns.values()))

    def places(self, column: str) -> list[int]:
        return [at for at, name in self.columns.items() if name == column]

    def heading(self, column: str) -> str:
        return next((self.heading_at(at) for at in self.places(column)), column)

    def heading_at(self, at: int) -> str:
        return shown(self.row.cells[at])

    def said(self, row: Row) -> list[str]:
        """The row's filled cells, without remarks in the columns that are ignored."""
        read = [cell for at in sorted(self.columns) if (cell := cell_at(row, at).strip())]
        return read or filled(row)

    def cells(self, row: Row) -> dict[str, str]:
        return {name: cell_at(row, at) for at, name in self.columns.items()}


class Table(NamedTuple):
    sheet: Sheet
    top: Row
    above: list[Row]
    rows: list[Row]

    @property
    def where(self) -> str:
        return f"{self.sheet.where}, row {self.top.number}"

    def values(self, at: int) -> list[str]:
        """The first few that are not blank, leaving out rows that are only a heading."""
        found = []
        for row in self.rows:
            if at < len(row.cells) and (cell := shown(row.cells[at])):
                found.append((cell, len(filled(row)) > 1))
                if len(found) == SAMPLE:
                    break
        return [cell for cell, is_full in found if is_full] or [cell for cell, _ in found]


def find_tables(sheet: Sheet, layouts: Sequence[Layout]) -> list[Table]:
    top = _first_header(sheet, layouts)
    if top is None:
        return []
    tables = [Table(sheet, sheet.rows[top], list(sheet.rows[:top]), [])]
    for row in sheet.rows[top + 1 :]:
        table = tables[-1]
        if row.cells == table.top.cells:  # repeated on each printed page
            continue
        if len(tables) < MOST_TABLES and _is_another_header(row, layouts):
            title = [table.rows.pop()] if table.rows and _is_title(table.rows[-1]) else []
            tables.append(Table(sheet, row, title, []))
        else:
            table.rows.append(row)
    return tables


def reading(layout: Layout, row: Row) -> Header:
    named = {at: name for at, cell in enumerate(row.cells) if (name := layout.column_for(cell))}
    return Header(layout, row, named)


def cell_at(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row.cells if cell.strip()]


def shown(cell: str) -> str:
    return " ".join(cell[:LONGEST_HEADING].split())


def _first_header(sheet: Sheet, layouts: Sequence[Layout]) -> int | None:
    """Failing a whole header, the row most like one, so that its lack can be named."""
    nearest, strongest = None, 0
    for at, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        for header in (reading(layout, row) for layout in layouts):
            if header.strength > 1 and header.is_keyed:
                return at
            if (header.strength > 1 or header.is_keyed) and header.strength > strongest:
                nearest, strongest = at, header.strength
    return nearest


def _is_another_header(row: Row, layouts: Sequence[Layout]) -> bool:
    cells = filled(row)
    if any(character.isdigit() for cell in cells for character in cell[-2:]):
        return False
    headers = (reading(layout, row) for layout in layouts)
    return any(h.is_keyed and h.strength > 1 and 2 * h.strength > len(cells) for h in headers)


def _is_title(row: Row) -> bool:
    cells = filled(row)
    return len(cells) == 1 and not any(map(str.isdigit, cells[0]))
