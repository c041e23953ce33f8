"""How the forms write times, hours and headings. What is not known is an empty string."""

from collections.abc import Iterable
from datetime import datetime

from operations.paperwork.stints import Spell, Stint
from rules.hours import hours
from rules.trip import Leg
from rules.wording import sentence
from storage.tables import Seat
from views.scene import Scene


def stamp(scene: Scene, moment: datetime | None) -> str:
    """With its zone, since one hour a year comes twice."""
    return f"{moment.astimezone(scene.profile.zone):%Y-%m-%d %H:%M %Z}" if moment else ""


def elapsed(span: Spell | Stint) -> str:
    worked = hours(span.start, span.end)
    return "" if worked is None else f"{worked:.2f}"


def incident_fields(assignment: Leg) -> dict[str, str | None]:
    return {
        "Incident": assignment.incident,
        "Order number": assignment.details.get("order"),
        "Request number": assignment.details.get("request"),
    }


def position(seat: Seat) -> str:
    """A unit's kind and type, or an officer's post."""
    kind, unit_type = seat.particulars.get("kind"), seat.particulars.get("type")
    return f"Type {unit_type} {kind}" if unit_type else sentence(kind or seat.role)


def names(crew: Iterable[Spell]) -> list[str]:
    return list(dict.fromkeys(f"{one.rank} {one.name}".strip() for one in crew if one.name))


def leaders(stints: Iterable[Stint]) -> list[Seat]:
    """In the order that they led."""
    in_order = sorted(stints, key=lambda stint: (stint.start, stint.seat.id))
    return list(dict.fromkeys(stint.seat for stint in in_order if stint.seat.leads))
