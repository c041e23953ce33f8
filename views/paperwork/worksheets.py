"""F-42 worksheets, one for each unit and officer on each incident, and the same rows as CSV."""

from collections.abc import Iterator

from operations.paperwork.deployment import Deployment
from operations.paperwork.relief_travel import drives
from operations.paperwork.stints import Stint
from storage.tables import Request
from views.paperwork.common import elapsed, incident_fields, position, stamp
from views.printing.pdf import Box, Fields, Note, Sheet, Signatures, Table
from views.printing.spreadsheet import Cell, spreadsheet
from views.scene import Scene

CREW = {"Name": 4, "Rank": 2.4, "From": 3.1, "To": 3.1, "Hours": 1.3}
TRAVEL = {"Name": 4, "Drive": 2.4, "From": 3.1, "To": 3.1, "Hours": 1.3}
COLUMNS = (
    *("agency", "incident", "order_number", "request_number", "team", "apparatus", "type_or_post"),
    *("row", "name", "rank", "from", "to", "hours"),
)


def sheets(scene: Scene, deployment: Deployment) -> list[Sheet]:
    return [_sheet(scene, deployment.request, stint) for stint in deployment.stints]


def as_csv(scene: Scene, deployment: Deployment) -> bytes:
    rows = (row for s in deployment.stints for row in _rows(scene, deployment.request, s))
    return spreadsheet(COLUMNS, rows)


def _sheet(scene: Scene, request: Request, stint: Stint) -> Sheet:
    seat = stint.seat
    ended = f"Reassigned to {stint.went_to.incident}" if stint.went_to else "Returned to quarters"
    heading = incident_fields(stint.assignment) | {
        "Agency": scene.profile.agency_name(seat.agency),
        "Team": request.team,
        "Location": stint.assignment.place,
        "Apparatus or vehicle": seat.label if seat.unit else None,
        "Type or post": position(seat),
        "License or VIN": None,
        **_beginning(scene, stint),
        ended: stamp(scene, stint.end),
        "Elapsed hours": elapsed(stint),
        "Odometer at start": None,
        "Odometer at end": None,
        "Miles": None,
    }
    cancelled = request.cancelled_at and f"Canceled {stamp(scene, request.cancelled_at)}."
    return Sheet(
        "F-42 worksheet",
        [
            Note("A worksheet for filling in the official OES F-42. It is not that form."),
            Fields(heading),
            Table("Personnel", CREW, _crew(scene, stint), 4 if seat.unit else 1),
            *_relief_travel(scene, stint),
            Box("Remarks", cancelled or None),
            Signatures("Officer in charge", "Approved for the agency"),
            Note(
                "Hours are real elapsed time, and run to the return to quarters, not the release. "
                "A crew change is timed as it was reported."
            ),
        ],
        f"{seat.label}, {request.name}, {stint.assignment.incident}",
    )


def _relief_travel(scene: Scene, stint: Stint) -> list[Table]:
    rows = []
    for way, spell, is_estimate in drives(scene.profile, stint):
        leg = f"{way.capitalize()}, estimated" if is_estimate else way.capitalize()
        times = stamp(scene, spell.start), stamp(scene, spell.end), elapsed(spell)
        rows.append((spell.name or "Crew not named", leg, *times))
    return [Table("Relief travel", TRAVEL, rows)] if rows else []


def _beginning(scene: Scene, stint: Stint) -> dict[str, str]:
    start, ordered = stamp(scene, stint.start), stint.seat.dispatched_at
    if stint.came_from:
        return {f"Reassigned from {stint.came_from.incident}": start}
    if ordered == stint.start:
        return {"Dispatched": start}
    left = "Left quarters" if stint.assignment.enroute_at else "Due to leave"
    return {"Dispatched": stamp(scene, ordered), f"{left} (hours start)": start}


def _crew(scene: Scene, stint: Stint) -> list[tuple[str, ...]]:
    return [
        (one.name, one.rank, stamp(scene, one.start), stamp(scene, one.end), elapsed(one))
        for one in stint.crew
    ]


def _rows(scene: Scene, request: Request, stint: Stint) -> Iterator[list[Cell]]:
    seat = stint.seat
    heading: list[Cell] = [
        scene.profile.agency_name(seat.agency),
        *incident_fields(stint.assignment).values(),
        request.team,
        seat.label if seat.unit else None,
        position(seat),
    ]
    if seat.unit:
        times = stamp(scene, stint.start), stamp(scene, stint.end)
        yield [*heading, "apparatus", None, None, *times, elapsed(stint)]
    for person in _crew(scene, stint):
        yield [*heading, "person" if person[0] else "unnamed crew", *person]
    for way, spell, is_estimate in drives(scene.profile, stint):
        if not is_estimate:  # these rows go to payroll
            times = stamp(scene, spell.start), stamp(scene, spell.end)
            yield [*heading, f"relief travel {way}", spell.name, spell.rank, *times, elapsed(spell)]
