"""Messages on their way out: queued with a change, claimed by one sender, then settled."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Boolean, Row, bindparam, delete, exists, func, or_, select, update
from sqlalchemy.orm import aliased

from operations.base.tx import CHANNEL, Priority, Recipient, Tx
from operations.delivery import closed_accounts, phone, undelivered
from operations.delivery.news import FIXED, changes_the_place, recent_corrections
from operations.delivery.open_changes import is_newly_asked, unasked_mark
from operations.delivery.undelivered import NO_ACCOUNT
from operations.teams.windows import mark_reached
from rules.events import Notice
from storage.tables import CENTRE, Approval, Outbox, Ring
from storage.tables.base import Instant, Json

HOME = "home"  # in place of a timestamp, on a row that is a Home tab
KEPT = timedelta(days=7)
RINGS_KEPT = timedelta(days=30)
FAILURES_WHEN_DOWN = 2  # one failure is a blip
BULK = {"synchronize_session": False}
READ_AHEAD = 16  # rows loaded together when claiming

NEXT_DUE = select(func.min(Outbox.due_at))
BY_ID = select(Outbox).where(Outbox.id.in_(bindparam("ids")))
PENDING = select(
    *(Outbox.id, Outbox.person_id, Outbox.subject, Outbox.notice, Outbox.priority),
    *(Outbox.ts, Outbox.thread_id, Outbox.due_at, Outbox.claimed_until),
).where(Outbox.due_at.is_not(None))
# Of the center's own messages, only these show requests and alarms.
_IS_AN_OVERVIEW = or_(Outbox.notice == Notice.APP_HOME, Outbox.notice == Notice.OVERDUE)
FOLLOWERS_DUE = (
    update(Outbox)
    .where(Outbox.subject.in_(bindparam("subjects")), Outbox.follows)
    .where(
        or_(Outbox.subject != CENTRE, _IS_AN_OVERVIEW, bindparam("of_the_center", type_=Boolean))
    )
    .values(
        due_at=func.coalesce(Outbox.due_at, bindparam("now", type_=Instant)),
        revision=Outbox.revision + 1,
    )
)
CARD = select(func.min(Outbox.id)).where(
    Outbox.subject == bindparam("code"), Outbox.notice == Notice.CARD
)
_HAS_YET_TO_RING = exists().where(Ring.message_id == Outbox.id, Ring.status.is_(None))
EARLIER = select(Outbox).where(
    Outbox.sent_at.is_(None) | _HAS_YET_TO_RING,
    Outbox.subject.in_(bindparam("subjects")),
    Outbox.person_id.in_(bindparam("people")),
    Outbox.notice.in_(bindparam("notices")),
    Outbox.id < bindparam("before"),
)
BACKING_OFF = select(Outbox.person_id).where(Outbox.due_at > bindparam("now"), Outbox.attempts > 0)
Pending = Row[*tuple[Any, ...]]  # as `PENDING` gives it


@dataclass(frozen=True)
class Claim:
    """A row as it stood when a sender took it."""

    row: int
    revision: int
    attempts: int
    priority: int
    address: str  # the person's Slack id, or the coordination channel's
    channel: str | None  # with `ts`, the message to edit, once it has been posted
    ts: str | None
    thread_ts: str | None
    digest: str | None
    closed: bool = False  # when last heard of, nobody was reading this account
    tried_at: datetime | None = None  # when this post was first tried
    is_a_dm: bool = False
    may_be_posted: bool = False  # by an earlier try, whose outcome is not known


def publish(tx: Tx) -> None:
    """One thread reply a subject, one message a person, and an edit for all that follows."""
    tx.session.flush()
    _supersede(tx)
    threads: dict[str, list[int]] = {}
    news: dict[tuple[Recipient, str | None], list[int]] = {}
    for entry, recipients in tx.entries:
        if entry.subject not in (None, CENTRE) and entry.subject:
            threads.setdefault(entry.subject, []).append(entry.id)
        for recipient in recipients:
            news.setdefault((recipient, entry.subject), []).append(entry.id)
    _redraw_followers(tx)
    for code, ids in threads.items():
        if card_id := _card(tx, code):
            history = {"entries": ids}
            reply = tx.send(Notice.HISTORY, CHANNEL, tx.subject(code), Priority.ROUTINE, history)
            reply.thread_id = card_id
    for (recipient, subject), ids in news.items():
        _send_news(tx, recipient, subject, ids)
    for row in tx.queued if tx.phones else ():
        phone.start(tx, row)


def _redraw_followers(tx: Tx) -> None:
    changed = [code for code in tx.touched if code not in tx.unchanged]
    if changed or any(entry.subject is None for entry, _ in tx.entries):
        which = {"subjects": [*changed, CENTRE], "of_the_center": CENTRE in changed}
        tx.session.connection().execute(FOLLOWERS_DUE, which | {"now": tx.now})


def _send_news(tx: Tx, to: Recipient, subject: str | None, ids: list[int]) -> None:
    """Corrections are merged by an edit. That notifies nobody, so some are posted anew too."""
    topic = tx.subject(subject) if subject else None
    about: Json = {"entries": ids} | unasked_mark(tx, topic, to)
    if row := recent_corrections(tx, to, subject, ids):
        about |= {"entries": [*row.about["entries"], *ids], "merged": True}
        row.about, row.due_at, row.revision = about, row.due_at or tx.now, row.revision + 1
        if not (row.ts and (changes_the_place(tx, ids) or is_newly_asked(tx, topic, to))):
            return
        phone.stop(tx, row)
    tx.send(Notice.NEWS, to, topic, Priority.CALLOUT, about)


def _card(tx: Tx, code: str) -> int | None:
    """A subject that is long over has none, and gets a new one only if it is reopened."""
    found: int | None = tx.session.connection().scalar(CARD, {"code": code})
    if found or code not in _live(tx):
        return found
    card = tx.send(Notice.CARD, CHANNEL, tx.subject(code), Priority.CARD, follows=True)
    tx.session.flush()
    return card.id


def _live(tx: Tx) -> list[str]:
    return [CENTRE, *(r.code for r in tx.outlines()), *(a.code for a in tx.live_alarms())]


def _supersede(tx: Tx) -> None:
    """Someone asked or sent a second time, who has not had the first message, gets only one."""
    fresh = [row for row in tx.queued if row.follows and row.person_id]
    if not fresh:
        return
    among = {
        "subjects": list({row.subject for row in fresh}),
        "people": list({row.person_id for row in fresh}),
        "notices": list({row.notice for row in fresh}),
        "before": min(row.id for row in fresh),
    }
    repeated = [(row.notice, row.subject, row.person_id, row.about) for row in fresh]
    for row in tx.session.scalars(EARLIER, among).all():
        if (row.notice, row.subject, row.person_id, row.about) in repeated:
            phone.stop(tx, row)
            if row.sent_at is None and row.claimed_until is None:
                tx.session.delete(row)
    tx.session.flush()


def next_due(tx: Tx) -> datetime | None:
    return tx.session.connection().scalar(NEXT_DUE)


def rows(tx: Tx, ids: Iterable[int]) -> dict[int, Outbox]:
    """Without any that an answer has since deleted."""
    return {row.id: row for row in tx.session.scalars(BY_ID, {"ids": [*ids]})}


def claimable(tx: Tx, channel: str) -> Iterator[Outbox]:
    """The most urgent due row of each destination that has none in flight, most urgent first."""
    tx.session.flush()
    # Sorted here, because ORDER BY would have the database walk the finished rows too.
    pending = sorted(tx.session.connection().execute(PENDING), key=lambda row: row.id)
    busy = {
        _destination(row) for row in pending if row.claimed_until and row.claimed_until > tx.now
    }
    ready = _ready(pending, tx.now)
    calling_out = any(row.priority <= Priority.CALLOUT and not row.ts for row in ready)
    loaded: dict[int, Outbox] = {}
    for place, row in enumerate(ready):
        if _must_wait(row, busy) or (calling_out and row.priority == Priority.HOME):
            continue
        if row.id not in loaded:
            loaded = _with_cards(tx, ready[place : place + READ_AHEAD])
        whole = loaded[row.id]
        card = tx.session.get(Outbox, row.thread_id) if row.thread_id else None
        if card and card.due_at and not (card.ts and card.address == channel):
            whole.due_at = max(row.due_at, card.due_at)  # a reply waits for its card
        else:
            busy.add(_destination(row))
            yield whole


def _must_wait(row: Pending, busy: set[tuple[int | None, str]]) -> bool:
    """A reply uses up the channel's allowance of posts, so any other post goes first."""
    is_a_reply = row.thread_id and not row.ts
    return _destination(row) in busy or bool(is_a_reply and (row.person_id, "post") in busy)


def _with_cards(tx: Tx, pending: list[Pending]) -> dict[int, Outbox]:
    cards = {row.thread_id for row in pending if row.thread_id}
    return rows(tx, cards.union(row.id for row in pending))


def _ready(pending: list[Pending], now: datetime) -> list[Pending]:
    held_up, ready = set[tuple[int | None, str, int]](), []
    for row in pending:
        # Fixed words must not arrive after whatever later contradicts them.
        lane = (row.person_id, row.subject, row.priority)
        if row.due_at <= now and (row.ts or lane not in held_up):
            ready.append(row)
        elif row.notice in FIXED:
            held_up.add(lane)
    # A first post outranks an edit, since only a post notifies anyone.
    return sorted(ready, key=lambda r: max(r.priority, Priority.CARD) if r.ts else r.priority)


def _destination(row: Pending) -> tuple[int | None, str]:
    """Neither a Home nor an edit holds up a post. A reply follows the edits of its card."""
    if row.priority == Priority.HOME:
        return row.person_id, "home"
    return row.person_id, "follow-up" if row.ts or row.thread_id else "post"


def claim(tx: Tx, row: Outbox, channel: str) -> Claim:
    address = (row.person.slack_id or NO_ACCOUNT) if row.person else channel
    if row.ts == HOME and row.channel:  # an account that is no longer theirs must be wiped
        address = row.channel
    elif row.address != address:  # the channel or the account has changed, so it is posted afresh
        row.address, row.channel, row.ts, row.digest = address, None, None, None
        row.tried_at = None
    may_be_posted = row.ts is None and row.tried_at is not None
    row.tried_at = None if row.ts else row.tried_at or tx.now
    card = tx.session.get(Outbox, row.thread_id) if row.thread_id else None
    thread_ts = card.ts if card and card.address == channel else None
    return Claim(
        row.id, row.revision, row.attempts, row.priority,
        address, row.channel, row.ts, thread_ts, row.digest,
        closed=closed_accounts.is_closed(tx, address),
        tried_at=row.tried_at, is_a_dm=row.person is not None, may_be_posted=may_be_posted,
    )  # fmt: skip


def drop(tx: Tx, row: Outbox, claim: Claim) -> None:
    """It had nothing, or nothing new, to say."""
    _finish(tx, row, claim)
    row.tried_at = None
    if not row.ts and not row.due_at:
        row.follows = False


def sent(tx: Tx, row: Outbox, claim: Claim, channel: str, ts: str, digest: str) -> None:
    row.channel, row.ts, row.digest, row.sent_at = channel, ts, digest, row.sent_at or tx.now
    row.tried_at = None
    _finish(tx, row, claim)
    _stop_backing_off(tx, row)
    if claim.ts is None:
        phone.reschedule(tx, row, arrived=True)
        if "approval" in row.about:
            mark_reached(tx, tx.session.get_one(Approval, row.about["approval"]))


def adopted(tx: Tx, row: Outbox, claim: Claim, channel: str, ts: str, digest: str) -> None:
    """An earlier try had arrived. What it says may since have changed."""
    sent(tx, row, claim, channel, ts, digest)
    row.due_at = tx.now


def _stop_backing_off(tx: Tx, arrived: Outbox) -> None:
    """Slack works again, so a call-out must not sit out its wait while reminders go ahead."""
    connection = tx.session.connection()  # with no flush, so that a pass stores all together
    people = tx.once("backing off", lambda: set(connection.scalars(BACKING_OFF, {"now": tx.now})))
    if arrived.person_id not in people:
        return
    waiting = update(Outbox).where(
        Outbox.due_at > tx.now,
        Outbox.person_id == arrived.person_id,
        Outbox.priority <= arrived.priority,
        Outbox.attempts > 0,
    )
    tx.session.execute(waiting.values(due_at=tx.now), execution_options=BULK)


def retry(tx: Tx, row: Outbox, error: str, due_at: datetime, counts: bool = True) -> None:
    """Being asked to wait does not count as a failure."""
    row.attempts, row.error, row.due_at = row.attempts + counts, error, due_at
    if counts and row.attempts == FAILURES_WHEN_DOWN and not row.ts:
        undelivered.not_reached(tx, row)


def post_afresh(tx: Tx, row: Outbox, claim: Claim) -> None:
    """Someone deleted the message that it edits, or the card that it replies to."""
    gone = tx.session.get_one(Outbox, row.thread_id) if row.thread_id else row
    if gone.ts in (claim.ts, claim.thread_ts):
        gone.channel, gone.ts, gone.digest, gone.due_at = None, None, None, tx.now


def tidy(tx: Tx) -> None:
    """Clears finished rows away, and with them whatever follows a subject that is long over."""
    finished = (
        Outbox.due_at.is_(None)
        & (func.coalesce(Outbox.finished_at, Outbox.created_at) < tx.now - KEPT)
        & ~(Outbox.follows & Outbox.subject.in_(_live(tx)))
    )
    reply = aliased(Outbox)
    replied_to = Outbox.id.in_(select(reply.thread_id).where(reply.thread_id.is_not(None)))
    for which in (Outbox.thread_id.is_not(None), ~replied_to):
        tx.session.execute(delete(Outbox).where(finished, which), execution_options=BULK)
    old = Ring.due_at.is_(None) & (Ring.created_at < tx.now - RINGS_KEPT)
    tx.session.execute(delete(Ring).where(old), execution_options=BULK)


def _finish(tx: Tx, row: Outbox, claim: Claim) -> None:
    row.attempts, row.error, row.finished_at = 0, None, tx.now
    if row.revision == claim.revision:  # otherwise its subject changed meanwhile
        row.due_at = None
