"""Messages on their way out: queued with a change, claimed by one sender, then settled."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import func, select, update

from operations.approval import mark_reached
from operations.people import with_role
from operations.tx import CHANNEL, Priority, Recipient, Tx
from storage.tables import CENTRE, Approval, LogEntry, Outbox

LEASE = timedelta(seconds=20)  # longer than a call may take; after it, a dead sender's row is free
LOOK_AHEAD = 200
NO_ACCOUNT = "no Slack account"


@dataclass(frozen=True)
class Claim:
    """A row as it stood when a sender took it."""

    row: int
    revision: int
    attempts: int
    address: str | None  # none: the coordination channel
    ts: str | None  # the message to edit, once it has been posted
    thread_ts: str | None
    digest: str | None


def publish(tx: Tx) -> None:
    """One thread reply a subject, one message a person, and an edit for all that follows."""
    tx.session.flush()
    threads: dict[str, list[int]] = {}
    news: dict[tuple[Recipient, str | None], list[int]] = {}
    for entry, recipients in tx.entries:
        if entry.subject not in (None, CENTRE) and entry.subject:
            threads.setdefault(entry.subject, []).append(entry.id)
        for recipient in recipients:
            news.setdefault((recipient, entry.subject), []).append(entry.id)
    changed = [*tx.touched, *[CENTRE] * bool(tx.entries or tx.touched)]
    if changed:
        followers = update(Outbox).where(Outbox.subject.in_(changed), Outbox.follows)
        due_at = func.coalesce(Outbox.due_at, tx.now)
        tx.session.execute(
            followers.values(due_at=due_at, revision=Outbox.revision + 1),
            execution_options={"synchronize_session": False},
        )
    for code, ids in threads.items():
        card = select(func.min(Outbox.id)).where(Outbox.subject == code, Outbox.notice == "card")
        card_id = tx.session.scalar(card)
        reply = tx.send("history", CHANNEL, tx.subject(code), Priority.ROUTINE, {"entries": ids})
        reply.thread_id = card_id
    for (recipient, subject), ids in news.items():
        about = tx.subject(subject) if subject else None
        tx.send("news", recipient, about, Priority.CALLOUT, {"entries": ids})


def entries(tx: Tx, row: Outbox) -> list[LogEntry]:
    query = select(LogEntry).where(LogEntry.id.in_(row.about["entries"])).order_by(LogEntry.id)
    return list(tx.session.scalars(query))


def next_due(tx: Tx) -> datetime | None:
    return tx.session.scalar(select(func.min(Outbox.due_at)))


def claimable(tx: Tx) -> Iterator[Outbox]:
    """Due rows, most urgent first. The caller claims each, or not, before taking the next.

    A destination has one message in flight at most, which keeps its messages in order.
    """
    in_flight = select(Outbox.person_id).where(
        Outbox.due_at.is_not(None), Outbox.claimed_until > tx.now
    )
    busy = set(tx.session.scalars(in_flight))
    # A first post outranks an edit, since only a post notifies anyone.
    urgency = (
        (Outbox.ts.is_not(None) & (Outbox.priority < Priority.CARD)),
        Outbox.priority,
        Outbox.id,
    )
    due = select(Outbox).where(Outbox.due_at <= tx.now).order_by(*urgency)
    for row in tx.session.scalars(due.limit(LOOK_AHEAD)).all():
        if row.person_id in busy:
            continue
        card = tx.session.get(Outbox, row.thread_id) if row.thread_id else None
        if card and card.ts is None and card.due_at:
            continue
        yield row
        if row.claimed_until and row.claimed_until > tx.now:
            busy.add(row.person_id)


def claim(tx: Tx, row: Outbox) -> Claim:
    row.claimed_until = tx.now + LEASE
    thread_ts = tx.session.get_one(Outbox, row.thread_id).ts if row.thread_id else None
    address = row.channel or ((row.person.slack_id or NO_ACCOUNT) if row.person else None)
    return Claim(row.id, row.revision, row.attempts, address, row.ts, thread_ts, row.digest)


def for_rendering(tx: Tx, claim: Claim) -> Outbox | None:
    """None if it was answered since it was claimed."""
    return tx.session.get(Outbox, claim.row)


def drop(tx: Tx, claim: Claim) -> None:
    """It had nothing, or nothing new, to say."""
    if row := tx.session.get(Outbox, claim.row):
        _finish(row, claim)
        if not row.ts and not row.due_at:
            row.follows = False


def sent(tx: Tx, claim: Claim, channel: str, ts: str, digest: str) -> None:
    if row := tx.session.get(Outbox, claim.row):
        row.channel, row.ts, row.digest, row.sent_at = channel, ts, digest, row.sent_at or tx.now
        _finish(row, claim)
        if "approval" in row.about:
            mark_reached(tx, tx.session.get_one(Approval, row.about["approval"]))


def retry(tx: Tx, claim: Claim, error: str, wait: timedelta) -> None:
    if row := tx.session.get(Outbox, claim.row):
        row.claimed_until, row.attempts, row.error = None, row.attempts + 1, error
        row.due_at = tx.now + wait


def give_up(tx: Tx, claim: Claim, error: str) -> None:
    """The destination is dead. The coordinators are told, unless it was only an edit."""
    if (row := tx.session.get(Outbox, claim.row)) is None:
        return
    row.due_at, row.claimed_until, row.error, row.follows = None, None, error, False
    if row.ts or row.priority > Priority.CARD or _is_about_a_failure(tx, row):
        return
    if "approval" in row.about:
        tx.session.get_one(Approval, row.about["approval"]).undelivered = True
    who = row.person.contact if row.person else "The coordination channel"
    cause = "They have no Slack account." if error == NO_ACCOUNT else f"Slack said {error}."
    tell = [p for p in with_role(tx, "coordinator") if p is not row.person]
    subject = tx.subject(row.subject) if row.person else None
    tx.log("undelivered", f"Not reached: {who}. {cause}", subject, tell=tell, automatic=True)


def _finish(row: Outbox, claim: Claim) -> None:
    row.claimed_until, row.attempts, row.error = None, 0, None
    if row.revision == claim.revision:  # otherwise its subject changed meanwhile
        row.due_at = None


def _is_about_a_failure(tx: Tx, row: Outbox) -> bool:
    return row.notice == "news" and all(e.event == "undelivered" for e in entries(tx, row))
