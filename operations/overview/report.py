"""Season figures: what each agency sent, and how promptly it answered."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any, cast

from sqlalchemy import Row, Select, case, func, or_, select

from operations.base.access import require
from operations.base.tx import Tx
from rules.backfill import backfill_due
from rules.days import DAY, calendar_day, duty_day
from rules.events import Event
from rules.lifecycle import Outcome, State
from rules.profile.section import AGENCY_ROLES
from rules.report_period import Days, read_period
from rules.roster.units import ENGINE
from rules.times import local_instant
from storage.tables import Approval, LogEntry, Request, Seat, Unit


@dataclass
class Tally:
    requests: set[int] = field(default_factory=set)
    engine_days: float = 0
    other_unit_days: float = 0
    leader_turns: int = 0
    trainee_turns: int = 0
    approved: int = 0
    denied: int = 0
    missed: int = 0
    not_reached: int = 0
    backfills_on_time: int = 0
    backfills_due: int = 0
    inputs_on_time: int = 0
    inputs_due: int = 0


@dataclass(frozen=True)
class Report:
    days: Days
    agencies: dict[str, Tally]
    total: Tally
    dispatches: dict[int, tuple[str, float]]  # request -> its need, and minutes to dispatch
    unable: int = 0  # requests closed as unable to fill


def open_period(tx: Tx, typed: str) -> Days:
    require_reader(tx)
    return read_period(typed, calendar_day(tx.profile, tx.now))


def require_reader(tx: Tx) -> None:
    """The figures name no person, so every chief sees every agency's."""
    if tx.actor:
        others = "a chief, an administrator"
        require(tx, "see the season figures", allowed=bool(tx.actor.roles), others=others)


def report(tx: Tx, days: Days) -> Report:
    start, end = (local_instant(d, time(0), tx.profile.zone) for d in (days.first, days.last + DAY))
    tallies = defaultdict(Tally, {agency: Tally() for agency in tx.profile.agencies})
    _count_seats(tx, tallies, start, end)
    _count_approvals(tx, tallies, start, end)
    _count_inputs(tx, tallies, start, end)
    total = Tally({request for tally in tallies.values() for request in tally.requests})
    for name in vars(total).keys() - {"requests"}:
        setattr(total, name, sum(getattr(tally, name) for tally in tallies.values()))
    sent = select(Request.id, Request.need, Request.opened_at, Request.dispatched_at).where(
        Request.dispatched_at >= start, Request.dispatched_at < end
    )
    dispatches = {
        number: (need, (dispatched - opened) / timedelta(minutes=1))
        for number, need, opened, dispatched in tx.session.execute(sent)
        if dispatched
    }
    unable = select(func.count()).where(
        Request.unable, Request.cancelled_at >= start, Request.cancelled_at < end
    )
    return Report(days, dict(tallies), total, dispatches, tx.session.scalar(unable) or 0)


def _count_seats(tx: Tx, tallies: dict[str, Tally], start: datetime, end: datetime) -> None:
    timer, too_late = tx.profile.duties.backfill, _promised_late(tx, start)
    for row in tx.session.execute(_served(start, end)):
        sent, until = _started(tx, row), row.back or tx.now
        tally, kind = tallies[row.agency], (row.went_as or {}).get("kind", row.kind)
        away = max(min(until, end) - max(sent, start), timedelta()) / DAY
        if kind == ENGINE:
            tally.engine_days += away
        elif kind:
            tally.other_unit_days += away
        if row.dispatched_at < start:
            continue
        tally.requests.add(row.request_id)
        tally.leader_turns += row.post == "leader"
        tally.trainee_turns += row.post == "trainee"
        if kind and timer:
            promises = [None] if row.id in too_late else [None, row.backfill_promised]
            due = max(backfill_due(timer, sent, promise) for promise in promises)
            tally.backfills_due += bool(row.backfilled_at) or due < until
            tally.backfills_on_time += row.backfilled_at is not None and row.backfilled_at <= due


def _served(start: datetime, end: datetime) -> Select[*tuple[Any, ...]]:
    # Where its team is home and its own return was never reported, it counts until its release.
    unreported = ~Seat.held | (Request.state == State.HOME)
    back = func.coalesce(Seat.home_at, case((unreported, Seat.released_at)))
    return (
        select(
            Seat.id, Seat.request_id, Seat.agency, Seat.post, Seat.went_as, Unit.kind,
            Seat.dispatched_at, Seat.leaves_at, Seat.backfill_promised, Seat.backfilled_at,
            back.label("back"),
        )
        .join(Seat.request)
        .outerjoin(Seat.unit)
        .where(Request.state != State.CANCELLED, ~Seat.stood_down, Seat.dispatched_at < end)
        .where(or_(back.is_(None), back >= start))
    )  # fmt: skip


def _started(tx: Tx, row: Row[*tuple[Any, ...]]) -> datetime:
    """Only an order to leave later needs its whole trip read."""
    if row.leaves_at in (None, row.dispatched_at):
        return cast(datetime, row.dispatched_at)
    return cast(datetime, tx.session.get_one(Seat, row.id).started_at)


def _promised_late(tx: Tx, start: datetime) -> set[int]:
    """Seats whose last promise came once their agency was overdue, and so moves no limit."""
    entries = select(LogEntry.event, LogEntry.subject, LogEntry.agency, LogEntry.data).where(
        LogEntry.event.in_((Event.BACKFILL_MISSED, Event.BACKFILL_PROMISED)), LogEntry.at >= start
    )
    overdue, late = set(), set()
    for event, request, agency, data in tx.session.execute(entries.order_by(LogEntry.id)):
        if event == Event.BACKFILL_MISSED:
            overdue.add((request, agency))
        elif (request, agency) in overdue:
            late.update(data["seats"])
    return late


def _count_approvals(tx: Tx, tallies: dict[str, Tally], start: datetime, end: datetime) -> None:
    """Only what an agency's own chief was asked."""
    decided = select(Approval.agency, Approval.roles, Approval.outcome, Approval.reached_at).where(
        Approval.decided_at >= start, Approval.decided_at < end
    )
    for agency, roles, outcome, reached in tx.session.execute(decided):
        if not agency or not set(roles).intersection(AGENCY_ROLES):
            continue
        tally = tallies[agency]
        tally.approved += outcome == Outcome.APPROVED
        tally.denied += outcome == Outcome.DENIED
        tally.missed += outcome == Outcome.EXPIRED and reached is not None
        tally.not_reached += outcome == Outcome.EXPIRED and reached is None


def _count_inputs(tx: Tx, tallies: dict[str, Tally], start: datetime, end: datetime) -> None:
    """A day on which the bot was not there to ask counts neither way."""
    profile, duty = tx.profile, tx.profile.duties.availability
    if duty is None:
        return
    due = cache(lambda day: local_instant(day, duty.due, profile.zone))
    entries = select(LogEntry.agency, LogEntry.event, LogEntry.at).where(
        LogEntry.event.in_((Event.AVAILABILITY, Event.AVAILABILITY_MISSED)),
        LogEntry.at >= start,
        LogEntry.at < end,
    )
    on_time: dict[tuple[str, date], bool] = {}
    for agency, event, at in tx.session.execute(entries):
        day = duty_day(profile, at)
        if agency and event == Event.AVAILABILITY_MISSED:
            on_time[agency, day] = False
        elif agency and start <= due(day) and at <= due(day):
            on_time.setdefault((agency, day), True)
    for (agency, _), punctual in on_time.items():
        tallies[agency].inputs_due += 1
        tallies[agency].inputs_on_time += punctual
