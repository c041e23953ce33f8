"""The facts of an incident, as the card and every dispatch carry them."""

from datetime import timedelta
from urllib.parse import urlencode

from operations.staffing.readiness import departure, forms_up
from rules.lifecycle import ON_THE_WAY, State
from rules.profile.centre import DETAILS
from rules.resource_types.specifics import to_specify
from rules.travel import staging_station
from rules.wording import counted, listed
from storage.tables import Request
from views.blocks import Block, Button, context, listing, section
from views.scene import Scene

MAPS = "https://www.google.com/maps/search/?"


def where(request: Request) -> str:
    county = f"{request.county} County" if request.county else "outside California"
    return request.place if county in request.place else f"{request.place}, {county}"


def need_words(request: Request) -> str:
    return request.need.capitalize() if " " in request.need else f"{request.need.capitalize()} need"


def form_up(scene: Scene, request: Request) -> str | None:
    """Where and by when, for a team that travels together."""
    if not forms_up(scene.profile, request):
        return None
    staging, timer = _staging(scene, request), scene.profile.duties.enroute
    place = f" at {staging[0]}" if staging else ""
    ordered, leave = request.dispatched_at or scene.now, departure(scene.profile, request)
    if leave and leave > ordered:
        return f"Form up{place} by {scene.clock(leave)}."
    if timer:
        due = min(filter(None, (seat.due_at for seat in request.ordered)), default=ordered)
        return f"Form up{place} by {scene.clock(due + timedelta(minutes=timer.due))}."
    return f"Form up{place} now."


def where_and_when(scene: Scene, request: Request) -> Block | None:
    """All that someone just woken needs before they press anything."""
    if request.state not in ON_THE_WAY:
        return None
    going = form_up(scene, request) if request.state == State.DISPATCHED else None
    if going is None and not request.served:
        going = scene.profile.need(request.need).response or None
    label = scene.profile.report_label
    return section(
        f"{need_words(request)}. Go to {where(request)}.",
        going,
        f"{label}: {scene.clock(request.report_at)}." if request.report_at else None,
    )


def facts(scene: Scene, request: Request) -> list[Block | None]:
    profile, details = scene.profile, request.details
    region = f" (Region {request.region})" if request.region else ""
    near = request.miles_to_line <= profile.region.near_line_miles
    given = [f"{DETAILS[name]}: {details[name]}" for name in DETAILS if _is_listed(request, name)]
    needed = [*profile.dispatch_items, *to_specify(line["kind"] for line in request.wanted)]
    missing = [DETAILS[name] for name in needed if name not in details]
    miles = f"{counted(round(request.miles), 'mile')} in a straight line"
    if request.basis:
        miles += f", measured to {request.basis}"
    point = f"{request.latitude:.4f}, {request.longitude:.4f}"
    place = [f"{where(request)}{region}", f"{miles}. Map: {point}"]
    if profile.dispatch_items:  # they are read out one by one, so each has its name
        place = [f"Team number: {request.team}"] if request.team else []
        place += [f"Location: {where(request)}, {miles}", f"Map coordinates: {point}"]
    return [
        section(
            f"{need_words(request)}. {_what(scene, request)}.",
            *place,
            f"Within {profile.region.near_line_miles:g} miles of the {profile.region.name} line: "
            "check the county."
            if near and request.state == State.OPEN
            else None,
            request.county_note,
            *given,
            f"Missing: {', '.join(missing)}" if missing else None,
        ),
        listing("Getting there", _travel(scene, request))
        if request.state in (State.OPEN, *ON_THE_WAY)
        else None,
    ]


def instructions(scene: Scene, request: Request) -> list[Block | None]:
    """What is read out with a dispatch."""
    need = scene.profile.need(request.need)
    if request.state not in ON_THE_WAY or request.served:
        return []
    times = {2: "twice", 3: "three times"}.get(need.notice_times)
    read_out = context(f"On the radio, this is read {times}.") if times else None
    return [section(title=need.notice), read_out] if need.notice else []


def radio(scene: Scene, request: Request) -> Block | None:
    """They are a team's instructions, so someone sent alone has none."""
    on_the_way = request.state in ON_THE_WAY and not request.position
    return listing("Radio", scene.profile.need(request.need).radio) if on_the_way else None


def map_buttons(scene: Scene, request: Request) -> list[Button]:
    buttons = [_map("Incident map", request.search or f"{request.latitude},{request.longitude}")]
    if staging := _staging(scene, request):
        buttons.insert(0, _map("Staging map", staging[1]))
    return buttons


def _what(scene: Scene, request: Request) -> str:
    formation = scene.profile.formation(request.formation)
    lines = (
        counted(line["count"], (f"Type {line['type']} " if line["type"] else "") + line["kind"])
        for line in request.wanted
    )
    return (
        formation.label
        if formation.type or request.position
        else f"{formation.label}: {listed(lines)}"
    )


def _map(label: str, query: str) -> Button:
    return Button(label, url=MAPS + urlencode({"api": 1, "query": query[:200]}))


def _is_listed(request: Request, name: str) -> bool:
    return name in request.details and name not in ("staging", "travel")


def _staging(scene: Scene, request: Request) -> tuple[str, str] | None:
    """How it is shown, and what to look for on a map."""
    if chosen := request.details.get("staging"):
        return chosen, chosen
    if not (forms_up(scene.profile, request) and request.team):
        return None
    station = staging_station(scene.profile, request.point)
    return (f"{station.name}, {station.address}", f"{station.address}, CA") if station else None


def _travel(scene: Scene, request: Request) -> list[str | None]:
    profile, need = scene.profile, scene.profile.need(request.need)
    staging, leave = _staging(scene, request), departure(profile, request)
    channel = request.details.get("travel") or (profile.travel.channel if need.form_up else "")
    leaving = None
    if leave:
        when = f"by {scene.clock(leave)}" if leave > request.opened_at else "as soon as formed up"
        leaving = f"Leave {when} (an estimate)"
    is_rough = request.basis and request.basis.startswith("the middle of") and (staging or leave)
    return [
        None if request.served else need.response,
        f"Form up at {staging[0]}" if staging else None,
        f"Travel channel: {channel}" if channel else None,
        _report(scene, request),
        leaving,
        f"Worked out from {request.basis}, since the exact place is not known."
        if is_rough
        else None,
    ]


def _report(scene: Scene, request: Request) -> str | None:
    """Where a team must be early, the time that was given is the briefing's."""
    early = timedelta(minutes=scene.profile.travel.arrive_early_minutes)
    if not (early and scene.profile.need(request.need).form_up):
        return f"Report at {scene.clock(request.report_at)}" if request.report_at else None
    if request.report_at is None:
        return "No briefing time is given, so there is no departure time."
    leave = departure(scene.profile, request)
    late = leave and leave < (request.enroute_at or request.dispatched_at or request.opened_at)
    return (
        f"Briefing at {scene.clock(request.report_at)}: be there by "
        f"{scene.clock(request.report_at - early)}" + (". It is likely to be late." if late else "")
    )
