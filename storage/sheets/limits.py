"""How large a file may be, and keeping the rows that count towards that."""

from collections.abc import Iterable

from rules.refusal import Refusal
from rules.roster.records import Row

MEGABYTE = 1024 * 1024
MOST_BYTES = 10 * MEGABYTE
MOST_UNPACKED_BYTES = 50 * MEGABYTE
MOST_ROWS = 50_000
MOST_COLUMNS = 200
SAVE_AS = "Save it as .xlsx or as CSV UTF-8."


def check_rows(file: str, count: int) -> None:
    if count > MOST_ROWS + 1:  # the header is not counted
        raise Refusal(f"{file} is over the limit of {MOST_ROWS:,} rows.")


def filled_rows(file: str, lines: Iterable[list[str]], first: int = 1) -> list[Row]:
    """Numbered, without empty rows or the empty cells that end a row."""
    rows = []
    for number, cells in enumerate(lines, first):
        while cells and not cells[-1].strip():
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            raise Refusal(f"{file}, row {number}: over the limit of {MOST_COLUMNS} columns.")
        if cells:
            rows.append(Row(number, cells))
            check_rows(file, len(rows))
    return rows
