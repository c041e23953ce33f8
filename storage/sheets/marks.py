"""Rows that a workbook hides or strikes through, which its owner may think of as gone."""

import re
from typing import Any

from rules.roster.health import some
from rules.roster.records import Row

_HIDDEN = re.compile(rb"""<(?:\w+:)?row (?=[^>]*hidden=["'](?:1|true))[^>]*?\br=["'](\d{1,7})""")


def hidden_rows(xml: bytes) -> set[int]:
    return {int(found[1]) for found in _HIDDEN.finditer(xml)} if b"hidden=" in xml else set()


def struck_rows(sheet: Any) -> set[int]:
    """Reading each cell's font is slow, so this is for a workbook that has such a font."""
    return {
        cell.row
        for cells in sheet.iter_rows()
        for cell in cells
        if cell.value is not None and cell.font.strike
    }


def warnings_of(where: str, rows: list[Row], marked: dict[str, set[int]]) -> list[str]:
    """They are read all the same: a filter hides rows too, and one cell may be all that is old."""
    warnings = []
    for how, numbers in marked.items():
        if found := [str(row.number) for row in rows if row.number in numbers]:
            warnings.append(
                f"{where}: rows that are {how} were read like the rest: {some(found)}. "
                "Delete any that are gone."
            )
    return warnings
