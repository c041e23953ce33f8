"""Confirming that a dispatch, a stand-down or a new place was heard."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select

from operations.base.access import actor, behalf, require, require_chief, speaks_for
from operations.base.journal import begin_answer
from operations.base.people import crew_officers
from operations.base.timing import as_of, happened
from operations.base.tx import Tx
from operations.staffing.readiness import answers_for_agency, awaited, is_followed, unacknowledged
from operations.teams.latest_orders import mark_of, require_the_latest
from operations.teams.silent import LEADER, party
from rules.events import Event
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Person, Request, Seat

CHANGE_AWAITED = select(Seat).where(Seat.awaits_change, Seat.awaited_since.is_not(None))


def acknowledge(
    tx: Tx,
    request: Request,
    agency: str | None,
    leader: bool = False,
    at: datetime | None = None,
    mark: str = "",
    person: Person | None = None,
) -> str:
    """For an agency, for the leader or a `person` by phone, or with none for the actor's own part.

    `mark` is that of the orders which a button stood beside.
    """
    changed = [seat for seat in awaited(request) if seat.awaits_change]
    out = list(dict.fromkeys([*request.ordered, *changed]))
    if not (request.allows(Step.ACKNOWLEDGE) or changed):
        raise Refusal(f"{request.title} is {request.standing}, so there is nothing to acknowledge.")
    named = [seat for seat in out if party(request, seat) == LEADER] if leader else None
    if person and (agency or leader):
        _require_the_same(person, agency, named)
    elif person and person is not actor(tx):
        agency, named = _part_of(tx, out, person)
    seats, agency, who, on_behalf_of = _whose_part(tx, out, agency, named)
    if not seats:
        raise Refusal(
            f"Say who acknowledged, of those on {request.name}: /strike ack {request.code} "
            f"{out[0].agency if out else 'leader'}, or /strike ack {request.code} leader"
        )
    require_the_latest(tx, request, _with_their_other_part(tx, seats), mark)
    when = happened(tx, at, {"dispatched": request.dispatched_at})
    begin_answer(tx, request, Step.ACKNOWLEDGE, f"the acknowledgment for {who}")
    if confirm(tx, seats, when):
        left = "" if unacknowledged(request) else " Everyone has now."
        text = f"{who} acknowledged{as_of(tx, when)}{left}"
        tx.log(Event.ACKNOWLEDGED, text, request, agency=agency, on_behalf_of=on_behalf_of)
    return who


class _Part(NamedTuple):
    seats: list[Seat]
    agency: str | None
    who: str
    on_behalf_of: str | None


def _require_the_same(person: Person, agency: str | None, leaders: list[Seat] | None) -> None:
    is_of_it = agency is None or agency in person.agencies
    if not is_of_it or not (leaders is None or any(seat.person is person for seat in leaders)):
        raise Refusal(
            f"{person.name} is not {'the leader' if is_of_it else f'with {agency}'}, so nothing "
            "was recorded. Acknowledge for one at a time."
        )


def _part_of(tx: Tx, out: list[Seat], person: Person) -> tuple[str | None, list[Seat]]:
    """Their own seats or, with none, the agency that they speak for."""
    if own := [seat for seat in out if seat.person is person]:
        return None, own
    speaking = replace(tx, actor=person)
    agencies = {seat.agency for seat in out if seat.unit and speaks_for(speaking, seat.agency)}
    return agencies.pop() if len(agencies) == 1 else None, []


def _whose_part(tx: Tx, out: list[Seat], agency: str | None, named: list[Seat] | None) -> _Part:
    """Refuses one that the actor cannot answer for."""
    own = [seat for seat in out if actor(tx) in (seat.person, *crew_officers(tx, seat))]
    if agency is None and named is None and not own:
        agency = next((a for a in actor(tx).agencies if any(s.agency == a for s in out)), None)
    if agency:
        require_chief(tx, agency, "acknowledge for it")
        seats = [seat for seat in out if seat.unit and seat.agency == agency]
        return _Part(seats, agency, tx.profile.agency_name(agency), behalf(tx, agency))
    seats = own if named is None else named
    require(tx, "acknowledge", allowed=bool(own) and seats == own, others="whoever was sent")
    who = listed(seat.label for seat in seats)
    return _Part(seats, None, who, None if seats == own else who)


def to_acknowledge(tx: Tx, agency: str | None) -> list[Request]:
    """The dispatches that wait for an agency or for the actor; failing any, those it has had."""
    person = actor(tx)
    agencies = [agency] if agency else [a for a in person.agencies if speaks_for(tx, a)]
    ordered = (seat for request in tx.active_requests() for seat in request.ordered)
    seats = [
        seat
        for seat in (*ordered, *tx.session.scalars(CHANGE_AWAITED))
        if (seat.unit and seat.agency in agencies)
        or (person in (seat.person, *crew_officers(tx, seat)) and not agency)
    ]
    own = [seat for seat in seats if seat.person]
    meant = (
        [s for s in own if s.awaited_since] or [s for s in seats if s.awaited_since] or own or seats
    )
    return list(dict.fromkeys(seat.request for seat in meant if seat.request))


def confirm(tx: Tx, seats: list[Seat], at: datetime | None = None) -> bool:
    """Their orders were heard, with any change to them. Returns whether that is news."""
    return _mark_heard(tx, _with_their_other_part(tx, seats), at)


def confirm_dispatch(tx: Tx, seats: list[Seat], at: datetime | None = None) -> None:
    """Any answer about a dispatch shows that it was heard, but not that a change to it was."""
    _mark_heard(tx, [s for s in _with_their_other_part(tx, seats) if not s.awaits_change], at)


def _mark_heard(tx: Tx, seats: list[Seat], at: datetime | None) -> bool:
    fresh = [s for s in seats if s.awaited_since and (s.dispatched_at or s.awaits_change)]
    for seat in fresh:
        if seat.dispatched_at:
            seat.acknowledged_at = seat.acknowledged_at or at or tx.now
        seat.awaited_since, seat.awaits_change = None, False
    return bool(fresh)


def _with_their_other_part(tx: Tx, seats: list[Seat]) -> list[Seat]:
    """Someone who both goes and had the duty answers once, for themselves and for the agency."""
    request = seats[0].request if seats else None
    if request is None:
        return seats
    own = [seat for seat in request.seats if seat.person and seat.person is tx.actor and seat.held]
    return list(dict.fromkeys([*_with_their_units(request, seats), *own]))


def _with_their_units(request: Request, seats: list[Seat]) -> list[Seat]:
    agencies = {seat.agency for seat in seats if answers_for_agency(request, seat)}
    waiting = awaited(request) if agencies else []
    return [*seats, *(seat for seat in waiting if seat.unit and seat.agency in agencies)]


def owed_by(tx: Tx, request: Request, person: Person) -> list[Seat]:
    """The seats whose stand-down or new place this person can acknowledge."""
    changed = [seat for seat in awaited(request) if seat.awaits_change]
    own = [seat for seat in request.seats if seat.person is person]
    if any(seat.held and is_followed(request, seat) for seat in own):
        return [seat for seat in changed if seat in own]
    duties = {seat.agency for seat in own if answers_for_agency(request, seat)}
    speaking = replace(tx, actor=person)
    return [
        seat
        for seat in changed
        if seat.person is person
        or (seat.unit and (seat.agency in duties or speaks_for(speaking, seat.agency)))
    ]


def acknowledgment(request: Request, owed: list[Seat]) -> str:
    """The command for it, from someone who can speak for all those seats."""
    is_own = any(seat.person for seat in owed)
    return _marked(request, "" if is_own else owed[0].agency, owed)


def acknowledgment_for(request: Request, who: str, until: datetime | None = None) -> str:
    """The command for a `party`. It answers no change after `until`."""
    seats = [s for s in awaited(request) if party(request, s) == who]
    typed = f'"{who}"' if who != LEADER and any(seat.person for seat in seats) else who
    return _marked(request, typed, _with_their_units(request, seats), until)


def own_acknowledgment(request: Request, seat: Seat) -> str:
    """The command for whoever goes in that seat."""
    return _marked(request, "", _with_their_units(request, [seat]))


def _marked(request: Request, who: str, seats: list[Seat], until: datetime | None = None) -> str:
    return " ".join(filter(None, ("ack", request.code, who, mark_of(seats, until))))
