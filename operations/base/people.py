"""Who is to be told."""

from collections.abc import Container, Iterable

from sqlalchemy import bindparam, select

from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.availability import handover_ends
from rules.crews import titled
from rules.days import DAY, shift_on_duty
from rules.events import Notice
from rules.lifecycle import Ground
from rules.profile.section import AGENCY_ROLES
from rules.ranks import has_word
from storage.tables import Approval, Availability, Outbox, Person, Request, Seat
from storage.tables.base import Json

EVERYONE = select(Person).order_by(Person.active, Person.id)
INPUTS = select(Availability)
MESSAGES = (
    select(Outbox)
    .where(Outbox.subject == bindparam("code"), Outbox.notice == bindparam("notice"))
    .order_by(Outbox.id)
)


def everyone_ever(tx: Tx) -> list[Person]:
    """The retired first."""
    return tx.of_roster("everyone ever", lambda: list(tx.session.scalars(EVERYONE)))


def everyone(tx: Tx) -> list[Person]:
    return tx.of_roster("people", lambda: [p for p in everyone_ever(tx) if p.active])


def staff_of(tx: Tx, agency: str) -> list[Person]:
    def read() -> dict[str, list[Person]]:
        found: dict[str, list[Person]] = {}
        for person in everyone(tx):
            for own in person.agencies:
                found.setdefault(own, []).append(person)
        return found

    return tx.of_roster("people by agency", read).get(agency, [])


def inputs(tx: Tx) -> dict[str, Availability]:
    """What each agency last said, and whom it handed its duty to."""
    return tx.of_offers("inputs", lambda: {row.agency: row for row in tx.session.scalars(INPUTS)})


def with_role(tx: Tx, role: str, agency: str | None = None) -> list[Person]:
    if agency and role in AGENCY_ROLES:
        return [person for person in staff_of(tx, agency) if role in person.roles]
    return [*tx.of_roster(("role", role), lambda: [p for p in everyone(tx) if role in p.roles])]


def may_answer(tx: Tx, approval: Approval) -> list[Person]:
    """A Fire Chief still may, with someone acting."""
    holders = (p for role in approval.roles for p in with_role(tx, role, approval.agency))
    return list(dict.fromkeys([*asked_of(tx, approval), *holders]))


def asked_of(tx: Tx, approval: Approval) -> list[Person]:
    holders = (p for role in approval.roles for p in in_post(tx, role, approval.agency))
    return list(dict.fromkeys(holders))


def in_post(tx: Tx, role: str, agency: str | None = None) -> list[Person]:
    """Whoever gets that role's messages now."""
    acting = acting_fire_chief(tx, agency) if agency and role == "fire_chief" else None
    return [acting] if acting else with_role(tx, role, agency)


def acting_fire_chief(tx: Tx, agency: str) -> Person | None:
    row = inputs(tx).get(agency)
    if row is None or row.acting_id is None or (row.acting_until and row.acting_until <= tx.now):
        return None
    return next(iter(_at_home(tx, [p for p in everyone(tx) if p.id == row.acting_id])), None)


def past_limits(tx: Tx, request: Request) -> list[Person]:
    """Whoever let it go past a limit on teams or units. A new place changes neither count."""
    grounds = (Ground.BEYOND_AUTHORITY, Ground.AGENCY_UNITS)
    yeses = (each for each in request.approvals if each.is_yes and each.kind in grounds)
    return [person for yes in yeses for person in may_answer(tx, yes)]


def acting_chief(tx: Tx, agency: str) -> Person | None:
    """Whoever was handed the agency's duty for today."""
    row = inputs(tx).get(agency)
    if row and row.handed_at and tx.now < handover_ends(tx.profile, row.handed_at):
        return next((p for p in everyone(tx) if p.id == row.handed_to_id), None)
    return None


def on_duty(tx: Tx, agency: str) -> list[Person]:
    """Who answers for the agency at home: the first rank that has anyone there to hear."""
    ranks = [_at_home(tx, rank) for rank in _line_of_duty(tx, agency)]
    reachable = (rank for rank in ranks if any(is_reachable(tx, person) for person in rank))
    first = next(filter(None, ranks), None)
    if not shift_on_duty(tx.profile, agency, tx.now) and first:
        return first  # with no shifts to go by, an unreachable chief is reported, not passed over
    return next(reachable, first) or with_role(tx, "battalion_chief", agency)


def _line_of_duty(tx: Tx, agency: str) -> list[list[Person]]:
    chiefs = with_role(tx, "battalion_chief", agency)
    shift = shift_on_duty(tx.profile, agency, tx.now)
    staff = [p for p in staff_of(tx, agency) if not p.roles and not p.shift]
    return [
        [handed] if (handed := acting_chief(tx, agency)) else [],
        [chief for chief in chiefs if not shift or chief.shift == shift],
        [chief for chief in chiefs if chief.shift is None],
        [person for person in staff if has_word(person.rank, ["chief"])] if chiefs else [],
        in_post(tx, "fire_chief", agency),
        chiefs,
    ]


def _at_home(tx: Tx, people: list[Person]) -> list[Person]:
    where = Whereabouts(tx) if people else None
    return [person for person in people if where and not where.status(person).is_away]


def concerned(tx: Tx, seats: Iterable[Seat]) -> list[Person]:
    """Each officer in these seats, each agency's duty chief, and any chief who was told to go."""
    seats = list(seats)
    officers = [seat.person for seat in seats if seat.person]
    officers += [captain for seat in seats for captain in crew_officers(tx, seat)]
    agencies = dict.fromkeys(seat.agency for seat in seats)
    chiefs = [chief for agency in agencies for chief in on_duty(tx, agency)]
    for request in dict.fromkeys(s.request for s in seats if s.request):
        chiefs += _called_out(tx, request, agencies)
    return list(dict.fromkeys([*officers, *chiefs]))


def crew_officers(tx: Tx, seat: Seat) -> list[Person]:
    """Those of a unit's named crew who are on the roster, with a rank that gets the orders."""
    ranks = tx.profile.orders_to_crew
    if not (ranks and seat.unit and seat.crews):
        return []
    aboard = on_the_roster(tx, seat.agency, seat.crews[-1]["members"])
    return [person for person in aboard if has_word(person.rank, ranks)]


def on_the_roster(tx: Tx, agency: str, crew: Iterable[Json]) -> list[Person]:
    """The agency's people who have the name of one of this crew."""
    names = {name.casefold() for member in crew for name in (member["name"], titled(member))}
    return [person for person in staff_of(tx, agency) if person.name.casefold() in names]


def _called_out(tx: Tx, request: Request, agencies: Container[str]) -> list[Person]:
    """Once the team has arrived and a day has passed, it is the duty chief's business alone."""
    return [
        person
        for person, row in _messages(tx, request, Notice.CALLOUT)
        if row.about["agency"] in agencies
        if not request.served or tx.now - row.created_at < DAY
    ]


def told_of(tx: Tx, request: Request, entries: Iterable[int]) -> list[Person]:
    """Whoever was sent any of these log entries, even if their duty has passed on since."""
    news, wanted = _messages(tx, request, Notice.NEWS), set(entries)
    return [person for person, row in news if wanted.intersection(row.about["entries"])]


def _messages(tx: Tx, request: Request, notice: Notice) -> list[tuple[Person, Outbox]]:
    rows = tx.session.scalars(MESSAGES, {"code": request.code, "notice": notice})
    return [(row.person, row) for row in rows if row.person and row.person.active]


def contacts(people: Iterable[Person]) -> str:
    return "; ".join(person.contact for person in people) or "nobody is on the roster"


def is_reachable(tx: Tx, person: Person) -> bool:
    return bool(person.slack_id) or is_texted(tx, person)


def is_texted(tx: Tx, person: Person) -> bool:
    """Whether their phone stands in for the Slack account that they do not have."""
    return tx.phones and bool(person.phone) and not person.slack_id


def at_number(tx: Tx, number: str) -> list[Person]:
    return [person for person in everyone(tx) if person.phone == number]


def at_the_desk(tx: Tx) -> list[Person]:
    """Whoever has taken it; or else the coordinator who last did anything; or else all of them."""
    coordinators, center = with_role(tx, "coordinator"), tx.centre
    if holders := [person for person in coordinators if person.id in center.desk]:
        return holders
    if tx.actor in coordinators and tx.actor and not tx.heard.by_phone:
        return [tx.actor]
    return [person for person in coordinators if person.id == center.last_at_desk] or coordinators
