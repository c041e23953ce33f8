"""Loading roster files: read them all first, then apply them in one transaction."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from uuid import uuid4

from sqlalchemy import select
from sqlalchemy.orm import InstrumentedAttribute

from operations.tx import Tx
from rules.days import calendar_day
from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster import Rosters, Sheet, parse_sheets
from rules.roster.changes import Changes
from rules.roster.merging import (
    Merged,
    Stored,
    blank_person,
    blank_unit,
    merge_people,
    merge_units,
)
from storage.sheets import read_sheets
from storage.tables import Person, Seat, Unit


def read_rosters(profile: Profile, paths: Iterable[Path | str]) -> Rosters:
    """Needs no database. Refuses with the problems of every file together."""
    sheets: list[Sheet] = []
    unreadable = []
    for path in dict.fromkeys(map(Path, paths)):
        try:
            sheets += read_sheets(path)
        except Refusal as refusal:
            unreadable.append(str(refusal))
    return parse_sheets(profile, sheets, unreadable)


def import_rosters(tx: Tx, rosters: Rosters) -> Changes:
    """Refuses before it writes anything."""
    changes = Changes(warnings=list(rosters.warnings))
    units = tx.session.scalars(select(Unit).order_by(Unit.id)).all()
    people = tx.session.scalars(select(Person).order_by(Person.id)).all()
    merged_units = merge_units(
        tx.profile, rosters.units, _stored(tx, units, blank_unit(), Seat.unit_id), changes
    )
    merged_people = merge_people(
        tx.profile,
        rosters.people,
        _stored(tx, people, blank_person(), Seat.person_id),
        changes,
        calendar_day(tx.profile, tx.now),
    )
    if changes:
        _free_unique_values(tx, people, merged_people)
        _write(tx, Unit, units, merged_units)
        _write(tx, Person, people, merged_people)
        tx.log("roster_imported", f"Roster imported: {changes.summary}")
        tx.roster_changed()
    return changes


def _stored(
    tx: Tx,
    rows: Sequence[Unit | Person],
    fields: Iterable[str],
    occupant: InstrumentedAttribute[int | None],
) -> list[Stored]:
    seats = tx.session.scalars(select(Seat).where(Seat.held, occupant.is_not(None)))
    held = {getattr(seat, occupant.key): seat.request.name for seat in seats}
    return [Stored({name: getattr(row, name) for name in fields}, held.get(row.id)) for row in rows]


def _free_unique_values(tx: Tx, people: Sequence[Person], merged: Merged) -> None:
    """Constraints are checked row by row, so an id or a name cannot change hands in one step."""
    for at, fields in merged.updated.items():
        if people[at].slack_id != fields["slack_id"]:
            people[at].slack_id = None
        if people[at].name != fields["name"]:
            people[at].name = uuid4().hex
    tx.session.flush()


def _write(
    tx: Tx, table: type[Unit | Person], rows: Sequence[Unit | Person], merged: Merged
) -> None:
    for at, fields in merged.updated.items():
        for name, value in fields.items():
            setattr(rows[at], name, value)
    tx.session.add_all(table(**fields) for fields in merged.new)
    tx.session.flush()
