"""Every timed duty: which matters are open, and who hears at each stage."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta

from operations.alarms.clocks import ALARM_DUTIES
from operations.assignment.relief import aboard_since, crewed
from operations.base.deadlines import Audience, Duty, Matter
from operations.base.lookup import all_units
from operations.base.people import may_answer, on_duty, with_role
from operations.base.tx import CHANNEL, Recipient, Tx
from operations.overview import home, summary
from operations.paperwork.offer import OFFER_PAPERWORK
from operations.staffing.offers import Offers
from operations.staffing.readiness import departure, unacknowledged, uncovered
from operations.teams import approval
from rules.approval import answer_window
from rules.availability import next_input
from rules.backfill import backfill_clock
from rules.checkin import next_report
from rules.days import DAY, calendar_day
from rules.profile.duties import Timer
from rules.timeline import Stage, countdown, timeline
from rules.times import local_instant
from rules.travel import travel_time
from rules.wording import listed
from storage.tables import Alarm, Approval, Centre, Request, Subject
from storage.tables.requests import OUT


def _timed(timer: Timer | None, start: datetime | None, missed: str = "") -> Iterator[Matter]:
    if timer and start:
        yield Matter(start.isoformat(), countdown(timer, start), missed=missed)


def _approval(tx: Tx, request: Request) -> Iterator[Matter]:
    for asked in request.pending:
        opens = asked.closes_at - timedelta(minutes=asked.minutes)
        key = f"{asked.id}/{asked.closes_at.isoformat()}"
        yield Matter(key, answer_window(opens, asked.closes_at), {"approval": asked.id})


def _fill(tx: Tx, request: Request) -> Iterator[Matter]:
    return _timed(tx.profile.duties.fill, request.ready_at)


def _acknowledge(tx: Tx, request: Request) -> Iterator[Matter]:
    for sent in dict.fromkeys(seat.dispatched_at for seat in unacknowledged(request)):
        yield from _timed(tx.profile.duties.acknowledge, sent)


def _enroute(tx: Tx, request: Request) -> Iterator[Matter]:
    sent = request.dispatched_at
    if sent and request.state == "dispatched" and tx.profile.need(request.need).form_up:
        start = max(sent, departure(tx.profile, request) or sent)
        yield from _timed(tx.profile.duties.enroute, start, f"{request.name} is not en route yet.")


def _backfill(tx: Tx, request: Request) -> Iterator[Matter]:
    """One matter an agency, on the clock of whichever of its units is due first."""
    timer, seats = tx.profile.duties.backfill, uncovered(request)
    for agency in dict.fromkeys(seat.agency for seat in seats) if timer else ():
        own = [seat for seat in seats if seat.agency == agency]
        clocks = [
            backfill_clock(timer, seat.dispatched_at, seat.backfill_promised)
            for seat in own
            if timer and seat.dispatched_at
        ]
        clock = min(clocks, key=lambda clock: clock.stages[-1].at)
        due = clock.stages[-1].at
        late = [seat for seat, c in zip(own, clocks, strict=True) if c.stages[-1].at == due]
        missed = f"{listed(seat.label for seat in late)}: not backfilled by {tx.clock(due)}."
        yield Matter(f"{agency}/{due.isoformat()}", clock, {"agency": agency}, missed)


def _checkin(tx: Tx, request: Request) -> Iterator[Matter]:
    duty, since = tx.profile.duties.checkin, request.dispatched_at
    if duty and since and request.state in OUT and request.team:
        day, clock = next_report(tx.profile, duty, since, request.reported_at, tx.now)
        yield Matter(str(day), clock, missed=f"No report from {request.name} by {duty.due:%H:%M}.")


def _report(tx: Tx, request: Request) -> Iterator[Matter]:
    duty = tx.profile.duties.report
    in_county = request.county == tx.profile.county
    if (
        duty
        and request.state in OUT
        and request.team
        and not (duty.out_of_county_only and in_county)
    ):
        since = request.reported_at or request.dispatched_at
        yield from _timed(duty, since, f"The report from {request.name} is overdue.")


def _relief(tx: Tx, request: Request) -> Iterator[Matter]:
    tour, seats = tx.profile.duties.relief, crewed(request)
    if tour and seats and request.state in OUT:
        first = calendar_day(tx.profile, min(map(aboard_since, seats)))
        notice = local_instant(first + DAY * (tour.notice_day - 1), tour.at, tx.profile.zone)
        yield Matter(str(first), timeline(Stage("prompt", notice)), {"since": first.isoformat()})


def _home(tx: Tx, request: Request) -> Iterator[Matter]:
    """The clock starts when the drive home should be over."""
    released = min((s.released_at for s in request.away if s.released_at), default=None)
    expected = released and released + travel_time(tx.profile, request.miles)
    return _timed(tx.profile.duties.home, expected)


def _availability(tx: Tx, centre: Centre) -> Iterator[Matter]:
    if (duty := tx.profile.duties.availability) is None or centre.first_run_at is None:
        return
    inputs, owners = Offers(tx).inputs, {unit.agency for unit in all_units(tx)}
    for agency in (agency for agency in tx.profile.agencies if agency in owners):
        reported_at = inputs[agency].reported_at if agency in inputs else None
        day, clock = next_input(tx.profile, duty, reported_at, tx.now)
        prompt, overdue, over = clock.stages
        if centre.first_run_at >= overdue.at:  # nobody was asked in time, so nobody is late
            clock = timeline(prompt, overdue._replace(name="prompt"), over)
        missed = f"{tx.profile.agency_name(agency)} had not reported by {duty.due:%H:%M}."
        yield Matter(f"{agency}/{day}", clock, {"agency": agency}, missed)


def _unreported(tx: Tx, centre: Centre) -> Iterator[Matter]:
    """The channel hears once a day, of all the late agencies together."""
    if clocks := [matter.timeline for matter in _availability(tx, centre)]:
        _, overdue, over = min(clocks, key=lambda clock: clock.stages[0].at).stages
        yield Matter(overdue.at.isoformat(), timeline(Stage(overdue.name, overdue.at), over))


def _new_day(tx: Tx, subject: Subject) -> Iterator[Matter]:
    """Times are written without their day until midnight, so cards are redrawn then."""
    if isinstance(subject, Centre) or subject.state not in ("home", "closed", "cancelled"):
        tomorrow = calendar_day(tx.profile, tx.now) + DAY
        midnight = local_instant(tomorrow, time(0), tx.profile.zone)
        yield Matter(str(tomorrow), timeline(Stage("over", midnight)))


def channel(tx: Tx, subject: Subject, matter: Matter) -> Iterable[Recipient]:
    return [CHANNEL]


def coordinator(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return [request.coordinator]


def leader(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return [person] if (person := request.holder("leader")) else []


def duty_chiefs(tx: Tx, subject: Subject, matter: Matter) -> Iterable[Recipient]:
    return on_duty(tx, matter.about["agency"])


def holders(role: str) -> Audience:
    return lambda tx, subject, matter: with_role(tx, role, matter.about.get("agency"))


def deciders(tx: Tx, request: Request, matter: Matter) -> Iterable[Recipient]:
    return may_answer(tx, _asked(tx, matter))


def _asked(tx: Tx, matter: Matter) -> Approval:
    return tx.session.get_one(Approval, matter.about["approval"])


def _note_reminder(tx: Tx, request: Request, matter: Matter) -> None:
    """A bot that was down until the last quarter of the window has given no fair chance."""
    asked = _asked(tx, matter)
    asked.reminded = asked.closes_at - tx.now >= timedelta(minutes=asked.minutes) / 4


def _close_window(tx: Tx, request: Request, matter: Matter) -> None:
    approval.close_windows(tx, request)


DUTIES = (
    Duty(
        "question", Request, _approval,
        tell={"remind": [deciders]},
        then={"remind": _note_reminder, "overdue": _close_window},
    ),
    Duty("fill", Request, _fill, tell={"remind": [coordinator], "overdue": [coordinator]}),
    Duty("acknowledge", Request, _acknowledge, tell={"overdue": [coordinator]}),
    Duty("enroute", Request, _enroute, tell={"remind": [leader], "overdue": [leader, channel]}),
    Duty(
        "backfill", Request, _backfill,
        tell={"remind": [duty_chiefs], "overdue": [channel, holders("fire_chief"), duty_chiefs]},
    ),
    Duty(
        "checkin", Request, _checkin,
        tell={"prompt": [leader], "remind": [leader], "overdue": [channel]},
    ),
    Duty("report", Request, _report, tell={"remind": [leader], "overdue": [leader, channel]}),
    Duty(
        "relief", Request, _relief,
        tell={"prompt": [leader, holders("area_coordinator"), channel]},
    ),
    Duty("home", Request, _home, tell={"remind": [leader], "overdue": [leader, channel]}),
    OFFER_PAPERWORK,
    Duty("new day", Request, _new_day),
    *ALARM_DUTIES,
    Duty("new day", Alarm, _new_day),
    Duty(
        "availability", Centre, _availability,
        tell={"prompt": [duty_chiefs], "overdue": [duty_chiefs]},
        tell_once={"overdue": [holders("fire_chief")]},
    ),
    Duty("unreported", Centre, _unreported, tell={"overdue": [channel]}),
    Duty(
        "unreachable", Centre, summary.reach_due,
        then=dict.fromkeys(("prompt", "overdue"), summary.report_unreachable),
    ),
    Duty("summary", Centre, summary.summary_due, tell={"prompt": [channel]}),
    Duty("turning hour", Centre, home.turning_hours),
    Duty("idle homes", Centre, home.idle_due, then={"over": home.rest_idle}),
    Duty("new day", Centre, _new_day),
)  # fmt: skip
