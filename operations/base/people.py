"""Who is to be told."""

from collections.abc import Container, Iterable

from sqlalchemy import select

from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.availability import reported_today
from rules.crews import titled
from rules.days import DAY, shift_on_duty
from rules.events import Notice
from rules.lifecycle import Ground
from rules.profile.section import AGENCY_ROLES
from rules.ranks import has_word
from storage.tables import Approval, Availability, Outbox, Person, Request, Seat

EVERYONE = select(Person).where(Person.active).order_by(Person.id)
INPUTS = select(Availability)


def everyone(tx: Tx) -> list[Person]:
    return tx.once("people", lambda: list(tx.session.scalars(EVERYONE)))


def inputs(tx: Tx) -> dict[str, Availability]:
    """What each agency last said, and whom it handed its duty to."""
    return tx.once("inputs", lambda: {row.agency: row for row in tx.session.scalars(INPUTS)})


def with_role(tx: Tx, role: str, agency: str | None = None) -> list[Person]:
    anywhere = not agency or role not in AGENCY_ROLES
    return [p for p in everyone(tx) if role in p.roles and (anywhere or agency in p.agencies)]


def may_answer(tx: Tx, approval: Approval) -> list[Person]:
    holders = (p for role in approval.roles for p in with_role(tx, role, approval.agency))
    return list(dict.fromkeys(holders))


def past_limits(tx: Tx, request: Request) -> list[Person]:
    """Whoever let it go past a limit on teams or units. A new place changes neither count."""
    grounds = (Ground.BEYOND_AUTHORITY, Ground.AGENCY_UNITS)
    yeses = (each for each in request.approvals if each.is_yes and each.kind in grounds)
    return [person for yes in yeses for person in may_answer(tx, yes)]


def acting_chief(tx: Tx, agency: str) -> Person | None:
    """Whoever was handed the agency's duty for today."""
    row = inputs(tx).get(agency)
    if row and row.handed_to_id and reported_today(tx.profile, row.handed_at, tx.now):
        return next((p for p in everyone(tx) if p.id == row.handed_to_id), None)
    return None


def on_duty(tx: Tx, agency: str) -> list[Person]:
    """The Battalion Chief on duty. Where that is unknown, all of them; failing any, the chief."""
    if acting := acting_chief(tx, agency):
        return [acting]
    chiefs = with_role(tx, "battalion_chief", agency)
    if shift := shift_on_duty(tx.profile, agency, tx.now):
        where = Whereabouts(tx)
        working = [c for c in chiefs if c.shift == shift and not where.status(c).is_away]
        if any(is_reachable(tx, chief) for chief in working):
            return working
    return chiefs or with_role(tx, "fire_chief", agency)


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
    crew = seat.crews[-1]["members"]
    names = {name.casefold() for member in crew for name in (member["name"], titled(member))}
    return [
        person
        for person in everyone(tx)
        if person.name.casefold() in names and seat.agency in person.agencies
        if has_word(person.rank, ranks)
    ]


def _called_out(tx: Tx, request: Request, agencies: Container[str]) -> list[Person]:
    """Once the team has arrived and a day has passed, it is the duty chief's business alone."""
    query = select(Outbox).where(Outbox.subject == request.code, Outbox.notice == Notice.CALLOUT)
    return [
        row.person
        for row in tx.session.scalars(query.order_by(Outbox.id))
        if row.person and row.person.active and row.about["agency"] in agencies
        if not request.served or tx.now - row.created_at < DAY
    ]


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
    return with_role(tx, "coordinator")
