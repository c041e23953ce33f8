"""Putting units and people on a request, and taking them off."""

from datetime import datetime

from operations.base.people import concerned, on_duty
from operations.base.tx import Priority, Tx
from operations.staffing.lineup import ENGINE, engines_elsewhere, plan_officer, plan_units, yields
from operations.staffing.offers import Offers
from operations.staffing.readiness import crew_of, refusals, vacancies
from rules.limits import excluded
from storage.tables import Person, Request, Seat, Unit


def hold(
    offers: Offers, request: Request, who: Unit | Person, post: str, agency: str, why: str
) -> Seat:
    """The caller has checked that `who` is free, or on a request that yields to this one."""
    tx = offers.tx
    for other in offers.held:
        if who in (other.unit, other.person) and other.request and yields(tx, other, request):
            vacate(tx, other)
            other.request.undo = []
            taken = f"{other.label} was taken for {request.title}, {request.need} need."
            tx.log("taken", taken, other.request, tell=[other.request.coordinator], automatic=True)
    seat = Seat(ticket=tx.ticket(), post=post, agency=agency, why=why, held=True, crews=[])
    seat.unit, seat.person = (who, None) if isinstance(who, Unit) else (None, who)
    request.seats.append(seat)
    tx.units_moved = True
    return seat


def vacate(tx: Tx, seat: Seat) -> None:
    """Off the team and free at once, having never left."""
    seat.held, seat.dropped, seat.stood_down = False, True, True
    tx.session.flush()  # before anyone else is given the unit
    tx.units_moved = True


def send_home(tx: Tx, seat: Seat, at: datetime | None) -> None:
    """With no time, it is free again and its return stays unreported."""
    seat.held, seat.home_at = False, at
    tx.units_moved = True


def dispatch(tx: Tx, request: Request, seats: list[Seat]) -> None:
    for seat in seats:
        members = crew_of(tx.profile, seat, tx.now)
        seat.dispatched_at, seat.crews = tx.now, [{"since": tx.now.isoformat(), "members": members}]
        seat.acknowledged_at = seat.backfilled_at = seat.backfill_promised = None
        seat.backfill_taken_by = None
    for alarm in tx.live_alarms():
        tx.touch(alarm)  # a short alarm's card may be offering one of these
    call_out(tx, request, seats)


def call_out(tx: Tx, request: Request, seats: list[Seat]) -> None:
    for seat in seats:
        if seat.person:
            tx.send(
                "orders", seat.person, request, Priority.CALLOUT, {"seat": seat.id}, follows=True
            )
    for agency in dict.fromkeys(seat.agency for seat in seats):
        chiefs = on_duty(tx, agency)
        for chief in chiefs:
            tx.send("callout", chief, request, Priority.CALLOUT, {"agency": agency}, follows=True)
        if not chiefs:
            name = tx.profile.agency_name(agency)
            text = f"{name} has no chief on the roster to tell. Call its units by radio or phone."
            tx.log("unreachable", text, request, tell=[request.coordinator], automatic=True)


def told(tx: Tx, request: Request) -> list[Person]:
    """Everyone who had the dispatch and is still out, and the request's coordinator."""
    return [*concerned(tx, request.away), request.coordinator]


def clash(tx: Tx, request: Request, unit: Unit, offers: Offers) -> str | None:
    """The exclusion, if any, that this unit breaks by being on this request."""
    if unit.kind != ENGINE:
        return None
    firm = [seat for seat in offers.held if seat.pinned or not yields(tx, seat, request)]
    here = [s.agency for s in request.seats if s.held and s.unit and s.unit.kind == ENGINE]
    return excluded(tx.profile, engines_elsewhere(firm, request), here).get(unit.agency)


def drop_lapsed(tx: Tx, request: Request) -> dict[str, list[str]]:
    """Frees each waiting seat that its agency has withdrawn or refused. Returns them by cause."""
    offers, lapsed = Offers(tx), dict[str, list[str]]()
    refused = refusals(request, "outside_region")
    capped = refusals(request, "agency_units")
    for seat in request.waiting:
        if seat.agency in refused or (seat.agency in capped and seat in beyond_cap(tx, offers)):
            lapsed.setdefault("Not approved", []).append(seat.label)
        elif not seat.unoffered and not offers.lists(seat):
            lapsed.setdefault("Withdrawn by the agency", []).append(seat.label)
        else:
            continue
        seat.pinned = False  # so that it can be picked again if it is offered again
        vacate(tx, seat)
    return lapsed


def beyond_cap(tx: Tx, offers: Offers) -> dict[Seat, int]:
    """Each held unit past its agency's limit, with its place in the agency's count."""
    rule, counts, over = tx.profile.approvals.agency_units, dict[str, int](), {}
    for seat in offers.held if rule else ():
        if rule and seat.unit and seat.on_a_team:
            counts[seat.agency] = counts.get(seat.agency, 0) + 1
            if counts[seat.agency] > rule.most:
                over[seat] = counts[seat.agency]
    return over


def reseat(tx: Tx, request: Request, afresh: bool = False) -> dict[str, str]:
    """Fills an open request as well as it can be filled. Returns why agencies were passed over."""
    passed: dict[str, str] = {}
    offers = Offers(tx)
    movable = [seat for seat in request.engines if not seat.pinned]
    clashing = any(seat.unit and clash(tx, request, seat.unit, offers) for seat in movable)
    if request.method != "named" and (afresh or clashing or vacancies(tx.profile, request)):
        plan = plan_units(tx, request, offers, afresh)
        for seat in movable:
            if seat.unit in plan.units:
                seat.why = plan.units.pop(seat.unit)
            else:
                vacate(tx, seat)
        for unit, why in plan.units.items():
            hold(offers, request, unit, "unit", unit.agency, why)
        passed = plan.passed
        if plan.reasons != request.reasons:
            request.reasons = plan.reasons
            tx.touch(request)
    for name, post in tx.profile.posts(request.formation, request.need).items():
        if request.seat_of(name):
            continue
        aboard = {seat.label for seat in request.seats if seat.held and seat.person}
        if pick := plan_officer(tx, request, name, post, offers, besides=aboard):
            hold(offers, request, pick[0], name, pick[1], pick[2])
    return passed
