"""CSV that a spreadsheet opens as it was meant."""

import csv
import io
from collections.abc import Iterable, Sequence

Cell = str | int | float | None


def spreadsheet(headings: Iterable[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows([map(_inert, row) for row in (headings, *rows)])
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads accents


def _inert(cell: Cell) -> Cell:
    """Text that would be run as a formula gets the apostrophe that keeps it text."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
