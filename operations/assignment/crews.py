"""Naming the people on a unit. Each person's time aboard is their own."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from enum import StrEnum
from typing import cast

from sqlalchemy import select

from operations.assignment.relief import aboard_since
from operations.base.access import behalf, require_chief
from operations.base.journal import begin_answer, begin_step
from operations.base.lookup import all_units
from operations.base.people import on_the_roster
from operations.base.timing import happened, time_to_type
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, status_of
from operations.staffing.crew_orders import order_newly_named
from operations.staffing.readiness import crew_makeup, crew_of, crew_today
from rules import crews as history
from rules.crews import Member
from rules.days import DAY
from rules.events import Event
from rules.lifecycle import SeatState, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request, Seat, Unit
from storage.tables.base import Json

LARGEST_CREW = 25
LONGEST_NAME = 60
SETTLING = timedelta(hours=1)  # after a crew boards, when new names can only be a correction
LATELY = timedelta(days=2)  # after a unit is home, when names may still be meant for its forms


class Meaning(StrEnum):
    """What a list of names is, where that is not plain. Each is the word typed before them."""

    CORRECTION = "correction"  # who was aboard all along
    CHANGE = "change"  # who is aboard from now on
    TODAY = "today"  # who goes on its next dispatch


def name_crew(
    tx: Tx,
    unit: Unit,
    members: Sequence[Json],
    meaning: Meaning | None = None,
    request: Request | None = None,
    at: datetime | None = None,
) -> str:
    """For today's dispatch; for a unit already out, the crew aboard or the one to relieve it."""
    require_chief(tx, unit.agency, f"name the crew of {unit.label}")
    _check(members)
    seat = _seat_meant(tx, unit, request, meaning, _typed(members))
    if seat is None:
        unit.crew, unit.crew_at = list(members), tx.now
        held = Whereabouts(tx).seats.get(unit)
        return _log(
            tx, unit, held.request if held else None, f"Crew of {unit.label}: {describe(members)}."
        )
    if meaning is None and at is None and _is_relief(tx, seat, members):
        begin_answer(tx, seat.request, Step.CREW, "the naming of the relief crew")
        seat.relief_crew = list(members)
        done = f"Once they are aboard: /strike relieved {seat.holder_name} {unit.name}"
        text = _log(tx, unit, seat.request, f"Relief crew for {unit.label}: {describe(members)}.")
        return f"{text} {done}"
    if at or (meaning or _meaning(tx, seat, members)) == Meaning.CHANGE:
        when = _change_time(tx, seat, at, history.since(seat.crews[-1]))
        return _change(tx, seat, history.changed(seat.crews, members, when), when)
    begin_answer(tx, seat.request, Step.CREW, "the naming of the crew")
    _board(tx, seat, history.corrected(seat.crews, members))
    return _log(tx, unit, seat.request, f"Crew of {unit.label}: {describe(members)}.")


def replace_member(
    tx: Tx,
    unit: Unit,
    leaving: str,
    joining: Member,
    at: datetime | None = None,
    request: Request | None = None,
    meaning: Meaning | None = None,
) -> str:
    require_chief(tx, unit.agency, f"name the crew of {unit.label}")
    _check([joining])
    time = time_to_type(tx, at)
    typed = f"replace {leaving} with {_typed([joining])}{time}"
    seat = _seat_meant(tx, unit, request, meaning, typed)
    if seat and at and (crews := history.unreplaced(seat.crews, leaving, joining)):
        return _retime_replacement(tx, seat, crews, leaving, joining, at)
    aboard = seat.crews[-1]["members"] if seat else crew_today(tx.profile, unit, tx.now)
    old = history.find_member(aboard, leaving)
    if not history.differences(aboard, [joining])[1]:
        raise Refusal(f"{joining['name']} is already on {unit.label}. Nothing was changed.")
    if seat is None or not _is_paid(tx, seat, at):
        members = history.with_replacement(aboard, old, joining)
        meant = Meaning.CORRECTION if seat else Meaning.TODAY
        return name_crew(tx, unit, members, meant, seat.request if seat else None)
    when = _change_time(tx, seat, at, history.joined_at(seat.crews, old))
    return _change(tx, seat, history.replaced(seat.crews, old, joining, when), when)


def _retime_replacement(
    tx: Tx, seat: Seat, crews: list[Json], leaving: str, joining: Member, at: datetime
) -> str:
    old = history.find_member(crews[-1]["members"], leaving)
    when = _change_time(tx, seat, at, history.joined_at(crews, old))
    begin_step(tx, cast(Request, seat.request), Step.CREW, "the time of the crew change", True)
    _board(tx, seat, history.replaced(crews, old, joining, when))
    text = f"Crew of {seat.label} changed at {tx.clock(when)}: time corrected."
    return _log(tx, cast(Unit, seat.unit), seat.request, f"{text} {_who([old], [joining])}")


def _check(members: Sequence[Json]) -> None:
    if not 0 < len(members) <= LARGEST_CREW:
        raise Refusal(f"Name 1 to {LARGEST_CREW} people, with commas between them.", "crew")
    if any(not 0 < len(member["name"]) <= LONGEST_NAME for member in members):
        raise Refusal(f"Each name takes 1 to {LONGEST_NAME} characters.", "crew")


def _seat_meant(
    tx: Tx, unit: Unit, request: Request | None, meaning: Meaning | None, typed: str
) -> Seat | None:
    """The trip that the names are for. None where they are for the unit's next dispatch."""
    if meaning == Meaning.TODAY and Whereabouts(tx).status(unit).is_away:
        return None
    if request:
        seats = [s for s in request.seats if s.unit is unit and s.state != SeatState.STOOD_DOWN]
        if not seats:
            raise Refusal(f"{unit.label} did not go with {request.title}. Nothing was changed.")
        return seats[-1] if seats[-1].crews else None
    if (seat := Whereabouts(tx).seats.get(unit)) and seat.crews:
        return seat
    last = None if meaning == Meaning.TODAY else lately_home(tx, unit)
    if last and last.request and last.home_at and meaning is None:
        code = last.request.code
        raise Unsure(
            f"Is that the crew that was on {last.request.title}, or the one for today? "
            f"{unit.label} came home at {tx.clock(last.home_at)}. Nothing has changed yet.",
            {
                f"For {code}'s forms": f"crew {code} {unit.code} {typed}",
                "For today": f"crew {unit.code} {Meaning.TODAY} {typed}",
            },
            "meaning",
        )
    return last


def may_be_in_doubt(tx: Tx, units: Sequence[Unit]) -> bool:
    """Whether names for any of these could have more than one meaning."""
    where = Whereabouts(tx)
    return any(where.status(unit).is_away or lately_home(tx, unit) for unit in units)


def lately_home(tx: Tx, unit: Unit) -> Seat | None:
    """Its last trip, unless a crew has been named for it since."""
    since = max(tx.now - LATELY, unit.crew_at or tx.now - LATELY)
    trips = select(Seat).where(Seat.unit_id == unit.id, Seat.request_id.is_not(None))
    return tx.session.scalar(trips.where(Seat.home_at >= since).order_by(Seat.id.desc()).limit(1))


def _is_paid(tx: Tx, seat: Seat, at: datetime | None) -> bool:
    return (at or tx.now) > (seat.started_at or tx.now) or bool(
        at and at < (seat.dispatched_at or at)
    )


def _is_relief(tx: Tx, seat: Seat, members: Sequence[Json]) -> bool:
    """After the first day, wholly new names must not be given the hours of the crew aboard."""
    request, aboard = seat.request, seat.crews[-1]["members"]
    if seat.state != SeatState.ORDERED:
        return False
    if request and request.relief and seat.id in request.relief["seats"]:
        return True
    all_new = history.differences(aboard, members)[0] == aboard
    return bool(aboard) and all_new and tx.now - aboard_since(seat) >= DAY


def _meaning(tx: Tx, seat: Seat, members: Sequence[Json]) -> Meaning:
    """Asks wherever hours hang on it and the names could be either."""
    aboard, unit = seat.crews[-1]["members"], cast(Unit, seat.unit)
    gone, come = history.differences(aboard, members)
    out_for = tx.now - aboard_since(seat)
    if not aboard or not (gone or come) or out_for < SETTLING:
        return Meaning.CORRECTION
    is_swap = len(gone) == len(come) and not history.may_be_respelled(gone, come)
    if is_swap and out_for >= DAY and seat.state == SeatState.ORDERED:
        return Meaning.CHANGE
    command = f"crew {seat.request.code if seat.request else ''} {unit.code}"
    choices = {"It is a correction": f"{command} {Meaning.CORRECTION} {_typed(members)}"}
    if seat.held:
        choices["They changed just now"] = f"{command} {Meaning.CHANGE} {_typed(members)}"
    raise Unsure(
        f"Did the crew of {unit.label} change, or were the names wrong? {_who(gone, come)} That "
        "decides who gets the hours, so nothing has changed yet. For a change at another time: "
        f"/strike {command} replace Name with Name 0800",
        choices,
        "meaning",
    )


def _change_time(tx: Tx, seat: Seat, at: datetime | None, boarded: datetime) -> datetime:
    if at is None and not seat.held:
        raise Refusal(f"{seat.label} is home, so say when that was, with the day: 9/8 0800", "time")
    return happened(tx, at, {"crewed by them": boarded}, {"home": seat.home_at})


def _change(tx: Tx, seat: Seat, crews: list[Json], when: datetime) -> str:
    gone, come = history.differences(seat.crews[-1]["members"], crews[-1]["members"])
    if not (gone or come):
        return f"That is already the crew of {seat.label}."
    begin_step(tx, cast(Request, seat.request), Step.CREW, "the change of crew", small=True)
    _board(tx, seat, crews)
    text = f"Crew of {seat.label} changed at {tx.clock(when)}. {_who(gone, come)}"
    return _log(tx, cast(Unit, seat.unit), seat.request, f"{text} Each keeps their own hours.")


def _board(tx: Tx, seat: Seat, crews: list[Json]) -> None:
    """Those aboard are also the day's crew, should it come home and be sent again."""
    seat.crews = crews
    order_newly_named(tx, seat)
    if seat.unit and status_of(seat, tx.now).is_away:
        seat.unit.crew, seat.unit.crew_at = crews[-1]["members"], tx.now


def _log(tx: Tx, unit: Unit, request: Request | None, text: str) -> str:
    leader = request.holder("leader") if request and request.away else None
    tell, agency = [leader] if leader else [], unit.agency
    text = " ".join(
        [text, *_named_twice(tx, unit), *_sent_apart(tx, unit), *_wrong_ranks(tx, unit, request)]
    )
    tx.log(Event.CREW, text, request, tell=tell, agency=agency, on_behalf_of=behalf(tx, agency))
    return text


def _wrong_ranks(tx: Tx, unit: Unit, request: Request | None) -> list[str]:
    """For the team that it is on or, if none, for the usual one that it could go with."""
    profile, seat = tx.profile, Whereabouts(tx).seats.get(unit)
    formation = profile.formation(request.formation if request else profile.usual_formation)
    if unit.kind != formation.kind or unit.type not in (None, formation.type):
        return []
    crew = crew_today(profile, unit, tx.now)
    if seat and request:
        crew = seat.relief_crew or crew_of(profile, seat, tx.now)
    return [f"Check: {flag}" for flag in crew_makeup(profile, formation, unit.label, crew)]


def _named_twice(tx: Tx, unit: Unit) -> list[str]:
    """Only a warning, since two people may share a name."""
    where = Whereabouts(tx)

    def names(each: Unit) -> dict[str, str]:
        seat = where.seats.get(each)
        crew = crew_of(tx.profile, seat, tx.now) if seat else crew_today(tx.profile, each, tx.now)
        return {member["name"].casefold(): member["name"] for member in crew}

    own, others = names(unit), (other for other in all_units(tx) if other is not unit)
    return [
        f"Check: {name} is also named on {other.label}, and would be paid on both."
        for other in others
        for key, name in names(other).items()
        if key in own
    ]


def _sent_apart(tx: Tx, unit: Unit) -> list[str]:
    """Anyone in its crew who is a leader, or single overhead, on another request."""
    seats = Whereabouts(tx).seats
    own = seats.get(unit)
    crew = crew_of(tx.profile, own, tx.now) if own else crew_today(tx.profile, unit, tx.now)
    return [
        f"Check: {person.name} is also {seat.role} on {seat.holder_name}, and cannot go twice."
        for person in on_the_roster(tx, unit.agency, crew)
        if (seat := seats.get(person)) and not (own and own.request is seat.request)
    ]


def _who(gone: Sequence[Json], come: Sequence[Json]) -> str:
    changes = {"Off": gone, "On": come}
    return " ".join(f"{word}: {describe(who)}." for word, who in changes.items() if who)


def _typed(members: Sequence[Json]) -> str:
    return "; ".join(map(_described, members))


def _described(member: Json) -> str:
    return history.titled(member) + (" (early relief)" if member["early_relief"] else "")


def describe(members: Sequence[Json]) -> str:
    return listed(map(_described, members))
