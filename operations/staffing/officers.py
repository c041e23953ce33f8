"""Working out who should take a vacant post. Reads only."""

from collections.abc import Container, Iterator
from functools import cache, partial

from sqlalchemy import bindparam, false, select

from operations.base.lookup import units_by_agency
from operations.base.people import acting_chief, everyone
from operations.base.tx import Tx
from operations.staffing.answers import ChiefsWord, destination, refusals
from operations.staffing.edits import dated_lists
from operations.staffing.exclusions import is_firm
from operations.staffing.lineup import taken_off
from operations.staffing.offers import Offers, position
from rules.consent import Slot
from rules.days import shift_on_duty
from rules.geography import Point, miles_between
from rules.leaders import Officer, pick_officer
from rules.lifecycle import Ground, State
from rules.profile.teams import Post
from storage.tables import Person, Request, Seat

LAST_TURN = (
    select(Seat.id)
    .join(Seat.request)
    .where(Seat.post == bindparam("post"), Seat.agency == bindparam("agency"))
    .where(Seat.stood_down == false(), Request.state != State.CANCELLED)
    .order_by(Seat.id.desc())
    .limit(1)
)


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
    free = _within_reach(tx, request, name, post, offers, besides)
    officers = _as_officers(tx, request, ladder, free)
    rotation = tx.profile.rotation
    team = rotation.teams.get(request.name) if rotation else None
    turns = cache(partial(_last_turn, tx, name))
    own = team.leader if team else None
    picked = pick_officer(
        tx.profile, ladder, officers, own, turns, tx.now, request.opened_at, dated_lists(tx)
    )
    if picked is None:
        return None
    officer, why = picked
    if request.position:  # the section cited is about a team's officers
        why = why.replace(tx.profile.cite("ladder"), "")
    return tx.session.get_one(Person, officer.id), officer.agency, why


def _within_reach(
    tx: Tx, request: Request, name: str, post: Post, offers: Offers, besides: Container[str | None]
) -> list[tuple[Person, str]]:
    """Those who are free. Failing any, for a required post, those whose hold is not firm."""
    offered = [
        each for each in _eligible(tx, request, name, post, offers) if each[0].name not in besides
    ]
    free = [(person, agency) for person, agency in offered if offers.where.is_free(person)]
    if post.required and not free:
        free = [(p, a) for p, a in offered if not is_firm(tx, offers.where.seats[p], request)]
    return free


def _as_officers(
    tx: Tx, request: Request, ladder: str, free: list[tuple[Person, str]]
) -> list[Officer]:
    by_distance = any(rung.order == "nearest" for rung in tx.profile.ladders[ladder])
    miles = _nearest_stations(tx, request, {a for _, a in free}) if by_distance else {}
    return [
        Officer(
            p.id, a, p.rank or "", p.schedule or "shift", miles.get(a, request.miles),
            p.minutes_to_staging,
        )
        for p, a in free
    ]  # fmt: skip


def _eligible(
    tx: Tx, request: Request, name: str, post: Post, offers: Offers
) -> Iterator[tuple[Person, str]]:
    """Offered and qualified, and neither taken off nor refused by their chief."""
    off = taken_off(request)
    refusing = refusals(request, Ground.OUTSIDE_REGION, destination(request)["scope"])
    chiefs = {agency: ChiefsWord(tx.profile, request, agency) for agency in refusing}
    qualified = tx.of_roster(
        ("qualified", post.qualification),
        lambda: [person for person in everyone(tx) if post.qualification in person.qualifications],
    )
    for person, agency in offers.officers(name, qualified):
        refused = agency in chiefs and chiefs[agency].refuses([Slot(person.name, name)])
        is_ruled_out = refused or person in off or _is_off_shift(tx, request, person, agency)
        if not is_ruled_out and person not in offers.riding:
            yield person, agency


def _is_off_shift(tx: Tx, request: Request, person: Person, agency: str) -> bool:
    """A team that goes at once cannot wait for someone to come in from home."""
    if person.shift is None or tx.profile.need(request.need).form_up:
        return False
    shift = shift_on_duty(tx.profile, agency, tx.now)
    return bool(shift) and person.shift != shift and acting_chief(tx, agency) is not person


def _nearest_stations(tx: Tx, request: Request, agencies: set[str]) -> dict[str, float]:
    def read() -> dict[str, set[Point]]:
        owned = units_by_agency(tx).items()
        return {agency: {position(tx, unit) for unit in units} for agency, units in owned}

    incident = request.point
    return {
        agency: min(miles_between(point, incident) for point in points)
        for agency, points in tx.of_roster("positions", read).items()
        if agency in agencies
    }


def _last_turn(tx: Tx, post: str, agency: str) -> int:
    """An agency at a time, so that the index finds it without reading the years before."""
    return tx.session.scalar(LAST_TURN, {"post": post, "agency": agency}) or 0
