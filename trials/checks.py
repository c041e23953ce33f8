"""What must be true when a trial ends, judged from the database and from what Slack holds."""

from collections import Counter, defaultdict
from itertools import pairwise

from sqlalchemy import select

from bot.training import drill
from operations.base.tx import Tx
from rules.events import Event, Notice
from scheduler.notices import render
from storage.tables import LogEntry, Outbox, Request, Ring, Seat
from tests.invariants import check_invariants
from trials.ledger import Ledger
from trials.rig import Failed, Rig, check, until
from views.blocks import Message


def untold(tx: Tx, request: Request, ledger: Ledger) -> list[str]:
    """The officers and agencies on a dispatched team whose call-out Slack has not had."""
    posted = ledger.rows()
    rows = tx.session.scalars(select(Outbox).where(Outbox.subject == request.code))
    told = [(row.notice, row.about) for row in rows if row.id in posted]
    return [
        seat.label
        for seat in request.lineup
        if ("callout", {"agency": seat.agency}) not in told
        or (seat.person and ("orders", {"seat": seat.id}) not in told)
    ]


def invariants(rig: Rig) -> None:
    with rig.desk.read() as tx:
        try:
            check_invariants(tx)
        except AssertionError as broken:
            raise Failed(f"an invariant is broken: {broken}") from broken
        trips = defaultdict(list)
        for seat in tx.session.scalars(select(Seat).where(Seat.dispatched_at.is_not(None))):
            back = seat.home_at or (None if seat.held else seat.released_at)
            trips[seat.label].append((seat.dispatched_at or tx.now, back or tx.now))
        for name, spans in trips.items():
            overlap = any(out < home for (_, home), (out, _) in pairwise(sorted(spans)))
            check(not overlap, f"{name} was sent while it was away")
        sent = Counter(
            tx.session.scalars(select(LogEntry.subject).where(LogEntry.event == Event.DISPATCHED))
        )
        check(max(sent.values(), default=0) == 1, f"teams were dispatched this often: {sent}")


def delivery(rig: Rig) -> str:
    """Everything due arrived, and nothing arrived twice."""
    rig.settle()
    in_slack, posted = rig.slack.workspace.messages, rig.ledger.rows()
    with rig.desk.read() as tx:
        rows = list(tx.session.scalars(select(Outbox)))
        for row in rows:
            name = f"the {row.notice} message {row.id}"
            check(row.error is None, f"{name} was given up: {row.error}")
            check(not row.ts or (row.id in posted and row.ts in in_slack), f"{name} never arrived")
            if row.notice == Notice.CARD or row.follows or not row.ts:
                now = render(tx, row)
                # An unsent reminder may have had nothing to say then, and something now.
                check(row.ts or row.matter or now is None, f"{name} was dropped")
                if row.ts and isinstance(now, Message):
                    check(in_slack[row.ts].text == now.text, f"{name} is out of date")
        threads = "\n".join(m.shown for m in rig.slack.messages(drill.CHANNEL) if m.thread_ts)
        about_teams = select(LogEntry.text).where(LogEntry.subject.startswith("R"))
        for line, times in Counter(tx.session.scalars(about_teams)).items():
            check(threads.count(line) >= times, f"a card's thread lacks: {line}")
        reminders = Counter(
            (row.matter, row.person_id, row.created_at.replace(second=0, microsecond=0))
            for row in rows
            if row.matter
        )
        check(max(reminders.values(), default=1) == 1, "a deadline fired twice")
    repeated = rig.ledger.repeated()
    check(not repeated, f"sent twice: {repeated[:3]}")
    check(not rig.slack.refused, f"Slack refused {rig.slack.refused[:3]}")
    check("Traceback" not in rig.log.read_text(), "a bot logged a fault of its own")
    return f"{len(posted)} messages, {len(repeated)} duplicates{_phoned(rig)}"


def _phoned(rig: Rig) -> str:
    """One whose answer was lost is placed again, so repeats are counted and not refused."""
    if not rig.desk.phones:
        return ""

    def all_placed() -> bool:
        with rig.desk.read() as tx:
            due = select(Ring.id).where(Ring.due_at <= tx.now, Ring.sid.is_(None))
            return tx.session.scalar(due.limit(1)) is None

    until("every text and call that is due to be placed", all_placed)
    made = list(rig.slack.phone)
    check(made, "nobody was phoned, so the trial shows nothing about phones")
    until("the last of them to be recorded", all_placed)
    with rig.desk.read() as tx:
        recorded = set(tx.session.scalars(select(Ring.sid)))
    repeats = sum(
        each.sid not in recorded and any((each.to, each.body) == (o.to, o.body) for o in made[n:])
        for n, each in enumerate(made, start=1)
    )
    return f"; {len(made)} texts and calls, {repeats} repeats"
