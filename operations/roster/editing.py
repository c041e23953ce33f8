"""An administrator's changes to one unit or person, under the same rules as an import."""

from collections.abc import Mapping

from sqlalchemy import select

from operations.base.people import everyone
from operations.base.tx import Tx
from operations.roster.accounts import release_account
from operations.roster.reading import Entry, fields_of, label, require_admin, seated, stored
from rules.days import calendar_day
from rules.events import Event
from rules.refusal import Refusal
from rules.roster import parse_person, parse_unit, person_warnings, unit_key, unit_warnings
from rules.roster.changes import Changes
from rules.roster.defaults import unit_assumptions
from rules.roster.guards import INDISPENSABLE, emptied_post, keep_person_as_sent, keep_unit_as_sent
from rules.roster.merging import blank_person, blank_unit, revise_unit
from rules.roster.names import person_key
from rules.roster.records import Fields
from storage.tables import Person, Unit

__all__ = ["INDISPENSABLE", "restore", "retire", "save_person", "save_unit"]


def save_unit(tx: Tx, unit: Unit | None, typed: Mapping[str, str]) -> tuple[Entry, Changes]:
    """With no `unit` it adds one, or brings back the retired one of that name."""
    require_admin(tx)
    if unit:
        typed = {**typed, "agency": unit.agency, "unit": unit.name}
    given = parse_unit(tx.profile, typed)
    if unit is None:
        fleet = tx.session.scalars(select(Unit).where(Unit.agency == given["agency"]))
        unit = next((u for u in fleet if unit_key(u.name) == unit_key(given["name"])), None)
        if unit and unit.active:
            raise Refusal(f"{unit.label} is on the roster already.", "unit")
    old = fields_of(unit) if unit else blank_unit()
    new = revise_unit(tx.profile, old, given)
    if unit:
        keep_unit_as_sent(old, new, seated(tx).get(unit))
    entry, changes = _apply(tx, unit or Unit(), new, unit_warnings(tx.profile, new))
    changes.warnings += [f"{assumption}." for assumption in unit_assumptions(old, given, new)]
    return entry, changes


def save_person(tx: Tx, person: Person | None, typed: Mapping[str, str]) -> tuple[Entry, Changes]:
    """With no `person` it adds one, or brings back the retired one of that name."""
    require_admin(tx)
    given = parse_person(tx.profile, typed)
    others = [p for p in stored(tx.session, Person) if isinstance(p, Person) and p is not person]
    if namesake := next(
        (p for p in others if person_key(p.name) == person_key(given["name"])), None
    ):
        if person or namesake.active:
            state = "is on the roster already" if namesake.active else "is a retired person's name"
            raise Refusal(f"{namesake.name} {state}. Give a different name.", "name")
        person = namesake
    new = (fields_of(person) if person else blank_person()) | given | {"active": True}
    if person:
        _keep_posts_filled(tx, person, new)
        keep_person_as_sent(fields_of(person), new, seated(tx).get(person))
    for other in others:
        if other is not person and new["slack_id"] and other.slack_id == new["slack_id"]:
            if other.active:
                raise Refusal(f"{other.slack_id} belongs to {other.name}.", "slack_id")
            release_account(tx, other)
    doubts = person_warnings(tx.profile, new, calendar_day(tx.profile, tx.now))
    if not (new["slack_id"] or new["phone"]):
        doubts.append("has neither a Slack account nor a phone number")
    return _apply(tx, person or Person(), new, doubts)


def retire(tx: Tx, entry: Entry) -> Changes:
    require_admin(tx)
    if team := seated(tx).get(entry):
        raise Refusal(
            f"{label(entry)} is on {team}, so nothing was changed. "
            "Wait until it is home, or have a coordinator swap the seat first."
        )
    new = fields_of(entry) | {"active": False}
    if isinstance(entry, Person):
        _keep_posts_filled(tx, entry, new)
    return _apply(tx, entry, new, [])[1]


def restore(tx: Tx, entry: Entry) -> Changes:
    require_admin(tx)
    return _apply(tx, entry, fields_of(entry) | {"active": True}, [])[1]


def _keep_posts_filled(tx: Tx, person: Person, new: Fields) -> None:
    others = [fields_of(other) for other in everyone(tx) if other is not person]
    if role := emptied_post([*others, fields_of(person)], [*others, new]):
        raise Refusal(
            f"{person.name} is the last {tx.profile.title(role)} in Slack, so nothing was "
            "changed. Give someone else that role first.",
            "slack_id" if role in new["roles"] else "roles",
        )


def _apply(tx: Tx, entry: Entry, new: Fields, doubts: list[str]) -> tuple[Entry, Changes]:
    old = fields_of(entry) if entry.id else None
    name = f"{new['agency']} {new['name']}" if isinstance(entry, Unit) else new["name"]
    changes = Changes(warnings=[f"{name} {doubt}." for doubt in doubts])
    changes.compare(name, old, new)
    if not changes:
        return entry, changes
    if isinstance(entry, Person) and entry.slack_id not in (None, new["slack_id"]):
        release_account(tx, entry)
    for column, value in new.items():
        setattr(entry, column, value)
    tx.session.add(entry)
    tx.session.flush()
    # Anyone on the roster can read the log's text, so phone numbers stay in its data.
    columns = ", ".join(column for column in new if old and old[column] != new[column])
    what = "added" if changes.added else "retired" if changes.retired else f"changed ({columns})"
    tx.log(Event.ROSTER_CHANGED, f"Roster: {name} {what}.", changes=changes.lines())
    tx.roster_changed()
    return entry, changes
