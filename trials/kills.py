"""kill -9 at random moments of a busy day."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

from practice.faults import Fault
from trials import checks
from trials.day import Day
from trials.rig import PATIENCE, Rig, check

DOWNTIME = timedelta(minutes=3)  # 200 of them make a ten-hour day


def kills(rig: Rig, times: int) -> str:
    chance, day, over = rig.random, Day(rig), threading.Event()
    rig.ledger.trouble = lambda method, args: Fault(
        delay=chance.uniform(0, 0.02), after_effect=True
    )

    def work() -> None:
        while not over.wait(0.01):
            if bots := [bot for bot in rig.bots if bot.url]:
                answer = day.act()
                while answer and not answer() and bots[0] in rig.bots and not over.wait(0.01):
                    pass

    with ThreadPoolExecutor(1) as coordinator:
        working = coordinator.submit(work)
        try:
            for _ in range(times):
                bot = rig.start(wait=False)
                if chance.random() < 0.15:  # while it is starting
                    time.sleep(chance.uniform(0, 0.2))
                else:
                    check(bot.started(), "a bot did not start")
                    # Counted in commands, so that a slow machine gets as much done.
                    enough, give_up = day.typed + chance.randint(1, 4), time.monotonic() + 2
                    while day.typed < enough and time.monotonic() < give_up:
                        time.sleep(0.005)
                    time.sleep(chance.uniform(0, 0.15))
                rig.kill(bot)
                rig.clock.jump(DOWNTIME)
        finally:
            over.set()
        working.result()

    rig.start()
    while not day.has_dispatched():
        day.act_and_wait(PATIENCE)
    day.bring_everyone_home(PATIENCE)
    confirmed = day.check_nothing_confirmed_is_lost()
    checks.invariants(rig)
    teams = len(rig.export()["requests"])
    return f"{times} kills; {teams} requests; {confirmed} confirmed, 0 lost; {checks.delivery(rig)}"
