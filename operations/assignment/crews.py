"""Naming the people on a unit."""

from collections.abc import Sequence

from sqlalchemy import select

from operations.assignment.relief import aboard_since
from operations.base.access import behalf, require_chief
from operations.base.tx import Tx
from operations.teams.undo import small_step
from rules.days import DAY
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Seat, Unit
from storage.tables.base import Json

LARGEST_CREW = 25
LONGEST_NAME = 60


def name_crew(tx: Tx, unit: Unit, members: Sequence[Json]) -> str:
    """For today's dispatch; for a unit already out, the crew aboard or the one to relieve it."""
    require_chief(tx, unit.agency, f"name the crew of {unit.label}")
    if not 0 < len(members) <= LARGEST_CREW:
        raise Refusal(f"Name 1 to {LARGEST_CREW} people, with commas between them.", "crew")
    if any(not 0 < len(member["name"]) <= LONGEST_NAME for member in members):
        raise Refusal(f"Each name takes 1 to {LONGEST_NAME} characters.", "crew")
    unit.crew, unit.crew_at = list(members), tx.now
    seat = tx.session.scalar(select(Seat).where(Seat.held, Seat.unit_id == unit.id))
    request = seat.request if seat else None
    relieving = seat is not None and _is_relief(tx, seat, members)
    if seat and seat.crews and not relieving:
        with small_step(tx, [request], "the naming of the crew"):
            seat.crews = [*seat.crews[:-1], seat.crews[-1] | {"members": list(members)}]
    text = f"{'Relief crew for' if relieving else 'Crew of'} {unit.label}: {describe(members)}."
    leader = request.holder("leader") if request and request.dispatched_at else None
    tell = [leader] if leader else []
    tx.log(
        "crew", text, request, tell=tell, agency=unit.agency, on_behalf_of=behalf(tx, unit.agency)
    )
    return text


def _is_relief(tx: Tx, seat: Seat, members: Sequence[Json]) -> bool:
    """After the first day, wholly new names must not be given the hours of the crew aboard."""
    if seat.request and seat.request.relief and seat.id in seat.request.relief["seats"]:
        return True
    if not seat.crews or tx.now - aboard_since(seat) < DAY:
        return False
    aboard = {member["name"] for member in seat.crews[-1]["members"]}
    return bool(aboard) and aboard.isdisjoint(member["name"] for member in members)


def describe(members: Sequence[Json]) -> str:
    return listed(
        f"{m['rank']} {m['name']}".strip() + " (early relief)" * m["early_relief"] for m in members
    )
