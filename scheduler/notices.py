"""What each kind of outbox row says, worked out from the state at the moment it is sent.

A notice that returns None has been overtaken, and is dropped.
"""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from operations.assignment.urgent import find as find_urgent
from operations.assignment.urgent import request_of
from operations.base.people import (
    asked_of,
    at_the_desk,
    contacts,
    crew_officers,
    may_answer,
    on_duty,
)
from operations.base.tx import Priority, Tx
from operations.delivery import news
from operations.delivery.outdated import corrected_facts, is_outdated, sent_elsewhere
from operations.overview.board import unreported
from operations.overview.coverage import whereabouts_of
from operations.overview.feeds import weather
from operations.paperwork.offer import offered_to
from operations.teams.acknowledging import acknowledgment, owed_by
from operations.teams.availability import latest_input
from operations.teams.silent import whom_to_phone
from rules.events import Event, Notice
from rules.lifecycle import Outcome
from scheduler import alarms, coverage, home, overdue, summary
from scheduler.paperwork import figures_notice, forms_notice
from scheduler.stamps import stamped
from storage.tables import Alarm, Approval, Outbox, Request, Subject
from views import (
    approval,
    assignment,
    availability,
    backfill,
    board,
    card,
    crew_orders,
    decision,
    dispatch,
    paperwork,
    urgent,
)
from views.blocks import Button, Message
from views.content import Content
from views.present_orders import orders_in_words, present_orders
from views.steps import fill_button, step_buttons

Wording = Callable[[Tx, Any, Outbox], Content | None]
REMINDS_TO = {  # for each duty that `closes`
    Notice.ACKNOWLEDGE: "phone",
    Notice.ALARM_CONFIRM: "dispatch",
    Notice.ALARM_COMMAND: "ask for command",
    Notice.ALARM_PASSED: "ask for command",
    Notice.ACCOUNTABILITY: "make the {minutes}-minute check",
    Notice.ALARM_CLEAR: "clear its units",
}


def render(tx: Tx, row: Outbox) -> Content | None:
    subject = tx.subject(row.subject)
    if row.matter and row.notice in REMINDS_TO and row.matter not in tx.deadlines(row.subject):
        return _closed(subject, row)
    content = NOTICES[row.notice](tx, subject, row)
    if isinstance(content, Message) and row.person is None and not row.thread_id:
        _alert(tx, row, content)
    return stamped(tx, content) if content else None


def _closed(subject: Subject, row: Outbox) -> Message | None:
    if row.ts and isinstance(subject, Request | Alarm):
        return board.closed_reminder(subject, REMINDS_TO[row.notice].format(**row.about))
    return None


def _alert(tx: Tx, row: Outbox, message: Message) -> None:
    """Slack notifies nobody of a channel post that has no mention."""
    if row.priority == Priority.MAYDAY:
        message.alert(everyone=True)
    elif row.priority == Priority.ESCALATION and not row.about.get("superseded"):
        message.alert(person.slack_id for person in at_the_desk(tx) if person.slack_id)


def _urgent(tx: Tx, center: Subject, row: Outbox) -> Message | None:
    found = find_urgent(tx, row.about["urgent"])
    if found is None or (found["taken_by"] and row.matter and not row.ts):
        return None
    return urgent.alert(tx, found, request_of(tx, found), is_a_repeat=bool(row.matter))


def _card(tx: Tx, subject: Request | Alarm, row: Outbox) -> Message:
    return alarms.card(tx, subject) if isinstance(subject, Alarm) else card.card(tx, subject)


def _approval(request: Request, row: Outbox) -> Approval:
    return next(asked for asked in request.approvals if asked.id == row.about["approval"])


def _question(tx: Tx, request: Request, row: Outbox) -> Message | None:
    asked = _approval(request, row)
    overtaken = not row.ts and (asked.outcome != Outcome.PENDING or request.paused_at)
    if overtaken or (not row.ts and "passed" in row.about):
        return None
    if asked.outcome == Outcome.PENDING and row.person not in may_answer(tx, asked):
        return approval.passed_on(asked, asked_of(tx, asked))
    return approval.question(tx, asked)


def _orders(tx: Tx, request: Request, row: Outbox) -> Message | None:
    seat = next(seat for seat in request.seats if seat.id == row.about["seat"])
    if not row.ts and seat not in request.away:
        return None
    if seat.unit:
        return crew_orders.orders(tx, request, seat, row.person in crew_officers(tx, seat))
    return dispatch.orders(tx, request, seat)


def _callout(tx: Tx, request: Request, row: Outbox) -> Message | None:
    agency = row.about["agency"]
    is_out = any(seat.agency == agency for seat in request.away)
    return dispatch.callout(tx, request, agency) if row.ts or is_out else None


def _news(tx: Tx, subject: Subject, row: Outbox) -> Message | None:
    if news.is_overtaken(tx, subject, row):
        return None
    entries = news.entries(tx, row)
    if "merged" in row.about:
        entries = news.as_one(subject, entries)
    if not isinstance(subject, Request):
        return board.news(tx, entries, subject.title if isinstance(subject, Alarm) else "")
    is_home = any(entry.event == Event.HOME for entry in entries)
    if is_home and row.person in offered_to(tx, subject):
        return paperwork.offer(subject, " ".join(entry.text for entry in entries))
    heading = "" if subject.name in entries[0].text else f"{subject.name}, {subject.incident}"
    if "late" in row.about and is_outdated(tx, subject, row):
        return orders_now(tx, subject, [row])
    return board.news(tx, entries, heading, *_news_buttons(tx, subject, row))


def _news_buttons(tx: Tx, request: Request, row: Outbox) -> list[Button | None]:
    buttons: list[Button | None] = [Button("Show the card", f"status {request.code}")]
    if row.person is request.holder("leader"):
        buttons = step_buttons(tx, request)
    elif request.ready_at and row.person and "coordinator" in row.person.roles:
        buttons.insert(0, fill_button(request))
    if row.person and (owed := owed_by(tx, request, row.person)):
        buttons.insert(0, Button("Acknowledge", acknowledgment(request, owed), "primary"))
    return buttons


def orders_now(tx: Tx, request: Request, outdated: list[Outbox]) -> Message:
    """In place of one reader's changes of orders."""
    corrected, elsewhere = corrected_facts(tx, outdated), sent_elsewhere(tx, request)
    buttons = _news_buttons(tx, request, outdated[0])
    return present_orders(tx, request, corrected, elsewhere, *buttons)


def _whom_to_phone(tx: Tx, request: Request, row: Outbox) -> Message | None:
    orders = orders_in_words(tx, request, (), sent_elsewhere(tx, request))
    since = datetime.fromisoformat(row.about["since"]) if "since" in row.about else None
    return dispatch.phone_list(tx, request, whom_to_phone(tx, request, since), row.sent_at, orders)


def _backfill(tx: Tx, request: Request, row: Outbox) -> Message | None:
    agency = row.about["agency"]
    return backfill.reminder(tx, request, agency, contacts(on_duty(tx, agency)), row.for_channel)


def _report(tx: Tx, request: Request, row: Outbox) -> Message:
    return assignment.report_wanted(tx, request, row.about["stage"], row.for_channel)


def _availability(tx: Tx, centre: Subject, row: Outbox) -> Message:
    last = latest_input(tx, row.about["agency"])
    return availability.prompt(
        tx, last, row.about["stage"] == "overdue", weather(tx), whereabouts_of(tx, last.agency)
    )


def _unreported(tx: Tx, centre: Subject, row: Outbox) -> Message | None:
    return availability.unreported(tx, {a: contacts(on_duty(tx, a)) for a in unreported(tx)})


NOTICES: dict[Notice, Wording] = {
    Notice.CARD: _card,
    Notice.HISTORY: lambda tx, subject, row: board.news(tx, news.entries(tx, row), ""),
    Notice.NEWS: _news,
    Notice.APPROVAL: _question,
    Notice.ORDERS: _orders,
    Notice.CALLOUT: _callout,
    Notice.FORMS: forms_notice,
    Notice.FIGURES: figures_notice,
    Notice.PAPERWORK: lambda tx, request, row: paperwork.offer(request),
    Notice.APP_HOME: home.draw,
    # One for each timed duty that tells anyone:
    Notice.QUESTION: lambda tx, request, row: approval.reminder(
        tx, _approval(request, row), bool(row.ts)
    ),
    Notice.DECISION: lambda tx, request, row: decision.wanted(tx, request),
    Notice.FILL: lambda tx, request, row: dispatch.fill_nudge(tx, request),
    Notice.ACKNOWLEDGE: _whom_to_phone,
    Notice.ENROUTE: lambda tx, request, row: assignment.not_en_route(tx, request),
    Notice.ARRIVE: lambda tx, request, row: assignment.not_arrived(tx, request),
    Notice.URGENT: _urgent,
    Notice.OVERDUE: lambda tx, center, row: overdue.gathered(NOTICES, tx, center, row),
    Notice.BACKFILL: _backfill,
    Notice.CHECKIN: _report,
    Notice.REPORT: _report,
    Notice.RELIEF: lambda tx, request, row: assignment.relief_notice(
        tx, request, date.fromisoformat(row.about["since"])
    ),
    Notice.HOME: lambda tx, request, row: assignment.not_home(tx, request),
    Notice.AVAILABILITY: _availability,
    Notice.UNREPORTED: _unreported,
    **alarms.NOTICES,
    **coverage.NOTICES,
    Notice.UNREACHABLE: summary.unreachable,
    Notice.SUMMARY: summary.morning,
}
