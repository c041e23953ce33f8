"""A chief's change of mind that a coordinator entered. It is no step, so `undo` passes over it."""

from sqlalchemy import or_, select

from operations.base.journal import Record
from operations.base.tx import Tx
from operations.staffing.answers import can_be_asked_again
from operations.teams.yeses import standing_yeses, taking_back, withdrawal
from rules.events import Event
from rules.refusal import Refusal, Unsure
from storage.tables import LogEntry, Request

CHANGES_OF_MIND = (Event.OBJECTED, Event.CONFIRMED, Event.APPROVED, Event.DENIED)


def require_step_is_meant(tx: Tx, request: Request, record: Record, past: int | None) -> None:
    """`past` is the log entry that the coordinator has agreed to pass over."""
    entry = _entered_since(tx, request, record)
    if entry is None and past is not None:
        raise Refusal(f"{request.title} has changed since that button, so nothing was taken back.")
    if entry and entry.id != past:
        step = {f"Take back {record['name']}": f"undo {request.code} #{entry.id}"}
        raise Unsure(
            f"Nothing changed yet. An undo would take back {record['name']}, and not what was "
            f"entered at {tx.clock(entry.at)}: {entry.text}",
            _the_way_back(tx, request, entry) | step,
        )


def offer_the_way_back(tx: Tx, request: Request, record: Record) -> None:
    """Where the team has changed since the last step, so that there is none to take back."""
    if entry := _entered_since(tx, request, record):
        raise Unsure(
            f"An undo cannot take back what was entered at {tx.clock(entry.at)}: {entry.text}",
            _the_way_back(tx, request, entry),
        )


def _entered_since(tx: Tx, request: Request, record: Record) -> LogEntry | None:
    """Unless an undo has already passed over it."""
    by_phone = LogEntry.event.in_(CHANGES_OF_MIND) & LogEntry.on_behalf_of.is_not(None)
    latest = tx.session.scalar(
        select(LogEntry)
        .where(LogEntry.subject == request.code, or_(by_phone, LogEntry.event == Event.UNDONE))
        .order_by(LogEntry.id.desc())
        .limit(1)
    )
    if latest is None or latest.event == Event.UNDONE or not record["entries"]:
        return None
    return latest if latest.id > max(record["entries"]) else None


def _the_way_back(tx: Tx, request: Request, entry: LogEntry) -> dict[str, str]:
    """None once anything later has been said for the agency, since that would be reversed too."""
    agency = entry.agency or ""
    later = select(LogEntry.id).where(LogEntry.subject == request.code, LogEntry.id > entry.id)
    later = later.where(LogEntry.event.in_(CHANGES_OF_MIND), LogEntry.agency == entry.agency)
    if tx.session.scalar(later.limit(1)):
        return {}
    if entry.event in (Event.APPROVED, Event.DENIED):
        is_a_no = any(no.agency == agency for no in can_be_asked_again(request))
        return {"Ask again": f"ask {request.code} {agency}".strip()} if is_a_no else {}
    own = (a for a in reversed(request.approvals) if a.agency == agency and standing_yeses(a))
    if (asked := next(own, None)) is None:
        return {}
    return withdrawal(asked) or taking_back(standing_yeses(asked)[-1])
