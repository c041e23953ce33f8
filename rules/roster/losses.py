"""What an import takes away that is seldom meant: a Fire Chief, or most of an agency."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from rules.profile import Profile
from rules.roster.records import Fields
from rules.wording import listed

CENTRE_STAFF = ""


def unit_losses(
    profile: Profile, before: Sequence[Fields], updated: Mapping[int, Fields]
) -> list[str]:
    return list(_most_of_an_agency(profile, "units", before, updated, _owner))


def people_losses(
    profile: Profile, before: Sequence[Fields], updated: Mapping[int, Fields]
) -> list[str]:
    chiefs = [
        f"{profile.agency_name(agency)}'s {profile.title('fire_chief')}: {person['name']}"
        for at, person in enumerate(before)
        for agency in _commanded(person)
        if agency not in _commanded(updated.get(at, person))
    ]
    return [*chiefs, *_most_of_an_agency(profile, "people", before, updated, groups_of)]


def taken_over(old: Fields, given: Fields) -> list[str]:
    """A post's mailbox passes to a successor, whom nothing else in the row may tell apart."""
    if not old["name"] or not old["active"] or given.get("slack_id"):
        return []
    was, now = (set(re.findall(r"\w+", each["name"].casefold())) for each in (old, given))
    if was & now:
        return []
    return [
        f"{old['name']}: {given['name']} has that email address, and so takes over their Slack "
        "account, phone and history. For a successor, give their own slack_id or email"
    ]


def groups_of(person: Fields) -> list[str]:
    return person["agencies"] or [CENTRE_STAFF]


def _owner(unit: Fields) -> list[str]:
    return [unit["agency"]]


def _commanded(person: Fields) -> list[str]:
    is_chief = person["active"] and "fire_chief" in person["roles"]
    return person["agencies"] if is_chief else []


def _most_of_an_agency(
    profile: Profile,
    what: str,
    before: Sequence[Fields],
    updated: Mapping[int, Fields],
    groups: Callable[[Fields], list[str]],
) -> Iterator[str]:
    had: dict[str, int] = defaultdict(int)
    lost: dict[str, list[str]] = defaultdict(list)
    for at, old in enumerate(before):
        new = updated.get(at, old)
        for group in groups(old) if old["active"] else ():
            had[group] += 1
            still_serves = group == CENTRE_STAFF and old["roles"] and old["roles"] == new["roles"]
            if not new["active"] or not (still_serves or group in groups(new)):
                lost[group].append(old["name"])
    for group, names in lost.items():
        if 2 * len(names) > had[group]:
            whose = profile.agency_name(group)
            yield f"{len(names)} of {whose}'s {had[group]} {what}: {listed(names)}"
