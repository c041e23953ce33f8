"""The database restarts; the socket drops, or goes silent; the bot is told to stop."""

import os
import signal
import time
from collections.abc import Callable
from datetime import timedelta

from practice.faults import Fault
from trials import checks
from trials.postgres import Cluster
from trials.rig import Rig, Running, check, until

EXIT_SECONDS = 10


def _seconds_until(what: str, found: Callable[[], object]) -> str:
    began = time.monotonic()
    until(what, found)
    return f"{time.monotonic() - began:.0f} s"


def _says(bot: Running, problem: str) -> str:
    return _seconds_until(f"health to say: {problem}", lambda: problem in bot.problems())


def _recovers(bot: Running) -> str:
    return _seconds_until("health to recover", lambda: not bot.problems())


def database_restart(rig: Rig, cluster: Cluster) -> str:
    bot = rig.start()
    rig.asks("request planned Park Fire at Chico", "Requested by")
    rig.asks("request planned Canyon Fire at Malibu", "Requested by")
    rig.settle()
    rig.ledger.trouble = lambda method, args: Fault(delay=0.5, after_effect=True)
    before = len(rig.ledger.posts)
    rig.types("fill R2")
    until("a call-out to be in flight", lambda: rig.ledger.posts[before:])
    cluster.stop()
    try:
        rig.ledger.trouble = lambda method, args: None
        noticed = _says(bot, "the database is away")
        said = rig.asks("request planned Unsaved Fire at Malibu", "Not saved")
        reference = said.rstrip(".").rpartition(" ")[2]
        check(reference in rig.log.read_text(), "the user's reference is not in the log")
        rig.clock.jump(timedelta(minutes=20))  # reminders fall due, and leases run out
    finally:
        cluster.start()
    recovered = _recovers(bot)
    rig.asks("enroute R2", "is en route")
    delivered = checks.delivery(rig)
    checks.invariants(rig)
    incidents = [request["incident"] for request in rig.export()["requests"]]
    check(incidents == ["Park Fire", "Canyon Fire"], f"the requests are {incidents}")
    return f'unhealthy in {noticed}; user told "Not saved"; healthy in {recovered}; {delivered}'


def socket_loss(rig: Rig, _size: int) -> str:
    bot, results = rig.start(socket_mode=True), []
    for name, lose in (("dropped", rig.slack.drop_sockets), ("silent", rig.slack.silence_sockets)):
        _recovers(bot)
        rig.ledger.trouble = lambda method, args: Fault(503) if "connections" in method else None
        lose()
        noticed = _says(bot, "the socket to Slack is down")
        rig.ledger.trouble = lambda method, args: None
        results.append(f"{name}: unhealthy in {noticed}, back in {_recovers(bot)}")
        rig.asks(f"request planned {name} at Malibu", "Requested by")

    rig.settle()
    rig.ledger.trouble = lambda method, args: Fault(delay=60, drop=True)
    before = rig.ledger.faults
    rig.types("fill R1")
    until("sends to hang", lambda: rig.ledger.faults > before + 2)
    began = time.monotonic()
    while bot.process.is_alive() and time.monotonic() - began < EXIT_SECONDS:
        os.kill(bot.pid, signal.SIGTERM)
        bot.process.join(1)
    check(bot.process.exitcode == 0, f"after SIGTERM its exit code was {bot.process.exitcode}")
    return f"{'; '.join(results)}; SIGTERM with Slack hanging: {time.monotonic() - began:.0f} s"
