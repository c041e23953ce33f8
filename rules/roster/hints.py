"""A kind or type that a file gives outside those columns. It replaces a default, and no more."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rules.roster.cells import YES
from rules.roster.designators import (
    ENGINE,
    PATROL,
    TYPE,
    Description,
    Rig,
    describe,
    mentioned,
    only_describes,
)
from rules.roster.notes import Notes
from rules.roster.records import Row
from rules.roster.remarks import NOTES, Aside, headed, remarks_on

DESCRIBING = re.compile(
    r"(unit|apparatus|vehicle|rig|resource|engine|ics|nwcg|nims|fema|firescope)?"
    r"(desc(ription)?|class(ification)?|kind|type|typing|function|use|(year)?(make)?model)"
)
LIGHTEST_STRUCTURE_ENGINE = 2


class Hint(NamedTuple):
    said: Description
    source: str


class HintColumns:
    """For one table."""

    def __init__(self, asides: list[Aside]) -> None:
        self._describing = headed(asides, DESCRIBING)
        self._checked = [aside for aside in asides if TYPE.fullmatch(aside.heading)]
        self._notes = headed(asides, NOTES)
        self.heeded = self._describing + self._checked

    def on(self, row: Row) -> list[Hint]:
        found = [
            *(
                (aside, _described(aside, cell))
                for aside, cell in remarks_on(self._describing, row)
            ),
            *((aside, only_describes(cell)) for aside, cell in remarks_on(self._notes, row)),
        ]
        checked = [aside for aside, cell in remarks_on(self._checked, row) if cell.lower() in YES]
        if len(checked) == 1:
            found.append((checked[0], describe(checked[0].heading)))
        return [Hint(said, f'the column "{aside.heading}"') for aside, said in found if said]

    def note_if_untaken(self, label: str, row: Row, notes: Notes) -> None:
        """For a unit with no type. `Cross-staffs a Type 3` is about another one."""
        for aside, cell in remarks_on(self._describing, row):
            if not _described(aside, cell):
                notes.add(f'The column "{aside.heading}" gave no kind or type for', label)
        for aside, cell in remarks_on(self._notes, row):
            if TYPE.search(cell):
                notes.add(
                    f'The column "{aside.heading}" mentions a type, which was not used', label
                )


def fill_in(known: Description, hints: Sequence[Hint], label: str, notes: Notes) -> Description:
    """What the hints add to the row's own kind, type and name. The first to say a thing counts."""
    added = Description()
    for said, source in hints:
        rig, type_ = added.rig or known.rig, added.type or known.type
        if rig and said.rig and _family(rig) != _family(said.rig):
            if _family(rig) == ENGINE:
                notes.add(f"Counted as an engine, although {source} says {said.rig.kind}", label)
            continue
        if said.rig and (rig is None or (not type_ and _is_narrower(said.rig, rig))):
            added = added._replace(rig=said.rig)
            notes.add(f"The kind was taken from {source}", label)
        if said.type and not type_ and _may_be_of_type(rig, said):
            added = added._replace(type=said.type)
            notes.add(f"Type {said.type} was taken from {source}", label)
    return added


def _described(aside: Aside, cell: str) -> Description | None:
    """A bare 3 is a type under ICS Typing, and could be anything under Class."""
    if aside.key.endswith(("type", "typing")):
        return describe(cell)
    return mentioned(cell)


def _family(rig: Rig) -> str:
    return ENGINE if rig.kind == PATROL else rig.kind


def _is_narrower(rig: Rig, than: Rig) -> bool:
    return bool(rig.usual_type) and not than.usual_type


def _may_be_of_type(rig: Rig | None, said: Description) -> bool:
    """A type with no kind beside it is an engine's, and a brush engine is never a Type 1."""
    if rig is None:
        return True
    if rig.usual_type:
        return (said.type or 0) > LIGHTEST_STRUCTURE_ENGINE
    return rig.kind == ENGINE or said.rig is not None
