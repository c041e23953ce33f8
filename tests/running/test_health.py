import logging
import sys
from types import SimpleNamespace

import pytest
from prometheus_client import generate_latest

from bot.serving.health import Health, Heartbeat
from bot.serving.logs import Redacting, Unrepeated
from bot.serving.metrics import registry
from operations.desk import Desk
from practice.faults import Fault
from practice.services.server import Reply, Server
from storage.database import Database, passwords
from trials.postgres import free_port


class Watch:
    def __init__(self, desk):
        self.now, self.connected, self.loops = 0, True, SimpleNamespace(ticked_at=0)
        self.health = Health(desk, self.loops, lambda: self.connected, lambda: self.now)

    def problems(self):
        self.health.look()
        return self.health.problems()


@pytest.fixture
def watch(desk):
    desk.catch_up()
    return Watch(desk.bot.desk)


def test_health_waits_for_a_real_look_and_does_not_trust_an_old_one(watch):
    assert watch.health.problems() == ["the database is away"]
    assert watch.problems() == []
    watch.now = 16
    assert watch.health.problems() == ["the tick is stale", "the database is away"]
    assert watch.problems() == ["the tick is stale"]


def test_a_database_that_does_not_answer(desk):
    gone = Database(f"postgresql://nobody@127.0.0.1:{free_port()}/gone")
    watch = Watch(Desk(gone, desk.bot.desk.profile, desk.clock))
    assert watch.problems() == ["the database is away"]
    assert b"strikedesk_healthy 0.0" in generate_latest(registry(watch.health))


@pytest.mark.parametrize("fault", [Fault(error="service_unavailable"), Fault(429, retry_after=30)])
def test_the_outbox_is_stuck_while_slack_keeps_failing(desk, watch, fault):
    desk.slack.fault = lambda method, args: fault if method.startswith("chat.") else None
    desk.open()
    assert watch.problems() == []
    for _ in range(18):
        desk.wait(seconds=20)
    assert watch.problems() == ["the outbox is stuck"]
    desk.slack.fault = None
    desk.wait(minutes=2)
    assert watch.problems() == []
    metrics = generate_latest(registry(watch.health)).decode()
    assert "strikedesk_requests_active 1.0" in metrics
    assert "strikedesk_outbox_stuck 0.0" in metrics


def test_the_outbox_is_stuck_when_nothing_sends_it(desk, watch):
    desk.slack.command("UDISP1", "request planned Canyon Fire at Malibu")
    desk.clock.move_to(desk.clock().replace(minute=6))
    assert watch.problems() == ["the outbox is stuck"]


def test_the_heartbeat_goes_once_a_minute_and_only_while_healthy(watch):
    monitor, pings = Server(0), []
    monitor.start(lambda request: pings.append(watch.now) or Reply(200, "ok"))
    heartbeat = Heartbeat(f"http://127.0.0.1:{monitor.port}/key", watch.health, lambda: watch.now)
    for second in range(0, 200, 10):
        watch.now = watch.loops.ticked_at = second
        watch.connected = not 100 <= second < 170
        watch.health.look()
        heartbeat.beat()
    monitor.stop()
    assert pings == [0, 60, 170]


def record(message):
    return logging.LogRecord("any", logging.ERROR, "", 0, message, (), sys.exc_info())


@pytest.mark.parametrize(
    "leak",
    [
        "token xoxb-1-SECRET refused",
        "xapp-1-A1-SECRET",
        "POST https://hooks.slack.com/commands/T1/2/SECRET failed",
        "url='wss://wss-primary.slack.com/link/?ticket=SECRET'",
        "postgresql://user:SECRET@db.example.org/centre",
        "password p@ss SECRET, or p%40ss%20SECRET",
    ],
)
def test_no_secret_reaches_the_log_even_in_a_traceback(leak):
    log = Redacting(passwords("postgres://user:p%40ss%20SECRET@db/centre"))
    try:
        raise ValueError(leak)
    except ValueError:
        written = log.format(record(leak))
    assert "ValueError" in written
    assert "SECRET" not in written


def test_a_line_is_not_repeated_within_a_minute():
    once = Unrepeated(iter([0, 1, 2, 61.5]).__next__)
    lines = ["away", "away", "other", "away"]
    assert [once.filter(record(line)) for line in lines] == [True, False, True, True]
