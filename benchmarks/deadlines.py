"""How late a reminder reaches the outbox, when a thousand fall due in one minute."""

import time
from datetime import datetime, timedelta
from itertools import cycle

from sqlalchemy import select

from benchmarks.figures import Figure, percentile, under
from benchmarks.site import Site
from operations.base.people import everyone
from operations.base.tx import Tx
from operations.teams.request import Order, draft, placed
from rules.geography import locate
from storage.tables import Deadline, Outbox
from trials.rig import PATIENCE, Rig, check

DEADLINES, SPAN = 1000, timedelta(minutes=1)
LOOK_SECONDS = 0.02


def measure(site: Site) -> list[Figure]:
    with site.centre() as bench:
        bench.start()
        rig = bench.rig
        with rig.desk.change() as tx:
            _leave_requests_unfilled(tx)
        with rig.desk.read() as tx:
            rows = tx.session.scalars(select(Deadline).where(Deadline.duty == "fill"))
            due = {row.key: row.due_at for row in rows if row.due_at}
        check(len(due) == DEADLINES, f"{len(due)} deadlines were set")
        rig.skip(min(due.values()) - rig.clock() - timedelta(seconds=1))
        lateness = _watch(rig, due)
    measured = f"A deadline's lateness, p99, with {DEADLINES:,} due in a minute"
    return [under(measured, percentile(lateness, 99), 1)]


def _leave_requests_unfilled(tx: Tx) -> None:
    """Written directly, since no center has the engines for so many. Each nudges its owner."""
    where = placed(tx.profile, locate("Malibu"))
    for number, owner in zip(range(1, DEADLINES + 1), cycle(everyone(tx))):
        request = draft(tx, Order(need="immediate", incident=f"Fire {number}"), where)
        request.id, request.ticket, request.team = number, number, None
        request.coordinator, request.ready_at = owner, tx.now + SPAN * number / DEADLINES
        tx.session.add(request)
        tx.touch(request)
    tx.session.flush()


def _watch(rig: Rig, due: dict[str, datetime]) -> list[float]:
    """From another process, so that a row counts only once it is committed."""
    lateness, last, give_up = [], 0, max(due.values()) + timedelta(seconds=PATIENCE)
    while due:
        check(rig.clock() < give_up, f"{len(due)} deadlines never fired")
        with rig.desk.read() as tx:
            new = tx.session.execute(select(Outbox.id, Outbox.matter).where(Outbox.id > last)).all()
        for number, matter in new:
            last = max(last, number)
            if matter in due:
                lateness.append((rig.clock() - due.pop(matter)).total_seconds())
        time.sleep(LOOK_SECONDS)
    return lateness
