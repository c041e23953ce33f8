"""An agency's daily input, and who answers for it today."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from operations.base.access import behalf, require_chief
from operations.base.lookup import find_person, find_unit, is_person, units_by_agency
from operations.base.people import (
    inputs,
    staff_of,
)
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.staffing.offers import Offers
from rules.availability import reported_today
from rules.events import Event
from rules.profile import Profile
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Availability, Person, Seat, Unit


@dataclass(frozen=True)
class Input:
    """What an agency last said it could send."""

    agency: str
    units: list[Unit]
    people: dict[str, list[Person]]  # by post
    reported_at: datetime | None = None

    @property
    def is_empty(self) -> bool:
        return not (self.units or any(self.people.values()))

    @property
    def summary(self) -> str:
        parts = [", ".join(unit.name for unit in self.units)] if self.units else []
        parts += [
            f"{post} {listed(p.name for p in who)}" for post, who in self.people.items() if who
        ]
        return "; ".join(parts) or "none"


def qualifications(profile: Profile) -> dict[str, set[str]]:
    """Each post in the profile, and the qualifications that fit it."""
    posts: dict[str, set[str]] = {}
    for formation in profile.formations.values():
        for name, post in formation.posts.items():
            posts.setdefault(name, set()).add(post.qualification)
    return posts


def whole_roster(tx: Tx, agency: str) -> Input:
    """Everything that the agency could offer."""
    staff = staff_of(tx, agency)
    people = {
        post: [person for person in staff if fitting.intersection(person.qualifications)]
        for post, fitting in qualifications(tx.profile).items()
    }
    return Input(agency, [*units_by_agency(tx).get(agency, ())], people)


def latest_input(tx: Tx, agency: str, offers: Offers | None = None) -> Input:
    offers, roster = offers or Offers(tx), whole_roster(tx, agency)
    people = {
        post: [person for person in who if offers.lists_person(person, post, agency)]
        for post, who in roster.people.items()
    }
    row = offers.inputs.get(agency)
    units = [unit for unit in roster.units if offers.lists_unit(unit)]
    return Input(agency, units, people, row.reported_at if row else None)


def left_out(tx: Tx, given: Input) -> Input:
    """What the agency has, and did not offer."""
    return missing_from(given, whole_roster(tx, given.agency))


def missing_from(given: Input, other: Input) -> Input:
    people = {
        post: [person for person in who if person not in given.people.get(post, ())]
        for post, who in other.people.items()
    }
    units = [unit for unit in other.units if unit not in given.units]
    return Input(given.agency, units, people, given.reported_at)


def todays_input(tx: Tx, agency: str) -> Input:
    """Empty if the day's is still owed."""
    last = latest_input(tx, agency)
    is_owed = not reported_today(tx.profile, last.reported_at, tx.now)
    return Input(agency, [], {}) if tx.profile.duties.availability and is_owed else last


def report(
    tx: Tx,
    agency: str,
    units: Sequence[str],
    people: Mapping[str, Sequence[str]],
    start: Input | None = None,
    without: Sequence[str] = (),
) -> Input:
    """Replaces the agency's input with these and `start`. Nothing at all is an answer too."""
    require_chief(tx, agency, "give its availability")
    roster, name = whole_roster(tx, agency), tx.profile.agency_name(agency)
    offered = [find_unit(tx, typed, roster.units, f"of {name}") for typed in units]
    officers = {post: [find_person(tx, typed) for typed in who] for post, who in people.items()}
    for post, who in officers.items():
        for person in who:
            if agency not in person.agencies:
                raise Refusal(f"{person.name} is not with {name}. Nothing was changed.", post)
            if person not in roster.people.get(post, ()):
                needed = listed(sorted(qualifications(tx.profile).get(post, ())), "or")
                raise Refusal(
                    f"The roster does not give {person.name} the qualification for {post} "
                    f"({needed or 'no such post here'}). Leave them out, or ask an administrator.",
                    post,
                )
    start = start or Input(agency, [], {})
    left = [
        find_person(tx, typed)
        if is_person(tx, typed)
        else find_unit(tx, typed, roster.units, f"of {name}")
        for typed in without
    ]
    for post in start.people:
        officers[post] = [*start.people[post], *officers.get(post, ())]
    going = {*start.units, *offered}
    given = Input(agency, [unit for unit in roster.units if unit in going], officers)
    return _record(tx, _less(given, left))


def _less(given: Input, left: Sequence[Unit | Person]) -> Input:
    people = {
        post: [person for person in dict.fromkeys(who) if person not in left]
        for post, who in given.people.items()
    }
    return Input(given.agency, [unit for unit in given.units if unit not in left], people)


def withdraw(tx: Tx, who: Unit | Person, reason: str = "") -> str:
    """From the offer as it stands, which is no fresher for it."""
    label = who.label if isinstance(who, Unit) else who.name
    agencies = [who.agency] if isinstance(who, Unit) else who.agencies
    text, where = f"{label} was not offered, so nothing changed.", Whereabouts(tx)
    for agency in agencies:
        require_chief(tx, agency, "give its availability")
        last = latest_input(tx, agency)
        if (rest := _less(last, [who])).summary != last.summary:
            _store(tx, rest, last.reported_at or tx.now)
            tx.touch(tx.centre)
            text = (
                f"{label} is withdrawn. {tx.profile.agency_name(agency)} can send: {rest.summary}."
            )
            tx.log(
                Event.AVAILABILITY,
                text,
                agency=agency,
                reason=reason,
                on_behalf_of=behalf(tx, agency),
            )
    if (seat := where.seats.get(who)) and seat.dispatched_at:
        text += f" It is {where.words(who)}, and is not called back. "
        text += f"For that, phone {tx.profile.phone}."
    return text


def report_all(tx: Tx, agency: str) -> Input:
    require_chief(tx, agency, "give its availability")
    return _record(tx, whole_roster(tx, agency))


def report_same(tx: Tx, agency: str) -> Input:
    require_chief(tx, agency, "give its availability")
    last = latest_input(tx, agency)
    if last.reported_at is None:
        raise Refusal(f"There is no earlier input to repeat. Give one: /strike available {agency}")
    return last if reported_today(tx.profile, last.reported_at, tx.now) else _record(tx, last)


def unlist(tx: Tx, seat: Seat) -> bool:
    """Keeps a unit that broke down, or an officer taken ill, from going on the next request."""
    was_listed = Offers(tx).lists(seat)
    if was_listed:
        amend(tx, seat, lambda offered, who: [other for other in offered if other is not who])
    return was_listed


def amend(tx: Tx, seat: Seat, change: Callable[[list[Any], Any], list[Any]]) -> None:
    last = latest_input(tx, seat.agency)
    units = change(last.units, seat.unit) if seat.unit else last.units
    people = {seat.post: change(last.people[seat.post], seat.person)} if seat.person else {}
    _store(tx, Input(seat.agency, units, last.people | people), last.reported_at or tx.now)


def _record(tx: Tx, given: Input) -> Input:
    _store(tx, given, tx.now)
    tx.touch(tx.centre)
    text = f"{tx.profile.agency_name(given.agency)} can send: {given.summary}."
    tx.log(Event.AVAILABILITY, text, agency=given.agency, on_behalf_of=behalf(tx, given.agency))
    return given


def _store(tx: Tx, given: Input, at: datetime) -> None:
    row = row_of(tx, given.agency)
    row.reported_at, row.units = at, [unit.id for unit in given.units]
    row.people = {post: [person.id for person in who] for post, who in given.people.items()}
    rest = left_out(tx, given)
    row.left_out = {post: [person.id for person in who] for post, who in rest.people.items()}
    row.left_out |= {"unit": [unit.id for unit in rest.units]}
    tx.units_moved = True


def row_of(tx: Tx, agency: str) -> Availability:
    row = inputs(tx).get(agency)
    if row is None:
        tx.session.add(row := Availability(agency=agency, units=[], people={}, left_out={}))
        tx.session.flush()  # so that a step sees what follows as a change, and can take it back
        inputs(tx)[agency] = row
    return row
