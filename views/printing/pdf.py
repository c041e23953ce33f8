"""Printable forms from plain strings. Nothing passed in here is read as markup.

    render("Manifest", [Sheet("Team manifest", [Fields({"Team": "1201A"}), Signatures("Leader")])])

An empty value prints as room to write in. `views/printing/typeset.py` does the drawing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fields:
    """Labelled boxes, `across` to a line."""

    values: Mapping[str, str | None]
    across: int = 3


@dataclass(frozen=True)
class Table:
    """Cells wrap, and the headings repeat on each page that it runs on to."""

    title: str
    columns: Mapping[str, float]  # heading -> share of the width
    rows: Sequence[Sequence[str | None]] = ()
    blank_rows: int = 0


@dataclass(frozen=True)
class Box:
    """Running text, or room for at least `lines` of handwriting."""

    title: str
    text: str | None = None
    lines: int = 3


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Bars:
    """A bar chart, with each value written beside its bar."""

    title: str
    values: Mapping[str, float]


class Signatures:
    """A line each for name, signature and date. Only the role is ever printed."""

    def __init__(self, *roles: str) -> None:
        self.roles = roles


Part = Fields | Table | Box | Note | Bars | Signatures


@dataclass(frozen=True)
class Sheet:
    """Starts a page. Its title and subtitle head every page that it needs."""

    title: str
    parts: Sequence[Part | None]
    subtitle: str = ""


def render(title: str, sheets: Sequence[Sheet], footer: str = "", landscape: bool = False) -> bytes:
    """US Letter, with `footer` and "Page 2 of 5" on every page."""
    from views.printing.typeset import typeset  # ReportLab is slow to import

    return typeset(title, sheets, footer, landscape)
