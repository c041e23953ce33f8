"""Loading roster files: read them all first, then apply them in one transaction."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from uuid import uuid4

from sqlalchemy import select

from operations.base.tx import Tx
from operations.roster.accounts import release_account
from operations.roster.reading import fields_of, seated
from rules.days import calendar_day
from rules.events import Event
from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster import Rosters, Sheet, parse_sheets
from rules.roster.accounts import Account
from rules.roster.caveats import with_caveats
from rules.roster.changes import Changes
from rules.roster.merging import Merged, Stored, merge_people, merge_units
from storage.sheets import read_sheets
from storage.tables import Person, Unit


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


def import_rosters(
    tx: Tx, rosters: Rosters, add: bool = False, accounts: Sequence[Account] = ()
) -> Changes:
    """Refuses before it writes anything. With `add` it retires nobody.

    Someone whom `match_accounts` will find among `accounts` counts as being in Slack.
    """
    changes = Changes(warnings=list(rosters.warnings))
    units = tx.session.scalars(select(Unit).order_by(Unit.id)).all()
    people = tx.session.scalars(select(Person).order_by(Person.id)).all()
    held = seated(tx)
    stored_units = [Stored(fields_of(unit), held.get(unit)) for unit in units]
    stored_people = [Stored(fields_of(person), held.get(person)) for person in people]
    today = calendar_day(tx.profile, tx.now)
    merged_units = merge_units(
        tx.profile, rosters.units, stored_units, changes, add, rosters.stations
    )
    listed = with_caveats(rosters, [person.fields for person in stored_people], today, changes)
    merged_people = merge_people(tx.profile, listed, stored_people, changes, today, add, accounts)
    if changes:
        _free_unique_values(tx, people, merged_people)
        _write(tx, Unit, units, merged_units)
        _write(tx, Person, people, merged_people)
        tx.log(Event.ROSTER_IMPORTED, f"Roster imported: {changes.summary}")
        tx.roster_changed()
    return changes


def _free_unique_values(tx: Tx, people: Sequence[Person], merged: Merged) -> None:
    """Constraints are checked row by row, so an id or a name cannot change hands in one step."""
    for at, fields in merged.updated.items():
        if people[at].slack_id not in (None, fields["slack_id"]):
            release_account(tx, people[at])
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
