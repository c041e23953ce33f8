"""The team manifest: what check-in asks for on the ICS-211."""

from operations.paperwork.deployment import Deployment
from operations.paperwork.stints import Stint
from storage.tables import Seat
from views.paperwork.common import incident_fields, leaders, names, position, stamp
from views.printing.pdf import Fields, Note, Part, Sheet, Table
from views.scene import Scene


def sheets(scene: Scene, deployment: Deployment) -> list[Sheet]:
    request, (*earlier, current) = deployment.request, deployment.assignments
    latest = [stint for stint in deployment.stints if not stint.went_to]
    aboard = [stint for stint in latest if not _left_early(stint.seat)]
    leader = next(reversed(leaders(aboard)), None)
    blank = " or is about another agency" if deployment.share else ""
    heading = incident_fields(current) | {
        "Team": request.team,
        "Kind": scene.profile.formation(request.formation).label,
        "Location": current.place,
        "Leader": leader.name if leader else None,
        "Leader's phone": leader.person.phone if leader and leader.person else None,
        "Home dispatch center": f"{scene.profile.name}, {scene.profile.phone}",
        "Departure point, as ordered": deployment.departure_point,
        "Dispatched": stamp(scene, request.dispatched_at),
        "Departed": stamp(scene, request.trip[0].enroute_at),
        "Checked in": stamp(scene, current.arrived_at),
        "Reassigned to this incident": stamp(scene, current.reassigned_at),
        "Method of travel": None,
    }
    columns = {
        "Unit or officer": 3,
        "Agency": 2.4,
        "Type or post": 2.3,
        "Crew or rank": 5,
        "People": 1.2,
    }
    gone = [
        (s.seat.label, scene.profile.agency_name(s.seat.agency), stamp(scene, s.seat.released_at))
        for s in latest
        if _left_early(s.seat)
    ]
    before = [list(incident_fields(each).values()) for each in earlier]
    left = Table("Left the team", {"Unit or officer": 1, "Agency": 1, "Released": 1}, gone)
    incidents = Table("Earlier incidents", dict.fromkeys(incident_fields(current), 1), before)
    parts: list[Part] = [
        Fields(heading),
        Table("Resources", columns, [_resource(scene, stint) for stint in aboard], 1),
        *(table for table in (left, incidents) if table.rows),
        Note(f"For check-in (ICS-211). What is blank was not reported to the center{blank}."),
    ]
    return [Sheet("Team manifest", parts, f"{request.name}, {current.incident}")]


def _left_early(seat: Seat) -> bool:
    return seat.released_at is not None and seat.left_early


def _resource(scene: Scene, stint: Stint) -> list[str]:
    seat, crew = stint.seat, [spell for spell in stint.crew if spell.end == stint.end]
    named = sum(bool(spell.name) for spell in crew)
    return [
        seat.label,
        scene.profile.agency_name(seat.agency),
        position(seat),
        "\n".join(names(crew) if seat.unit else [spell.rank for spell in crew]),
        str(named or ""),
    ]
