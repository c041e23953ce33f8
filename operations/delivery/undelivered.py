"""What follows when Slack will not take a message: who is told, and what is tried instead."""

from datetime import timedelta

from sqlalchemy import or_, update

from operations.base import dead_ends
from operations.base.people import at_the_desk, is_texted, on_duty, with_role
from operations.base.tx import Priority, Recipient, Tx
from operations.delivery import phone
from operations.delivery.news import FIXED, entries
from rules.events import Event, Notice
from storage.tables import CENTRE, Approval, Outbox, Request

NO_ACCOUNT = "no Slack account"
LOOK_AGAIN = timedelta(minutes=1)  # Slack does not say when a channel is back
# Someone is waiting for the answer to these, so they are reported on each request.
AWAITED = {
    Notice.APPROVAL: "the question",
    Notice.ORDERS: "the dispatch",
    Notice.CALLOUT: "the dispatch",
}


def not_reached(tx: Tx, row: Outbox) -> None:
    phone.reschedule(tx, row, arrived=False)
    if "approval" in row.about:
        asked = tx.session.get_one(Approval, row.about["approval"])
        if not asked.undelivered:
            asked.undelivered = True
            tx.touch(asked.request)


def dead_end(tx: Tx, row: Outbox, error: str) -> None:
    """Nothing can be sent to this person or channel until someone mends it."""
    if row.person and is_texted(tx, row.person):  # it goes by text, so nobody is missed
        row.due_at, row.attempts, row.finished_at, row.tried_at = None, 0, tx.now, None
        phone.reschedule(tx, row, arrived=False)
        return
    _give_up(tx, row, error)
    if row.person:
        row.follows = row.follows and error == NO_ACCOUNT  # it goes once they have one
    elif row.follows and not (row.matter or row.notice == Notice.OVERDUE):
        row.due_at = tx.now + LOOK_AGAIN
    elif row.priority <= Priority.ESCALATION:
        about, subject = row.about | {"for_channel": True}, tx.subject(row.subject)
        row.follows = False
        for person in with_role(tx, "coordinator"):
            tx.send(row.notice, person, subject, Priority(row.priority), about, matter=row.matter)
    _report(tx, row, error)


def refused(tx: Tx, row: Outbox, error: str) -> None:
    """This one message cannot be sent, though others to the same place can."""
    first_time, one_off = row.finished_at is None, not row.follows
    _give_up(tx, row, error)
    # A card is tried again when it changes, since the channel has no other.
    row.follows = row.follows and (row.person is None or row.ts is not None)
    if not first_time or _is_about_a_failure(tx, row):
        return
    tell: list[Recipient] = [row.person] if one_off else []
    if row.priority <= Priority.ESCALATION or row.notice == Notice.CARD:
        tell = [*with_role(tx, "coordinator")]
    who = row.person.contact if row.person else "the coordination channel"
    text = f"A message ({row.notice}) could not be sent to {who}: {error}."
    subject = None if row.subject == CENTRE else tx.subject(row.subject)
    tx.log(Event.UNDELIVERED, text, subject, tell=tell, automatic=True)


def is_back(tx: Tx, row: Outbox) -> None:
    """A message got through, so the next failure is news again."""
    if row.person and row.sent_at != tx.now:  # Slack may take an edit for a dead account
        return
    if dead_ends.mend(tx, _destination(row)) and row.person is None:
        look_again(tx)


def look_again(tx: Tx) -> None:
    """Whatever is waiting for the channel is tried now."""
    waits = or_(Outbox.follows & (Outbox.attempts == 0), Outbox.thread_id.is_not(None))
    waiting = update(Outbox).where(Outbox.person_id.is_(None), Outbox.due_at > tx.now, waits)
    tx.session.execute(waiting.values(due_at=tx.now))


def _give_up(tx: Tx, row: Outbox, error: str) -> None:
    row.due_at, row.attempts, row.error, row.finished_at = None, 0, error, tx.now
    row.tried_at = None
    if not row.ts:
        not_reached(tx, row)


def _report(tx: Tx, row: Outbox, error: str) -> None:
    """Every coordinator hears once. After that, only one whose own request is affected."""
    subject = tx.subject(row.subject) if row.person and row.subject != CENTRE else None
    awaited = None if row.ts else AWAITED.get(row.notice)
    missed = f"{awaited} of {row.subject}"
    tell = with_role(tx, "coordinator")
    if (known := dead_ends.known(tx).get(_destination(row))) is None:
        known = dead_ends.add(tx, _destination(row))
    elif awaited and missed not in known.reported and isinstance(subject, Request):
        tell = at_the_desk(tx)
    else:
        return
    known.reported = [*known.reported, *([missed] if awaited else [])][-50:]
    if row.person:
        cause = "They have no Slack account." if error == NO_ACCOUNT else f"Slack said {error}."
        text = f"Not reached: {row.person.contact}. {cause}"
        text += f" Phone them: they have not had {awaited} in Slack." if awaited else ""
    else:
        text = (
            f"Not reached: the coordination channel. Slack said {error}. Unarchive it, or invite "
            "Strike Desk to it. Until then its alerts come to you, and /strike status works."
        )
    others = [] if _leaves_nobody(tx, row) else [p for p in tell if p is not row.person]
    tx.log(Event.UNDELIVERED, text, subject, tell=others, automatic=True)


def _leaves_nobody(tx: Tx, row: Outbox) -> bool:
    """Then the coordinators hear of the whole agency instead, with every number to try."""
    if row.notice != Notice.AVAILABILITY:
        return False
    chiefs = on_duty(tx, row.about["agency"])
    return row.person in chiefs and not any(c.slack_id for c in chiefs if c is not row.person)


def _destination(row: Outbox) -> str:
    return f"{row.person_id or 'channel'}/{row.address}"


def _is_about_a_failure(tx: Tx, row: Outbox) -> bool:
    return row.notice in FIXED and all(e.event == Event.UNDELIVERED for e in entries(tx, row))
