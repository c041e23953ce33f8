"""Printable forms from plain strings. Nothing passed in here is read as markup.

    render("Manifest", [Sheet("Team manifest", [Fields({"Team": "1201A"}), Signatures("Leader")])])

An empty value prints as room to write in. `views/printing/typeset.py` does the drawing.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from views.printing.parts import Bars, Box, Fields, Note, Part, Sheet, Signatures, Table

__all__ = [
    "Bars",
    "Box",
    "Fields",
    "Note",
    "Part",
    "Sheet",
    "Signatures",
    "Table",
    "font_warning",
    "render",
]

LETTERS_SHOWN = 10


def render(title: str, sheets: Sequence[Sheet], footer: str = "", landscape: bool = False) -> bytes:
    """US Letter, with `footer` and "Page 2 of 5" on every page."""
    from views.printing.typeset import typeset  # ReportLab is slow to import

    return typeset(title, sheets, footer, landscape)


def font_warning(sheets: Iterable[Sheet]) -> str:
    """A sentence, with a leading space, if some letter will print as a code; else empty."""
    text = "".join(_words(list(sheets)))
    if all(char <= "\xff" or char in "–—‘’“”…" for char in text):  # spares loading any font
        return ""
    from views.printing.typeset import unprintable

    if not (letters := unprintable(text)):
        return ""
    shown, code = " ".join(letters[:LETTERS_SHOWN]), f"[U+{ord(letters[0]):04X}]"
    return (
        f" No font here can print {shown}, so the forms show codes such as {code}. For Armenian, "
        "Korean and Chinese, an administrator can install strikedesk[fonts]."
    )


def _words(part: object) -> Iterator[str]:
    if isinstance(part, str):
        yield part
    elif isinstance(part, Sheet | Part):
        yield from _words(list(vars(part).values()))
    elif isinstance(part, Mapping):
        yield from _words(list(part.items()))
    elif isinstance(part, Sequence):
        for each in part:
            yield from _words(each)
