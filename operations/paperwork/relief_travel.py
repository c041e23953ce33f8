"""The drives that a relief takes: one crew out to the incident, and the other home."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from operations.paperwork.stints import Spell, Stint
from rules.crews import Crew, reliefs, since
from rules.geography import miles_between
from rules.profile import Profile
from rules.travel import travel_time


class Drive(NamedTuple):
    way: str  # "out" or "home"
    spell: Spell
    is_estimate: bool


def drives(profile: Profile, stint: Stint) -> Iterator[Drive]:
    history = stint.seat.crews
    estimate = travel_time(profile, miles_between(profile.point, stint.assignment.point))
    for place in reliefs(history):
        relief, changed = history[place], since(history[place])
        if changed < stint.start or (stint.went_to and stint.end and changed >= stint.end):
            continue
        left, back = _given(relief, "left"), _given(relief, "back")
        for name, rank in _people(relief):
            yield Drive("out", Spell(name, rank, left or changed - estimate, changed), not left)
        for name, rank in _people(history[place - 1]):
            yield Drive("home", Spell(name, rank, changed, back or changed + estimate), not back)


def _given(relief: Crew, end: str) -> datetime | None:
    return datetime.fromisoformat(relief[end]) if end in relief else None


def _people(crew: Crew) -> list[tuple[str, str]]:
    return [(member["name"], member["rank"]) for member in crew["members"]] or [("", "")]
