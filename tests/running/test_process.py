"""`strikedesk` as a real process."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest
from slack_sdk.signature import SignatureVerifier
from sqlalchemy import text

from bot.desk import open_desk
from bot.settings import Settings
from bot.training import drill
from rules.refusal import Refusal

DISPATCHER = "UDISP1"
FORM = {"content-type": "application/x-www-form-urlencoded"}
BODY = (
    f"command=/strike&text=request+planned+X+at+Malibu&user_id={DISPATCHER}&team_id=T&trigger_id=1"
)
# The kernel may give a signal to any thread. Here the main one is asleep, and stays so.
SIGNAL_ELSEWHERE = """
import signal, sys, threading
from bot.serving.signals import on_a_signal

def take_it():
    for _ in range(2):
        signal.pthread_kill(threading.get_ident(), signal.Signals[sys.argv[1]])

signalled, other = on_a_signal(10), threading.Timer(0.05, take_it)
other.start()
signalled.wait()
other.join()
"""
PROCFILE = (Path(__file__).parents[2] / "Procfile").read_text()


def post(site, secret, age=0, body=BODY):
    stamp = str(int(time.time()) - age)
    signature = SignatureVerifier(secret).generate_signature(timestamp=stamp, body=body)
    headers = FORM | {"x-slack-request-timestamp": stamp, "x-slack-signature": signature}
    return httpx.post(f"{site.url}/slack/events", content=body, headers=headers).status_code


def exported(site):
    out, errors = site.shell("python -m bot export").communicate(timeout=30)
    assert out, errors
    return json.loads(out)


@pytest.mark.end_to_end
def test_the_procfile_serves_signed_requests_and_no_others(site):
    lines = dict(line.split(": ", 1) for line in PROCFILE.splitlines())
    dyno = {} if site.desk.database.is_sqlite else {"DYNO": "web.1"}
    assert site.shell(lines["release"], **dyno).wait(30) == 0
    bot = site.run(lines["web"], **dyno)
    secret = site.slack.signing_secret

    assert httpx.get(f"{site.url}/healthz").json() == {"healthy": True, "problems": []}
    assert post(site, "another secret") == 401
    assert post(site, secret, age=400) == 401
    assert post(site, "another secret", body="payload={broken") == 401
    assert httpx.post(f"{site.url}/slack/events", content=BODY, headers=FORM).status_code == 401

    site.slack.deliver_to_url(f"{site.url}/slack/events")
    assert "R1" in site.types(DISPATCHER, "request planned Canyon Fire at Malibu")
    with site.desk.database.locked():  # an export waits for no writer
        assert [each["incident"] for each in exported(site)["requests"]] == ["Canyon Fire"]
    assert "ERROR" not in site.stop(bot)


@pytest.mark.end_to_end
def test_a_whole_deployment_over_socket_mode(site):
    slack = site.slack
    bot = site.run(SLACK_APP_TOKEN=slack.app_token)
    slack.wait_for_socket(30)
    assert post(site, slack.signing_secret) == 404

    def dm_with(button):
        def find():
            people = slack.workspace.users
            return [(u, m) for u in people for m in slack.dms(u) if button in m.buttons]

        return slack.wait_until(find, 30)

    site.types(DISPATCHER, "request planned Park Fire at Chico")
    with site.desk.read() as tx:
        asked = tx.subject("R1").pending
    assert asked
    slack.wait_until(lambda: len(dm_with("Approve")) == len(asked), 30)
    for chief, question in dm_with("Approve"):
        site.clicks(chief, question, "Approve")
    assert "is dispatched" in site.types(DISPATCHER, "fill R1")
    for step in ("arrived", "release", "home"):
        site.types(DISPATCHER, f"{step} R1")
    slack.wait_until(lambda: any("home" in m.text for m in slack.messages(drill.CHANNEL)), 30)

    assert "ERROR" not in site.stop(bot)
    assert exported(site)["requests"][0]["state"] == "home"
    assert slack.refused == []


@pytest.mark.end_to_end
def test_a_fault_is_logged_under_the_reference_that_the_user_sees(site):
    bot = site.run()
    site.slack.deliver_to_url(f"{site.url}/slack/events")
    with site.desk.database.locked() as connection:
        connection.execute(text("ALTER TABLE log RENAME TO lost"))
    said = site.types(DISPATCHER, "request planned Canyon Fire at Malibu")
    log = site.stop(bot)
    assert said.startswith("Not saved")
    assert f"[{re.search('Reference ([0-9a-f]+)', said)[1]}]" in log
    assert site.slack.bot_token not in log


@pytest.mark.end_to_end
def test_processes_that_migrate_together_do_it_once(site, databases):
    url = databases.create()
    together = [site.shell("python -m bot migrate", DATABASE_URL=url) for _ in range(3)]
    assert [each.communicate(timeout=60)[1] for each in together] == [""] * 3
    assert [each.returncode for each in together] == [0] * 3
    databases.drop(url)


@pytest.mark.end_to_end
def test_a_current_database_is_opened_without_alembic(site):
    script = "import sys, bot.cli; bot.cli.migrate(); sys.exit('alembic' in sys.modules)"
    assert site.shell(f'python -c "{script}"').wait(30) == 0


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT"])
def test_a_signal_is_heard_whichever_thread_takes_it_and_may_be_repeated(name):
    command = [sys.executable, "-c", SIGNAL_ELSEWHERE, name]
    ended = subprocess.run(command, capture_output=True, timeout=20, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_sqlite_is_refused_on_heroku(tmp_path):
    url = f"sqlite:///{tmp_path}/lost.db"
    with pytest.raises(Refusal, match="wiped at every restart"):
        open_desk(Settings(_env_file=None, dyno="web.1", database_url=url))
    assert not list(tmp_path.iterdir())
