"""A deployment cut up as it is paid: by incident, then by unit or officer, then by person."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from operations.staffing.questions import assignment
from rules.geography import Point
from rules.wording import sentence
from storage.tables import Request, Seat


@dataclass(frozen=True, eq=False)
class Assignment:
    """The team's time on one incident."""

    incident: str
    place: str
    point: Point
    details: Mapping[str, str]
    reassigned_at: datetime | None  # when the team was moved to it; none for the first


@dataclass(frozen=True)
class Spell:
    """One person's unbroken time aboard. With no name, a crew that nobody named."""

    name: str
    rank: str
    start: datetime
    end: datetime | None


@dataclass(frozen=True)
class Stint:
    """One seat's time on one assignment. It ends at a reassignment, or back in quarters."""

    seat: Seat
    assignment: Assignment
    start: datetime
    end: datetime | None
    came_from: Assignment | None
    went_to: Assignment | None

    @property
    def crew(self) -> list[Spell]:
        if person := self.seat.person:
            return [Spell(person.name, sentence(person.rank or ""), self.start, self.end)]
        cut = (overlap(spell, self.start, self.end) for spell in _spells(self.seat))
        return [spell for spell in cut if spell]


def assignments(request: Request) -> list[Assignment]:
    moves = [None, *(datetime.fromisoformat(left["until"]) for left in request.earlier)]
    return [
        Assignment(
            a["incident"], a["place"], Point(a["latitude"], a["longitude"]), a["details"], at
        )
        for a, at in zip([*request.earlier, assignment(request)], moves, strict=True)
    ]


def assignment_at(team: list[Assignment], moment: datetime) -> Assignment:
    return [each for each in team if not each.reassigned_at or each.reassigned_at <= moment][-1]


def stints(seat: Seat, team: list[Assignment]) -> Iterator[Stint]:
    """The drive home counts to the incident that released it, wherever the team went next."""
    if (start := seat.dispatched_at) is None:
        return
    left, current, previous = seat.released_at or seat.home_at, assignment_at(team, start), None
    for following in team[team.index(current) + 1 :]:
        moved = following.reassigned_at
        if moved is None or (left and left <= moved):
            break
        yield Stint(seat, current, start, moved, previous, following)
        start, previous, current = moved, current, following
    yield Stint(seat, current, start, seat.home_at, previous, None)


def overlap(spell: Spell, start: datetime, end: datetime | None) -> Spell | None:
    """The part of the spell that falls between the two times."""
    first, last = max(spell.start, start), min(filter(None, (spell.end, end)), default=None)
    if last and (last < first or (last == first and start != end)):
        return None
    return replace(spell, start=first, end=last)


def _spells(seat: Seat) -> list[Spell]:
    """Someone who stays aboard through a crew change has one spell, not two."""
    changes = [datetime.fromisoformat(crew["since"]) for crew in seat.crews]
    spells: list[Spell] = []
    aboard: dict[tuple[str, str], list[int]] = {}  # places in `spells`; two may share a name
    for crew, start, end in zip(seat.crews, changes, [*changes[1:], None], strict=False):
        before, aboard = aboard, {}
        for who in [(m["name"], m["rank"]) for m in crew["members"]] or [("", "")]:
            if who[0] and before.get(who):
                place = before[who].pop()
                spells[place] = replace(spells[place], end=end)
            else:
                place = len(spells)
                spells.append(Spell(*who, start, end))
            aboard.setdefault(who, []).append(place)
    return spells
