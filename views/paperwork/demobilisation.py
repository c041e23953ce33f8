"""The forms signed before leaving an incident: the ICS-213 for equipment, and ICS-225 ratings."""

from operations.assignment.checklists import LOSSES
from operations.paperwork.deployment import Deployment
from operations.paperwork.stints import Spell, Stint
from views.paperwork.common import incident_fields, leaders, position, stamp
from views.printing.pdf import Box, Fields, Note, Part, Sheet, Signatures, Table
from views.scene import Scene

RATINGS = ("Not observed", "Unacceptable", "Needs to improve", "Met standard", "Above standard")
FACTORS = (
    "Knowledge of the job",
    "Getting the work done",
    "Planning and use of resources",
    "Communication",
    "Work within the team",
    "Directing others",
    "Judgement under stress",
    "Initiative",
    "Fitness for the work",
    "Safety",
)


def equipment_message(scene: Scene, deployment: Deployment) -> list[Sheet]:
    team, assignment = deployment.request.name, deployment.lost_on
    led_by = leaders(stint for stint in deployment.stints if stint.assignment is assignment)
    heading = incident_fields(assignment) | {
        "To: Incident Commander": assignment.details.get("ic"),
        f"From: leader of {team}": led_by[-1].label if led_by else None,
        "Date and time": stamp(scene, deployment.lost_at),
        "Subject": "Equipment lost, damaged or left on the fire",
    }
    parts: list[Part] = [
        Fields(heading),
        *(Box(label, deployment.losses.get(what)) for what, label in LOSSES.items()),
        Box("Reply"),
        Signatures("Leader", "Incident Commander"),
        Note("Have the Incident Commander sign this before the team leaves."),
    ]
    return [Sheet("ICS-213 general message", parts, f"{team}, {assignment.incident}")]


def ratings(scene: Scene, deployment: Deployment) -> list[Sheet]:
    """One for each named person on each incident."""
    return [
        _rating(scene, deployment.request.team, stint, spell)
        for stint in deployment.stints
        for spell in stint.crew
        if spell.name
    ]


def _rating(scene: Scene, team: str | None, stint: Stint, spell: Spell) -> Sheet:
    seat = stint.seat
    heading = {
        "Name": spell.name,
        "Rank": spell.rank,
        "Home agency": scene.profile.agency_name(seat.agency),
        **incident_fields(stint.assignment),
        "Position": f"Crew of {seat.label}" if seat.unit else position(seat),
        "Team": team,
        "Location": stint.assignment.place,
        "Assigned from": stamp(scene, spell.start),
        "Assigned to": stamp(scene, spell.end),
        "Type of incident": stint.assignment.details.get("kind"),
    }
    rows = [[factor, *[""] * len(RATINGS)] for factor in FACTORS]
    parts: list[Part] = [
        Fields(heading),
        Table("Rating", {"Factor": 2} | dict.fromkeys(RATINGS, 1), rows, 1),
        Box("Remarks, and task book items observed", lines=7),
        Signatures("Person rated", "Rated by"),
    ]
    subtitle = f"{spell.name}, {stint.assignment.incident}"
    return Sheet("ICS-225 performance rating", parts, subtitle)
