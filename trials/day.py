"""A busy day: a coordinator who keeps several teams moving, and remembers what was confirmed."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from operations.base.tx import Tx
from operations.staffing.readiness import uncovered
from rules.lifecycle import State
from storage.tables import Request
from trials.checks import untold
from trials.rig import Rig, check, until

TEAMS_AT_ONCE = 4
PLACES = ("Malibu", "Santa Clarita", "Chico", "Redding")  # the last two need approvals


@dataclass(frozen=True)
class Step:
    typed: str
    confirmation: str  # words in the answer that say it is done
    incident: str
    event: str  # what the log must then hold
    agency: str | None = None


class Day:
    def __init__(self, rig: Rig) -> None:
        self._rig, self._numbers = rig, count(1)
        self._asked: list[tuple[Step, Callable[[], str | None]]] = []
        self._refused_fills = Counter[str]()

    def act(self, new_teams: bool = True) -> Callable[[], str | None] | None:
        """Types the next step for some team. None if all are waiting on a message."""
        with self._rig.desk.read() as tx:
            active = tx.active_requests()
            steps = [step for request in active if (step := self._next(tx, request))]
        if new_teams and len(active) < TEAMS_AT_ONCE:
            incident = f"Trial {next(self._numbers)} Fire"
            typed = f"request planned {incident} at {self._rig.random.choice(PLACES)}"
            steps.append(Step(typed, "Requested by", incident, "requested"))
        if not steps:
            return None
        step = self._rig.random.choice(steps)
        self._refused_fills[step.typed] += step.event == "dispatched"
        self._asked.append((step, answer := self._rig.types(step.typed)))
        return answer

    def act_and_wait(self, seconds: float, new_teams: bool = True) -> None:
        answer, give_up = self.act(new_teams), time.monotonic() + seconds
        time.sleep(0.02)
        while answer and not answer() and time.monotonic() < give_up:
            time.sleep(0.02)

    def bring_everyone_home(self, seconds: float) -> None:
        """A team whose call-out was lost never leaves, and so fails this."""

        def step() -> bool:
            self.act_and_wait(seconds, new_teams=False)
            with self._rig.desk.read() as tx:
                return not tx.active_requests()

        until("every team to be called out and come home", step, 300)

    def has_dispatched(self) -> bool:
        with self._rig.desk.read() as tx:
            return any(request.dispatched_at for request in tx.active_requests())

    @property
    def typed(self) -> int:
        return len(self._asked)

    def check_nothing_confirmed_is_lost(self) -> int:
        """Returns how many changes were confirmed."""
        saved = self._rig.export()
        incidents = {request["id"]: request["incident"] for request in saved["requests"]}
        logged = Counter(
            (incidents.get(entry["request"]), entry["event"], agency)
            for entry in saved["log"]
            for agency in {None, entry["agency"]}
        )
        confirmed: Counter[tuple[str | None, str, str | None]] = Counter(
            (step.incident, step.event, step.agency)
            for step, answer in self._asked
            if step.confirmation in (answer() or "")
        )
        check(confirmed, "nothing was confirmed, so the trial shows nothing")
        check(not (lost := confirmed - logged), f"confirmed, then lost: {list(lost)}")
        return confirmed.total()

    def _next(self, tx: Tx, request: Request) -> Step | None:
        code, chance = request.code, self._rig.random.random()

        def step(typed: str, confirmation: str, event: str, agency: str | None = None) -> Step:
            return Step(typed, confirmation, request.incident, event, agency)

        if request.state == State.OPEN and request.pending:
            agency = request.pending[0].agency
            if chance < 0.1:
                return step(f"deny {code} {agency}", "Denied:", "denied", agency)
            return step(f"approve {code} {agency}", "Approved:", "approved", agency)
        if request.state == State.OPEN:
            if chance < 0.1 or self._refused_fills[f"fill {code}"] > 5:
                return step(f"cancel {code}", ") is canceled", "cancelled")
            return step(f"fill {code}", "is dispatched to", "dispatched")
        if request.state == State.DISPATCHED:
            if untold(tx, request, self._rig.ledger):  # nobody rolls without a call-out
                return None
            return step(f"enroute {code}", "is en route", "enroute")
        if request.state == State.ENROUTE:
            return step(f"arrived {code}", "is checked in", "arrived")
        if request.state == State.RELEASED:
            return step(f"home {code}", "is home", "home")
        if chance < 0.3 and (seats := uncovered(request)):
            agency = seats[0].agency
            return step(f"backfill {code} {agency} done", ": backfilled", "backfilled", agency)
        if chance < 0.6:
            return step(f"checkin {code} all well", "Report received", "checkin")
        return step(f"release {code}", "is released", "released")
