"""A deployment cut up as it is paid: by incident, then by unit or officer, then by person."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from rules.trip import Leg, leg_at
from rules.wording import sentence
from storage.tables import Seat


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
    assignment: Leg
    start: datetime
    end: datetime | None
    came_from: Leg | None
    went_to: Leg | None

    @property
    def crew(self) -> list[Spell]:
        if self.seat.person:
            rank = sentence(self.seat.particulars["rank"] or "")
            return [Spell(self.seat.name, rank, self.start, self.end)]
        cut = (overlap(spell, self.start, self.end) for spell in _spells(self.seat))
        return [spell for spell in cut if spell]


def stints(seat: Seat, team: list[Leg]) -> Iterator[Stint]:
    """The drive home counts to the incident that released it, wherever the team went next."""
    if (start := seat.started_at) is None:
        return
    left, current, previous = seat.released_at or seat.home_at, leg_at(team, start), None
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
