"""Checking a person's course records against what a qualification requires."""

import re
from collections.abc import Collection, Mapping
from datetime import date

from rules.profile import Profile

YEAR_DAYS = 365
_NUMBER = re.compile(r"(?i)[A-Z]{1,3}[- ]?\d{3}[A-Z]?\b")


def course_gaps(
    profile: Profile,
    qualification: str,
    records: Mapping[str, str | None],
    qualifications: Collection[str],
    today: date,
) -> list[str]:
    """What is missing or lapsed. `records` maps a course to its ISO date, where one is known.

    With no records there is nothing to check: the roster is the agency's word.
    """
    if not records:
        return []
    taken = {name: on for course, on in records.items() for name in _names(profile, course)}
    held = taken.keys() | map(_key, qualifications)
    gaps = []
    for requirement in profile.courses.required.get(qualification, ()):
        routes = [map(_key, route.split("+")) for route in requirement.split(" or ")]
        if not any(held.issuperset(route) for route in routes):
            gaps.append(f"{requirement} missing")
        elif requirement in profile.courses.yearly:
            on = taken.get(_key(requirement))
            if on is None:
                gaps.append(f"{requirement} has no date")
            elif (today - date.fromisoformat(on)).days > YEAR_DAYS:
                gaps.append(f"{requirement} lapsed (taken {on})")
    return gaps


def _names(profile: Profile, course: str) -> set[str]:
    """As written, by the number that stands before its title, and as the profile calls it."""
    numbered = _NUMBER.match(course)
    names = {_key(course), _key(numbered[0])} if numbered else {_key(course)}
    for name, others in profile.courses.other_names.items():
        if names.intersection(map(_key, others)):
            names.add(_key(name))
    return names


def _key(course: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", course.upper())
