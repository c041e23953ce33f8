"""What the columns that are not read say about a row, where ignoring it would mislead."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rules.roster.names import word_key
from rules.roster.records import Row
from rules.roster.tables import Header, cell_at, shown

NOTES = re.compile(r"notes?|comments?|remarks?")


class Aside(NamedTuple):
    """A column that is not read."""

    at: int
    heading: str
    key: str


def asides_of(header: Header) -> list[Aside]:
    return [
        Aside(at, header.heading_at(at), word_key(header.heading_at(at)))
        for at in range(len(header.row.cells))
        if at not in header.columns
    ]


def columns_of(header: Header, name: str) -> list[Aside]:
    """Those that are read, for a second look."""
    return [
        Aside(at, header.heading_at(at), word_key(header.heading_at(at)))
        for at in header.places(name)
    ]


def headed(asides: list[Aside], pattern: re.Pattern[str]) -> list[Aside]:
    return [aside for aside in asides if pattern.fullmatch(aside.key)]


def remarks_on(asides: list[Aside], row: Row) -> Iterator[tuple[Aside, str]]:
    for aside in asides:
        if cell := shown(cell_at(row, aside.at)):
            yield aside, cell
