"""What no change to the roster may do, whether it comes from a file or from a Slack form."""

from collections.abc import Iterable, Sequence

from rules.refusal import Refusal
from rules.roster.records import Fields

INDISPENSABLE = ("coordinator", "admin")


def keep_unit_as_sent(old: Fields, new: Fields, held_by: str | None) -> None:
    for name in ("kind", "type"):
        if held_by and new[name] != old[name]:
            label = f"{old['agency']} {old['name']}"
            raise Refusal(f"{label} is on {held_by}. Change its {name} once home.", name)


def keep_person_as_sent(old: Fields, new: Fields, held_by: str | None) -> None:
    for name, column in (("agencies", "agency"), ("qualifications", "qualifications")):
        if held_by and set(old[name]) - set(new[name]):
            raise Refusal(f"{old['name']} is on {held_by}. Keep their {name} until home.", column)


def emptied_post(before: Sequence[Fields], after: Sequence[Fields]) -> str | None:
    """The role that somebody could use in Slack before the change, and nobody could after it."""
    for role in INDISPENSABLE:
        if in_slack(before, role) and not in_slack(after, role):
            return role
    return None


def in_slack(people: Iterable[Fields], role: str) -> list[str]:
    return [p["name"] for p in people if p["active"] and p["slack_id"] and role in p["roles"]]
