"""The forms that open a request, correct it, move it and change its team."""

from collections.abc import Iterable, Mapping

from operations.teams.request import LONGEST_NAME, MOST_TEAMS, Order, describe_wanted
from rules.profile.centre import DETAILS
from rules.resource_types.specifics import specifics, to_specify
from storage.tables import Request
from views import phone
from views.blocks import Block, listing, section
from views.forms import Modal, choose_one, text_input, type_ahead
from views.scene import Scene

USUAL_DETAILS = ("order", "request", "kind", "severity")
HINTS = {"icp": "Or the staging area at the incident"}
PLACE_HINT = "A town, a county, or coordinates such as 34.19,-118.10"


def request_form(scene: Scene, order: Order, picker: Block | None) -> Modal:
    profile = scene.profile
    needs = [(need, need.capitalize()) for need in profile.needs]
    formations = [(name, formation.label) for name, formation in profile.formations.items()]
    methods = [("rotation", "By rotation"), ("closest", "Closest units")]
    teams = [(str(count), str(count)) for count in range(1, MOST_TEAMS + 1)]
    wanted = describe_wanted(order.wanted)
    shown = dict.fromkeys([*(profile.dispatch_items or USUAL_DETAILS), *order.details])
    return Modal(
        "request", "Request a team", "Recommend", "",
        choose_one("need", "Need", needs, order.need),
        *_assignment(order, picker),
        *_details(shown, order.details),
        _report_time(scene, scene.clock(order.report_at) if order.report_at else ""),
        choose_one("formation", "Send", formations, order.formation or profile.usual_formation),
        choose_one("teams", "Teams", teams, str(order.teams)),
        choose_one("method", "Pick", methods, order.method, required=False),
        text_input(
            "wanted", "Units", wanted or " ".join(order.units),
            hint="Only for a task force or single resources (3 engines and 1 water tender), "
            "or to name the units (E21 E26)",
        ),
    )  # fmt: skip


def details_form(scene: Scene, request: Request) -> Modal:
    return Modal(
        "correct", f"Details of {request.code}", "Save", request.code,
        text_input("incident", "Incident", request.incident, required=True, longest=LONGEST_NAME),
        type_ahead("place", "Place", "place", required=False, hint=f"Now {request.place}"),
        text_input("county", "County", hint=f"Now {request.county or 'none'}"),
        _county_reason(),
        _report_time(scene, scene.clock(at, dated=True) if (at := request.report_at) else ""),
        *_details(_correctable(request), request.details),
        listing("Why each goes", [f"{s.label}: {s.why or 'usual seat'}" for s in request.lineup]),
        listing("Not going", request.reasons),
        phone.tried(scene, request),
    )  # fmt: skip


def _correctable(request: Request) -> list[str]:
    """Foam and fuel are shown only where they were ordered."""
    relevant = [*to_specify(line["kind"] for line in request.wanted), *request.details]
    return [name for name in DETAILS if name in relevant or name not in specifics()]


def reassign_form(scene: Scene, request: Request, order: Order, picker: Block | None) -> Modal:
    return Modal(
        "reassign", f"Reassign {request.name}", "Ask", request.code,
        section(f"Now at {request.incident}, {request.place}."),
        *_assignment(order, picker),
        *_details(scene.profile.dispatch_items or USUAL_DETAILS, order.details),
    )  # fmt: skip


def swap_form(request: Request, off: str = "", reason: str = "") -> Modal:
    seats = [
        (s.unit.code, s.label) if s.unit else (s.post, f"{s.post.capitalize()}: {s.label}")
        for s in request.working
    ]
    return Modal(
        "swap", f"Change {request.name}", "Save", request.code,
        choose_one("off", "Take off", seats, off, required=False) if seats else None,
        type_ahead("on", "Put on", "candidates", required=False, hint="A unit or a person"),
        text_input("reason", "Reason", reason, hint="Needed to go against a rule. It is logged."),
    )  # fmt: skip


def _assignment(order: Order, picker: Block | None) -> list[Block | None]:
    """A fire picked from the feed can stand in for the name and the place."""
    needed = picker is None
    return [
        picker,
        text_input("incident", "Incident", order.incident, required=needed, longest=LONGEST_NAME),
        type_ahead("place", "Place", "place", order.place, required=needed, hint=PLACE_HINT),
        text_input("county", "County", order.county, hint="Only where the map would get it wrong"),
        _county_reason(),
    ]


def _county_reason() -> Block:
    hint = "Only where that county would spare the chiefs' approval"
    return text_input("county_reason", "Why that county", hint=hint)


def _details(names: Iterable[str], values: Mapping[str, str]) -> list[Block]:
    return [text_input(n, DETAILS[n], values.get(n), hint=HINTS.get(n, "")) for n in names]


def _report_time(scene: Scene, value: str) -> Block:
    hint = "The briefing, such as 0600 or tomorrow 0600"
    if early := scene.profile.travel.arrive_early_minutes:
        hint += f". A team that travels together is timed to arrive {early} minutes before it."
    return text_input("time", scene.profile.report_label, value, hint=hint)
