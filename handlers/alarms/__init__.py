"""Commands and forms for local incidents."""

from handlers.alarms import alarm, command, mayday, shuttle
from handlers.alarms.alarm import is_alarm_step

MODULES = (alarm.HANDLERS, command.HANDLERS, mayday.HANDLERS, shuttle.HANDLERS)

__all__ = ["MODULES", "is_alarm_step"]
