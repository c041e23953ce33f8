"""A coordinator's hand on the team: swapping, adding and dropping seats."""

from datetime import datetime

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.lookup import find_person, find_seat, find_unit
from operations.base.people import at_the_desk, concerned
from operations.base.timing import happened, time_to_type
from operations.base.tx import Tx
from operations.base.whereabouts import require_in_service
from operations.coverage.moving import review_cover
from operations.coverage.service import note_breakdowns
from operations.staffing.answers import ChiefsWord, refusals, with_room_for
from operations.staffing.doubts import doubts_about, held_back
from operations.staffing.moving import holdup
from operations.staffing.offers import Offers
from operations.staffing.officers import plan_officer
from operations.staffing.review import review
from operations.staffing.seats import await_change, hold, officers_out, redate, rejoin, take_off
from operations.teams.availability import unlist
from operations.teams.choosing import NoRoom, seat_by_hand
from operations.teams.doubted import require_settled
from rules.events import Event
from rules.lifecycle import ON_THE_WAY, Ground, SeatState, Step
from rules.refusal import Refusal
from rules.wording import phone_text
from storage.tables import Person, Request, Seat, Unit


def swap(
    tx: Tx,
    request: Request,
    off: str | None,
    on: str | None,
    post: str,
    reason: str,
    at: datetime | None = None,
) -> str:
    """With no `on`, a drop. With no `off`, an addition to `post`."""
    permit(tx, request, Step.SWAP)
    if request.move and not holdup(tx.profile, request):
        raise Refusal(
            f"{request.title} is waiting to be reassigned. Change it once that is settled."
        )
    old = find_seat(tx, request, off, request.working) if off else None
    post = old.post if old else post
    who = _find(tx, on, post) if on else None
    _check_pair(request, old, who, time_to_type(tx, at))
    since = old.dispatched_at if old else request.dispatched_at
    when = happened(tx, at, {"dispatched": since, "requested": request.opened_at})

    already_held = {seat.agency for seat in held_back(request)}
    begin_step(tx, request, Step.SWAP, "the change to the team")
    tell = concerned(tx, [old]) if old and old.dispatched_at else []
    said = _take_off(tx, old, when, reason) if old else []
    new = _put_on(tx, request, who, post, reason, old, said) if who else None
    if old and old.person and not who and request.state in ON_THE_WAY:
        new = _seat_next_due(tx, request, post, said)
    # Beside one that is held back it waits too, since to settle first would send that one.
    if new and request.dispatched_at and new.agency not in already_held:
        require_settled(tx, doubts_about(request, [new], request.scope))
    tx.session.flush()
    text = " ".join(said) if when == tx.now else f"As of {tx.clock(when)}: {' '.join(said)}"
    tx.log(
        Event.SWAPPED, text, request, reason=reason,
        tell=[*tell, *_others_to_hear(tx, request, old, new)],
        off=old and old.id, on=new and new.id, when=when.isoformat(),
    )  # fmt: skip
    is_new = new in request.waiting
    review(tx, request)
    if at and new and is_new and new.dispatched_at:
        redate(tx, new, when)
    if new and request.dispatched_at and new in request.waiting:
        text += f" {new.label} does not go until it is approved."
    return " ".join([text, *_cover_lost(tx, new)])


def _others_to_hear(tx: Tx, request: Request, *changed: Seat | None) -> list[Person]:
    """Every agency hears of a change of leader, since its orders name the leader."""
    is_the_leader = any(seat and seat.leads for seat in changed)
    agencies = concerned(tx, request.ordered) if is_the_leader else []
    return [*agencies, *officers_out(request), *at_the_desk(tx)]


def _cover_lost(tx: Tx, seat: Seat | None) -> list[str]:
    """Ahead of settling, so that the answer shows the station that this has emptied."""
    if not (seat and seat.unit and seat.unit.cover):
        return []
    logged = len(tx.entries)
    review_cover(tx)
    return [entry.text for entry, _ in tx.entries[logged:]]


def _find(tx: Tx, typed: str, post: str) -> Unit | Person:
    return find_unit(tx, typed) if post == "unit" else find_person(tx, typed)


def _check_pair(request: Request, old: Seat | None, who: Unit | Person | None, time: str) -> None:
    if old and old.who is who:
        raise Refusal(f"{old.label} cannot replace itself.", "on")
    if old and not who and [seat for seat in request.ordered if seat.is_resource] == [old]:
        raise Refusal(
            f"{old.label} is the last unit. Release them all: /strike release {request.code}{time}"
        )


def _take_off(tx: Tx, seat: Seat, when: datetime, reason: str) -> list[str]:
    seat.taken_off = True
    take_off(tx, seat, when)
    broken = note_breakdowns(tx, [seat], reason).get(seat)
    if not seat.dispatched_at:
        offered = [broken or "It is still offered for other requests."] if seat.unit else []
        return [f"{seat.label} is off.", *offered]
    await_change(tx, [seat], when)
    does = "is to come home" if seat.state == SeatState.RETURNING else "stands down"
    said = [f"{seat.label} is off, and {does}."]
    if broken:
        said.append(broken)
    elif unlist(tx, seat):
        name = tx.profile.agency_name(seat.agency)
        said.append(f"{seat.label} is not offered again until {name} gives its availability.")
    return said


def _put_on(
    tx: Tx,
    request: Request,
    who: Unit | Person,
    post: str,
    reason: str,
    old: Seat | None,
    said: list[str],
) -> Seat:
    seat = _turn_around(tx, request, who, post) or seat_by_hand(tx, request, who, post, reason, old)
    said.append(f"{seat.label} is on." if seat.unit else _is_on_as(request, seat))
    return seat


def _is_on_as(request: Request, seat: Seat) -> str:
    number = seat.person.phone if seat.person and seat.leads and request.dispatched_at else None
    return f"{seat.label} is on as {seat.role}{f': {phone_text(number)}' if number else ''}."


def _turn_around(tx: Tx, request: Request, who: Unit | Person, post: str) -> Seat | None:
    """Whoever is driving home from this very team can go back to it."""
    seat = next((s for s in request.returning if (s.who, s.post) == (who, post)), None)
    if seat is None or request.move:
        return None
    if seat.unit:
        require_in_service(seat.unit)
    if not with_room_for(request, [seat]):
        raise NoRoom(f"{request.name} is full.", request, post)
    own = [each.slot for each in request.working if each.agency == seat.agency]
    if seat.slot in ChiefsWord(tx.profile, request, seat.agency).lacks([*own, seat.slot]):
        lacks = f"{seat.label} has no approval for {request.incident} as it now is."
        raise Refusal(f"{lacks} {_how_to_get_approval(request, seat)}", "on")
    rejoin(tx, request, [seat])
    return seat


def _how_to_get_approval(request: Request, seat: Seat) -> str:
    if seat.agency in refusals(request, Ground.OUTSIDE_REGION):
        return f"Ask again first: /strike ask {request.code} {seat.agency}"
    return "Add another, or add it once it is marked home. Its chief is then asked."


def recommend_afresh(tx: Tx, request: Request) -> bool:
    """Returns whether the team changed. A coordinator's own choices stay."""
    permit(tx, request, Step.RECOMMEND)
    begin_step(tx, request, Step.RECOMMEND, "the fresh recommendation")
    return review(tx, request, afresh=True)


def vacant_post(tx: Tx, request: Request) -> str:
    posts = tx.profile.formation(request.formation).posts
    if vacant := next((post for post in posts if not request.seat_of(post)), None):
        return vacant
    raise Refusal(f"{request.name} has no empty post. Say whom to take off.", "off")


def _seat_next_due(tx: Tx, request: Request, name: str, said: list[str]) -> Seat | None:
    """Where the profile has them go unasked."""
    posts = tx.profile.formation(request.formation).posts
    post = next((post for key, post in posts.items() if key == name and post.next_goes), None)
    if post is None:
        return None
    offers = Offers(tx)
    if (pick := plan_officer(tx, request, name, post, offers)) is None:
        said.append(f"No other {name} is available.")
        return None
    said.append(f"{pick[0].name} is next due, and goes.")
    return hold(offers, request, pick[0], name, pick[1], pick[2])
