"""Checking a person's course records against what a qualification requires."""

import re
from collections.abc import Collection, Mapping
from datetime import date

from rules.profile import Profile

YEAR_DAYS = 365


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
    taken = {_key(course): on for course, on in records.items()}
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


def _key(course: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", course.upper())
