"""People's rows, cut back to what each file can speak for."""

from collections.abc import Sequence
from datetime import date

from rules.roster.changes import Changes
from rules.roster.matching import is_another_account, match_people
from rules.roster.names import person_key
from rules.roster.notes import Notes
from rules.roster.qualifications import codes_mentioned
from rules.roster.records import Caveats, Expiry, Fields, Record, Rosters


def with_caveats(
    rosters: Rosters, stored: Sequence[Fields], today: date, changes: Changes
) -> list[Record]:
    matches, notes = match_people([record.fields for record in rosters.people], stored), Notes()
    records = []
    for row, (where, given) in enumerate(rosters.people):
        caveats = rosters.caveats.get(person_key(given["name"]), Caveats())
        person = _without_expired(given, caveats.expiries, today)
        old = stored[matches[row]] if row in matches else None
        if old and caveats.is_from_slack and old["slack_id"] and is_another_account(old, person):
            notes.add("Left out, since the roster has that name with another account", old["name"])
        else:
            records.append(Record(where, _over(old, person, caveats, notes) if old else person))
    changes.warnings += notes.lines()
    return records


def _without_expired(person: Fields, expiries: list[Expiry], today: date) -> Fields:
    """What has expired is kept in words, which count for nothing and get a warning."""
    past = {code for code, day in expiries if day < today}
    if not past:
        return person
    held = [f"{code} EXPIRED" if code in past else code for code in person["qualifications"]]
    return person | {"qualifications": sorted(held)}


def _over(old: Fields, given: Fields, caveats: Caveats, notes: Notes) -> Fields:
    person = dict(given)
    if caveats.is_from_slack:
        if person_key(old["name"]) != person_key(given["name"]):
            notes.add("Named differently in Slack, and not renamed", old["name"])
        person["name"] = old["name"]
    if caveats.checked_for is not None:
        others = (q for q in old["qualifications"] if not codes_mentioned(q) & caveats.checked_for)
        person["qualifications"] = sorted({*others, *given["qualifications"]})
    if caveats.is_a_landline and old["phone"] not in (None, given["phone"]):
        notes.add("The file gives only a work or home phone, so the known one is kept", old["name"])
        person["phone"] = old["phone"]
    return person
