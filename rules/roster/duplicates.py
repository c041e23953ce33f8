"""Rows that name the same unit or person."""

from collections.abc import Sequence

from rules.roster.names import person_key, unit_key
from rules.roster.qualifications import codes_mentioned
from rules.roster.records import Record


def repeated_units(units: Sequence[Record]) -> list[str]:
    seen: dict[tuple[str, str], Record] = {}
    problems = []
    for record in units:
        agency, name = record.fields["agency"], record.fields["name"]
        first = seen.setdefault((agency, unit_key(name)), record)
        if first is not record:
            problems.append(
                f'{record.where}, column "unit": {agency} {name} is also at {first.where}.'
            )
    return problems


def _is_one_more_qualification(first: Record, record: Record, differing: list[str]) -> bool:
    """As a training system exports them. STEN on one row and STEN(T) on another is a doubt."""
    if differing != ["qualifications"] or len(record.fields.get("qualifications", ())) != 1:
        return False
    held, more = (" ".join(r.fields.get("qualifications", ())) for r in (first, record))
    return bool(held) and not codes_mentioned(held) & codes_mentioned(more)


def distinct_people(people: Sequence[Record], problems: list[str]) -> list[Record]:
    """One person may have a row for each agency or qualification, if the rows otherwise agree."""
    named: dict[str, Record] = {}
    for record in people:
        name = record.fields["name"]
        first = named.setdefault(person_key(name), record)
        if first is record:
            continue
        differing = sorted(
            field
            for field in (first.fields.keys() | record.fields.keys()) - {"name", "agencies"}
            if first.fields.get(field) != record.fields.get(field)
        )
        these, those = (set(r.fields.get("agencies", ())) for r in (record, first))
        if these and those and these.isdisjoint(those) and not differing:
            merged = first.fields | {"agencies": sorted(these | those)}
            named[person_key(name)] = Record(first.where, merged)
        elif these == those and _is_one_more_qualification(first, record, differing):
            held = sorted([*first.fields["qualifications"], *record.fields["qualifications"]])
            named[person_key(name)] = Record(first.where, first.fields | {"qualifications": held})
        else:
            how = f", with different {', '.join(differing)}" if differing else ""
            problems.append(
                f'{record.where}, column "name": {name} is also at {first.where}{how}. '
                "Keep one row for one person, or give two people different names."
            )
    accounts: dict[str, Record] = {}
    for record in named.values():
        member = record.fields.get("slack_id")
        if member and (first := accounts.setdefault(member, record)) is not record:
            problems.append(
                f'{record.where}, column "slack_id": {member} is also given to '
                f"{first.fields['name']} at {first.where}."
            )
    return list(named.values())
