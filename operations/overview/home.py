"""App Home: whose is kept current, and what each person's shows.

A Home is one outbox row that follows the centre. Slack says each time that one is opened, so only
those that may still be on a screen are followed. The rest are blanked, never left to go stale.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import cast

from sqlalchemy import select

from operations.base.access import actor, is_chief
from operations.base.deadlines import Matter
from operations.base.people import acting_chief, may_answer, on_duty
from operations.base.tx import Priority, Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stations import AgencyCover, Coverage
from operations.overview.board import NextUp, next_team, unreported
from operations.overview.coverage import AtHome, at_home, whereabouts_of
from operations.staffing.offers import Offers
from operations.teams.availability import Input, latest_input
from operations.teams.silent import overdue_to_phone
from rules.days import DAY, calendar_day
from rules.events import Notice
from rules.lifecycle import Outcome
from rules.timeline import Stage, timeline
from rules.times import local_instant
from storage.tables import CENTRE, Alarm, Approval, Centre, Deadline, Outbox, Person, Request, Seat
from storage.tables.base import Json

NOTICE = Notice.APP_HOME
FOLLOWED_FOR = timedelta(days=3)
MOST_FOLLOWED = 25  # Slack takes about 100 Homes a minute
AGENCIES_SHOWN = 3
OVERDUE_SHOWN = 6
OVERSEERS = ("coordinator", "area_coordinator", "duty_chief")
FOLLOWED = (
    select(Outbox)
    .where(Outbox.subject == CENTRE, Outbox.follows, Outbox.notice == NOTICE)
    .order_by(Outbox.id.desc())
)


@dataclass(frozen=True)
class OwnAgency:
    last: Input
    owes_input: bool
    on_duty: list[Person]
    requests: list[Request]  # those that hold any of its units or people
    cover: AgencyCover | None = None
    units: dict[str, list[str]] = field(default_factory=dict)  # by where they are


@dataclass(frozen=True)
class Overview:
    alarms: list[Alarm]
    requests: list[Request]
    overdue: list[tuple[Request, Notice]]  # with the duty
    silent: dict[Request, dict[str, str]]  # whom to phone for an overdue acknowledgment
    upcoming: NextUp
    unreported: list[str]
    at_home: AtHome | None = None
    urgent: list[Json] = field(default_factory=list)  # not yet taken


@dataclass(frozen=True)
class Page:
    person: Person
    approvals: list[Approval]
    seat: Seat | None
    agencies: list[OwnAgency]
    other_agencies: list[str]
    overview: Overview | None
    has_the_desk: bool = False


def page(tx: Tx, person: Person) -> Page:
    seat = Whereabouts(tx).seats.get(person)
    own = [a for a in tx.profile.agencies if is_chief(person, a)]
    if person.agencies:  # center staff cannot be handed an agency's duty
        handed = Offers(tx).inputs
        own += [a for a in handed if a not in own and acting_chief(tx, a) is person]
        own += [a for a in person.agencies if a not in own and person in on_duty(tx, a)]
    return Page(
        person,
        [asked for asked in pending(tx) if person in may_answer(tx, asked)],
        seat,
        [_own_agency(tx, agency) for agency in own[:AGENCIES_SHOWN]],
        own[AGENCIES_SHOWN:],
        _overview(tx) if set(OVERSEERS).intersection(person.roles) else None,
        person.id in tx.centre.desk,
    )


def pending(tx: Tx) -> list[Approval]:
    """The soonest to close first."""
    query = select(Approval).where(Approval.outcome == Outcome.PENDING)
    return list(tx.session.scalars(query.order_by(Approval.closes_at, Approval.id)))


def _own_agency(tx: Tx, agency: str) -> OwnAgency:
    holds = Request.seats.any(Seat.held & (Seat.agency == agency))
    requests = list(tx.session.scalars(select(Request).where(holds).order_by(Request.ticket)))
    owes_input = agency in unreported(tx)
    return OwnAgency(
        latest_input(tx, agency),
        owes_input,
        on_duty(tx, agency),
        requests,
        Coverage(tx).agency(agency),
        whereabouts_of(tx, agency),
    )


def overdue_requests(tx: Tx) -> list[tuple[Request, Notice]]:
    late = select(Deadline.subject, Deadline.duty).where(Deadline.stage == "overdue").distinct()
    overdue = [
        (cast(Request, tx.subject(code)), Notice(duty))
        for code, duty in tx.session.execute(late).all()
        if code.startswith("R")
    ]
    return sorted(overdue, key=lambda each: (each[0].ticket, each[1]))


def _overview(tx: Tx) -> Overview:
    requests, overdue = tx.active_requests(), overdue_requests(tx)
    shown = overdue[:OVERDUE_SHOWN]
    silent = {
        late: overdue_to_phone(tx, late) for late, duty in shown if duty == Notice.ACKNOWLEDGE
    }
    return Overview(
        tx.live_alarms(),
        requests,
        overdue,
        silent,
        next_team(tx),
        unreported(tx),
        at_home(tx, tx.profile.limits.move_up_miles),
        [report for report in tx.centre.urgent if not report["taken_by"]],
    )


def opened(tx: Tx) -> None:
    """Draws the actor's Home afresh, and follows it from now. Safe to repeat."""
    person = actor(tx)
    own = select(Outbox).where(Outbox.person_id == person.id, Outbox.notice == NOTICE)
    row = tx.session.scalar(own) or tx.send(NOTICE, person, None, Priority.HOME)
    row.about, row.follows = {"opened": tx.now.isoformat()}, True
    row.channel = row.digest = None  # their account, or what it shows, may have changed since
    _redraw(tx, row)
    tx.session.flush()
    # A coordinator's is the one most likely to be left open on a console.
    by_claim = sorted(
        _followed(tx),
        key=lambda r: (r is row, bool(r.person and "coordinator" in r.person.roles), _since(r)),
        reverse=True,
    )
    _rest(tx, by_claim[MOST_FOLLOWED:])


def is_resting(row: Outbox) -> bool:
    return "opened" not in row.about


def idle_due(tx: Tx, centre: Centre) -> Iterator[Matter]:
    if oldest := min(map(_since, _followed(tx)), default=None):
        yield Matter(oldest.isoformat(), timeline(Stage("over", oldest + FOLLOWED_FOR)))


def rest_idle(tx: Tx, centre: Centre, matter: Matter) -> None:
    _rest(tx, [row for row in _followed(tx) if _since(row) + FOLLOWED_FOR <= tx.now])


def turning_hours(tx: Tx, centre: Centre) -> Iterator[Matter]:
    """The next hour at which a Home changes though nobody has done anything."""
    profile, office = tx.profile, tx.profile.office_hours
    hours = {profile.day_starts, office.opens, office.closes}
    hours |= {dated.at for dated in profile.lists.values()}
    hours |= {duty.due} if (duty := profile.duties.availability) else set()
    today = calendar_day(profile, tx.now)
    turns = (local_instant(day, h, profile.zone) for day in (today, today + DAY) for h in hours)
    at = min(turn for turn in turns if turn > tx.now)
    yield Matter(at.isoformat(), timeline(Stage("over", at)))


def _followed(tx: Tx) -> Sequence[Outbox]:
    return tx.session.scalars(FOLLOWED).all()


def _since(row: Outbox) -> datetime:
    return datetime.fromisoformat(row.about["opened"])


def _rest(tx: Tx, rows: Sequence[Outbox]) -> None:
    for row in rows:
        row.about, row.follows = {}, False
        _redraw(tx, row)


def _redraw(tx: Tx, row: Outbox) -> None:
    row.due_at, row.revision = tx.now, row.revision + 1
