"""Whom a coordinator may put on a team by hand, and for whom that takes a reason."""

from operations.base.lookup import all_units
from operations.base.people import everyone
from operations.base.tx import Tx
from operations.base.whereabouts import require_in_service, taken_already
from operations.coverage.stations import Coverage, present_station
from operations.staffing.answers import ChiefsWord, allowed_units, picked_against, refusals
from operations.staffing.exclusions import clash, yields
from operations.staffing.offers import Offers, position
from operations.staffing.readiness import fits, kind_for
from operations.staffing.seats import hold
from rules.consent import Slot
from rules.events import Event
from rules.geography import miles_between
from rules.lifecycle import Ground
from rules.ranks import outranks
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Person, Request, Seat, Unit


class NoRoom(Refusal):
    """Every seat of that `post` is taken."""

    def __init__(self, why: str, request: Request, post: str) -> None:
        super().__init__(f"{why} Swap instead: /strike swap {request.code}", "on")
        self.why, self.post = why, post


def seat_by_hand(
    tx: Tx, request: Request, who: Unit | Person, post: str, reason: str, old: Seat | None = None
) -> Seat:
    """Sending twice and sending against a no are impossible. Anything else takes a reason."""
    offers = Offers(tx)
    if (other := offers.where.seats.get(who)) and not yields(tx, other, request):
        raise Refusal(taken_already(other), "on")
    if isinstance(who, Unit):
        require_in_service(who)
        slot, exclusion = Slot(who.label, post, who.kind), clash(tx, request, who, offers)
        agency, broken = who.agency, _against_unit(tx, request, who, offers)
    else:
        slot, exclusion = Slot(who.name, post), None
        agency, broken = _against_officer(tx, request, who, post, offers)
    _require_not_refused(tx, request, agency, slot)
    if broken and not reason:
        raise Refusal(f"{slot.name}: {listed(broken)}. To send it anyway, add a reason.", "reason")
    why = f"chosen by {tx.by}"
    if reason:  # which in a swap is as often about the one that comes off
        why += f" in place of {old.label}: {reason}" if old else f": {reason}"
    seat = hold(offers, request, who, post, agency, why)
    seat.chosen, seat.excused, seat.unoffered = True, bool(exclusion), not offers.lists(seat)
    if broken:
        seat.override = reason
        text = f"{slot.name} goes although: {listed(broken)}."
        tx.log(Event.OVERRIDE, text, request, reason=reason)
    return seat


def _require_not_refused(tx: Tx, request: Request, agency: str, slot: Slot) -> None:
    going = [*(seat.slot for seat in request.working if seat.agency == agency), slot]
    refused = ChiefsWord(tx.profile, request, agency).refuses(going)
    is_over = slot.post == "unit" and _is_at_a_refused_limit(tx, request, agency)
    rule = tx.profile.approvals.agency_units
    who = (
        f"The {tx.profile.any_of(rule.ask)}" if is_over and rule else tx.profile.agency_name(agency)
    )
    if is_over or slot in refused or slot.name in picked_against(request):
        raise Refusal(
            f"{who} has not approved {slot.name} for {request.code}. "
            f"Ask again first: /strike ask {request.code} {agency}",
            "on",
        )


def _is_at_a_refused_limit(tx: Tx, request: Request, agency: str) -> bool:
    rule = tx.profile.approvals.agency_units
    if not (rule and request.team and agency in refusals(request, Ground.AGENCY_UNITS)):
        return False
    out = [seat for seat in Offers(tx).held if seat.unit and seat.on_a_team]
    return sum(seat.agency == agency for seat in out) >= allowed_units(request, agency, rule.most)


def _against_unit(tx: Tx, request: Request, unit: Unit, offers: Offers) -> list[str]:
    kind = kind_for(request, unit)
    wanted = [line for line in request.wanted if line["kind"] == kind]
    if not wanted:
        raise Refusal(f"{unit.label} is a {unit.kind}, which {request.name} does not take.", "on")
    if sum(bool(s.unit and kind_for(request, s.unit) == kind) for s in request.working) >= sum(
        line["count"] for line in wanted
    ):
        raise NoRoom(f"{request.name} is full.", request, "unit")
    if not any(fits(tx.profile, request, unit, line) for line in wanted):
        label = tx.profile.formation(request.formation).label
        raise Refusal(f"{unit.label} is not of the type for this: {label}.", "on")
    broken = [why] if (why := clash(tx, request, unit, offers)) else []
    if not (offers.lists_unit(unit) and offers.stands(unit.agency)):
        broken.append("not offered today")
    is_on_the_order = request.method == "named" and not request.at_home
    if not is_on_the_order and (agency := _whose_last_key_engine(tx, unit, offers)):
        broken.append(
            f"the last engine at a key station of {agency}{tx.profile.cite('key_station')}"
        )
    return broken


def _whose_last_key_engine(tx: Tx, unit: Unit, offers: Offers) -> str | None:
    coverage, host = Coverage(tx, offers.where), present_station(unit).agency
    if not (tx.profile.limits.keep_a_key_station and coverage.is_at_a_key_station(unit)):
        return None
    leaving = {unit, *(seat.unit for seat in offers.held if seat.unit)}
    return None if coverage.at_key_stations(leaving)[host] else tx.profile.agency_name(host)


def _against_officer(
    tx: Tx, request: Request, person: Person, post: str, offers: Offers
) -> tuple[str, list[str]]:
    posts = tx.profile.formation(request.formation).posts
    wanted = next((wanted for name, wanted in posts.items() if name == post), None)
    if wanted is None:
        raise Refusal(f"{request.name} takes no {post}.", "on")
    if holder := request.holder(post):
        raise NoRoom(f"{holder.name} is its {post}.", request, post)
    if not person.agencies:
        raise Refusal(f"{person.name} belongs to no agency, so cannot be sent.", "on")
    offering = [agency for who, agency in offers.officers(post) if who is person]
    broken = [] if offering else [f"not offered as {post} today"]
    if (seat := offers.riding.get(person)) and seat.request is not request:
        raise Refusal(
            f"{person.name} is on the crew of {seat.label} with {seat.holder_name}, and cannot go "
            f"twice. If that is wrong, name its crew again: /strike crew {seat.name}",
            "on",
        )
    if wanted.qualification not in person.qualifications:
        broken.append(f"no {wanted.qualification} on the roster")
    if outranks(tx.profile, wanted, person.rank):
        broken.append(f"below the rank of captain{tx.profile.cite('ranks')}")
    return (offering or person.agencies)[0], broken


def candidates(tx: Tx, request: Request) -> list[tuple[str, str]]:
    """What to type, and how to show it, for each unit and person that is free: the best first."""
    offers = Offers(tx)
    busy = {s.unit or s.person for s in offers.held if not yields(tx, s, request)}
    posts = tx.profile.formation(request.formation).posts
    offered = {person for post in posts for person, _ in offers.officers(post)}
    people = [
        p for p in everyone(tx) if posts and p.agencies and p.qualifications and p not in busy
    ]
    people.sort(key=lambda person: person not in offered)
    ranked = []
    for unit in all_units(tx):
        is_free = unit not in busy and not unit.out_of_service
        if is_free and any(fits(tx.profile, request, unit, w) for w in request.wanted):
            needs_reason = not offers.lists_unit(unit) or bool(clash(tx, request, unit, offers))
            ranked.append((needs_reason, miles_between(position(tx, unit), request.point), unit))
    return [
        (unit.code, f"{unit.label}, {miles:.0f} mi" + (" (needs a reason)" if needs_reason else ""))
        for needs_reason, miles, unit in sorted(ranked, key=lambda entry: entry[:2])
    ] + [(p.name, p.name + (" (needs a reason)" if p not in offered else "")) for p in people]
