"""Checking the time at which someone says that a step happened."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Literal

from operations.base.tx import Tx
from operations.base.whereabouts import other_trip
from rules.crews import since
from rules.refusal import Refusal
from storage.tables import Request, Seat

TYPED_TO_THE_MINUTE = timedelta(minutes=1)
Marks = Mapping[str, datetime | None]  # by what ends the phrase "it was ..."
Mark = Literal[
    "requested", "dispatched", "reassigned", "en route", "checked in at the incident", "released",
    "canceled", "home",
]  # fmt: skip


def happened(tx: Tx, at: datetime | None, after: Marks, before: Marks | None = None) -> datetime:
    """Now, unless a time was given. That must be past, and lie between its neighbors."""
    when = at or tx.now
    if when > tx.now:
        raise Refusal(
            f"{tx.clock(when)} is still to come. Give the time it happened, with its day if "
            "that was not today: yesterday 1430",
            "time",
        )
    for said, other in after.items():
        if other and when < other:
            when = _rounded_to(tx, other, when, f"before it was {said}")
    for said, other in (before or {}).items():
        if other and when > other:
            when = _rounded_to(tx, other, when, f"after it was {said}")
    return when


def _rounded_to(tx: Tx, other: datetime, when: datetime, fault: str) -> datetime:
    if abs(when - other) >= TYPED_TO_THE_MINUTE:
        raise Refusal(
            f"{tx.clock(when)} is {fault}, at {tx.clock(other)}. Nothing was changed.", "time"
        )
    return other


def between_steps(tx: Tx, request: Request, at: datetime | None, said: Mark) -> datetime:
    return between_marks(tx, request, at, said, _changes_before(request, said))


def between_marks(
    tx: Tx, request: Request, at: datetime | None, said: str, also_after: Marks | None = None
) -> datetime:
    steps = list(marks(request).items())
    place = [name for name, _ in steps].index(said)
    # The nearest neighbor first, since that is the time to quote.
    after = {**dict(reversed(steps[:place])), **(also_after or {})}
    return happened(tx, at, after, dict(steps[place + 1 :]))


def _changes_before(request: Request, said: Mark) -> Marks:
    """A trip cannot end before someone joined it, or be home before they were aboard."""
    changes: dict[str, datetime | None] = {}
    if said not in ("released", "canceled", "home"):
        return changes
    for seat in request.seats:
        if not seat.dropped:
            changes[f"joined by {seat.label}"] = seat.dispatched_at
        if said == "home" and (seat.held or (seat.home_at and seat.home_at == request.home_at)):
            changes |= seat_marks(seat)
    return changes


def seat_marks(seat: Seat) -> Marks:
    """What must have come before its return."""
    changed = since(seat.crews[-1]) if len(seat.crews) > 1 else None
    return {
        f"given a new crew ({seat.label})": changed,
        f"released ({seat.label})": seat.released_at,
    }


def marks(request: Request) -> dict[str, datetime | None]:
    """The steps of its trip, in order. Those at earlier incidents are named for them."""
    *earlier, present = request.trip
    steps = {"requested": request.opened_at, "dispatched": request.dispatched_at}
    for leg in earlier:
        steps[f"reassigned to {leg.incident}"] = leg.reassigned_at
        steps[f"en route to {leg.incident}"] = leg.enroute_at
        steps[f"checked in at {leg.incident}"] = leg.arrived_at
        steps[f"released from {leg.incident}"] = leg.released_at
    return steps | {
        "reassigned": present.reassigned_at,
        "en route": present.enroute_at,
        "checked in at the incident": present.arrived_at,
        "released": present.released_at,
        "canceled": request.cancelled_at,
        "home": request.home_at,
    }


def require_not_elsewhere(tx: Tx, seat: Seat, start: datetime, end: datetime) -> None:
    """A time given after the fact must not put anyone in two places, or pay them twice."""
    if start < end and (other := other_trip(tx, seat, start, end)):
        back = other.home_at or other.released_at
        until = f" until {tx.clock(back)}" if back else ""
        raise Refusal(
            f"{seat.label} was with {other.holder_name} from "
            f"{tx.clock(other.dispatched_at or start)}{until}, so it cannot have been here too. "
            "Check both times. Nothing was changed.",
            "time",
        )


def time_to_type(tx: Tx, at: datetime | None) -> str:
    """For a command that is offered back, with a leading space. Dated, as it may be typed later."""
    return f" {tx.clock(at, dated=True)}" if at else ""


def as_of(tx: Tx, when: datetime) -> str:
    """Ends a sentence, with the time unless that is now."""
    return "." if when == tx.now else f", as of {tx.clock(when)}."
