"""Keeping a team that has yet to go as good as it can be."""

from collections import Counter
from typing import cast

from operations.base.tx import Tx
from operations.staffing.answers import allowed_units, picked_against, refusals, refused_seats
from operations.staffing.backlog import is_behind
from operations.staffing.exclusions import clash, fixed_seats
from operations.staffing.lineup import Plan, plan_units, usual_engines
from operations.staffing.offers import Offers
from operations.staffing.officers import plan_officer
from operations.staffing.precedence import in_counting_order
from operations.staffing.readiness import fits, qualification_for, vacancies
from operations.staffing.seats import hold, vacate
from rules.lifecycle import Ground
from rules.profile import Profile
from storage.tables import Person, Request, Seat


def drop_lapsed(tx: Tx, request: Request) -> dict[str, list[str]]:
    """Frees each waiting seat that may no longer go. Returns them by cause."""
    offers, lapsed = Offers(tx), dict[str, list[str]]()
    refused = refused_seats(tx.profile, request) if request.approvals else []
    declined = picked_against(request)

    def drop(seat: Seat, cause: str) -> None:
        lapsed.setdefault(cause, []).append(seat.label)
        vacate(tx, seat)

    for seat in request.waiting:
        if seat in refused or seat.label in declined:
            drop(seat, "Not approved")
        elif seat.unit and seat.unit.out_of_service:
            drop(seat, "Out of service")
        elif not seat.unoffered and not offers.lists(seat):
            drop(seat, "Withdrawn by the agency")
        elif not is_qualified(tx.profile, request, seat):
            drop(seat, "No longer qualified on the roster")
    for seat in _past_a_refused_limit(tx, request):
        drop(seat, "Not approved")
    return lapsed


def is_qualified(profile: Profile, request: Request, seat: Seat) -> bool:
    """By the roster as it is now. A coordinator's reason stands in for an officer's."""
    if seat.unit:
        return any(fits(profile, request, seat.unit, wanted) for wanted in request.wanted)
    needed = qualification_for(profile.formation(request.formation), seat.post)
    return bool(seat.override) or not needed or needed in cast(Person, seat.person).qualifications


def _past_a_refused_limit(tx: Tx, request: Request) -> list[Seat]:
    rule, capped = tx.profile.approvals.agency_units, refusals(request, Ground.AGENCY_UNITS)
    if not (rule and capped):
        return []
    return [
        seat
        for seat, place in beyond_cap(tx, Offers(tx)).items()
        if seat in request.waiting and seat.agency in capped
        if place > allowed_units(request, seat.agency, rule.most)
    ]


def beyond_cap(tx: Tx, offers: Offers) -> dict[Seat, int]:
    """Each held unit past its agency's limit, with its place in the agency's count."""
    rule, counts, over = tx.profile.approvals.agency_units, Counter[str](), {}
    if rule is None:
        return {}
    for seat in in_counting_order(tx, [s for s in offers.held if s.unit and s.on_a_team]):
        counts[seat.agency] += 1
        if counts[seat.agency] > rule.most:
            over[seat] = counts[seat.agency]
    return over


def reseat(tx: Tx, request: Request, afresh: bool = False) -> dict[str, str]:
    """Fills an open request as well as it can be filled. Returns why agencies were passed over."""
    offers = Offers(tx)
    passed = {} if request.method == "named" else _seat_units(tx, request, offers, afresh)
    for name, post in tx.profile.posts(request.formation, request.need).items():
        if request.seat_of(name):
            continue
        aboard = {seat.label for seat in request.seats if seat.held and seat.person}
        if pick := plan_officer(tx, request, name, post, offers, besides=aboard):
            hold(offers, request, pick[0], name, pick[1], pick[2])
    return passed


def _seat_units(tx: Tx, request: Request, offers: Offers, afresh: bool) -> dict[str, str]:
    fixed = fixed_seats(tx, request, offers)
    loose = [seat for seat in request.engines if seat not in fixed]
    clashing = any(seat.unit and clash(tx, request, seat.unit, offers) for seat in loose)
    must_change = afresh or clashing or bool(vacancies(tx.profile, request))
    usual = usual_engines(tx.profile, request)
    is_unusual = usual and Counter(seat.agency for seat in request.engines) != Counter(usual)
    if not (must_change or is_unusual or request.reasons or request.freed):
        return {}
    plan, freed = plan_units(tx, request, offers, afresh), []
    if must_change or (usual and _nobody_has_weighed_it(request)):
        _follow(offers, request, plan, loose)
    elif usual:
        seated = {seat.unit for seat in loose}
        freed = [unit.label for unit in plan.units if unit not in seated]
    reasons = [] if is_behind(tx, request) else plan.reasons
    if (reasons, freed) != (request.reasons, request.freed):
        request.reasons, request.freed = reasons, freed
        tx.touch(request)
    return plan.passed


def _nobody_has_weighed_it(request: Request) -> bool:
    """Until a chief is asked or a coordinator changes it, the usual units may return unasked."""
    return not request.approvals and not any(seat.chosen for seat in request.lineup)


def _follow(offers: Offers, request: Request, plan: Plan, loose: list[Seat]) -> None:
    joining = dict(plan.units)
    for seat in loose:
        if seat.unit in joining:
            seat.why = joining.pop(seat.unit)
        else:
            vacate(offers.tx, seat)
    for unit, why in joining.items():
        hold(offers, request, unit, "unit", unit.agency, why)
