import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from bot.clock import utc_now
from bot.training import drill
from operations.desk import Desk
from practice.standin import StandIn
from rules.profile import load_profile
from storage.database import Database
from trials.postgres import free_port

ROOT = Path(__file__).parents[2]


class Site:
    """A database with the sample roster, the stand-in, and `strikedesk` as real processes."""

    def __init__(self, slack, url, folder, stack):
        self.slack, self.folder, self._stack = slack, folder, stack
        self.desk = Desk(Database(url), load_profile("verdugo"), utc_now)
        stack.callback(self.desk.database.close)
        drill.load_roster(self.desk, drill.sample_rosters("verdugo"))
        drill.offer_everything(self.desk)
        drill.invite_everyone(self.desk, slack)
        self.database_url, self.port = url, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = {
            "PATH": f"{Path(sys.executable).parent}:{os.defpath}",
            "PYTHONPATH": str(ROOT),
            "SLACK_BOT_TOKEN": slack.bot_token,
            "SLACK_SIGNING_SECRET": slack.signing_secret,
            "SLACK_API_URL": slack.api_url,
            "STRIKEDESK_CHANNEL": drill.CHANNEL,
            "DATABASE_URL": url.replace("postgresql://", "postgres://"),
            "PORT": str(self.port),
        }

    def shell(self, line, **env):
        process = subprocess.Popen(
            ["bash", "-c", line], env=self.env | env, cwd=self.folder, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
        )  # fmt: skip
        self._stack.enter_context(process)
        self._stack.callback(lambda: process.poll() is None and os.killpg(process.pid, 9))
        return process

    def run(self, line="python -m bot run", **env):
        process = self.shell(line, **env)
        assert "is running" in process.stdout.readline(), process.communicate()[1]
        return process

    def stop(self, process):
        """Returns its log."""
        process.send_signal(signal.SIGTERM)
        log = process.communicate(timeout=30)[1]
        assert process.returncode == 0, log
        return log

    def types(self, user, text):
        return self._answer(user, lambda: self.slack.command(user, text))

    def clicks(self, user, message, label):
        return self._answer(user, lambda: self.slack.click(user, message, label))

    def _answer(self, user, act):
        before = len(self.slack.private(user))
        assert act().ok
        return self.slack.wait_until(lambda: self.slack.private(user)[before:], 30)[0].shown


@pytest.fixture
def site(migrated_url, tmp_path):
    with ExitStack() as stack:
        yield Site(stack.enter_context(StandIn()), migrated_url, tmp_path, stack)
