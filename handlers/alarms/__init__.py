"""Commands and forms for local incidents."""

from handlers.alarms import alarm, command, mayday, shuttle
from handlers.alarms.alarm import has_step, is_alarm_step

MODULES = (alarm.HANDLERS, command.HANDLERS, mayday.HANDLERS, shuttle.HANDLERS)

__all__ = ["MODULES", "has_step", "is_alarm_step"]
