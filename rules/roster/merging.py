"""What the stored roster becomes when files are laid over it."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.changes import Changes
from rules.roster.matching import match_people
from rules.roster.names import unit_key
from rules.roster.people import person_warnings
from rules.roster.records import Fields, Record, refuse_all
from rules.roster.units import ENGINE, unit_warnings, usual_type

CENTRE_STAFF = ""


class Stored(NamedTuple):
    fields: Fields
    held_by: str | None  # the request that it has a seat on


class Merged(NamedTuple):
    updated: dict[int, Fields]  # position among those stored -> its whole record, if it differs
    new: list[Fields]


def blank_unit() -> Fields:
    unknown = ("agency", "name", "type", "station", "latitude", "longitude", "staffing")
    usual = {"kind": ENGINE, "key_station": False, "capabilities": {}, "active": True}
    return dict.fromkeys(unknown) | usual


def blank_person() -> Fields:
    unknown = ("name", "rank", "schedule", "shift", "minutes_to_staging", "slack_id", "email")
    empty: Fields = {"agencies": [], "roles": [], "qualifications": [], "courses": {}}
    return dict.fromkeys((*unknown, "phone")) | empty | {"active": True}


def revise_unit(profile: Profile, old: Fields, given: Fields) -> Fields:
    unit: Fields = old | given | {"active": True}
    figures = old["capabilities"] | given.get("capabilities", {})
    unit["capabilities"] = {name: value for name, value in figures.items() if value is not None}
    # A type means nothing once the kind has changed.
    if unit["type"] is None or (unit["kind"] != old["kind"] and "type" not in given):
        unit["type"] = usual_type(profile, unit["kind"])
    return unit


def revise_person(old: Fields, given: Fields) -> Fields:
    """A blank id keeps the one found by e-mail, for as long as the address is the same."""
    person = old | given | {"active": True}
    if not person["slack_id"] and not _readdressed(old, person):
        person["slack_id"] = old["slack_id"]
    return person


def merge_units(
    profile: Profile, records: Sequence[Record], stored: Sequence[Stored], changes: Changes
) -> Merged:
    unlisted = {(u["agency"], unit_key(u["name"])): at for at, (u, _) in enumerate(stored)}
    merged = Merged({}, [])
    for where, given in records:
        at = unlisted.pop((given["agency"], unit_key(given["name"])), None)
        unit = revise_unit(profile, blank_unit() if at is None else stored[at].fields, given)
        label = f"{unit['agency']} {unit['name']}"
        changes.warnings += [f"{where}: {label} {doubt}." for doubt in unit_warnings(profile, unit)]
        _settle(merged, changes, stored, at, label, unit)
    spoken_for = {given["agency"] for _, given in records}
    for at in unlisted.values():
        unit, held_by = stored[at]
        label = f"{unit['agency']} {unit['name']}"
        if unit["active"] and unit["agency"] in spoken_for:
            if held_by:
                changes.kept.append(_kept(label, held_by))
            else:
                _settle(merged, changes, stored, at, label, unit | {"active": False})
    return merged


def merge_people(
    profile: Profile,
    records: Sequence[Record],
    stored: Sequence[Stored],
    changes: Changes,
    today: date,
) -> Merged:
    rows = [record.fields for record in records]
    matches = match_people(rows, [person.fields for person in stored])
    spoken_for = {group for row in rows if "agencies" in row for group in _groups(row)}
    claimed = {r.fields["slack_id"]: r for r in records if r.fields.get("slack_id")}
    merged, problems = Merged({}, []), []
    for row, (where, given) in enumerate(records):
        at = matches.get(row)
        old = blank_person() if at is None else stored[at].fields
        person = revise_person(old, given)
        if not given.get("slack_id") and person["slack_id"] in claimed:
            person["slack_id"] = None
        if _is_namesake(old, given, spoken_for):
            problems.append(
                f'{where}, column "name": another {old["name"]} is on the roster, at '
                f"{profile.agency_name(min(_groups(old)))}. Give this one a different name; "
                "or, if they have moved, keep their slack_id and e-mail as they were."
            )
        doubts = person_warnings(profile, person, today)
        if _readdressed(old, person) and person["slack_id"] and "slack_id" not in given:
            doubts.append(f"has a new e-mail address, but is still {person['slack_id']} in Slack")
        changes.warnings += [f"{where}: {person['name']} {doubt}." for doubt in doubts]
        _settle(merged, changes, stored, at, person["name"], person)
    for at in sorted(set(range(len(stored))) - set(matches.values())):
        person = _unlisted(stored[at], spoken_for, changes)
        if claimant := claimed.get(person["slack_id"]):
            if person["active"]:
                problems.append(
                    f'{claimant.where}, column "slack_id": {person["slack_id"]} belongs to '
                    f"{person['name']}, who stays on the roster. List them too, with their own id."
                )
            person = person | {"slack_id": None}
        _settle(merged, changes, stored, at, person["name"], person)
    if problems:
        raise refuse_all(problems)
    _keep_a_coordinator(dict(enumerate(person.fields for person in stored)), merged)
    return merged


def _unlisted(stored: Stored, spoken_for: set[str], changes: Changes) -> Fields:
    """Someone the files leave out goes on serving any agency that they do not speak for."""
    person, held_by = stored
    if not person["active"] or spoken_for.isdisjoint(_groups(person)):
        return person
    if held_by:
        changes.kept.append(_kept(person["name"], held_by))
        return person
    others = [agency for agency in person["agencies"] if agency not in spoken_for]
    return person | ({"agencies": others} if others else {"active": False})


def _is_namesake(old: Fields, given: Fields, spoken_for: set[str]) -> bool:
    """One agency's file must not overwrite another agency's person of the same name."""
    agree = [old[key] == given[key] for key in ("slack_id", "email") if old[key] and given.get(key)]
    elsewhere = "agencies" in given and spoken_for.isdisjoint(_groups(old))
    return bool(old["active"] and elsewhere and agree and not any(agree))


def _keep_a_coordinator(before: Mapping[int, Fields], merged: Merged) -> None:
    after = [*{**before, **merged.updated}.values(), *merged.new]
    had, has = (
        any(person["active"] and "coordinator" in person["roles"] for person in people)
        for people in (before.values(), after)
    )
    if had and not has:
        raise Refusal(
            "Nothing was imported: the roster would have no coordinator, so nobody could send a "
            "team. Give at least one person the role coordinator."
        )


def _settle(
    merged: Merged,
    changes: Changes,
    stored: Sequence[Stored],
    at: int | None,
    label: str,
    record: Fields,
) -> None:
    if at is None:
        merged.new.append(record)
        changes.compare(label, None, record)
    elif record != stored[at].fields:
        merged.updated[at] = record
        changes.compare(label, stored[at].fields, record)


def _groups(person: Fields) -> list[str]:
    return person["agencies"] or [CENTRE_STAFF]


def _readdressed(old: Fields, new: Fields) -> bool:
    return bool(old["email"] and new["email"] and old["email"].lower() != new["email"])


def _kept(label: str, request: str) -> str:
    return f"{label}: not in the file, but on {request}. Import again when it is home."
