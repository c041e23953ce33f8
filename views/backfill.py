"""Backfill: where each unit stands, the reminder and the escalation."""

from collections.abc import Sequence
from datetime import datetime

from operations.staffing.readiness import uncovered
from rules.backfill import backfill_due
from rules.lifecycle import OUT
from rules.wording import listed
from storage.tables import Request, Seat
from views.blocks import Block, Button, Message, actions, listing, section
from views.forms import Modal, choose_many, text_input
from views.scene import Scene


def status(scene: Scene, seat: Seat) -> str | None:
    due = _due(scene, seat)
    if due is None:
        return None
    if seat.backfilled_at:
        return "backfilled"
    if seat.backfill_taken_by:
        return f"backfill taken on by {seat.backfill_taken_by}"
    if due <= scene.now:
        return f"backfill overdue since {scene.clock(due)}"
    return f"backfill {'promised' if seat.backfill_promised else 'due'} {scene.clock(due)}"


def statuses(scene: Scene, seats: Sequence[Seat]) -> Block | None:
    said = ((seat, status(scene, seat)) for seat in seats)
    return listing("Backfill", [f"{seat.label}: {words}" for seat, words in said if words])


def buttons(scene: Scene, request: Request, seats: Sequence[Seat]) -> list[Button]:
    """They name the request and its units, so an old button cannot answer for a later dispatch."""
    if not seats or scene.profile.duties.backfill is None:
        return []
    target = _target(request, seats)
    return [Button("Backfilled", f"{target} done"), Button("Give a time", target)]


def reminder(
    scene: Scene,
    request: Request,
    agency: str,
    phones: str,
    in_channel: bool,
) -> Message | None:
    seats = uncovered(request, agency)
    dues = {seat: due for seat in seats if (due := _due(scene, seat))}
    if not dues:
        return None
    first, name = min(dues.values()), scene.profile.agency_name(agency)
    asked = [seat for seat, due in dues.items() if due <= max(first, scene.now)]
    units = listed(sorted(seat.unit.name for seat in asked if seat.unit))
    if first <= scene.now:
        headline = f"Backfill overdue: {name} has not covered {units}, due {scene.clock(first)}."
    else:
        headline = f"Backfill reminder: is {name} covering {units}? Due {scene.clock(first)}."
    take_on = Button("Take it on", f"{_target(request, asked)} mine") if in_channel else None
    return Message(
        headline,
        section(_where(request, asked), f"Phone: {phones}" if first <= scene.now else None),
        statuses(scene, seats) if len(set(dues.values())) > 1 else None,
        actions(*buttons(scene, request, asked), take_on),
    )


def form(scene: Scene, seats: Sequence[Seat]) -> Modal:
    choices = [(seat.unit.code, seat.label) for seat in seats if seat.unit]
    requests = {seat.request.code for seat in seats if seat.request}
    promised = next((t for s in seats if (t := s.backfill_promised) and t > scene.now), None)
    return Modal(
        "backfill", "Backfill time", "Save", requests.pop() if len(requests) == 1 else "",
        choose_many("units", "Units", choices, [code for code, _ in choices]),
        text_input(
            "time", "Covered by", scene.clock(promised) if promised else "",
            required=True, hint='1530, 3:30pm or in 45m; or "done"',
        ),
    )  # fmt: skip


def _target(request: Request, seats: Sequence[Seat]) -> str:
    return f"backfill {request.code} " + " ".join(f'"{s.unit.code}"' for s in seats if s.unit)


def _due(scene: Scene, seat: Seat) -> datetime | None:
    timer = scene.profile.duties.backfill
    if timer is None or seat.unit is None or seat.backfill_from is None:
        return None
    return backfill_due(timer, seat.backfill_from, seat.backfill_promised)


def _where(request: Request, seats: list[Seat]) -> str:
    if request.state not in OUT:
        return f"Returning from {request.incident} with {request.name}."
    early = listed(sorted(seat.name for seat in seats if seat in request.returning))
    if not early:
        return f"Away with {request.name} at {request.incident}."
    return f"Sent with {request.name} to {request.incident}. Now returning: {early}."
