"""Opening a request."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from sqlalchemy import func, select

from operations.base.access import actor, require
from operations.base.journal import begin_step
from operations.base.lookup import find_unit
from operations.base.people import with_role
from operations.base.tx import CHANNEL, Priority, Tx
from operations.staffing.precedence import put_first
from operations.staffing.review import review
from operations.staffing.rotation import next_up, take_turn
from operations.staffing.zone import over_zone_limit
from operations.teams.area import check_in_area
from operations.teams.choosing import seat_by_hand
from operations.teams.reserved import formation_for, takes_named_units, wanted_for
from rules.approval import beyond_region
from rules.events import Event, Notice
from rules.geography import LONGEST_PLACE, Home, Location, locate, miles_between, miles_to_line
from rules.geography.choices import unpinned
from rules.geography.outlines import county_at
from rules.lifecycle import ACTIVE, ON_ORDER, State, Step
from rules.profile import Profile
from rules.profile.centre import DETAILS
from rules.profile.teams import MOST_UNITS, Formation
from rules.refusal import Refusal, did_you_mean
from rules.request_numbers import request_numbers
from rules.rotation import spare_number
from rules.wording import at_place, counted, in_a_sentence, listed, some
from storage.tables import Request
from storage.tables.base import Json

MOST_TEAMS = 5
NAMED_AT_MOST = 10
LONGEST_NAME = 100
LONGEST_DETAIL = 300
_LATEST = select(func.max(Request.id))


@dataclass
class Order:
    """A request as it was typed. In a correction, what is left empty stays as it is."""

    need: str = ""
    incident: str = ""
    place: str = ""
    county: str = ""
    formation: str = ""
    method: str = ""
    teams: int = 1
    wanted: list[Json] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    report_at: datetime | None = None
    details: dict[str, str] = field(default_factory=dict)  # an empty value clears the detail
    county_reason: str = ""


@dataclass
class Opened:
    requests: list[Request] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def open_requests(tx: Tx, order: Order) -> Opened:
    require(tx, "request a team")
    profile, opened = tx.profile, Opened()
    check_lengths(order)
    if order.need not in profile.needs:
        near = did_you_mean(order.need, profile.needs)
        raise Refusal(f"The need is {listed(profile.needs, 'or')}.{near}", "need")
    if not 1 <= order.teams <= MOST_TEAMS:
        what = "people" if profile.formation(order.formation).is_overhead else "teams"
        raise Refusal(f"Ask for 1 to {MOST_TEAMS} {what} at a time.", "teams")
    if order.units and order.teams > 1:
        raise Refusal("Named units make one team. Request each team by itself.", "teams")
    order = as_named_singly(tx, order)
    where = place_of(tx, order.place, order)
    check_in_county(profile, order.need, where)
    check_in_area(tx, order.need, where)
    if same := _already_ordered(tx, order.incident):
        opened.notes.append(f"Already held or out for this incident: {some(same, NAMED_AT_MOST)}.")
    numbers = request_numbers(order.details.get("request", ""), order.teams)
    for left in range(order.teams, 0, -1):
        numbered = profile.formation(order.formation).numbers
        if numbered and (referral := over_zone_limit(tx, ON_ORDER)):
            rest = _numbered(order, " ".join(numbers[-left:]))
            text = f"{_referred(profile, rest, left, where['place'])} {referral}"
            tx.log(Event.REFERRED, text, tell=[CHANNEL, *with_role(tx, "area_coordinator")])
            opened.notes.append(text)
            break
        opened.requests.append(_open(tx, _numbered(order, numbers[-left]), where))
    if numbers[0] and (unnumbered := [r for r in opened.requests if "request" not in r.details]):
        opened.notes.append(
            f"{listed(r.title for r in unnumbered)}: no request number yet, since each has its "
            f"own. To add one: /strike correct {unnumbered[0].code} request NUMBER"
        )
    return opened


def _already_ordered(tx: Tx, incident: str) -> list[str]:
    live = (each for each in tx.outlines() if each.state in ACTIVE)
    return [each.title for each in live if each.incident.lower() == incident.lower()]


def _numbered(order: Order, number: str) -> Order:
    return replace(order, details=order.details | {"request": number.strip()})


def as_named_singly(tx: Tx, order: Order) -> Order:
    """Reserved units, named with no kind of team, are single resources unless they make a team."""
    units = [find_unit(tx, name) for name in order.units]
    name = order.formation
    if units and not order.wanted and name in ("", tx.profile.usual_formation):
        name = formation_for(tx.profile, units) or name
    if not takes_named_units(tx.profile.formation(name)):
        return replace(order, formation=name)
    if not units:
        raise Refusal("Name the units, as in: units OES301 OES302", "wanted")
    return replace(order, formation=name, wanted=wanted_for(units))


def _referred(profile: Profile, order: Order, teams: int, place: str) -> str:
    """All that is known of it, since no request is kept."""
    facts = [profile.formation(order.formation).label, f"Need: {order.need}"]
    facts += [f"{DETAILS[name]}: {value}" for name, value in order.details.items() if value]
    where = f"{order.incident} {at_place(place)}"
    return f"Referred: {counted(teams, 'team')} for {where}. {'. '.join(facts)}."


def placed(profile: Profile, location: Location) -> Json:
    """A location as a request's columns."""
    return {
        "place": location.label,
        "latitude": location.point.latitude,
        "longitude": location.point.longitude,
        "basis": location.basis,
        "search": location.search,
        "county": location.county,
        "region": location.region,
        "miles": miles_between(profile.point, location.point),
        "miles_to_line": miles_to_line(location.point, profile.region.counties),
        "county_note": None,
    }


def home_of(profile: Profile) -> Home:
    cities = frozenset(agency.name for agency in profile.agencies.values())
    return Home(profile.point, cities, profile.region.counties)


def place_of(tx: Tx, typed: str, order: Order, correcting: bool = False) -> Json:
    """A typed county that spares the chiefs' approval takes a reason, and stays on the card.

    A new order right by the region's line needs none: there the map is the likelier to be wrong.
    """
    profile, location = tx.profile, locate(typed, order.county or None, home_of(tx.profile))
    where = placed(profile, location)
    if not order.county or beyond_region(profile, location.county, where["miles"]):
        return where
    mapped = county_at(location.point)
    if not beyond_region(profile, mapped, where["miles"]):
        return where
    on_the_map = f"in {mapped} County" if mapped else "outside California"
    by_the_line = where["miles_to_line"] <= profile.region.near_line_miles
    if not order.county_reason and (correcting or not by_the_line):
        raise Refusal(
            f"The map has that place {on_the_map}, where the chiefs must approve, and "
            f"{location.county} County would skip them. Nothing was changed. If it is right, end "
            f"with a reason, as in: county {location.county} because the order says so",
            "county_reason",
        )
    note = f"County given by {tx.by}; the map has it {on_the_map}, which needs approval."
    reason = f" Reason: {order.county_reason}" if order.county_reason else ""
    return where | {"county_note": note + reason}


def check_lengths(order: Order) -> None:
    chosen = unpinned(order.place)
    place = chosen[0] if chosen else order.place
    limits = {"incident": (order.incident, LONGEST_NAME), "place": (place, LONGEST_PLACE)}
    limits["county_reason"] = (order.county_reason, LONGEST_DETAIL)
    limits |= {name: (value, LONGEST_DETAIL) for name, value in order.details.items()}
    for name, (value, longest) in limits.items():
        if len(value) > longest:
            label = DETAILS.get(name, name).lower().replace("_", " ")
            raise Refusal(
                f"The {label} is {len(value)} characters long; the limit is {longest}.", name
            )


def draft(tx: Tx, order: Order, where: Json) -> Request:
    """The request that an order would become, neither stored nor holding anything."""
    name = order.formation or tx.profile.usual_formation
    formation = tx.profile.formation(name)
    wanted = _wanted(formation, order)
    method, turn = _method(tx, formation, order)
    on_the_radio = {each.team for each in tx.outlines() if each.team}
    team = turn[1] if turn else spare_number(formation, on_the_radio)
    if formation.numbers and team is None:
        raise Refusal(f"Every number for this is in use: {formation.label}.", "formation")
    return Request(
        state=State.OPEN, team=team, turn=turn[0] if turn else None, need=order.need,
        formation=name, method=method, wanted=wanted, incident=order.incident,
        scope="", details={name: value for name, value in order.details.items() if value},
        report_at=order.report_at, opened_at=tx.now, seats=[], approvals=[], **where,
        position=in_a_sentence(formation.label) if formation.is_overhead else None,
    )  # fmt: skip


def _wanted(formation: Formation, order: Order) -> list[Json]:
    if formation.is_overhead:
        return order.wanted or []
    usual: Json = {"kind": formation.kind, "type": formation.type, "count": formation.count}
    wanted = order.wanted or [usual]
    if not 0 < sum(int(line["count"]) for line in wanted) <= MOST_UNITS:
        raise Refusal(f"One request is for 1 to {MOST_UNITS} units.", "wanted")
    return wanted


def _method(tx: Tx, formation: Formation, order: Order) -> tuple[str, tuple[int, str] | None]:
    """How its units are picked, and any turn that it takes, with that turn's team."""
    method = order.method or tx.profile.need(order.need).method
    if order.method == "rotation" and not formation.rotation:
        raise Refusal(f"There is no rotation for this: {formation.label}. Leave it out.", "method")
    turn = next_up(tx) if method == "rotation" and formation.rotation == "teams" else None
    if formation.named:
        return "named", turn
    if turn or formation.rotation in tx.profile.lists:
        return method, turn
    return "closest", None


def _open(tx: Tx, order: Order, where: Json) -> Request:
    request = draft(tx, order, where)
    begin_step(tx, request, Step.REQUEST, "the request")
    request.id = (tx.session.connection().scalar(_LATEST) or 0) + 1
    request.ticket, request.coordinator, request.requested_by = tx.ticket(), actor(tx), tx.by
    request.scope = str(request.ticket)
    tx.session.add(request)
    if request.turn is not None:
        take_turn(tx, request.turn)
    tx.send(Notice.CARD, CHANNEL, request, Priority.CARD, follows=True)
    text = f"{request.name} requested for {request.where}, {order.need} need."
    by_turn = (order.method or tx.profile.need(order.need).method) == "rotation"
    if by_turn and request.method == "closest" and tx.profile.formation(order.formation).rotation:
        text += " No rotation team is free for this, so the closest units go."
    tx.log(Event.REQUESTED, f"{text} {request.county_note or ''}".strip(), request)
    for name in order.units:
        seat_by_hand(tx, request, find_unit(tx, name), "unit", reason="")
    put_first(tx, request)
    review(tx, request, first=True)
    return request


def check_in_county(profile: Profile, need: str, where: Json) -> None:
    if profile.need(need).in_county_only and where["county"] != profile.county:
        others = [name for name, other in profile.needs.items() if not other.in_county_only]
        raise Refusal(
            f"{where['place']} is outside {profile.county} County, and {need} never goes out of "
            f"county{profile.cite('in_county_only')}. Request {listed(others, 'or')} need.",
            "need",
        )


def describe_wanted(wanted: list[Json]) -> str:
    """As it can be typed."""
    lines = (
        [line["count"], line["type"] and f"type {line['type']}", line["kind"]] for line in wanted
    )
    return " and ".join(" ".join(str(part) for part in line if part) for line in lines)
