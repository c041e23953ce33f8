"""Excel workbooks. openpyxl parses their XML with defusedxml, which is why that is installed."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from datetime import datetime, time
from typing import Any

from rules.refusal import Refusal
from rules.roster.records import Sheet
from storage.sheets.limits import MEGABYTE, MOST_UNPACKED_BYTES, SAVE_AS, check_rows, filled_rows
from storage.sheets.merged import Merge, filled_down, merges_in

# Formatting alone makes a cell, so empty ones are bounded apart from the limit on rows.
MOST_CELLS = 5_000_000


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other things not read
            plain, merges = _unpacked(file, content)
            book = load_workbook(plain, read_only=True, data_only=True, keep_links=False)
            sheets = [_sheet(file, sheet, merges) for sheet in book.worksheets]
    except Refusal:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part raises
        raise Refusal(f"{file} is damaged, or is not an Excel workbook. {SAVE_AS}") from error
    check_rows(file, sum(len(sheet.rows) for sheet in sheets))
    return sheets


def _sheet(file: str, sheet: Any, merges: Mapping[str, list[Merge]]) -> Sheet:
    if sheet.sheet_state != "visible":
        skipped = f'{file}, sheet "{sheet.title}": it is hidden, so it was not read.'
        return Sheet(file, [], sheet.title, [skipped])
    rows = filled_rows(file, _lines(file, sheet))
    # openpyxl gives no merged cells, nor any other name for the part, while it streams a sheet.
    return Sheet(file, filled_down(rows, merges.get(sheet._worksheet_path, [])), sheet.title)


def _unpacked(file: str, content: bytes) -> tuple[io.BytesIO, dict[str, list[Merge]]]:
    """A copy with no part longer than it claims to be, and rows counted before any is parsed."""
    copy, rows, merges = io.BytesIO(), 0, {}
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
                merges[part.filename] = merges_in(file, xml)
            plain.writestr(part.filename, xml)
    return copy, merges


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
