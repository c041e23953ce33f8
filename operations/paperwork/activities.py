"""What the team did, and when.

Movements come from the seats, where a corrected time or a step taken back has already been
applied. Words come from the log.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from operations.assignment.checkin import describe
from operations.paperwork.privacy import Screen
from operations.paperwork.stints import Assignment, Stint, assignment_at
from rules.wording import listed
from storage.tables import LogEntry, Request

# Each may name anyone, so only a copy for the whole team has them.
NOTED = ("checklist", "losses", "swapped", "relief asked", "relieved", "move asked", "stayed")
TAKEN_BACK = {
    "the daily report": "checkin",
    "the request for relief": "relief asked",
    "the change to the team": "swapped",
    "the crew change": "relieved",
    "the request to move": "move asked",
    "the ticks on the checklist": "checklist",
    "the list of equipment": "losses",
}


class Activity(NamedTuple):
    at: datetime
    assignment: Assignment
    text: str


def activities(
    request: Request,
    team: list[Assignment],
    stints: Sequence[Stint],
    log: Sequence[LogEntry],
    screen: Screen,
) -> list[Activity]:
    steps = [(request.enroute_at, "En route."), (request.arrived_at, "Checked in at the incident.")]
    words = [*steps, *_from_log(log, screen), (request.cancelled_at, "Cancelled.")]
    found = [
        *_together(_starts(stints)),
        *(Activity(at, assignment_at(team, at), text) for at, text in words if at),
        *_together(_ends(stints)),
    ]
    return sorted(found, key=lambda activity: activity.at)


Movement = tuple[datetime, str, Stint]


def _starts(stints: Sequence[Stint]) -> Iterator[Movement]:
    for stint in stints:
        how = f"Reassigned from {stint.came_from.incident}" if stint.came_from else "Dispatched"
        yield stint.start, how, stint


def _ends(stints: Sequence[Stint]) -> Iterator[Movement]:
    for stint in stints:
        for crew in stint.seat.crews[1:]:
            changed = datetime.fromisoformat(crew["since"])
            if stint.start <= changed and (stint.end is None or changed < stint.end):
                yield changed, "Crew changed", stint
        if stint.seat.released_at and not stint.went_to:
            yield stint.seat.released_at, "Released", stint
        if stint.end:
            how = f"Reassigned to {stint.went_to.incident}" if stint.went_to else "Back in quarters"
            yield stint.end, how, stint


def _together(movements: Iterator[Movement]) -> Iterator[Activity]:
    """Those who did the same thing at the same time share a line."""
    groups: dict[tuple[datetime, Assignment, str], list[str]] = {}
    for at, what, stint in movements:
        groups.setdefault((at, stint.assignment, what), []).append(stint.seat.label)
    for (at, assignment, what), labels in groups.items():
        yield Activity(at, assignment, f"{what}: {listed(labels)}.")


def _from_log(log: Sequence[LogEntry], screen: Screen) -> Iterator[tuple[datetime, str]]:
    for entry in log:
        if entry.event == "checkin":
            yield entry.at, f"Report: {describe(screen.report(entry.data['report']))}"
        elif screen.whole and entry.event in NOTED:
            if entry.reason:
                yield entry.at, f"{entry.text} Reason: {entry.reason}"
            elif entry.event != "relieved":  # which would only repeat the movement
                yield entry.at, entry.text


def standing(log: Sequence[LogEntry]) -> list[LogEntry]:
    """What followed the dispatch, less the steps that were taken back."""
    kept: list[LogEntry] = []
    for entry in log:
        if entry.event == "dispatched":
            kept = []
        elif entry.event == "undone":
            event = TAKEN_BACK.get(entry.data["step"])
            if undone := next((e for e in reversed(kept) if e.event == event), None):
                kept.remove(undone)
        else:
            kept.append(entry)
    return kept
