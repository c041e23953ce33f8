"""Which units an assignment calls for, and which free ones fill it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rules.profile import Profile
from rules.profile.alarms import NOTHING, Alarms, Assignment
from rules.roster.units import usual_type
from rules.wording import counted, listed


class Place(NamedTuple):
    takes: tuple[str, ...]  # the class wanted, then those that may stand in for it
    instead_of: str | None = None  # what would have gone without hydrants


class Candidate(NamedTuple):
    id: int
    classes: Sequence[str]
    miles: float


def places(assignment: Assignment, hydrants: bool) -> list[Place]:
    found = []
    for line in assignment.units:
        if not (hydrants and line.hydrants):
            found += [Place((line.send, *line.otherwise))] * line.count
        elif line.hydrants != NOTHING:
            found += [Place((line.hydrants,), line.send)] * line.count
    return found


def tally(alarms: Alarms, classes: Iterable[str]) -> str:
    return listed(counted(count, alarms.label(name)) for name, count in Counter(classes).items())


def classes_of(profile: Profile, code: str, kind: str, declared: int | None) -> list[str]:
    """Every class that a unit fits, in the profile's order."""
    type_ = declared or usual_type(profile, kind)
    return [
        name
        for name, apparatus in profile.alarms.apparatus.items()
        if apparatus.kind == kind
        and (not apparatus.types or type_ in apparatus.types)
        and (not apparatus.units or code in apparatus.units)
    ]


def minimum_staffing(profile: Profile, code: str, classes: Sequence[str]) -> int | None:
    usual = (profile.alarms.apparatus[name].staffing for name in classes)
    return profile.alarms.staffing.get(code) or next(filter(None, usual), None)


def fill(wanted: Mapping[int, Sequence[str]], free: Sequence[Candidate]) -> dict[int, Candidate]:
    """The closest unit for each place that can be filled.

    No exclusion applies at home, so no search is needed. Every place tries for its own class
    before any takes a stand-in, and the scarcest class chooses first.
    """
    left, filled = sorted(free, key=lambda unit: unit.miles), dict[int, Candidate]()
    for choice in range(max(map(len, wanted.values()), default=0)):
        suited = {
            place: [unit for unit in left if takes[choice] in unit.classes]
            for place, takes in wanted.items()
            if place not in filled and choice < len(takes)
        }
        for place in sorted(suited, key=lambda place: len(suited[place])):
            if unit := next((unit for unit in suited[place] if unit in left), None):
                filled[place] = unit
                left.remove(unit)
    return filled
