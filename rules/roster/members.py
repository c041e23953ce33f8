"""A Slack member export adds people and gives accounts. It does not say who anyone is."""

from collections.abc import Collection, Sequence

from rules.roster.changes import Changes
from rules.roster.matching import is_another_account, match_people
from rules.roster.names import person_key
from rules.roster.notes import Notes
from rules.roster.records import Fields, Record


def as_the_roster_knows_them(
    records: Sequence[Record],
    from_slack: Collection[str],
    stored: Sequence[Fields],
    changes: Changes,
) -> list[Record]:
    """Members keep their names on the roster, and a namesake does not get their authority."""
    if not from_slack:
        return list(records)
    matches, notes = match_people([record.fields for record in records], stored), Notes()
    known = []
    for row, (where, given) in enumerate(records):
        if row not in matches or person_key(given["name"]) not in from_slack:
            known.append(Record(where, given))
            continue
        old = stored[matches[row]]
        if old["slack_id"] and is_another_account(old, given):
            notes.add("Left out, since the roster has that name with another account", old["name"])
            continue
        if person_key(old["name"]) != person_key(given["name"]):
            notes.add("Named differently in Slack, and not renamed", old["name"])
        known.append(Record(where, given | {"name": old["name"]}))
    changes.warnings += notes.lines()
    return known
