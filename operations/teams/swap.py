"""A coordinator's hand on the team: swapping, adding and dropping seats."""

from operations.base.access import require
from operations.base.lookup import all_units, find_person, find_seat, find_unit
from operations.base.people import concerned, everyone
from operations.base.tx import Tx
from operations.staffing.lineup import plan_officer, yields
from operations.staffing.offers import Offers, position
from operations.staffing.readiness import fits, refusals
from operations.staffing.review import review
from operations.staffing.seats import clash, hold, vacate
from operations.teams.availability import unlist
from operations.teams.undo import step
from rules.geography import miles_between
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Person, Request, Seat, Unit
from storage.tables.requests import OUT


def swap(tx: Tx, request: Request, off: str | None, on: str | None, post: str, reason: str) -> str:
    """With no `on`, a drop. With no `off`, an addition to `post`."""
    require(tx, "change a team")
    if request.state not in ("open", *OUT):
        raise Refusal(f"{request.title} is {request.state}, so its team cannot change.")
    if request.move:
        raise Refusal(
            f"{request.title} is waiting to be reassigned. Change it once that is settled."
        )
    old = find_seat(tx, request, off, request.working) if off else None
    post = old.post if old else post
    who = on and (find_unit(tx, on) if post == "unit" else find_person(tx, on))
    if old and who and who in (old.unit, old.person):
        raise Refusal(f"{old.label} cannot replace itself.", "on")
    if old and old.unit and not who and old.dispatched_at and len(_sent_units(request)) == 1:
        raise Refusal(
            f"{old.label} is the last unit. Release them all: /strike release {request.code}"
        )
    with step(tx, request, "the change to the team") as record:
        tell = concerned(tx, [old]) if old and old.dispatched_at else []
        said = [_take_off(tx, request, old)] if old else []
        if old and old.dispatched_at and unlist(tx, old):
            record["relist"] = old.id
            said.append(f"Not offered again until: /strike available {old.agency}.")
        elif old and not old.dispatched_at:
            said.append("It is still offered for other requests." if old.unit else "")
        if who:
            seat = seat_by_hand(tx, request, who, post, reason)
            said.append(f"{seat.label} is on" + ("." if seat.unit else f" as {post}."))
        elif old and old.person and request.state in ("dispatched", "enroute"):
            said += _seat_next_due(tx, request, post)
        if request.state in OUT:
            tell += [s.person for s in request.working if s.person and s.dispatched_at]
        text = " ".join(filter(None, said))
        tx.log("swapped", text, request, tell=[*tell, request.coordinator], reason=reason)
        review(tx, request)
    return text


def seat_by_hand(tx: Tx, request: Request, who: Unit | Person, post: str, reason: str) -> Seat:
    """Sending twice and sending against a no are impossible. Anything else takes a reason."""
    offers = Offers(tx)
    label = who.label if isinstance(who, Unit) else who.name
    for seat in offers.held:
        if who in (seat.unit, seat.person) and not yields(tx, seat, request):
            raise Refusal(f"{label} is already on {seat.holder_name}, and cannot go twice.", "on")
    if isinstance(who, Unit):
        agency, broken = who.agency, _against_unit(tx, request, who, offers)
    else:
        agency, broken = _against_officer(tx, request, who, post, offers)
    if agency in refusals(request, "outside_region"):
        raise Refusal(
            f"{tx.profile.agency_name(agency)} has not approved {request.code}. "
            f"Ask again first: /strike ask {request.code} {agency}",
            "on",
        )
    if broken and not reason:
        raise Refusal(f"{label}: {listed(broken)}. To send it anyway, add a reason.", "reason")
    seat = hold(
        offers, request, who, post, agency, f"chosen by {tx.by}" + (f": {reason}" * bool(reason))
    )
    seat.pinned, seat.override = True, reason if broken else None
    seat.unoffered = not offers.lists(seat)
    if broken:
        _keep_rivals(tx)
        tx.log("override", f"{label} goes although: {listed(broken)}.", request, reason=reason)
    return seat


def vacant_post(tx: Tx, request: Request) -> str:
    posts = tx.profile.formation(request.formation).posts
    if vacant := next((post for post in posts if not request.seat_of(post)), None):
        return vacant
    raise Refusal(f"{request.name} has no empty post. Say whom to take off.", "off")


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
        if unit not in busy and any(fits(tx.profile, request, unit, w) for w in request.wanted):
            needs_reason = not offers.lists_unit(unit) or bool(clash(tx, request, unit, offers))
            ranked.append((needs_reason, miles_between(position(tx, unit), request.point), unit))
    return [
        (unit.code, f"{unit.label}, {miles:.0f} mi" + " (needs a reason)" * needs_reason)
        for needs_reason, miles, unit in sorted(ranked, key=lambda entry: entry[:2])
    ] + [(p.name, p.name + " (needs a reason)" * (p not in offered)) for p in people]


def _keep_rivals(tx: Tx) -> None:
    """An overridden exclusion lets both agencies go, so the other's engine must not be moved."""
    offers = Offers(tx)
    for seat in offers.held:
        if seat.request and seat.unit and clash(tx, seat.request, seat.unit, offers):
            seat.pinned = True


def _seat_next_due(tx: Tx, request: Request, name: str) -> list[str]:
    posts = tx.profile.formation(request.formation).posts
    post = next((post for key, post in posts.items() if key == name and post.next_goes), None)
    if post is None:
        return []
    offers = Offers(tx)
    if (pick := plan_officer(tx, request, name, post, offers)) is None:
        return [f"No other {name} is available."]
    seat = hold(offers, request, pick[0], name, pick[1], pick[2])
    return [f"{seat.label} is next due, and goes."]


def _sent_units(request: Request) -> list[Seat]:
    return [seat for seat in request.working if seat.unit and seat.dispatched_at]


def _take_off(tx: Tx, request: Request, seat: Seat) -> str:
    seat.pinned = True
    if seat.dispatched_at and request.state != "dispatched":
        seat.dropped, seat.released_at = True, tx.now
        return f"{seat.label} is off, and is to come home."
    vacate(tx, seat)
    return f"{seat.label} is off" + (", and stands down." if seat.dispatched_at else ".")


def _against_unit(tx: Tx, request: Request, unit: Unit, offers: Offers) -> list[str]:
    wanted = [line for line in request.wanted if line["kind"] == unit.kind]
    if not wanted:
        raise Refusal(f"{unit.label} is a {unit.kind}, which {request.name} does not take.", "on")
    if sum(bool(s.unit and s.unit.kind == unit.kind) for s in request.working) >= sum(
        line["count"] for line in wanted
    ):
        raise Refusal(f"{request.name} is full. Swap instead: /strike swap {request.code}", "on")
    if not any(fits(tx.profile, request, unit, line) for line in wanted):
        label = tx.profile.formation(request.formation).label
        raise Refusal(f"{unit.label} is not of the type for this: {label}.", "on")
    broken = [why] if (why := clash(tx, request, unit, offers)) else []
    if not (offers.lists_unit(unit) and offers.stands(unit.agency)):
        broken.append("not offered today")
    return broken


def _against_officer(
    tx: Tx, request: Request, person: Person, post: str, offers: Offers
) -> tuple[str, list[str]]:
    posts = tx.profile.formation(request.formation).posts
    wanted = next((wanted for name, wanted in posts.items() if name == post), None)
    if wanted is None:
        raise Refusal(f"{request.name} takes no {post}.", "on")
    if holder := request.holder(post):
        raise Refusal(
            f"{holder.name} is its {post}. Swap instead: /strike swap {request.code}", "on"
        )
    if not person.agencies:
        raise Refusal(f"{person.name} belongs to no agency, so cannot be sent.", "on")
    offering = [agency for who, agency in offers.officers(post) if who is person]
    broken = [] if offering else [f"not offered as {post} today"]
    if wanted.qualification not in person.qualifications:
        broken.append(f"no {wanted.qualification} on the roster")
    return (offering or person.agencies)[0], broken
