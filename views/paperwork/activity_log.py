"""The ICS-214: a page for each operational period."""

from operations.paperwork.deployment import Deployment, Period
from operations.paperwork.stints import Stint, overlap
from storage.tables import Seat
from views.paperwork.common import incident_fields, leaders, names, position, stamp
from views.printing.pdf import Fields, Note, Sheet, Signatures, Table
from views.scene import Scene


def sheets(scene: Scene, deployment: Deployment) -> list[Sheet]:
    return [_sheet(scene, deployment.request.name, period) for period in deployment.periods]


def _sheet(scene: Scene, team: str, period: Period) -> Sheet:
    led_by, profile = leaders(period.stints), scene.profile
    heading = incident_fields(period.assignment) | {
        "Operational period from": stamp(scene, period.start),
        "Operational period to": stamp(scene, period.end),
        "Team": team,
        "Name": ", then ".join(seat.label for seat in led_by),
        "ICS position": _post(team, led_by[-1]) if led_by else None,
        "Home agency": ", then ".join(profile.agency_name(seat.agency) for seat in led_by),
    }
    resources = Table(
        "Resources assigned",
        {"Name": 3, "Position": 2.2, "Home agency": 2.4, "Crew": 7},
        [_resource(scene, stint, period) for stint in period.stints],
    )
    log = [(stamp(scene, activity.at), activity.text) for activity in period.activities]
    return Sheet(
        "ICS-214 activity log",
        [
            Fields(heading),
            resources,
            Table("Activity log", {"Date and time": 1, "Notable activities": 3.9}, log, 4),
            Signatures("Prepared by"),
            Note(
                f"Periods follow {profile.name}'s duty day, from {profile.day_starts:%H:%M}. "
                "The incident's own may differ."
            ),
        ],
        f"{team}, {period.assignment.incident}, from {stamp(scene, period.start)}",
    )


def _post(team: str, seat: Seat) -> str:
    return position(seat) if seat.is_resource else f"Leader of {team}"


def _resource(scene: Scene, stint: Stint, period: Period) -> list[str]:
    seat = stint.seat
    crew = [spell for spell in stint.crew if overlap(spell, period.start, period.end)]
    aboard = ", ".join(names(crew)) if seat.unit else ""
    return [seat.label, position(seat), scene.profile.agency_name(seat.agency), aboard]
