"""An alarm's timed duties."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from operations.alarms.passing import due_to_take
from operations.alarms.standing import marks, needs_command, summary
from operations.base.deadlines import Duty, Matter
from operations.base.tx import CHANNEL, Recipient, Tx
from rules.events import Event, Notice
from rules.timeline import Stage, countdown, timeline
from storage.tables import Alarm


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


def _channel(tx: Tx, alarm: Alarm, matter: Matter) -> Iterable[Recipient]:
    return [CHANNEL]


def _coordinator(tx: Tx, alarm: Alarm, matter: Matter) -> Iterable[Recipient]:
    return [alarm.coordinator]


ALARM_DUTIES = (
    Duty(
        Notice.ALARM_CONFIRM, Alarm, _confirm,
        tell={"remind": [_coordinator], "overdue": [_coordinator]},
        tell_once={"overdue": [_channel]},
    ),
    Duty(Notice.ALARM_COMMAND, Alarm, _command, tell={"overdue": [_channel]}),
    Duty(Notice.ALARM_PASSED, Alarm, _passed, tell={"overdue": [_channel]}),
    Duty(
        Notice.ALARM_SUMMARY, Alarm, _summary,
        tell={"prompt": [_channel]}, then={"prompt": _log_summary},
    ),
    Duty(
        Notice.ACCOUNTABILITY, Alarm, _accountability,
        tell={"prompt": [_channel], "overdue": [_channel, _coordinator]},
        missed=Event.ACCOUNTABILITY_MISSED,
    ),
    Duty(Notice.ALARM_CLEAR, Alarm, _clear, tell={"remind": [_coordinator], "overdue": [_channel]}),
)  # fmt: skip
