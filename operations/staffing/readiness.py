"""What a request still lacks, read from the request alone."""

from datetime import datetime
from typing import cast

from rules.availability import reported_today, stands
from rules.courses import course_gaps
from rules.days import calendar_day
from rules.lifecycle import OUT, State
from rules.profile import Profile
from rules.profile.teams import Formation
from rules.radio import channel_warnings
from rules.ranks import crew_lacks
from rules.resource_types import team_staffing
from rules.resource_types.catalogue import listed_as
from rules.resource_types.minimums import is_better, is_of_type
from rules.travel import departure_time
from rules.wording import counted, with_article
from storage.tables import Person, Request, Seat, Unit
from storage.tables.base import Json


def fits(profile: Profile, request: Request, unit: Unit, wanted: Json) -> bool:
    """Right kind and type, and neither kept for another formation nor outside this one's."""
    usual, formation = (
        profile.formation(profile.usual_formation),
        profile.formation(request.formation),
    )
    declared = unit.type or (usual.type if unit.kind == usual.kind else None)
    prefixes = (other.reserved_prefix for other in profile.formations.values())
    kept_for = next((p for p in prefixes if p and unit.name.startswith(p)), None)
    if kind_for(request, unit) != wanted["kind"] or kept_for != formation.reserved_prefix:
        return False
    return _is_type_wanted(unit, declared, wanted)


def _is_type_wanted(unit: Unit, declared: int | None, wanted: Json) -> bool:
    if wanted["type"] in (None, declared):
        return True
    kind, listed_type = listed_as(unit.kind, declared)
    if wanted.get("or_better") and is_better(kind, listed_type, wanted["type"]):
        return True
    return is_of_type(kind, wanted["type"], listed_type, unit.capabilities)


def kind_for(request: Request, unit: Unit) -> str:
    """A Type 6 engine counts as a brush patrol on a request that wants those."""
    kind, _ = listed_as(unit.kind, unit.type)
    if kind == unit.kind:
        return kind
    return kind if any(line["kind"] == kind for line in request.wanted or ()) else unit.kind


def vacancies(profile: Profile, request: Request) -> list[str]:
    """What must be there, or be overridden, before the team goes."""
    seats = request.working if request.state in OUT else request.lineup
    lacking = []
    for wanted in request.wanted:
        missing = wanted["count"] - sum(
            bool(s.unit and kind_for(request, s.unit) == wanted["kind"]) for s in seats
        )
        if missing > 0:
            lacking.append(counted(missing, f"more {wanted['kind']}"))
    posts = profile.formation(request.formation).posts
    return lacking + [
        with_article(request.position or name)
        for name, post in posts.items()
        if post.required and not request.seat_of(name)
    ]


def is_ready(profile: Profile, request: Request) -> bool:
    return request.state == State.OPEN and not request.pending and not vacancies(profile, request)


def crew_of(profile: Profile, seat: Seat, now: datetime) -> list[Json]:
    """The crew that went, or else the crew named for today."""
    if seat.crews:
        return list(seat.crews[-1]["members"])
    return crew_today(profile, seat.unit, now) if seat.unit else []


def crew_today(profile: Profile, unit: Unit, now: datetime) -> list[Json]:
    return unit.crew if reported_today(profile, unit.crew_at, now) else []


def warnings(profile: Profile, request: Request, now: datetime) -> list[str]:
    """What a coordinator should know, none of which stops a dispatch."""
    formation = profile.formation(request.formation)
    found = [
        f"No {name} is available." if post.ladder else f"No {name} is named."
        for name, post in profile.posts(request.formation, request.need).items()
        if not post.required and not request.seat_of(name)
    ]
    found += channel_warnings(profile, request.details, request.county)
    if request.state == State.OPEN and not stands(profile, request.opened_at, now):
        found.append("Held since before today's availability was due. Check that it can still go.")
    for seat in request.working:
        if seat.unit and seat.unit.out_of_service:
            found.append(f"{seat.label} is out of service. Swap it or drop it.")
        elif seat.unit:
            found += _crew_warnings(profile, formation, seat, now)
        elif seat.person:
            found += _course_warnings(profile, formation, seat.post, seat.person, now)
    return found


def _crew_warnings(profile: Profile, formation: Formation, seat: Seat, now: datetime) -> list[str]:
    crew, unit = crew_of(profile, seat, now), cast(Unit, seat.unit)
    aboard, unit_type = len(crew) or unit.staffing, unit.type or formation.type
    needed = formation.staffing or (unit_type and team_staffing(unit.kind, unit_type))
    found = []
    if aboard and needed and aboard < needed:
        found.append(f"{seat.label} is understaffed: {aboard} of {needed}.")
    found += crew_makeup(profile, formation, seat.label, crew)
    early = (member["name"] for member in crew if member.get("early_relief"))
    return found + [f"{name} ({seat.label}) will need early relief." for name in early]


def crew_makeup(profile: Profile, formation: Formation, unit: str, crew: list[Json]) -> list[str]:
    lacking = crew_lacks(formation.crew, crew)
    return [f"The crew of {unit} lacks {lacking}{profile.cite('crew')}."] if lacking else []


def _course_warnings(
    profile: Profile, formation: Formation, post: str, person: Person, now: datetime
) -> list[str]:
    required, today = qualification_for(formation, post), calendar_day(profile, now)
    gaps = course_gaps(profile, required, person.courses, person.qualifications, today)
    return [f"{person.name}, {required} courses: {'; '.join(gaps)}."] if gaps else []


def qualification_for(formation: Formation, post: str) -> str:
    return next((each.qualification for name, each in formation.posts.items() if name == post), "")


def unacknowledged(request: Request) -> list[Seat]:
    """The leader's and the units' seats whose dispatch, or its change, is not confirmed."""
    return [seat for seat in awaited(request) if seat.unit or seat.leads]


def awaited(request: Request) -> list[Seat]:
    """Of a unit or an officer that has been on it twice, only the latest word counts."""
    latest = {seat.who: seat for seat in request.seats if seat.awaited_since}
    ordered = request.ordered
    return [seat for seat in latest.values() if seat.awaits_change or seat in ordered]


def answers_for_agency(request: Request, officer: Seat) -> bool:
    """They had the duty when they were sent, and so acknowledge for its units too."""
    return officer.has_duty and not is_followed(request, officer)


def is_followed(request: Request, officer: Seat) -> bool:
    """A unit of their agency was sent after them, and awaits the answer of whoever is at home."""
    sent = officer.dispatched_at
    units = (seat for seat in awaited(request) if seat.unit and seat.agency == officer.agency)
    return sent is not None and any(seat.was_sent_after(sent) for seat in units)


def uncovered(request: Request, agency: str | None = None) -> list[Seat]:
    """Units away whose station nobody has covered, and that no coordinator has taken on."""
    return [
        seat
        for seat in request.away
        if seat.unit and agency in (None, seat.agency)
        if not seat.backfilled_at and not seat.backfill_taken_by
    ]


def departure(profile: Profile, request: Request) -> datetime | None:
    """An estimate of when a team that travels together should leave."""
    if request.report_at and forms_up(profile, request):
        return departure_time(profile, request.miles, request.report_at)
    return None


def forms_up(profile: Profile, request: Request) -> bool:
    """A team that is moved on once it has left is already together."""
    has_left = any(leg.enroute_at or leg.arrived_at for leg in request.trip[:-1])
    return profile.need(request.need).form_up and not has_left
