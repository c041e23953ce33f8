"""An alarm's timed duties."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from operations.alarms.mayday import alert
from operations.alarms.passing import due_to_take
from operations.alarms.standing import marks, needs_command, summary
from operations.base.deadlines import Duty, Matter, channel, the_desk
from operations.base.people import with_role
from operations.base.tx import Tx
from rules.events import Event, Notice, Upkeep
from rules.timeline import Stage, countdown, timeline
from storage.tables import Alarm

MAYDAY_UNANSWERED = timedelta(minutes=2)


def _confirm(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    if (timer := tx.profile.alarms.clocks.confirm) and (since := alarm.waiting_since):
        yield Matter(since.isoformat(), countdown(timer, since))


def _command(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    """Asked at once, and again when the first unit is on scene to answer."""
    if needs_command(alarm) and alarm.managed_at:
        key = "on scene" if alarm.first_arrival else "assigned"
        yield Matter(key, timeline(Stage("overdue", alarm.managed_at)))


def _passed(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    if (seat := due_to_take(tx.profile, alarm)) and seat.arrived_at:
        yield Matter(str(seat.id), timeline(Stage("overdue", seat.arrived_at)))


def _summary(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    if (minutes := tx.profile.alarms.clocks.summary) and alarm.dispatched_at and alarm.live:
        yield Matter(
            "", timeline(Stage("prompt", alarm.dispatched_at + timedelta(minutes=minutes)))
        )


def _log_summary(tx: Tx, alarm: Alarm, matter: Matter) -> None:
    text = " ".join(["Summary:", *summary(tx.profile, alarm, tx.now)])
    tx.log(Event.ALARM_SUMMARY, text, alarm, automatic=True)


def _accountability(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    if alarm.live and not alarm.terminated_at and (clock := marks(tx.profile, alarm)):
        minutes, stages = clock.upcoming(tx.now)
        missed = f"The {minutes}-minute update and accountability check was missed."
        yield Matter(str(minutes), stages, {"minutes": minutes}, missed)


def _clear(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    """With no other clock running, a forgotten alarm would hold its units for ever."""
    timer, since = tx.profile.alarms.clocks.clear, alarm.terminated_at or alarm.dispatched_at
    if timer and since and alarm.live and not any(_accountability(tx, alarm)):
        yield Matter(since.isoformat(), countdown(timer, since))


def _untouched_maydays(tx: Tx, alarm: Alarm) -> Iterator[Matter]:
    for number in alarm.open_maydays:
        mayday = alarm.maydays[number - 1]
        if not mayday["steps"]:
            at = datetime.fromisoformat(mayday["at"]) + MAYDAY_UNANSWERED
            yield Matter(str(number), timeline(Stage("prompt", at)), {"mayday": number})


def _alert_them_all(tx: Tx, alarm: Alarm, matter: Matter) -> None:
    number = matter.about["mayday"]
    caller = alarm.maydays[number - 1]["by"]
    coordinators = with_role(tx, "coordinator")
    if not any(person.name == caller for person in coordinators):
        alert(tx, alarm, number, coordinators)


ALARM_DUTIES = (
    Duty(Upkeep.UNTOUCHED_MAYDAY, Alarm, _untouched_maydays, then={"prompt": _alert_them_all}),
    Duty(
        Notice.ALARM_CONFIRM, Alarm, _confirm,
        tell={"remind": [the_desk], "overdue": [the_desk]},
        tell_once={"overdue": [channel]}, closes=True,
    ),
    Duty(Notice.ALARM_COMMAND, Alarm, _command, tell={"overdue": [channel]}, closes=True),
    Duty(Notice.ALARM_PASSED, Alarm, _passed, tell={"overdue": [channel]}, closes=True),
    Duty(
        Notice.ALARM_SUMMARY, Alarm, _summary,
        tell={"prompt": [channel]}, then={"prompt": _log_summary},
    ),
    Duty(
        Notice.ACCOUNTABILITY, Alarm, _accountability,
        tell={"prompt": [channel], "overdue": [channel, the_desk]},
        missed=Event.ACCOUNTABILITY_MISSED, closes=True,
    ),
    Duty(
        Notice.ALARM_CLEAR, Alarm, _clear,
        tell={"remind": [the_desk], "overdue": [channel]}, closes=True,
    ),
)  # fmt: skip
