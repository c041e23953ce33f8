"""The command line, as a user runs it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from bot.importing import import_files
from bot.settings import load_settings
from practice.faults import Fault
from rules.refusal import Refusal
from storage.database import Database
from storage.inspection import describe
from tests.commandline import shell, slack

__all__ = ["shell", "slack"]

ROOT = Path(__file__).parent.parent
PEOPLE = (
    "name,agency,roles,slack_id,email\n"
    "Dispatcher 1,,coordinator,UD1,\n"
    "Glendale BC A,GLN,BC,,A@example.org\n"
)
ONE_CHIEF = "name,agency\nGlendale BC A,GLN\n"


def ids(shell):
    return {person["name"]: person["slack_id"] for person in shell.export()["people"]}


def process(*words, stdout=subprocess.PIPE, terminal=None, **environment):
    command = [sys.executable, "-m", "bot", *words]
    env = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    stdin, stderr = terminal or subprocess.DEVNULL, terminal or subprocess.PIPE
    return subprocess.run(command, stdin=stdin, stdout=stdout, stderr=stderr, env=env, timeout=60)


def test_an_import_needs_no_slack_and_a_second_changes_nothing(shell):
    assert "Added GLN E21" in shell.import_samples()
    before = shell.export()
    assert shell.import_samples().splitlines()[1:] == ["Nothing changed."]
    assert shell.export() == before


def test_a_bad_file_is_refused_by_row_and_column(shell):
    units = shell.write("units.csv", "agency,unit,staffing\nGLN,E21,four\n")
    said = shell("import", shell.write("people.csv", PEOPLE), units, "absent.csv", code=1)
    assert 'units.csv, row 2, column "staffing"' in said
    assert "absent.csv" in said
    assert ids(shell) == {}


def test_people_are_matched_by_email_once(shell, slack):
    slack.add_user("UA1", "Glendale BC A", "a@Example.org")
    people = shell.write("people.csv", PEOPLE)
    said = shell("import", people, "--dry-run")
    assert "Matched Glendale BC A to Slack account UA1" in said
    assert "Dry run: not saved" in said
    assert (ids(shell), shell.export()["log"]) == ({}, [])

    assert "2 added, 0 changed, 0 retired, 1 matched" in shell("import", people)
    assert ids(shell)["Glendale BC A"] == "UA1"
    before, calls = shell.export(), len(slack.calls)
    assert shell("import", people).splitlines()[1:] == ["Nothing changed."]
    assert (shell.export(), len(slack.calls)) == (before, calls)


def test_a_doubtful_account_is_not_matched(shell, slack):
    for member, address in (("UD1", "a"), ("UB1", "b"), ("US1", "station")):
        slack.add_user(member, member, f"{address}@example.org")
    slack.deactivate("UB1")
    rows = [("B", "b"), ("C", "station"), ("D", "station"), ("E", "e")]
    more = "".join(f"Glendale BC {shift},GLN,BC,,{box}@example.org\n" for shift, box in rows)
    said = shell("import", shell.write("people.csv", PEOPLE + more))
    assert "BC A: the Slack account with a@example.org belongs to Dispatcher 1" in said
    assert "BC B: the Slack account with b@example.org is deactivated" in said
    assert "BC C: someone else on the roster has station@example.org too" in said
    assert "BC E: no Slack account has e@example.org" in said
    assert set(ids(shell).values()) == {"UD1", None}


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        (lambda shell, slack: shell.set(SLACK_BOT_TOKEN=""), "SLACK_BOT_TOKEN is not set"),
        (lambda shell, slack: shell.set(SLACK_BOT_TOKEN="xoxb-old"), "invalid_auth"),
        (lambda shell, slack: setattr(slack, "fault", lambda *_: Fault(503)), "HTTP 503"),
        (lambda shell, slack: slack.scopes.remove("users:read.email"), "users:read.email"),
    ],
)
def test_an_import_goes_ahead_without_slack_and_says_why(shell, slack, trouble, cause):
    slack.add_user("UA1", "Glendale BC A", "a@example.org")
    trouble(shell, slack)
    said = shell("import", shell.write("people.csv", PEOPLE))
    assert "Not matched to Slack: Glendale BC A" in said
    assert cause in said
    assert ids(shell) == {"Dispatcher 1": "UD1", "Glendale BC A": None}


@pytest.mark.parametrize(("limits", "member"), [(1, "UA1"), (99, None)])
def test_a_rate_limit_is_honoured_up_to_a_point(shell, slack, monkeypatch, limits, member):
    slack.add_user("UA1", "Glendale BC A", "a@example.org")
    pauses, faults = [], iter([Fault(429, retry_after=60)] * limits)
    monkeypatch.setattr("scheduler.directory.sleep", pauses.append)
    slack.fault = lambda *_: next(faults, None)
    shell("import", shell.write("people.csv", PEOPLE))
    assert pauses == [60] * min(limits, 3)
    assert ids(shell)["Glendale BC A"] == member


def test_the_database_is_named_and_a_new_one_is_said_to_be_new(shell):
    shell.set(DATABASE_URL="")
    people, named = shell.write("people.csv", PEOPLE), f"SQLite file {shell.folder}/strikedesk.db"
    shell("import", "absent.csv", code=1)
    assert not (shell.folder / "strikedesk.db").exists()
    assert shell("import", people).startswith(f"Database: {named} (created just now)\n")
    assert shell("import", people).startswith(f"Database: {named}\n")
    assert named in shell("doctor", code=1)


def test_a_servers_database_is_named_without_its_password():
    database = Database("postgres://desk:hunter-two@127.0.0.1:5433/strikes")
    assert describe(database) == "PostgreSQL database strikes on 127.0.0.1:5433"


def test_a_new_dispatcher_is_added_and_does_not_replace_the_others(shell):
    shell.import_samples()
    one = shell.write("one.csv", "name,agency,roles\nDispatcher 3,,coordinator\n")
    assert "import --add" in shell("import", one, code=1)
    assert "1 added, 0 changed, 0 retired" in shell("import", "--add", one)


def test_a_dispatcher_whom_slack_knows_by_email_may_replace_the_last(shell, slack):
    shell("import", shell.write("people.csv", PEOPLE))
    new = shell.write("new.csv", "name,agency,roles,email\nSample,,coordinator,s@example.org\n")
    assert "no coordinator with a Slack account" in shell("import", new, code=1)
    slack.add_user("US1", "Sample", "s@example.org")
    shell("import", new)
    assert ids(shell)["Sample"] == "US1"


def test_a_default_is_printed(shell):
    said = shell("import", shell.write("units.csv", "agency,unit\nGLN,Medic 21\nGLN,E21\n"))
    assert "Warning: No kind was given, so the name was read as ambulance: GLN MEDIC21." in said
    assert "Warning: No type was given, so this counts as a Type 1 engine: GLN E21." in said


def test_a_phone_is_enough_where_texts_are_set_up(shell, slack):
    people = shell.write("people.csv", "name,agency,phone\nSample,GLN,818-555-0100\n")
    assert "Not in Slack" in shell("import", people)
    shell.set(TWILIO_ACCOUNT_SID=slack.twilio_sid, TWILIO_AUTH_TOKEN=slack.twilio_token)
    shell.set(TWILIO_FROM="+18185550199", TWILIO_API_URL=slack.twilio_url)
    assert "Not in Slack" not in shell("import", people)


def test_in_a_script_a_grave_loss_goes_ahead_loudly(shell):
    shell.import_samples()
    said = shell("import", shell.write("one.csv", ONE_CHIEF))
    assert "WARNING: this import removed\n  Glendale's Fire Chief: Glendale Fire Chief" in said
    assert "4 of Glendale's 5 people" in said


@pytest.mark.parametrize(
    ("flags", "typed", "is_retired"), [([], "\n", False), ([], "y\n", True), (["--yes"], "", True)]
)
@pytest.mark.end_to_end
def test_at_a_terminal_a_grave_loss_is_asked_about(shell, flags, typed, is_retired):
    shell.import_samples()
    keyboard, terminal = os.openpty()
    os.write(keyboard, typed.encode())
    done = process("import", shell.write("one.csv", ONE_CHIEF), *flags, terminal=terminal)
    os.write(terminal, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(keyboard, 4096)
    os.close(keyboard)
    os.close(terminal)
    assert (b"Glendale's Fire Chief: Glendale Fire Chief" in shown) == (not flags)
    assert done.returncode == (0 if is_retired else 1)
    assert ("Nothing changed" in shell("import", "one.csv", "--dry-run")) == is_retired


def test_a_yes_does_not_cover_what_changed_while_it_was_awaited(shell):
    shell.import_samples()

    def slowly(_question):
        shell("import", "--add", shell.write("new.csv", "name,agency\nSample,GLN\n"))
        return True

    with pytest.raises(Refusal, match="changed meanwhile"):
        import_files(load_settings(), [shell.write("one.csv", ONE_CHIEF)], False, confirm=slowly)


def test_export_has_its_keys_while_the_bot_runs(shell, desk):
    desk.send("planned Bridge Fire at Wrightwood")
    shell.set(DATABASE_URL=desk.settings.database_url.get_secret_value())
    export = shell.export()
    assert (export["format"], export["next_up"]) == (1, "1204A")
    assert ("GLN", "E21") in [(unit["agency"], unit["unit"]) for unit in export["units"]]
    assert "Glendale BC A" in [person["name"] for person in export["people"]]
    (request,) = export["requests"]
    told = [request[key] for key in ("id", "incident", "county", "state", "team")]
    assert told == ["R1", "Bridge Fire", "San Bernardino", "dispatched", "1201A"]
    assert {"leader", "trainee"} <= request.keys()
    assert [{"agency", "unit"} <= engine.keys() for engine in request["engines"]] == [True] * 5
    assert ("GLN", "approved") in [(a["agency"], a["outcome"]) for a in request["approvals"]]
    logged = [tuple(e[key] for key in ("at", "by", "event", "request")) for e in export["log"]]
    assert ("2026-09-08T21:00:00Z", "Dispatcher 1", "dispatched", "R1") in logged


def test_the_manifest_is_for_a_socket_or_an_address(shell):
    manifest = json.loads(shell("manifest"))
    assert manifest["settings"]["socket_mode_enabled"]
    assert {"commands", "channels:read"} <= set(manifest["oauth_config"]["scopes"]["bot"])
    manifest = json.loads(shell("manifest", "--url", "https://desk.example.org/"))
    (command,) = manifest["features"]["slash_commands"]
    assert command["url"] == "https://desk.example.org/slack/events"


def test_migrating_keeps_what_is_there(shell):
    assert "up to date" in shell("migrate")
    shell("import", shell.write("people.csv", PEOPLE))
    shell("migrate")
    assert len(ids(shell)) == 2


@pytest.mark.parametrize("url", ["nonsense", "sqlite:///absent/desk.db", "sqlite:///notes.txt"])
def test_a_wrong_database_is_named_without_a_traceback(shell, url):
    shell.write("notes.txt", "Not a database. " * 100)
    shell.set(DATABASE_URL=url)
    assert "DATABASE_URL" in shell("migrate", code=1)


def test_run_says_which_settings_are_missing(shell):
    said = shell("run", code=1)
    for name in ("SLACK_BOT_TOKEN", "SLACK_APP_TOKEN", "STRIKEDESK_CHANNEL"):
        assert name in said
    shell.write(".env", "SLACK_BOT_TOKEN=xoxb-from-the-file\n")
    assert "SLACK_BOT_TOKEN" not in shell("run", code=1)
    (shell.folder / ".env").write_text("PORT=1\n", encoding="utf-16")
    assert ".env is not in UTF-8" in shell("run", code=1)


def test_users_text_is_never_markup(shell):
    name = "[/bold] [red]Chief :fire:"
    assert f"Added {name}" in shell("import", shell.write("p.csv", f"name,agency\n{name},GLN\n"))
    assert name in shell("import", shell.write("p.csv", f"name,phone\nChief,{name}\n"), code=1)
    assert "[/bold]" in shell("[/bold]", code=2)
    shell.set(STRIKEDESK_PROFILE="[/bold].toml")
    assert "[/bold].toml" in shell("doctor", code=1)


@pytest.mark.end_to_end
def test_a_narrow_locale_can_print_any_name(shell):
    people = shell.write("people.csv", "name,agency\nLa Cañada 消防 Chief,GLN\n")
    done = process("import", people, LC_ALL="C", PYTHONUTF8="0", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"Added La Ca" in done.stdout
    assert list(ids(shell)) == ["La Cañada 消防 Chief"]


@pytest.mark.end_to_end
def test_a_closed_pipe_ends_it_quietly(shell):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        done = process("export", stdout=pipe)
    assert (done.returncode, done.stderr) == (1, b"")
