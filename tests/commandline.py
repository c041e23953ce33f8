"""The `strikedesk` command in an empty folder, with none of this machine's settings."""

import json

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.settings import Settings
from bot.training import drill
from practice.standin import StandIn


class Shell:
    def __init__(self, folder, monkeypatch):
        self.folder, self._monkeypatch = folder, monkeypatch

    def __call__(self, *words, code=0):
        """Returns all that it printed."""
        result = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result.output

    def set(self, **settings):
        for name, value in settings.items():
            self._monkeypatch.setenv(name, str(value))

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def export(self):
        return json.loads(self("export"))

    def import_samples(self, profile="verdugo"):
        self.set(STRIKEDESK_PROFILE=profile)
        return self("import", *drill.sample_rosters(profile))


@pytest.fixture
def shell(tmp_path, monkeypatch, migrated_url):
    monkeypatch.chdir(tmp_path)
    for name in Settings.model_fields:
        monkeypatch.delenv(name.upper(), raising=False)
    shell = Shell(tmp_path, monkeypatch)
    shell.set(DATABASE_URL=migrated_url)
    return shell


@pytest.fixture
def slack(shell):
    """A workspace that the settings point at."""
    with StandIn() as slack:
        slack.add_channel(drill.CHANNEL, "strike-teams")
        shell.set(
            SLACK_API_URL=slack.api_url,
            SLACK_BOT_TOKEN=slack.bot_token,
            SLACK_SIGNING_SECRET=slack.signing_secret,
            STRIKEDESK_CHANNEL=drill.CHANNEL,
        )
        yield slack
