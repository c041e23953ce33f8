"""Three processes on one database, and coordinators who all act at the same instant."""

import os
import signal
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from functools import partial

from sqlalchemy import select

from bot.training import drill
from operations.base.lookup import all_units
from practice.faults import Fault
from practice.services.blocks import Json
from practice.standin import Message
from rules.events import Event
from storage.tables import Approval, LogEntry, Outbox, Person
from trials import checks
from trials.ledger import label_of
from trials.rig import Rig, check, until

PROCESSES, COORDINATORS = 3, 50
TAKEOVER_SECONDS = 30

Act = Callable[[str], Callable[[], str | None]]


class Crowd:
    def __init__(self, rig: Rig) -> None:
        self._rig, self.acts = rig, 0
        self._users = [f"URACE{number}" for number in range(COORDINATORS)]
        with rig.desk.change() as tx:
            for user in self._users:
                name = f"Relief Dispatcher {user.removeprefix('URACE')}"
                tx.session.add(Person(name=name, roles=["coordinator"], slack_id=user))
        drill.invite_everyone(rig.desk, rig.slack)

    def types(self, *commands: str) -> list[str]:
        return self._at_once([partial(self._rig.types, command) for command in commands])

    def clicks(self, message: Message, label: str) -> list[str]:
        def click(user: str) -> Callable[[], str | None]:
            answer = self._rig.answers(user, message.channel)
            self._rig.slack.click(user, message, label)
            return answer

        return self._at_once([click])

    def _at_once(self, acts: Sequence[Act]) -> list[str]:
        together = threading.Barrier(COORDINATORS)

        def act(place: int) -> Callable[[], str | None]:
            together.wait()
            return acts[place % len(acts)](self._users[place])

        with ThreadPoolExecutor(COORDINATORS) as pool:
            waiting = list(pool.map(act, range(COORDINATORS)))
        said = [until("every coordinator to be answered", answer) for answer in waiting]
        check(not (lost := [s for s in said if "Not saved" in s]), f"one was told: {lost[:1]}")
        self.acts += len(said)
        return said


def race(rig: Rig, rounds: int) -> str:
    crowd = Crowd(rig)
    for bot in [rig.start(wait=False) for _ in range(PROCESSES)]:
        check(bot.started(), "a bot did not start")
    for number in range(rounds):
        _round(rig, crowd, number)
    checks.invariants(rig)
    delivered = checks.delivery(rig)
    check(not rig.ledger.repeated(), "a message went twice")
    senders = {post.process for post in rig.ledger.posts}
    check(len(senders) == PROCESSES, f"only {len(senders)} of the processes sent anything")
    with rig.desk.read() as tx:
        reminders = list(tx.session.scalars(select(Outbox.id).where(Outbox.matter.is_not(None))))
    check(reminders, "no reminder fell due, so the trial shows nothing")
    return f"{crowd.acts} racing acts; {len(reminders)} reminders, each once; {delivered}"


def _round(rig: Rig, crowd: Crowd, number: int) -> None:
    places = {"Near": "Malibu", "Next": "Santa Clarita", "Far": "Chico"}
    for name, place in places.items():
        rig.asks(f"request planned {name} {number} Fire at {place}", "Requested by")
    with rig.desk.read() as tx:
        near, second, far = tx.active_requests()
        taken = {seat.unit_id for each in (near, second, far) for seat in each.engines}
        spare = next(u for u in all_units(tx) if u.id not in taken and u.agency == "GLN")
        swaps = [
            f"swap {each.code} {seat.unit.code} {spare.code} a trial"
            for each in (near, second)
            for seat in each.engines
            if seat.unit
        ]
        asked = far.pending[0]
        near_code, second_code, far_code = near.code, second.code, far.code
        question, agency, wanted = asked.id, asked.agency, spare.id

    crowd.types(*swaps)
    with rig.desk.read() as tx:
        holders = [s for r in tx.active_requests() for s in r.engines if s.unit_id == wanted]
        check(len(holders) == 1, f"the engine that all wanted is on {len(holders)} teams")

    said = crowd.types(f"approve {far_code} {agency}", f"deny {far_code} {agency}")
    winners = [each for each in said if each.startswith(("Approved:", "Denied:"))]
    with rig.desk.read() as tx:
        outcome = tx.session.get_one(Approval, question).outcome
    check([each.split(":")[0].lower() for each in winners] == [outcome], f"decided: {winners}")

    rig.settle()
    for code in (near_code, second_code):
        said = crowd.clicks(_card(rig, code), "Fill")
        check(sum("is dispatched to" in each for each in said) == 1, f"{code}: {set(said)}")

    crowd.types(f"request immediate Rush {number} Fire at Malibu")  # more than there are engines
    checks.invariants(rig)
    with rig.desk.read() as tx:
        rush = [each.code for each in tx.active_requests() if each.incident.startswith("Rush")]
    crowd.types(*(f"cancel {code}" for code in rush))

    for _ in range(4):  # every process sees the same deadlines fall due
        rig.settle()
        rig.skip(timedelta(minutes=10))
    rig.settle()
    for step in ("arrived", "release", "home"):
        crowd.types(f"{step} {near_code}", f"{step} {second_code}")
    rig.asks(f"cancel {far_code}", "is canceled")
    with rig.desk.read() as tx:
        steps = LogEntry.event.in_((Event.ARRIVED, Event.RELEASED, Event.HOME))
        of_both = LogEntry.subject.in_((near_code, second_code))
        done = Counter(tx.session.scalars(select(LogEntry.event).where(steps, of_both)))
    check(list(done.values()) == [2, 2, 2], f"two teams' steps were logged as {done}")


def _card(rig: Rig, code: str) -> Message:
    with rig.desk.read() as tx:
        ts = tx.session.scalar(select(Outbox.ts).filter_by(subject=code, notice="card"))
    return rig.slack.workspace.messages[str(ts)]


def takeover(rig: Rig, _size: int) -> str:
    """On the real clock: one process dies in mid-send, and another freezes holding the lock."""
    for _ in range(PROCESSES):
        rig.start()
    hung: list[Json] = []

    def hang_one(method: str, args: Json) -> Fault | None:
        if hung or not (label := label_of(args)):
            return None
        hung.append(label)
        return Fault(delay=60, drop=True)

    rig.asks("request planned Canyon Fire at Malibu", "Requested by")
    rig.settle()
    rig.ledger.trouble = hang_one
    rig.asks("fill R1", "is dispatched")
    label = until("a call-out to hang", lambda: hung)[0]
    rig.kill(next(bot for bot in rig.bots if bot.pid == label["process"]))
    died = time.monotonic()

    # Stopped while it waits its turn, it is then given the lock and does nothing with it.
    frozen, survivor = rig.bots
    with rig.desk.change():
        rig.bots[:] = [frozen]
        rig.types("checkin R1 all well")
        time.sleep(1)
        os.kill(frozen.pid, signal.SIGSTOP)
    froze = time.monotonic()
    try:
        rig.bots[:] = [survivor]
        rig.asks("enroute R1", "is en route")
        unlocked = time.monotonic() - froze
        until("the dead process's call-out", lambda: label["row"] in rig.ledger.rows())
        resent = time.monotonic() - died
    finally:
        os.kill(frozen.pid, signal.SIGCONT)
        rig.bots.append(frozen)
    check(unlocked > 5, "the frozen process did not hold the lock, so the trial shows nothing")
    check(max(resent, unlocked) < TAKEOVER_SECONDS, f"it took {max(resent, unlocked):.0f} s")
    until("the frozen process to recover", lambda: not frozen.problems())
    checks.invariants(rig)
    return f"call-out taken up in {resent:.0f} s; frozen process's lock freed in {unlocked:.0f} s"
