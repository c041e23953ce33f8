"""What the log records and what the outbox sends. The values are stored, so they never change."""

from enum import StrEnum


class Event(StrEnum):
    # A request
    REQUESTED = "requested"
    REFERRED = "referred"
    RECOMMENDED = "recommended"
    SWAPPED = "swapped"
    OVERRIDE = "override"
    TAKEN = "taken"
    CORRECTED = "corrected"
    UNDONE = "undone"
    CANCELLED = "cancelled"

    # Its approvals
    ASKED = "asked"
    ASKED_AGAIN = "asked again"
    REDRAWN = "redrawn"
    APPROVED = "approved"
    DENIED = "denied"
    EXPIRED = "expired"
    WITHDRAWN = "withdrawn"
    SUBSTITUTED = "substituted"
    PAUSED = "paused"

    # Its trip
    DISPATCHED = "dispatched"
    ACKNOWLEDGED = "acknowledged"
    JOINED = "joined"
    ENROUTE = "enroute"
    ARRIVED = "arrived"
    MOVE_ASKED = "move asked"
    MOVE_HELD = "move held"
    STAYED = "stayed"
    REASSIGNED = "reassigned"
    RELEASED = "released"
    HOME = "home"
    SEAT_RELEASED = "seat released"
    SEAT_HOME = "seat home"
    TIME_CORRECTED = "time corrected"

    # Its crews and reports
    CREW = "crew"
    RELIEF_ASKED = "relief asked"
    RELIEVED = "relieved"
    CHECKIN = "checkin"
    CHECKLIST = "checklist"
    LOSSES = "losses"
    PAPERWORK_OFFERED = "paperwork offered"
    BACKFILLED = "backfilled"
    BACKFILL_PROMISED = "backfill promised"
    BACKFILL_TAKEN_ON = "backfill taken on"

    # Duties that were missed
    AVAILABILITY_MISSED = "availability missed"
    ENROUTE_MISSED = "enroute missed"
    BACKFILL_MISSED = "backfill missed"
    CHECKIN_MISSED = "checkin missed"
    REPORT_MISSED = "report missed"
    ACCOUNTABILITY_MISSED = "accountability missed"

    # The center
    AVAILABILITY = "availability"
    HANDED_OVER = "handed over"
    NEXT_UP = "next up"
    OWN_INCIDENT = "own incident"
    ROSTER_CHANGED = "roster_changed"
    ROSTER_IMPORTED = "roster_imported"
    ROSTER_MATCHED = "roster_matched"
    PHONED = "phoned"
    UNDELIVERED = "undelivered"
    UNREACHABLE = "unreachable"

    # An alarm
    ALARM_OPENED = "alarm opened"
    ALARM_RECOMMENDED = "alarm recommended"
    ALARM_CORRECTED = "alarm corrected"
    ALARM_DISPATCHED = "alarm dispatched"
    ALARM_WITHDRAWN = "alarm withdrawn"
    ALARM_CHANGED = "alarm changed"
    ALARM_RESPONDING = "alarm responding"
    ALARM_ON_SCENE = "alarm on scene"
    ALARM_SUMMARY = "alarm summary"
    ALARM_CLEARED = "alarm cleared"
    ALARM_CLOSED = "alarm closed"
    ALARM_CANCELLED = "alarm cancelled"
    SIZE_UP = "size-up"
    COMMAND = "command"
    ACCOUNTABILITY = "accountability"
    ASSIGNED = "assigned"
    TICKED = "ticked"
    WATER_SUPPLY = "water supply"
    MAYDAY = "mayday"
    MAYDAY_DETAILS = "mayday details"
    MAYDAY_STEPS = "mayday steps"
    MAYDAY_CLEARED = "mayday cleared"


class Notice(StrEnum):
    # Sent with a change
    CARD = "card"
    HISTORY = "history"
    NEWS = "news"
    APPROVAL = "approval"
    ORDERS = "orders"
    CALLOUT = "callout"
    FORMS = "forms"
    FIGURES = "figures"
    PAPERWORK = "paperwork"
    APP_HOME = "app home"
    MAYDAY = "mayday"
    WHICH_MAYDAY = "which mayday"
    UNREACHABLE = "unreachable"

    # Sent by the timed duty of the same name
    QUESTION = "question"
    DECISION = "decision"
    FILL = "fill"
    ACKNOWLEDGE = "acknowledge"
    ENROUTE = "enroute"
    BACKFILL = "backfill"
    CHECKIN = "checkin"
    REPORT = "report"
    RELIEF = "relief"
    HOME = "home"
    AVAILABILITY = "availability"
    UNREPORTED = "unreported"
    SUMMARY = "summary"
    ALARM_CONFIRM = "alarm confirm"
    ALARM_COMMAND = "alarm command"
    ALARM_SUMMARY = "alarm summary"
    ACCOUNTABILITY = "accountability"
    ALARM_CLEAR = "alarm clear"


class Upkeep(StrEnum):
    """The timed duties that tell nobody."""

    NEW_DAY = "new day"
    TURNING_HOUR = "turning hour"
    IDLE_HOMES = "idle homes"
