"""Every table. JSON columns are replaced whole, never changed in place."""

from storage.tables.alarms import Alarm
from storage.tables.approvals import Approval
from storage.tables.base import Base
from storage.tables.feeds import Feed
from storage.tables.phone import Ring
from storage.tables.records import CENTRE, Centre, DeadEnd, Deadline, LogEntry, Outbox, Receipt
from storage.tables.requests import Request
from storage.tables.roster import Availability, Person, Unit
from storage.tables.seats import Seat

# What a log entry, a deadline or a message can be about, by the first letter of its code.
Subject = Centre | Request | Alarm
SUBJECTS: dict[str, type[Subject]] = {"C": Centre, "R": Request, "A": Alarm}

__all__ = [
    "CENTRE",
    "SUBJECTS",
    "Alarm",
    "Approval",
    "Availability",
    "Base",
    "Centre",
    "DeadEnd",
    "Deadline",
    "Feed",
    "LogEntry",
    "Outbox",
    "Person",
    "Receipt",
    "Request",
    "Ring",
    "Seat",
    "Subject",
    "Unit",
]
