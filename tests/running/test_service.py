"""Starting and stopping, with real threads and sockets."""

import logging
import threading

import httpx
import pytest
from pydantic import SecretStr

from bot.serving import service
from bot.serving.service import Service
from bot.training import drill
from bot.wiring import Bot
from operations.base.tx import Priority
from practice.faults import Fault
from rules.refusal import Refusal
from scheduler.loops import Loops

DOWN = Fault(error="service_unavailable")


def bot_for(site, **secrets):
    more = {name: SecretStr(value) for name, value in secrets.items()}
    return Bot(drill.standin_settings(site.slack, site.database_url, "verdugo", **more))


def test_it_starts_while_slack_is_down_and_connects_when_slack_is_back(site):
    site.slack.fault = lambda method, args: DOWN
    with Service(bot_for(site, slack_app_token=site.slack.app_token)) as running:
        health = httpx.get(f"{running.url}/healthz")
        assert health.status_code == 503
        assert health.json()["problems"] == ["the socket to Slack is down"]
        assert 'check{check="socket"} 0.0' in httpx.get(f"{running.url}/metrics").text
        site.slack.fault = None
        site.slack.wait_for_socket(30)
        assert "R1" in site.types("UDISP1", "request planned Canyon Fire at Malibu")
        assert httpx.get(f"{running.url}/healthz").status_code == 200


def test_it_reads_what_a_chief_wrote_before_it_started(site):
    slack = site.slack
    with Service(bot_for(site, slack_app_token=slack.app_token)):
        slack.wait_for_socket(30)
        site.types("UDISP1", "request planned Big Fire at Fresno units E21 E22 E26 E28")
        slack.wait_until(lambda: any("Deny" in each.buttons for each in slack.dms("UGLNFC")), 30)
    slack.write("UGLNFC", "no", held=True)
    with Service(bot_for(site, slack_app_token=slack.app_token)):
        slack.wait_until(lambda: any("Denied" in each.shown for each in slack.dms("UGLNFC")), 30)
    with site.desk.read() as tx:
        assert "GLN" not in {seat.agency for seat in tx.subject("R1").waiting if seat.unit}


def test_a_refreshed_socket_does_not_wait_for_the_old_one_to_finish_reading(site):
    with Service(bot_for(site, slack_app_token=site.slack.app_token)) as running:
        site.slack.wait_for_socket(30)
        assert site.slack.command("UDISP1", "status").ok
        running.socket._client.current_session.sock.settimeout(None)  # so it would wait for ever
        site.slack.refresh_sockets()
        site.slack.wait_for_socket(30)
        assert site.slack.command("UDISP1", "status").ok


@pytest.mark.parametrize("setting", ["slack_bot_token", "slack_app_token"])
def test_a_rejected_token_stops_the_start(site, setting, monkeypatch):
    monkeypatch.setattr(service, "GREETING_SECONDS", 30)
    refusal = pytest.raises(Refusal, match=f"Slack refused {setting.upper()}")
    with refusal, Service(bot_for(site, **{setting: "wrong"})):
        pass


def test_a_port_in_use_is_refused(site):
    taken = int(site.slack.url.rpartition(":")[2])
    bot = Bot(drill.standin_settings(site.slack, site.database_url, "verdugo", port=taken))
    with pytest.raises(Refusal, match="already in use"):
        Service(bot)
    bot.desk.database.close()


def test_a_command_still_queued_at_shutdown_is_answered_as_not_saved(site, monkeypatch):
    monkeypatch.setattr(service, "CHANGES_SECONDS", 0.5)
    bot, slow = bot_for(site), threading.Event()
    with Service(bot) as running:
        site.slack.deliver_to_url(f"{running.url}/slack/events")
        bot.pools["changes"].submit(slow.wait, 30)
        assert site.slack.command("UDISP1", "request planned Canyon Fire at Malibu").ok
    slow.set()
    assert "Not saved: Strike Desk was restarting" in site.slack.private("UDISP1")[0].shown


def test_a_start_during_an_outage_takes_commands(desk):
    desk.slack.fault = lambda method, args: DOWN if method == "auth.test" else None
    desk.restart()
    assert desk.open() == "R1"


def test_a_job_that_overruns_is_skipped_quietly(desk, caplog):
    from apscheduler.events import EVENT_JOB_MAX_INSTANCES

    loops, skipped = Loops(desk.bot.desk, desk.bot.sender), threading.Event()
    loops.jobs.add_listener(lambda event: skipped.set(), EVENT_JOB_MAX_INSTANCES)
    loops.every(0.01, lambda: skipped.wait(30))
    loops.jobs.start()
    assert skipped.wait(30)
    loops.stop()
    assert not [each for each in caplog.records if each.levelno >= logging.WARNING]


def test_a_call_out_stops_backing_off_once_anything_reaches_its_reader(desk):
    code = desk.open()
    leader = desk.leader(code)
    desk.slack.fault = lambda method, args: DOWN if method == "chat.postMessage" else None
    desk.coordinator.types(f"/strike fill {code}")
    desk.slack.fault = None
    desk.catch_up()
    assert leader.messages() == []
    with desk.bot.desk.change(leader.id) as tx:
        tx.log("note", "Something routine.")
        tx.session.flush()
        tx.send("history", tx.actor, None, Priority.ROUTINE, {"entries": [tx.entries[0][0].id]})
    desk.catch_up()
    leader.sees("Canyon Fire")
