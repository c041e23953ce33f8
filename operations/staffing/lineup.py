"""Working out who should be on a request now. Reads only; `seats` acts on the result."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from functools import cache, partial

from sqlalchemy import bindparam, func, select

from operations.base.lookup import all_units
from operations.base.tx import Tx
from operations.staffing.offers import Offers, position
from operations.staffing.readiness import fits, refusals
from rules.geography import miles_between
from rules.leaders import Officer, pick_officer
from rules.profile.teams import Post
from rules.rotation import list_order
from rules.team import Apparatus, Brief, Situation, recommend
from rules.wording import listed
from storage.tables import Person, Request, Seat, Unit
from storage.tables.base import Json

ENGINE = "engine"  # exclusions count engines, and nothing else
LAST_TURN = select(func.max(Seat.id)).where(
    Seat.post == bindparam("post"), Seat.agency == bindparam("agency"), ~Seat.stood_down
)


@dataclass
class Plan:
    units: dict[Unit, str] = field(default_factory=dict)  # -> why it goes
    passed: dict[str, str] = field(default_factory=dict)  # agency -> why it sends no more
    reasons: list[str] = field(default_factory=list)  # the part of `passed` worth a card's space


def yields(tx: Tx, seat: Seat, request: Request) -> bool:
    """Whether `request` is urgent enough to take this seat's unit from the request it is on."""
    other = seat.request
    if other is None or other is request or other.state != "open":
        return False
    return other.need in tx.profile.need(request.need).takes_from


def engines_elsewhere(seats: list[Seat], request: Request) -> dict[str, str]:
    """Each agency with an engine on another team, and that team."""
    return {
        seat.agency: seat.request.name
        for seat in seats
        if seat.request and seat.request_id != request.id and seat.unit and seat.unit.kind == ENGINE
    }


def plan_units(tx: Tx, request: Request, offers: Offers, afresh: bool = False) -> Plan:
    """The best units around those that a coordinator pinned. Unless `afresh`, changes least."""
    own = {seat.unit for seat in request.engines if not seat.pinned}
    aboard = [seat.unit for seat in request.engines if seat.pinned and seat.unit]
    taken_off = {seat.unit for seat in request.seats if seat.dropped and seat.pinned}
    firm = [
        seat
        for seat in offers.held
        if seat.unit not in own and (seat.pinned or not yields(tx, seat, request))
    ]
    busy = {seat.unit: seat for seat in firm if seat.unit}
    ruled_out = busy.keys() | taken_off
    free = {
        unit.id: unit
        for unit in offers.units()
        if (unit in own or offers.stands(unit.agency)) and unit not in ruled_out
    }
    covered = (u for u in all_units(tx) if u not in busy or busy[u].backfilled_at)
    key_cover = Counter(unit.agency for unit in covered if unit.key_station)
    caps = _caps(tx, request, firm)
    on_others = [u for u, seat in busy.items() if seat.on_a_team and seat.request_id != request.id]

    plan = Plan()
    for wanted in request.wanted:
        matching = [u for u in free.values() if fits(tx.profile, request, u, wanted)]
        seated = sum(fits(tx.profile, request, unit, wanted) for unit in aboard)
        brief = _brief(tx, request, wanted, max(wanted["count"] - seated, 0))
        sent = Counter(unit.agency for unit in plan.units)
        situation = Situation(
            free=[Apparatus(u.id, u.agency, position(tx, u), u.key_station) for u in matching],
            aboard=[u.agency for u in (*aboard, *plan.units) if u.kind == wanted["kind"]],
            held=frozenset(() if afresh else (unit.id for unit in own if unit)),
            elsewhere=engines_elsewhere(firm, request),
            caps={a: (max(most - sent[a], 0), why) for a, (most, why) in caps.items()},
            key_cover=key_cover,
            given=Counter(u.agency for u in on_others if fits(tx.profile, request, u, wanted)),
        )
        found = recommend(tx.profile, brief, situation)
        plan.units |= {free.pop(unit): why for unit, why in found.picks.items()}
        owners = {u.agency for u in all_units(tx) if fits(tx.profile, request, u, wanted)}
        for agency in sorted(owners.union(found.notable)):
            why = found.passed.get(agency) or (caps[agency][1] if agency in caps else None)
            sends = any(unit.agency == agency for unit in plan.units)
            if why or not sends or agency in found.notable:
                why = why or _why_none(tx, request, agency, wanted, offers, busy)
                plan.passed[agency] = why
                short = len(found.picks) < brief.seats and not offers.stands(agency)
                if agency in found.notable or agency in caps or short:
                    plan.reasons.append(f"{tx.profile.agency_name(agency)}: {why}")
    return plan


def _brief(tx: Tx, request: Request, wanted: Json, seats: int) -> Brief:
    profile, rotation = tx.profile, tx.profile.formation(request.formation).rotation
    usual: dict[str, int] = {}
    turns: tuple[str, ...] = ()
    if request.method == "rotation":
        if rotation in profile.lists:
            turns = list_order(profile.lists[rotation], request.opened_at, profile.zone)
        elif profile.rotation and request.team in profile.rotation.teams:
            usual = profile.rotation.teams[request.team].engines
    return Brief(seats, request.point, usual, turns, exclusions_apply=wanted["kind"] == ENGINE)


def _caps(tx: Tx, request: Request, firm: list[Seat]) -> dict[str, tuple[int, str]]:
    """How many units each agency may still send, where someone has said no."""
    caps = {}
    if rule := tx.profile.approvals.agency_units:
        for agency in refusals(request, "agency_units"):
            out = sum(seat.agency == agency for seat in firm if seat.unit and seat.on_a_team)
            why = f"more than {rule.most} units was not approved{tx.profile.cite('agency_units')}"
            caps[agency] = (max(rule.most - out, 0), why)
    for agency, approval in refusals(request, "outside_region").items():
        silence = "its chief did not answer" if approval.reached_at else "its chief was not reached"
        why = "its chief said no" if approval.outcome == "denied" else silence
        caps[agency] = (0, f"{why}{tx.profile.cite('outside_region')}")
    return caps


def _why_none(
    tx: Tx, request: Request, agency: str, wanted: Json, offers: Offers, busy: dict[Unit, Seat]
) -> str:
    """Why an agency has no further unit to consider."""
    offered = [u for u in offers.units(agency) if fits(tx.profile, request, u, wanted)]
    if not offers.stands(agency):
        known = listed(unit.name for unit in offered if unit not in busy)
        last = f"; last known: {known}, so phone them" if known else ""
        return f"has not reported today{tx.profile.cite('availability')}{last}"
    taken = [f"{u.name} is on {busy[u].holder_name}" for u in offered if u in busy]
    taken += [
        f"{seat.unit.name} was taken off by a coordinator"
        for seat in request.seats
        if seat.unit in offered and seat.unit and seat.dropped and seat.pinned
    ]
    if taken:
        return listed(taken)
    return f"offered only {listed(unit.name for unit in offered)}" if offered else "offered none"


def plan_officer(
    tx: Tx,
    request: Request,
    name: str,
    post: Post,
    offers: Offers,
    besides: Container[str | None] = (),
) -> tuple[Person, str, str] | None:
    """Who should take a vacant post, for which agency, and why."""
    closest = request.method == "closest" and post.closest_ladder
    ladder = post.closest_ladder if closest else post.ladder
    if ladder is None:
        return None
    barred = refusals(request, "outside_region")
    taken_off = {seat.person for seat in request.seats if seat.dropped and seat.pinned}
    busy = {seat.person: seat for seat in offers.held if seat.person}
    offered = [
        (person, agency)
        for person, agency in offers.officers(name)
        if post.qualification in person.qualifications
        and agency not in barred
        and person not in taken_off
        and person.name not in besides
    ]
    free = [(p, a) for p, a in offered if p not in busy]
    if post.required and not free:
        free = [(p, a) for p, a in offered if yields(tx, busy[p], request) and not busy[p].pinned]
    miles: dict[str, float] = {}
    for unit in all_units(tx):
        distance = miles_between(position(tx, unit), request.point)
        miles[unit.agency] = min(distance, miles.get(unit.agency, distance))
    officers = [
        Officer(
            p.id, a, p.rank or "", p.schedule or "shift", miles.get(a, request.miles),
            p.minutes_to_staging,
        )
        for p, a in free
    ]  # fmt: skip
    rotation = tx.profile.rotation
    team = rotation.teams.get(request.name) if rotation else None
    turns = cache(partial(_last_turn, tx, name))
    own = team.leader if team else None
    picked = pick_officer(tx.profile, ladder, officers, own, turns, tx.now, request.opened_at)
    if picked is None:
        return None
    return tx.session.get_one(Person, picked[0].id), picked[0].agency, picked[1]


def _last_turn(tx: Tx, post: str, agency: str) -> int:
    """An agency at a time, so that the index finds it without reading the years before."""
    return tx.session.scalar(LAST_TURN, {"post": post, "agency": agency}) or 0
