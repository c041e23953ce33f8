"""The units on one row of a file: one, a list in a cell, or a column for each kind."""

import re

from rules.roster.cells import NOTHING, label, several
from rules.roster.designators import (
    ENGINE,
    Rig,
    is_kind_word,
    is_unit_name,
    only_describes,
    rig_named,
    run_together,
)
from rules.roster.records import Row
from rules.roster.tables import Header, cell_at, shown

OF_THE_STATION = {"agency", "unit", "station", "latitude", "longitude", "key_station"}


def units_on(header: Header, row: Row) -> list[dict[str, str]]:
    """Each as its cells, keyed by column name."""
    typed, places = header.cells(row), header.places("unit")
    names = [name for at in places for name in _names(header.heading_at(at), cell_at(row, at))]
    if len(places) > 1:
        shared = {name: cell for name, cell in typed.items() if name in OF_THE_STATION}
        return [shared | {"unit": name} for name in names]
    has_own_figures = any(
        cell.strip() for name, cell in typed.items() if name not in OF_THE_STATION
    )
    if not names or (len(names) > 1 and has_own_figures):
        return [typed]
    return [typed | {"unit": name} for name in names]


def _names(heading: str, cell: str) -> list[str]:
    """Under the heading Engine, 21 is Engine 21."""
    if shown(cell).casefold() in NOTHING:
        return []
    kind = re.sub(r"(?i)\s*(#|no\.?|number|id)$", "", heading.replace("_", " "))
    parts = several(re.sub(r"/|&| and ", ";", cell))
    if is_kind_word(kind):
        number = shown(cell)
        if re.fullmatch(r"\d+([.,]0{1,2})?", number):
            return [f"{kind} {label(number)}"]
        parts = [f"{kind} {part}" if part.isdigit() else part for part in parts]
    if (said := only_describes(kind)) and said.rig and said.rig.usual_type:
        parts = [f"{part} ({kind})" if _is_a_plain_engine(part) else part for part in parts]
        cell = parts[0] if len(parts) == 1 else cell
    parts = [name for part in _with_shared_kinds(parts) for name in _spaced(part)]
    return parts if len(parts) > 1 and all(map(is_unit_name, parts)) else [cell]


def _is_a_plain_engine(name: str) -> bool:
    """Under the heading Brush, E316 is a brush engine."""
    return "(" not in name and rig_named(name) == Rig(ENGINE)


def _with_shared_kinds(parts: list[str]) -> list[str]:
    """`Engines 24 & 224` are both engines. After a singular, a number could be anything."""
    names, kind = [], None
    for part in parts:
        plural = re.fullmatch(r"(?i)(\D+)s (\d+)", part)
        if plural and is_kind_word(plural[1]):
            kind = plural[1]
            names.append(f"{kind} {plural[2]}")
        elif kind and part.isdigit():
            names.append(f"{kind} {part}")
        else:
            kind = None
            names.append(part)
    return names


def _spaced(part: str) -> list[str]:
    """`E25 T25` are a station's units. `Engine 321 T3` may be one, and is left to be refused."""
    names = run_together(part)
    return names if len(names) > 2 or len(set(re.findall(r"\d+", part))) == 1 else [part]
