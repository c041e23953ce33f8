"""Deciding which stored person each row is, so that a rename keeps their history."""

from collections import Counter
from collections.abc import Sequence

from rules.roster.names import first_name_first, person_key
from rules.roster.records import Fields


def match_people(rows: Sequence[Fields], stored: Sequence[Fields]) -> dict[int, int]:
    """Position in `rows` -> position in `stored`: by Slack id, then name, then e-mail.

    Where a row has one person's name and another's id, it is the id that has moved.
    """
    names = {person_key(person["name"]): at for at, person in enumerate(stored)}
    accounts = _unique(stored, "slack_id")
    turned = {first_name_first(person["name"]): at for at, person in enumerate(stored)}
    by_name = [names.get(person_key(row["name"])) for row in rows]
    by_turned_name = [turned.get(first_name_first(row["name"])) for row in rows]
    by_account = [accounts.get(row.get("slack_id")) for row in rows]
    by_address = _by_address(rows, stored)
    undisputed = [
        account if name in (None, account) else None
        for account, name in zip(by_account, by_name, strict=True)
    ]
    matches: dict[int, int] = {}
    taken = set()
    for candidates in (undisputed, by_name, by_account, by_turned_name, by_address):
        for row, person in enumerate(candidates):
            if person is not None and row not in matches and person not in taken:
                matches[row] = person
                taken.add(person)
    return matches


def _by_address(rows: Sequence[Fields], stored: Sequence[Fields]) -> list[int | None]:
    addresses, unshared = _unique(stored, "email"), _unique(rows, "email")
    found = [addresses.get(r["email"]) if r.get("email") in unshared else None for r in rows]
    for row, person in enumerate(found):
        if person is not None and rows[row].get("slack_id") and stored[person]["slack_id"]:
            found[row] = None  # a successor, who has the post's mailbox and their own account
    return found


def is_another_account(old: Fields, given: Fields) -> bool:
    """Whether the Slack id and the address both differ. With neither to compare, the phone."""
    agree = [old[key] == given[key] for key in ("slack_id", "email") if old[key] and given.get(key)]
    if not agree and old["phone"] and given.get("phone"):
        return bool(old["phone"] != given["phone"])
    return bool(agree) and not any(agree)


def _unique(people: Sequence[Fields], field: str) -> dict[str | None, int]:
    """A value that two people share, such as a station's mailbox, identifies neither."""
    counts = Counter(person.get(field) for person in people)
    return {
        value: at
        for at, person in enumerate(people)
        if (value := person.get(field)) and counts[value] == 1
    }
