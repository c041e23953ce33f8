"""Picking a leader, a trainee or a representative by climbing a ladder of rungs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from rules.days import after_hours
from rules.profile import Profile
from rules.profile.teams import DatedList, Rung
from rules.ranks import is_below_captain, is_captain
from rules.rotation import list_order


@dataclass(frozen=True)
class Officer:
    id: int
    agency: str
    rank: str = ""
    schedule: str = "shift"
    miles: float = 0  # from the agency's nearest station to the incident
    minutes_to_staging: int | None = None

    @property
    def grade(self) -> str:
        if "captain" in self.rank.casefold():
            return "captain"
        return "40-hour chief" if self.schedule == "40-hour" else "shift chief"


def pick_officer(
    profile: Profile,
    ladder: str,
    offered: Sequence[Officer],
    own_agency: str | None,
    last_turn: Callable[[str], int],
    now: datetime,
    requested_at: datetime | None = None,
    lists: Mapping[str, DatedList] | None = None,
) -> tuple[Officer, str] | None:
    """The first rung with anyone on it decides. An agency's `last_turn` grows with each turn."""
    limit = profile.office_hours.minutes_to_staging or 0
    late = bool(limit) and after_hours(profile, now)
    near_enough = [
        officer
        for officer in offered
        if not (late and officer.grade == "40-hour chief")
        or (officer.minutes_to_staging or 0) <= limit
    ]
    for rung in profile.ladders[ladder]:
        order = _agencies(profile, lists or profile.lists, rung, own_agency, requested_at or now)
        agencies = {agency: place for place, agency in enumerate(order)}
        standing = [
            officer
            for officer in near_enough
            if officer.agency in agencies and rung.officers in ("any", _grade(profile, officer))
        ]
        if not standing:
            continue
        standing.sort(key=lambda o: (agencies[o.agency], "battalion" not in o.rank.lower()))
        if rung.order == "nearest":
            officer, how = min(standing, key=lambda o: o.miles), "closest of"
        elif rung.list or rung.agencies == "own":
            officer, how = standing[0], "from"
        else:
            officer, how = (
                min(standing, key=lambda o: last_turn(o.agency)),
                "next in turn of",
            )
        why = f"{how} {rung.label}{profile.cite('ladder')}"
        if late and officer.grade == "40-hour chief" and officer.minutes_to_staging is None:
            why += f"; after hours, confirm within {limit} minutes of staging"
        return officer, why
    return None


def _grade(profile: Profile, officer: Officer) -> str:
    if is_below_captain(profile, officer.rank):
        return "below captain"
    return "captain" if is_captain(profile, officer.rank) else officer.grade


def _agencies(
    profile: Profile, lists: Mapping[str, DatedList], rung: Rung, own: str | None, now: datetime
) -> Sequence[str]:
    if rung.list:
        return list_order(lists[rung.list], now, profile.zone)
    if rung.agencies == "own":
        return [own] if own else []
    if rung.agencies == "any":
        return sorted(profile.agencies, key=profile.agency_name)
    return rung.agencies
