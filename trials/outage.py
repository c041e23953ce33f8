"""Slack fails three calls in ten, and then every call for an hour."""

import time
from collections import Counter
from datetime import timedelta

from sqlalchemy import select

from bot.training.drill import CHANNEL
from operations.base.tx import Priority
from practice.faults import Fault
from practice.services.blocks import Json
from rules.events import Notice
from scheduler.slack import TIMEOUT_SECONDS
from storage.tables import Outbox, Request
from trials import checks
from trials.day import Day
from trials.rig import Rig, check, until

FAULT_RATE = 0.3
ANSWER_SECONDS = 3  # the coordinator does not wait long for an answer that Slack may have lost


def faults(rig: Rig, steps: int) -> str:
    chance, day = rig.random, Day(rig)

    def trouble(method: str, args: Json) -> Fault | None:
        posted = chance.random() < 0.5
        kinds = [
            Fault(status=429, retry_after=1),
            Fault(status=chance.choice([500, 502, 503]), after_effect=posted),
            Fault(error="fatal_error", after_effect=posted),
            Fault(delay=TIMEOUT_SECONDS + 1, drop=True, after_effect=posted),
            Fault(drop=True, after_effect=posted),
        ]
        return chance.choice(kinds) if chance.random() < FAULT_RATE else None

    rig.ledger.trouble = trouble
    rig.start()
    while day.typed < steps or not day.has_dispatched():
        day.act_and_wait(ANSWER_SECONDS)
    day.bring_everyone_home(ANSWER_SECONDS)
    rig.settle(900)
    day.check_nothing_confirmed_is_lost()
    checks.invariants(rig)
    return f"{rig.ledger.faults} of {rig.ledger.calls} calls failed; {checks.delivery(rig)}"


def hour_down(rig: Rig, _size: int) -> str:
    """Commands still come in, as when only Slack's API is down. No answer gets out."""
    bot = rig.start()
    rig.asks("request planned Early Fire at Malibu", "Requested by")
    rig.asks("fill R1", "is dispatched")
    rig.settle()
    rig.ledger.trouble = lambda method, args: Fault(status=503)

    def unanswered(command: str) -> None:
        before = len(rig.export()["log"])
        rig.types(command)
        name = command.split()[0]
        until(name, lambda: any(e["by"] != "Strike Desk" for e in rig.export()["log"][before:]))

    def minutes(count: int) -> None:
        for _ in range(count // 5):
            rig.skip(timedelta(minutes=5))
            time.sleep(1)

    unanswered("request planned Stale Fire at Chico")
    minutes(50)
    until("health to say so", lambda: "the outbox is stuck" in bot.problems())
    with rig.desk.read() as tx:
        covered = tx.session.get_one(Request, 1).engines[0].agency
        queued = select(Outbox).where(Outbox.sent_at.is_(None))
        stale = {
            row.id
            for row in tx.session.scalars(queued)
            if (row.subject == "R2" and row.notice in (Notice.APPROVAL, Notice.QUESTION))
            or (row.notice == Notice.BACKFILL and row.about["agency"] == covered)
        }
    check(len(stale) > 2, "too little went stale, so the trial shows nothing")
    unanswered("cancel R2")
    unanswered(f"backfill R1 {covered} done")
    unanswered("request planned Late Fire at Santa Clarita")
    unanswered("fill R3")
    minutes(10)

    before, began = len(rig.ledger.posts), time.monotonic()
    rig.ledger.trouble = lambda method, args: None
    delivered = checks.delivery(rig)
    cleared = time.monotonic() - began
    late = rig.ledger.posts[before:]
    check(not (sent := stale & rig.ledger.rows()), f"stale messages arrived: {sent}")
    with rig.desk.read() as tx:
        missing = checks.untold(tx, tx.session.get_one(Request, 3), rig.ledger)
        rows = [tx.session.get_one(Outbox, post.row) for post in late]
        matters = Counter((row.matter, row.person_id) for row in rows if row.matter)
    check(not missing, f"never called out: {missing}")
    check(max(matters.values()) == 1, "someone got a burst of reminders about one thing")
    for reader in {post.to for post in late}:
        # First through is whatever was being tried when Slack came back: a post, and a reply.
        order = [post.priority for post in late if post.to == reader]
        del order[: 2 if reader == CHANNEL else 1]
        check(order == sorted(order), f"{reader} got priorities in the order {order}")
    urgent = max(post.at for post in late if post.priority == Priority.CALLOUT) - began
    until("health to recover", lambda: not bot.problems())
    checks.invariants(rig)
    return (
        f"{len(late)} held up: call-outs sent in {urgent:.0f} s, all in {cleared:.0f} s; "
        f"{len(stale)} stale, 0 sent; {delivered}"
    )
