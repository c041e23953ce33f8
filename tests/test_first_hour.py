"""`init`, `--version`, the address in a manifest, and what stops `run` from starting."""

import json
import threading

import pytest

from bot import __version__, preflight
from bot.settings import load_settings
from bot.training.practice_room import practice_room
from practice.faults import Fault
from rules.profile.loading import SHIPPED
from rules.refusal import Refusal
from tests.commandline import shell, slack

__all__ = ["shell", "slack"]


def test_the_version(shell):
    assert shell("--version") == f"strikedesk {__version__}\n"


@pytest.mark.parametrize("profile", ["verdugo", "heartland"])
def test_what_init_writes_imports_cleanly_and_fills_every_post(shell, slack, profile):
    shell("init", "--profile", profile)
    assert (shell.folder / f"{profile}.toml").read_text() == (
        SHIPPED / f"{profile}.toml"
    ).read_text()
    assert json.loads((shell.folder / "manifest.json").read_text()) == json.loads(shell("manifest"))
    assert (shell.folder / ".env").stat().st_mode & 0o077 == 0
    assert "Warning" not in shell("import", "units.csv", "people.csv")
    people = shell.export()["people"]
    assert {person["slack_id"] for person in people} == {None}
    for person in people:
        slack.add_user(f"U{len(slack.workspace.users)}", person["name"], person["email"])
    shell("import", "people.csv")
    assert "0 faults" in shell("doctor")


def test_what_init_writes_can_be_rehearsed(shell):
    shell("init")
    with practice_room("verdugo.toml", 0, ["units.csv", "people.csv"]) as room:
        assert room.url.startswith("http://127.0.0.1")


def test_init_overwrites_nothing(shell):
    shell("init", "new/center")
    shell.write("new/center/.env", "SLACK_BOT_TOKEN=mine")
    (shell.folder / "new/center/units.csv").unlink()
    said = shell("init", "new/center", "--profile", "new/center/verdugo.toml")
    assert (said.count("Kept"), said.count("Wrote new/center/units.csv")) == (4, 1)
    assert (shell.folder / "new/center/.env").read_text() == "SLACK_BOT_TOKEN=mine"


def test_init_names_what_is_wrong_and_writes_nothing(shell):
    assert "heartland, verdugo" in shell("init", "center", "--profile", "verdgo", code=1)
    assert list(shell.folder.iterdir()) == []
    assert "it is a file" in shell("init", shell.write("notes", ""), code=1)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("desk.example.org", "must start with https://"),
        ("http://desk.example.org", "must start with https://"),
        ("", "must start with https://"),
        ("https://localhost:3000", "not a host on the internet"),
        ("https://127.0.0.1", "not a host on the internet"),
        ("https://desk.example.org:port", "malformed"),
        ("https://desk.example.org/?x=1", "only a host, a port and a path"),
    ],
)
def test_a_manifest_needs_an_address_that_slack_can_reach(shell, url, cause):
    assert cause in shell("manifest", "--url", url, code=1)


def test_the_events_path_is_not_doubled(shell):
    url = "https://example.org/desk/slack/events"
    manifest = json.loads(shell("manifest", "--url", url))
    assert manifest["settings"]["interactivity"]["request_url"] == url


@pytest.fixture
def patient(monkeypatch):
    monkeypatch.setattr(preflight, "PATIENCE_SECONDS", 30)


def check():
    preflight.check_before_start(load_settings())


@pytest.mark.parametrize("channel", ["#strike-teams", "strike-teams", "D0123", "xoxb-misplaced"])
def test_a_channel_that_is_not_an_id_stops_the_start(shell, slack, channel):
    shell.set(STRIKEDESK_CHANNEL=channel)
    with pytest.raises(Refusal, match="STRIKEDESK_CHANNEL is not a channel's id") as refusal:
        check()
    assert channel not in str(refusal.value)


def test_every_token_without_its_scope_is_named(shell, slack, patient):
    shell.set(SLACK_APP_TOKEN=slack.app_token)
    slack.scopes.remove("chat:write")
    slack.fault = lambda method, _: Fault(error="missing_scope") if "apps." in method else None
    with pytest.raises(Refusal, match=r"(?s)lacks the scope chat:write.*connections:write"):
        check()


def test_a_scope_for_one_feature_is_only_warned_of(shell, slack, patient, caplog):
    slack.scopes.remove("files:write")
    check()
    assert "lacks the scope files:write" in caplog.text


def test_a_slack_that_hangs_does_not_hold_up_the_start(shell, slack, monkeypatch):
    monkeypatch.setattr(preflight, "PATIENCE_SECONDS", 0.01)
    checked, in_time = threading.Event(), []
    slack.scopes.remove("chat:write")
    slack.fault = lambda *_: in_time.append(checked.wait(30))
    check()
    checked.set()
    assert slack.wait_until(lambda: in_time) == [True]
