"""What the team did, and when.

Movements come from the seats, where a corrected time or a step taken back has already been
applied. Words come from the log.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from operations.assignment.checkin import describe
from operations.paperwork.privacy import Screen
from operations.paperwork.stints import Stint
from rules.crews import since
from rules.events import Event
from rules.trip import Leg, leg_at
from rules.wording import listed
from storage.tables import LogEntry, Request, Seat

# Each may name anyone, so only a copy for the whole team has them.
NOTED = (
    Event.CHECKLIST,
    Event.LOSSES,
    Event.RELIEF_ASKED,
    Event.RELIEVED,
    Event.MOVE_ASKED,
    Event.STAYED,
    Event.NOTE,
)


class Activity(NamedTuple):
    at: datetime
    assignment: Leg
    text: str


class _Swap(NamedTuple):
    at: datetime
    off: Seat | None
    on: Seat | None
    reason: str | None


Movement = tuple[datetime, str, Stint]


def activities(
    request: Request,
    team: list[Leg],
    stints: Sequence[Stint],
    log: Sequence[LogEntry],
    screen: Screen,
) -> list[Activity]:
    swaps = [_swap(request, e) for e in log if e.event == Event.SWAPPED and screen.whole]
    words = [
        *_from_log(log, screen),
        *((swap.at, _swap_text(swap)) for swap in swaps),
        (request.cancelled_at, "Canceled."),
    ]
    found = [
        *_together(_starts(stints, swaps)),
        *_steps(team),
        *(Activity(at, leg_at(team, at), text) for at, text in words if at),
        *_together(_ends(stints, swaps)),
    ]
    return sorted(found, key=lambda activity: activity.at)


def since_dispatch(request: Request, log: Sequence[LogEntry]) -> list[LogEntry]:
    """Less the steps that were taken back."""
    sent = max((entry.id for entry in log if entry.event == Event.DISPATCHED), default=0)
    return [entry for entry in log if entry.id > sent and entry.id not in request.taken_back]


def _steps(team: list[Leg]) -> Iterator[Activity]:
    for leg in team:
        steps = [(leg.enroute_at, "En route."), (leg.arrived_at, "Checked in at the incident.")]
        if leg is not team[-1]:  # the last release is each seat's own
            steps.append((leg.released_at, "Released, and started home."))
        yield from (Activity(at, leg, text) for at, text in steps if at)


def _starts(stints: Sequence[Stint], swaps: Sequence[_Swap]) -> Iterator[Movement]:
    told = {(swap.on, swap.at) for swap in swaps}
    for stint in stints:
        ordered = stint.seat.dispatched_at or stint.start
        if stint.came_from:
            yield stint.start, f"Reassigned from {stint.came_from.incident}", stint
            continue
        if (stint.seat, ordered) not in told:
            yield ordered, "Dispatched", stint
        if stint.start > ordered:
            yield stint.start, "Paid time starts", stint


def _ends(stints: Sequence[Stint], swaps: Sequence[_Swap]) -> Iterator[Movement]:
    told = {(swap.off, swap.at) for swap in swaps}
    for stint in stints:
        for changed in map(since, stint.seat.crews[1:]):
            if stint.start <= changed and (stint.end is None or changed < stint.end):
                yield changed, "Crew changed", stint
        released = stint.seat.released_at
        if released and not stint.went_to and (stint.seat, released) not in told:
            yield released, "Released", stint
        if stint.end:
            how = f"Reassigned to {stint.went_to.incident}" if stint.went_to else "Back in quarters"
            yield stint.end, how, stint


def _together(movements: Iterator[Movement]) -> Iterator[Activity]:
    """Those who did the same thing at the same time share a line."""
    groups: dict[tuple[datetime, Leg, str], list[str]] = {}
    for at, what, stint in movements:
        groups.setdefault((at, stint.assignment, what), []).append(stint.seat.label)
    for (at, assignment, what), labels in groups.items():
        yield Activity(at, assignment, f"{what}: {listed(labels)}.")


def _happened(entry: LogEntry) -> datetime:
    return datetime.fromisoformat(entry.data["when"]) if "when" in entry.data else entry.at


def _swap(request: Request, entry: LogEntry) -> _Swap:
    at, seats = _happened(entry), {seat.id: seat for seat in request.seats}
    if "off" in entry.data:
        return _Swap(at, seats.get(entry.data["off"]), seats.get(entry.data["on"]), entry.reason)
    # An entry from before migration 0002 does not name its seats.
    off = (seat for seat in request.seats if seat.taken_off and seat.released_at == at)
    on = (seat for seat in request.seats if seat.chosen and seat.dispatched_at == at)
    return _Swap(at, next(off, None), next(on, None), entry.reason)


def _swap_text(swap: _Swap) -> str:
    if swap.off and swap.on:
        text = f"{swap.on.label} replaced {swap.off.label}."
    elif swap.off:
        text = f"{swap.off.label} left the team."
    else:
        text = f"{swap.on.label} joined the team." if swap.on else "The team was changed."
    return f"{text} Reason: {swap.reason}" if swap.reason else text


def _from_log(log: Sequence[LogEntry], screen: Screen) -> Iterator[tuple[datetime, str]]:
    for entry in log:
        if entry.event == Event.CHECKIN:
            yield _happened(entry), f"Report: {describe(screen.report(entry.data['report']))}"
        elif screen.whole and entry.event in NOTED:
            if entry.reason:
                yield _happened(entry), f"{entry.text} Reason: {entry.reason}"
            elif entry.event != Event.RELIEVED:  # which would only repeat the movement
                yield entry.at, entry.text
