"""CSV and its relations: which encoding, and which separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from rules.refusal import Refusal
from rules.roster.records import Sheet
from storage.sheets.limits import SAVE_AS, filled_rows

SEPARATORS = ",;\t|"
MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WINDOWS = "Windows-1252"
SAMPLE = 20_000
# What other code pages, and UTF-8, look like when they are read as Windows-1252.
MISREAD = re.compile(
    r"[a-z][^\w\s\x00-\x7f’‘´][a-z]|[a-z][ŽŠŒŸƒÀ-Þ]|[^\s\x00-\x7f]{3}|[ÂÃ][¡-¿]|â€"
)


def read_delimited(file: str, content: bytes) -> Sheet:
    text, warnings = _decode(file, content)
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*(\r\n?|\n)', text):
        separator, text, first = declared[1], text[declared.end() :], 2
    else:
        separator, first = _separator(text), 1
    if separator not in SEPARATORS:
        raise Refusal(f'{file}, row 1: "{separator}" cannot separate columns. {SAVE_AS}')
    return Sheet(
        file, filled_rows(file, _lines(file, text, separator, first), first), None, warnings
    )


def _decode(file: str, content: bytes) -> tuple[str, list[str]]:
    encoding = _encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError:
        text = None
    if text is None or re.search(r"[\x00-\x08\x0e-\x1f]|\A%PDF", text):
        raise Refusal(
            f"{file} is neither a workbook nor text in UTF-8, UTF-16 or {WINDOWS}. {SAVE_AS}"
        )
    if encoding != WINDOWS:
        return text, []
    if misread := MISREAD.search(text):
        raise Refusal(
            f"{file}, {_near(text, misread.start())} is in an unknown encoding. {SAVE_AS}"
        )
    # Nothing in a file names its code page, so the guess is shown.
    accent = re.search(r"[^\W\x00-\x7f]", text)
    return text, [
        f"{file} was read as {WINDOWS}. Check {_near(text, accent.start())}."
    ] if accent else []


def _encoding(content: bytes) -> str:
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:SAMPLE]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        return WINDOWS
    return "utf-8"


def _near(text: str, at: int) -> str:
    before = re.split(r"[,;\t\r\n]", text[max(at - 20, 0) : at])[-1]
    after = re.split(r"[,;\t\r\n]", text[at : at + 20])[0]
    return f'row {len(text[: at + 1].splitlines())}: "{before}{after}"'


def _separator(text: str) -> str:
    """The one that splits most rows. Decimal commas and lists within cells miss the header."""

    def splits(separator: str) -> tuple[int, int]:
        lines = csv.reader(io.StringIO(text[:SAMPLE], newline=""), delimiter=separator)
        widths = [len(cells) for cells in islice(lines, 100) if len(cells) > 1]
        return len(widths), text.count(separator, 0, SAMPLE)

    return max(SEPARATORS, key=splits)


def _lines(file: str, text: str, separator: str, first: int) -> Iterator[list[str]]:
    # Strict, because an unclosed quote would otherwise swallow the rows after it.
    lines = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = first
    try:
        for cells in lines:
            yield cells
            number += 1
    except csv.Error as error:
        raise Refusal(
            f"{file}, row {number}: a quotation mark is out of place or never closed, "
            f"or a cell is far too long ({error})."
        ) from error
