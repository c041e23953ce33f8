"""The morning: its summary, and the agencies that its prompt cannot reach."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import select

from operations.base.deadlines import Matter
from operations.base.lines import is_closed_to_texts
from operations.base.lookup import units_by_agency
from operations.base.people import is_texted, on_duty, with_role
from operations.base.tx import Priority, Tx
from operations.overview.board import NextUp, next_team, unreported
from operations.overview.coverage import AtHome, at_home
from operations.overview.feeds import Weather, weather
from operations.staffing.offers import Offers
from operations.teams.availability import Input, latest_input
from rules.availability import next_input
from rules.days import calendar_day, duty_day
from rules.events import Event, Notice
from rules.profile.section import AGENCY_ROLES
from rules.timeline import Stage, timeline
from rules.times import local_instant
from storage.tables import Centre, LogEntry, Outbox, Person, Request

STALE_AFTER = timedelta(hours=3)
FIRST_TRY = timedelta(minutes=1)  # by when Slack has taken or refused the first prompt


@dataclass(frozen=True)
class Summary:
    free: list[Input]  # what each agency offers, less what is held or out
    unreported: list[str]
    upcoming: NextUp
    requests: list[Request]
    weather: Weather | None
    at_home: AtHome | None = None


def summary(tx: Tx) -> Summary:
    offers, owners = Offers(tx), units_by_agency(tx)
    free = [
        _free(offers, latest_input(tx, agency, offers))
        for agency in tx.profile.agencies
        if agency in owners and offers.stands(agency)
    ]
    return Summary(
        free,
        unreported(tx),
        next_team(tx),
        tx.active_requests(),
        weather(tx),
        at_home(tx, tx.profile.limits.move_up_miles),
    )


def _free(offers: Offers, given: Input) -> Input:
    is_free = offers.where.is_free
    people = {
        post: [
            person
            for person, agency in (offers.officers(post, who))
            if agency == given.agency and is_free(person)
        ]
        for post, who in given.people.items()
    }
    return Input(given.agency, list(filter(is_free, given.units)), people)


def summary_due(tx: Tx, centre: Centre) -> Iterator[Matter]:
    """The matter stays open all day, because its row is what remembers that it has fired."""
    if (duty := tx.profile.duties.summary) and centre.first_run_at:
        today = calendar_day(tx.profile, tx.now)
        at = local_instant(today, duty.at, tx.profile.zone)
        if centre.first_run_at <= at:
            clock = timeline(Stage("prompt", at), Stage("over", at + STALE_AFTER))
            yield Matter(str(today), clock, {"until": (at + STALE_AFTER).isoformat()})


def reach_due(tx: Tx, centre: Centre) -> Iterator[Matter]:
    """With every prompt, and just after the first, since only a try shows an account is dead."""
    if (duty := tx.profile.duties.availability) and unreported(tx):
        day, clock = next_input(tx.profile, duty, None, tx.now)
        first = clock.stages[0]
        tried = Stage("prompt", first.at + FIRST_TRY)
        resumed = first._replace(at=first.at + timedelta(minutes=duty.every))
        stages = sorted([*clock.stages, tried, resumed], key=lambda stage: stage.at)
        early = [s for s in stages if s.name != "prompt" or s.at < clock.stages[1].at]
        yield Matter(str(day), timeline(*early))


def report_unreachable(tx: Tx, centre: Centre, matter: Matter) -> None:
    profile = tx.profile
    today = local_instant(duty_day(profile, tx.now), profile.day_starts, profile.zone)
    told = select(LogEntry.agency).where(LogEntry.event == Event.UNREACHABLE, LogEntry.at >= today)
    refused = select(Outbox.person_id).where(
        Outbox.matter.is_not(None),
        Outbox.notice == Notice.AVAILABILITY,
        Outbox.created_at >= today,
        Outbox.due_at.is_(None),
        Outbox.error.is_not(None),
    )
    known, dead = set(tx.session.scalars(told)), set(tx.session.scalars(refused))
    agencies = [
        agency
        for agency in unreported(tx)
        if agency not in known and not any(_hears(tx, chief, dead) for chief in on_duty(tx, agency))
    ]
    for agency in agencies:
        text = f"The availability prompt reaches nobody at {profile.agency_name(agency)}."
        tx.log(Event.UNREACHABLE, text, agency=agency, automatic=True)
    for coordinator in with_role(tx, "coordinator") if agencies else ():
        tx.send(Notice.UNREACHABLE, coordinator, None, Priority.ESCALATION, {"agencies": agencies})


def _hears(tx: Tx, chief: Person, dead: Container[int | None]) -> bool:
    if is_texted(tx, chief):
        return not is_closed_to_texts(tx, chief)
    return bool(chief.slack_id) and chief.id not in dead


def chiefs_to_phone(tx: Tx, agencies: list[str]) -> dict[str, list[Person]]:
    """For those of these agencies that have still not reported: whoever is on duty first."""
    chiefs = {}
    for agency in filter(set(unreported(tx)).__contains__, agencies):
        others = (chief for role in AGENCY_ROLES for chief in with_role(tx, role, agency))
        chiefs[agency] = list(dict.fromkeys([*on_duty(tx, agency), *others]))
    return chiefs
