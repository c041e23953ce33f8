"""The phone ladder: a text and then a call, queued with the message that they follow up."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Row, bindparam, func, select

from operations.base import dead_ends, lines
from operations.base.people import at_the_desk, is_texted
from operations.base.tx import Tx
from operations.delivery.ladders import (
    APPROVAL,
    AT_ONCE,
    CHANGE,
    DISPATCH,
    ESCALATION,
    LADDERS,
    MAYDAY,
    MESSAGE,
    REPLY,
    URGENT,
)
from operations.delivery.news import (
    MERGED_FOR,
    are_corrections,
    entries,
)
from operations.teams.acknowledging import owed_by
from operations.teams.windows import mark_reached
from rules.events import Event, Notice
from rules.phone import ARRIVED, FINAL, RESULTS, waits
from rules.wording import phone_text
from storage.tables import Approval, Outbox, Person, Request, Ring

SLACK_GRACE = timedelta(seconds=10)  # a message that Slack has not taken by then is texted
LONGEST_TRY = timedelta(minutes=15)  # to place it, and again to learn how it ended
STALE_AFTER = timedelta(hours=2)  # of being due, which only downtime can cause
NOT_TEXTED = (
    *(Notice.FORMS, Notice.FIGURES, Notice.COVERAGE_MAP, Notice.PAPERWORK, Notice.APP_HOME),
    Notice.QUESTION,  # its ladder goes on to a call
)
POLL_SECONDS = (5, 10, 15, 30, 60)
NEXT_DUE = select(func.min(Ring.due_at))
PENDING = select(Ring).where(Ring.due_at.is_not(None)).order_by(Ring.id)
IN_LINE = PENDING.with_only_columns(
    *(Ring.id, Ring.person_id, Ring.request_id, Ring.kind, Ring.reason, Ring.status, Ring.sid),
    *(Ring.due_at, Ring.tried_at, Ring.claimed_until),
)
BY_ID = select(Ring).where(Ring.id.in_(bindparam("ids")))
# With no flush, so that a pass stores all together. Rings are queued only as a change ends.
OF_MESSAGE = PENDING.where(Ring.message_id == bindparam("message")).execution_options(
    autoflush=False
)
Waiting = Row[*tuple[Any, ...]]  # as `IN_LINE` gives it


def start(tx: Tx, row: Outbox) -> None:
    """Queues the text and the call, if this message has a ladder; or else any text in its place."""
    if not _climb(tx, row) and row.person and is_texted(tx, row.person):
        _text_instead(tx, row, row.person)


def _climb(tx: Tx, row: Outbox) -> bool:
    """Returns whether the row's own reader is, or has been, rung about it."""
    ladder = LADDERS.get(row.notice)
    steps = getattr(tx.profile.phone_ladder, ladder.steps) if ladder else None
    if ladder is None or steps is None or row.about.get("for_channel"):
        return False
    if (person := ladder.whom(tx, tx.subject(row.subject), row)) is None:
        return False
    # An escalation may repeat in Slack all night, but rings each person once.
    if ladder.reason != URGENT and _has_had(tx, row, person, ladder.reason):
        return True
    asked = tx.session.get(Approval, row.about["approval"]) if ladder.reason == APPROVAL else None
    window = asked.minutes if asked else None
    (text, call), held = waits(steps, window), timedelta()
    if row.notice == Notice.NEWS and are_corrections(entries(tx, row)):
        held = MERGED_FOR  # so that one text has them all
    elif ladder.reason in AT_ONCE and not _can_answer_in_slack(tx, row, person):
        text, call = 0, 0
    _queue(tx, row, person, "text", ladder.reason, text, max(SLACK_GRACE, held))
    _queue(
        tx,
        row,
        person,
        "call",
        ladder.reason,
        call,
        max(SLACK_GRACE, held) + timedelta(seconds=call),
    )
    return True


def _can_answer_in_slack(tx: Tx, row: Outbox, person: Person) -> bool:
    """A change with an Acknowledge button, for someone who needed no phone to be sent."""
    request = tx.subject(row.subject)
    if row.notice != Notice.NEWS or not (person.slack_id and isinstance(request, Request)):
        return False
    was_rung = any(r.reason == DISPATCH and r.sid and r.person is person for r in request.rings)
    return not was_rung and bool(owed_by(tx, request, person))


def _text_instead(tx: Tx, row: Outbox, person: Person) -> None:
    if row.notice not in NOT_TEXTED and not _has_had(tx, row, person, MESSAGE):
        _queue(tx, row, person, "text", MESSAGE, 0, timedelta())


def _has_had(tx: Tx, row: Outbox, person: Person, reason: str) -> bool:
    before = select(Ring.id).where(
        Ring.matter == row.matter, Ring.person_id == person.id, Ring.reason == reason
    )
    return bool(row.matter and tx.session.scalar(before.limit(1)))


def _queue(
    tx: Tx, row: Outbox, person: Person, kind: str, reason: str, wait: int, due_in: timedelta
) -> None:
    subject, queued = tx.subject(row.subject), tx.once("numbers rung", set[tuple[str, ...]])
    what = (person.phone or person.name, kind, row.notice, row.subject, repr(row.about))
    if what in queued:  # someone else with that number has the same message
        return
    queued.add(what)
    ring = Ring(
        kind=kind, message=row, reason=reason, matter=row.matter, person=person,
        request_id=subject.id if isinstance(subject, Request) and reason != MESSAGE else None,
        wait_seconds=wait, created_at=tx.now, due_at=tx.now + due_in,
    )  # fmt: skip
    tx.session.add(ring)


def reply(tx: Tx, person: Person, words: str) -> None:
    ring = Ring(kind="text", reason=REPLY, words=words, person=person, wait_seconds=0)
    ring.created_at = ring.due_at = tx.now
    tx.session.add(ring)


def call_named(tx: Tx, sid: str) -> Ring | None:
    return tx.session.scalar(select(Ring).where(Ring.sid == sid, Ring.kind == "call"))


def is_recorded(tx: Tx, sid: str) -> bool:
    return tx.session.scalar(select(Ring.id).where(Ring.sid == sid).limit(1)) is not None


def answered_by_hand(tx: Tx, call: Ring) -> None:
    """A key press shows that a person heard it, whatever Twilio makes of the voice."""
    if call.status != "completed":
        conclude(tx, call, "completed")


def reschedule(tx: Tx, row: Outbox, arrived: bool) -> None:
    """Once Slack has the message there is time to answer it there. If Slack fails, there is not."""
    if not tx.phones or row.notice not in LADDERS:
        return
    rings = _of_message(tx, row.id)
    if (
        rings
        and rings[0].kind == "text"
        and rings[0].status is None
        and not _keeps_its_time(tx, row, rings[0])
    ):
        due = tx.now - timedelta(seconds=0 if arrived else rings[0].wait_seconds)
        for ring in rings:
            ring.due_at = due = due + timedelta(seconds=ring.wait_seconds)


def _keeps_its_time(tx: Tx, row: Outbox, text: Ring) -> bool:
    return text.reason == MESSAGE or (
        row.notice == Notice.NEWS and are_corrections(entries(tx, row))
    )


def stop(tx: Tx, row: Outbox) -> None:
    """A newer message says the same, and has a ladder of its own."""
    for ring in _of_message(tx, row.id) if tx.phones else ():
        if ring.status is None and ring.claimed_until is None:
            tx.session.delete(ring)


def next_due(tx: Tx) -> datetime | None:
    return tx.session.connection().scalar(NEXT_DUE)


def claimable(tx: Tx, most: int | None = None) -> list[Ring]:
    tx.session.flush()
    ids = [ring.id for ring in _next_in_line(tx)[:most]]
    rings = {ring.id: ring for ring in tx.session.scalars(BY_ID, {"ids": ids})} if ids else {}
    return [rings[number] for number in ids]


def _next_in_line(tx: Tx) -> list[Waiting]:
    """One at a time for each person, in order, so that "stand down" is heard after "go"."""
    pending = tx.session.connection().execute(IN_LINE).all()
    busy = {r.person_id for r in pending if r.claimed_until and r.claimed_until > tx.now}
    on_a_call = {r.person_id for r in pending if r.kind == "call" and r.sid and _is_fresh(tx, r)}
    held_up, due = set[tuple[int, str, int | None]](), []
    for ring in pending:
        lane = (ring.person_id, ring.kind, ring.request_id)
        engaged = ring.kind == "call" and ring.person_id in on_a_call
        if ring.person_id in busy or (not ring.sid and (engaged or lane in held_up)):
            continue
        if ring.due_at and ring.due_at <= tx.now:
            due.append(ring)
            busy.add(ring.person_id)
        elif ring.status == "trying":
            held_up.add(lane)
    return sorted(
        due, key=lambda r: (bool(r.sid), r.reason not in (MAYDAY, URGENT), r.reason == ESCALATION)
    )


def wanted(tx: Tx, ring_id: int) -> Ring | None:
    """None if it has been answered or overtaken."""
    ring = tx.session.get(Ring, ring_id)
    if ring is None or ring.due_at is None or not ring.person.active:
        return None
    if tx.now - ring.due_at > STALE_AFTER:
        return None
    if ring.reason == REPLY or (row := ring.message) is None:
        return ring if ring.words else None
    if ring.reason == MESSAGE or (ring.kind == "text" and _is_all_they_get(tx, ring, row)):
        return ring
    return ring if LADDERS[row.notice].wanted(tx, tx.subject(row.subject), row, ring) else None


def _is_all_they_get(tx: Tx, ring: Ring, row: Outbox) -> bool:
    """Orders are wanted even once someone else has acknowledged them."""
    return ring.reason == DISPATCH and row.person is not None and is_texted(tx, row.person)


def drop(tx: Tx, ring: Ring) -> None:
    ring.due_at = None
    if ring.status:
        ring.status, ring.error = "withdrawn", None


def placed(tx: Tx, ring: Ring, sid: str, speaks_for: Iterable[int] = ()) -> None:
    """`speaks_for` are the rings that it has made needless."""
    for number in speaks_for:
        if (other := tx.session.get(Ring, number)) and other.status is None:
            drop(tx, other)
    ring.sid, ring.status, ring.tried_at, ring.attempts, ring.error = sid, "placed", tx.now, 0, None
    ring.due_at = tx.now + timedelta(seconds=POLL_SECONDS[0])
    dead_ends.mend(tx, lines.TOKEN)
    if call := _coming_call(tx, ring):
        call.due_at = tx.now + timedelta(seconds=call.wait_seconds)


def retry(tx: Tx, ring: Ring, error: str, due_at: datetime) -> None:
    ring.tried_at, ring.attempts, ring.error = ring.tried_at or tx.now, ring.attempts + 1, error
    ring.status, ring.due_at = "trying", due_at
    if due_at > ring.tried_at + LONGEST_TRY:
        conclude(tx, ring, "failed", error)


def polled(tx: Tx, ring: Ring, status: str | None, error: str | None = None) -> None:
    """`status` is Twilio's, or none if it did not say."""
    ring.attempts += 1
    if ring.status != "placed":  # a key press has settled it meanwhile
        return
    if status in FINAL:
        conclude(tx, ring, status, error)
    elif ring.tried_at and tx.now >= ring.tried_at + LONGEST_TRY:
        conclude(tx, ring, "unconfirmed")
    else:
        wait = POLL_SECONDS[min(ring.attempts, len(POLL_SECONDS) - 1)]
        ring.due_at = tx.now + timedelta(seconds=wait)


def conclude(tx: Tx, ring: Ring, status: str, error: str | None = None) -> None:
    ring.status, ring.error, ring.due_at = status, error, None
    ring.tried_at = ring.tried_at or tx.now
    lines.note_error(tx, error, ring.person)
    if status in ARRIVED:
        _arrived(tx, ring)
    elif call := _coming_call(tx, ring):
        call.due_at = None if status == "no number" else tx.now
    if ring.reason in (MESSAGE, REPLY) and status in ARRIVED:
        return
    text = f"{ring.kind.capitalize()} to {ring.person.name} ({ring.reason}): {result(ring)}."
    tell = []
    if _has_missed_them(tx, ring):
        text += (
            f" They have no Slack account, so phone them: {phone_text(ring.person.phone or '')}."
        )
        tell = at_the_desk(tx)
    on_alarm = (
        tx.subject(ring.message.subject)
        if ring.message and ring.message.notice == Notice.MAYDAY
        else None
    )
    subject = on_alarm or _request(tx, ring)
    tx.log(Event.PHONED, text, subject, tell=tell, automatic=True, status=status)


def _arrived(tx: Tx, ring: Ring) -> None:
    if ring.kind == "text":
        lines.note_delivery(tx, ring.person)
    if ring.message and "approval" in ring.message.about:
        mark_reached(tx, tx.session.get_one(Approval, ring.message.about["approval"]))


def _has_missed_them(tx: Tx, ring: Ring) -> bool:
    has_failed = ring.kind == "text" and ring.status in ("failed", "undelivered")
    return has_failed and ring.reason in (APPROVAL, DISPATCH, CHANGE) and is_texted(tx, ring.person)


def result(ring: Ring) -> str:
    return RESULTS[ring.status or "trying"] + (f" ({ring.error})" if ring.error else "")


def _of_message(tx: Tx, message_id: int | None) -> list[Ring]:
    rings = tx.session.scalars(OF_MESSAGE, {"message": message_id}) if message_id else ()
    return [ring for ring in rings if ring.due_at and ring not in tx.session.deleted]


def _coming_call(tx: Tx, text: Ring) -> Ring | None:
    later = (ring for ring in _of_message(tx, text.message_id) if ring.id > text.id)
    return next((ring for ring in later if ring.status is None), None)


def _is_fresh(tx: Tx, call: Waiting) -> bool:
    """A call whose end Twilio will not confirm does not hold the line for long."""
    return call.tried_at is not None and tx.now - call.tried_at < timedelta(minutes=2)


def _request(tx: Tx, ring: Ring) -> Request | None:
    return tx.session.get_one(Request, ring.request_id) if ring.request_id else None
