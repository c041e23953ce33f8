"""What a printed sheet is made of."""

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
