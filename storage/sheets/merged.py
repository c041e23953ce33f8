"""Merged cells. A workbook keeps the value only in the first, but shows it beside each row."""

import re
from bisect import bisect_right
from collections import defaultdict
from itertools import islice
from typing import NamedTuple

from rules.refusal import Refusal
from rules.roster.records import Row
from storage.sheets.limits import MOST_COLUMNS

MOST_MERGES = 100_000
MERGE = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")


class Merge(NamedTuple):
    column: int
    top: int
    bottom: int


def merges_in(file: str, xml: bytes) -> list[Merge]:
    """Only those that run down. One that runs across is a title, and stays one cell."""
    from openpyxl.utils import column_index_from_string

    found = list(islice(MERGE.finditer(xml), MOST_MERGES + 1)) if b"mergeCell" in xml else []
    if len(found) > MOST_MERGES:
        raise Refusal(f"{file} is over the limit of {MOST_MERGES:,} merged cells.")
    merges = [
        Merge(column_index_from_string(each[1].decode()) - 1, int(each[2]), int(each[3]))
        for each in found
    ]
    return [each for each in merges if each.bottom > each.top and each.column < MOST_COLUMNS]


def filled_down(rows: list[Row], merges: list[Merge]) -> list[Row]:
    """Each row that a merged cell runs through gets its value. Empty rows stay out."""
    if not merges:
        return rows
    cells = {row.number: list(row.cells) for row in rows}
    numbers = list(cells)
    reached: dict[int, int] = defaultdict(int)  # column -> row, so that overlaps cost nothing
    for column, top, bottom in sorted(merges):
        value = "".join(cells.get(top, [])[column : column + 1])
        if not value.strip() or top <= reached[column]:
            continue
        reached[column] = bottom
        for number in numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]:
            line = cells[number]
            line += [""] * (column + 1 - len(line))
            line[column] = value
    return [Row(number, line) for number, line in cells.items()]
