"""Reading a spreadsheet file, however it was saved, into rows of text."""

from pathlib import Path

from rules.refusal import Refusal
from rules.roster.records import Sheet
from storage.sheets.delimited import read_delimited
from storage.sheets.limits import MEGABYTE, MOST_BYTES, SAVE_AS
from storage.sheets.workbook import read_workbook

__all__ = ["read_sheets"]

ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_sheets(path: Path) -> list[Sheet]:
    """Every sheet that has anything in it. The content decides the format, not the name."""
    content = _content(path)
    if content.startswith(OLD_OFFICE):
        raise Refusal(f"{path} is an old .xls workbook, or one with a password. {SAVE_AS}")
    if content.startswith(b"BEGIN:VCARD"):
        raise Refusal(f"{path} holds vCards. Export the contacts as CSV instead.")
    if content.startswith(ZIP):
        sheets = read_workbook(str(path), content)
    else:
        sheets = [read_delimited(str(path), content)]
    if not any(sheet.rows for sheet in sheets):
        hidden = [warning for sheet in sheets for warning in sheet.warnings]
        raise Refusal(" ".join([f"{path} is empty.", *hidden]))
    return [sheet for sheet in sheets if sheet.rows or sheet.warnings]


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise Refusal(f"{path} is a folder. Name the files in it.")
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise Refusal(f"{path} does not exist.") from None
    except OSError as error:
        raise Refusal(f"{path} could not be read: {error.strerror}.") from error
    if len(content) > MOST_BYTES:
        raise Refusal(f"{path} is over the limit of {MOST_BYTES // MEGABYTE} MB.")
    return content
