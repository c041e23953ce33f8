"""Every timed duty: which matters are open, and who hears at each stage."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta

from operations.alarms.clocks import ALARM_DUTIES
from operations.assignment.tour import relief_due
from operations.assignment.urgent import CHASE_URGENT
from operations.base.deadlines import Audience, Duty, Matter, channel, the_desk
from operations.base.lookup import units_by_agency
from operations.base.people import asked_of, in_post, on_duty
from operations.base.tx import Recipient, Tx
from operations.base.whereabouts import due_home
from operations.overview import home, summary
from operations.overview.board import unreported
from operations.paperwork.offer import OFFER_PAPERWORK
from operations.staffing.answers import destination
from operations.staffing.doubts import held_back
from operations.staffing.moving import holdup
from operations.staffing.readiness import departure, forms_up, uncovered
from operations.teams import silent, windows
from operations.teams.standing_in import END_ACTING, PASS_DUTY_ON
from rules.approval import answer_window
from rules.availability import next_input
from rules.backfill import backfill_clock
from rules.checkin import next_report
from rules.days import DAY, calendar_day
from rules.events import Event, Notice, Upkeep
from rules.lifecycle import OUT, State
from rules.profile.duties import DailyInput, Timer
from rules.timeline import Stage, Timeline, countdown, overdue_from, timeline
from rules.times import local_instant
from rules.travel import travel_time
from rules.wording import listed
from storage.tables import Alarm, Approval, Centre, Request, Subject

DECISION_EVERY = 30  # minutes


def _timed(timer: Timer | None, start: datetime | None, missed: str = "") -> Iterator[Matter]:
    if timer and start:
        yield Matter(start.isoformat(), countdown(timer, start), missed=missed)


def _approval(tx: Tx, request: Request) -> Iterator[Matter]:
    for asked in [] if request.paused_at else request.pending:
        opens = asked.closes_at - timedelta(minutes=asked.minutes)
        key = f"{asked.id}/{asked.closes_at.isoformat()}"
        yield Matter(key, answer_window(opens, asked.closes_at), {"approval": asked.id})


def _decision(tx: Tx, request: Request) -> Iterator[Matter]:
    """What can go no further without a coordinator's word."""
    if request.paused_at:
        stage = overdue_from(request.paused_at, DECISION_EVERY)
        yield Matter(f"paused/{stage.at.isoformat()}", timeline(stage))
    elif why := holdup(tx.profile, request):
        stage = overdue_from(_last_answered(request), DECISION_EVERY)
        target = destination(request)
        missed = f"The move to {target['place']} waits for a coordinator: {why}."
        yield Matter(f"{target['scope']}/{stage.at.isoformat()}", timeline(stage), missed=missed)
    elif held := held_back(request):
        stage = overdue_from(_last_answered(request), DECISION_EVERY)
        missed = f"{listed(seat.label for seat in held)} cannot go yet: a chief's yes is in doubt."
        yield Matter(f"held/{stage.at.isoformat()}", timeline(stage), missed=missed)


def _last_answered(request: Request) -> datetime:
    return max((a.decided_at for a in request.approvals if a.decided_at), default=request.opened_at)


def _fill(tx: Tx, request: Request) -> Iterator[Matter]:
    """An order for later is left alone until it is nearly time to leave."""
    start = request.ready_at
    if start and (leaves := departure(tx.profile, request)):
        start = max(start, leaves - timedelta(minutes=tx.profile.travel.near_minutes))
    return _timed(tx.profile.duties.fill, start)


def _acknowledge(tx: Tx, request: Request) -> Iterator[Matter]:
    if timer := tx.profile.duties.acknowledge:
        for start in silent.clocks(timer, request):
            yield Matter(start.isoformat(), countdown(timer, start), {"since": start.isoformat()})


def _enroute(tx: Tx, request: Request) -> Iterator[Matter]:
    if request.state == State.DISPATCHED and forms_up(tx.profile, request):
        due = min((seat.due_at for seat in request.ordered if seat.due_at), default=None)
        yield from _timed(tx.profile.duties.enroute, due, f"{request.name} is not en route yet.")


def _arrive(tx: Tx, request: Request) -> Iterator[Matter]:
    """The clock starts when it should be there. Any word from the team starts it again."""
    if request.state == State.ENROUTE and request.enroute_at:
        drive = request.enroute_at + travel_time(tx.profile, request.miles)
        expected = max(filter(None, (request.eta or drive, request.report_at, request.reported_at)))
        missed = f"{request.name} is not marked as arrived at {request.incident}."
        yield from _timed(tx.profile.duties.arrive, expected, missed)


def _backfill(tx: Tx, request: Request) -> Iterator[Matter]:
    """One matter an agency, on the clock of whichever of its units is due first."""
    timer, seats = tx.profile.duties.backfill, uncovered(request)
    for agency in dict.fromkeys(seat.agency for seat in seats) if timer else ():
        own = [seat for seat in seats if seat.agency == agency]
        clocks = [
            backfill_clock(timer, seat.backfill_from, seat.backfill_promised)
            for seat in own
            if timer and seat.backfill_from
        ]
        clock = min(clocks, key=lambda clock: clock.stages[-1].at)
        due = clock.stages[-1].at
        late = [seat for seat, c in zip(own, clocks, strict=True) if c.stages[-1].at == due]
        missed = f"{listed(seat.label for seat in late)}: not backfilled by {tx.clock(due)}."
        yield Matter(f"{agency}/{due.isoformat()}", clock, {"agency": agency}, missed)


def _checkin(tx: Tx, request: Request) -> Iterator[Matter]:
    duty, since = tx.profile.duties.checkin, request.started_at
    if duty and since and request.state in OUT and (request.team or request.position):
        day, clock = next_report(tx.profile, duty, since, request.reported_at, tx.now)
        yield Matter(str(day), clock, missed=f"No report from {request.name} by {duty.due:%H:%M}.")


def _report(tx: Tx, request: Request) -> Iterator[Matter]:
    duty = tx.profile.duties.report
    in_county = request.county == tx.profile.county
    if (
        duty
        and request.state in OUT
        and (request.team or request.position)
        and not (duty.out_of_county_only and in_county)
    ):
        since = max(filter(None, (request.reported_at, request.started_at)), default=None)
        yield from _timed(duty, since, f"The report from {request.name} is overdue.")


def _home(tx: Tx, request: Request) -> Iterator[Matter]:
    """The clock starts when the first drive home should be over."""
    eta = None if request.state in OUT else request.eta
    expected = (eta or due_home(tx.profile, seat) for seat in request.returning)
    return _timed(tx.profile.duties.home, min(filter(None, expected), default=None))


def _availability(tx: Tx, centre: Centre) -> Iterator[Matter]:
    if (duty := tx.profile.duties.availability) is None or centre.first_run_at is None:
        return
    owners = units_by_agency(tx)
    owing, due = set(unreported(tx)), f"{duty.due:%H:%M}"
    if_owing, if_given = (_input_clock(tx, duty, centre.first_run_at, at) for at in (None, tx.now))
    for agency in (agency for agency in tx.profile.agencies if agency in owners):
        day, clock = if_owing if agency in owing else if_given
        missed = f"{tx.profile.agency_name(agency)} had not reported by {due}."
        yield Matter(f"{agency}/{day}", clock, {"agency": agency}, missed)


def _input_clock(
    tx: Tx, duty: DailyInput, first_run_at: datetime, reported_at: datetime | None
) -> tuple[date, Timeline]:
    day, clock = next_input(tx.profile, duty, reported_at, tx.now)
    prompt, overdue, over = clock.stages
    if first_run_at >= overdue.at:  # nobody was asked in time, so nobody is late
        clock = timeline(prompt, overdue._replace(name="prompt"), over)
    return day, clock


def _unreported(tx: Tx, centre: Centre) -> Iterator[Matter]:
    """The channel hears once a day, of all the late agencies together."""
    if clocks := [matter.timeline for matter in _availability(tx, centre)]:
        _, overdue, over = min(clocks, key=lambda clock: clock.stages[0].at).stages
        yield Matter(overdue.at.isoformat(), timeline(Stage(overdue.name, overdue.at), over))


def _new_day(tx: Tx, subject: Subject) -> Iterator[Matter]:
    """Times are written without their day until midnight, so cards are redrawn then."""
    if _is_live(subject):
        tomorrow = calendar_day(tx.profile, tx.now) + DAY
        midnight = local_instant(tomorrow, time(0), tx.profile.zone)
        yield Matter(str(tomorrow), timeline(Stage("over", midnight)))


def _is_live(subject: Subject) -> bool:
    return isinstance(subject, Centre) or subject.live


def leader(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return [person] if (person := request.holder("leader")) else []


def duty_chiefs(tx: Tx, subject: Subject, matter: Matter) -> Iterable[Recipient]:
    return on_duty(tx, matter.about["agency"])


def holders(role: str) -> Audience:
    return lambda tx, subject, matter: in_post(tx, role, matter.about.get("agency"))


def deciders(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return asked_of(tx, _asked(tx, matter))


def _asked(tx: Tx, matter: Matter) -> Approval:
    return tx.session.get_one(Approval, matter.about["approval"])


def _note_reminder(tx: Tx, request: Request, matter: Matter) -> None:
    """A bot that was down until the last quarter of the window has given no fair chance."""
    asked = _asked(tx, matter)
    asked.reminded = asked.closes_at - tx.now >= timedelta(minutes=asked.minutes) / 4


def _close_window(tx: Tx, request: Request, matter: Matter) -> None:
    windows.close_windows(tx, request)


DUTIES = (
    Duty(
        Notice.QUESTION, Request, _approval,
        tell={"remind": [deciders]},
        then={"remind": _note_reminder, "overdue": _close_window},
        follows=True,
    ),
    Duty(
        Notice.DECISION, Request, _decision,
        tell={"overdue": [the_desk]}, tell_once={"overdue": [channel]}, missed=Event.MOVE_HELD,
    ),
    Duty(Notice.FILL, Request, _fill, tell={"remind": [the_desk], "overdue": [the_desk]}),
    Duty(Notice.ACKNOWLEDGE, Request, _acknowledge, tell={"overdue": [the_desk]}, closes=True),
    Duty(
        Notice.ENROUTE, Request, _enroute,
        tell={"remind": [leader], "overdue": [leader, channel]}, missed=Event.ENROUTE_MISSED,
    ),
    Duty(
        Notice.ARRIVE, Request, _arrive,
        tell={"remind": [leader], "overdue": [leader, the_desk]}, missed=Event.ARRIVAL_MISSED,
    ),
    Duty(
        Notice.BACKFILL, Request, _backfill,
        tell={"remind": [duty_chiefs], "overdue": [channel, holders("fire_chief"), duty_chiefs]},
        gathered=True, missed=Event.BACKFILL_MISSED,
    ),
    Duty(
        Notice.CHECKIN, Request, _checkin,
        tell={"prompt": [leader], "remind": [leader], "overdue": [leader, channel]},
        missed=Event.CHECKIN_MISSED,
    ),
    Duty(
        Notice.REPORT, Request, _report,
        tell={"remind": [leader], "overdue": [leader, channel]}, missed=Event.REPORT_MISSED,
    ),
    Duty(
        Notice.RELIEF, Request, relief_due,
        tell={"prompt": [leader, holders("area_coordinator"), channel]},
    ),
    Duty(Notice.HOME, Request, _home, tell={"remind": [leader], "overdue": [leader, channel]}),
    OFFER_PAPERWORK,
    CHASE_URGENT,
    PASS_DUTY_ON,
    Duty(Upkeep.NEW_DAY, Request, _new_day),
    *ALARM_DUTIES,
    Duty(Upkeep.NEW_DAY, Alarm, _new_day),
    Duty(
        Notice.AVAILABILITY, Centre, _availability,
        tell={"prompt": [duty_chiefs], "overdue": [duty_chiefs]},
        tell_once={"overdue": [holders("fire_chief")]},
        missed=Event.AVAILABILITY_MISSED,
    ),
    Duty(Notice.UNREPORTED, Centre, _unreported, tell={"overdue": [channel]}),
    Duty(
        Notice.UNREACHABLE, Centre, summary.reach_due,
        then=dict.fromkeys(("prompt", "overdue"), summary.report_unreachable),
    ),
    Duty(Notice.SUMMARY, Centre, summary.summary_due, tell={"prompt": [channel]}),
    END_ACTING,
    Duty(Upkeep.TURNING_HOUR, Centre, home.turning_hours),
    Duty(Upkeep.IDLE_HOMES, Centre, home.idle_due, then={"over": home.rest_idle}),
    Duty(Upkeep.NEW_DAY, Centre, _new_day),
)  # fmt: skip
