"""Excel workbooks. openpyxl parses their XML with defusedxml, which is why that is installed."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any

from rules.refusal import Refusal
from rules.roster.records import Sheet
from storage.sheets.limits import MEGABYTE, MOST_UNPACKED_BYTES, SAVE_AS, check_rows, filled_rows
from storage.sheets.marks import hidden_rows, struck_rows, warnings_of
from storage.sheets.merged import Merge, filled_down, merges_in

# Formatting alone makes a cell, so empty ones are bounded apart from the limit on rows.
MOST_CELLS = 5_000_000


@dataclass
class _Layout:
    """What openpyxl does not give while it streams a sheet, by the name of the sheet's part."""

    merges: dict[str, list[Merge]] = field(default_factory=dict)
    hidden: dict[str, set[int]] = field(default_factory=dict)
    strikes: bool = False  # whether any font is struck through


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other things not read
            plain, layout = _unpacked(file, content)
            book = load_workbook(plain, read_only=True, data_only=True, keep_links=False)
            sheets = [_sheet(file, sheet, layout) for sheet in book.worksheets]
    except Refusal:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part raises
        raise Refusal(f"{file} is damaged, or is not an Excel workbook. {SAVE_AS}") from error
    check_rows(file, sum(len(sheet.rows) for sheet in sheets))
    return sheets


def _sheet(file: str, sheet: Any, layout: _Layout) -> Sheet:
    if sheet.sheet_state != "visible":
        skipped = f'{file}, sheet "{sheet.title}": it is hidden, so it was not read.'
        return Sheet(file, [], sheet.title, [skipped])
    rows = filled_rows(file, _lines(file, sheet))
    part = sheet._worksheet_path  # openpyxl has no other name for it
    marked = {
        "hidden": layout.hidden.get(part, set()),
        "struck through": struck_rows(sheet) if layout.strikes else set(),
    }
    read = Sheet(file, filled_down(rows, layout.merges.get(part, [])), sheet.title)
    return read._replace(warnings=warnings_of(read.where, rows, marked))


def _unpacked(file: str, content: bytes) -> tuple[io.BytesIO, _Layout]:
    """A copy with no part longer than it claims to be, and rows counted before any is parsed."""
    copy, rows, layout = io.BytesIO(), 0, _Layout()
    with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(copy, "w") as plain:
        if sum(part.file_size for part in packed.infolist()) > MOST_UNPACKED_BYTES:
            raise Refusal(f"{file} unpacks past the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB.")
        for part in packed.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile(part.filename)
            with packed.open(part) as stream:
                xml = stream.read(part.file_size)
            if part.filename.startswith("xl/worksheets/"):
                rows += sum(b"</v>" in row or b"</is>" in row for row in xml.split(b"</row>"))
                check_rows(file, rows)
                layout.merges[part.filename] = merges_in(file, xml)
                layout.hidden[part.filename] = hidden_rows(xml)
            layout.strikes |= part.filename == "xl/styles.xml" and b"strike" in xml
            plain.writestr(part.filename, xml)
    return copy, layout


def _lines(file: str, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs state a sheet's size wrongly
    cells = 0
    for values in sheet.iter_rows(values_only=True):
        cells += len(values) + 1
        if cells > MOST_CELLS:
            raise Refusal(f"{file} spans over {MOST_CELLS:,} cells. Copy the roster to a new file.")
        yield [_text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, float):
        return f"{value:.15g}"  # as many digits as Excel keeps
    return "" if value is None else str(value)
