"""`strikedesk doctor`: each fault is found, with its mend, and nothing is changed."""

import socket
import sqlite3
from contextlib import closing

import pytest

from bot.doctor.samples import samples
from bot.training import drill
from practice.faults import Fault
from practice.services.blocks import Surface
from rules.profile.loading import SHIPPED
from tests.commandline import shell, slack

__all__ = ["shell", "slack"]

READS = {
    "auth.test",
    "apps.connections.open",
    "conversations.info",
    "users.list",
    "blocks.validate",
}


def set_up(shell, slack, profile="verdugo"):
    shell.import_samples(profile)
    for person in shell.export()["people"]:
        if person["slack_id"]:
            slack.add_user(person["slack_id"], person["name"], person["email"])


def edit_profile(shell, *edits):
    text = (SHIPPED / "verdugo.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    shell.set(STRIKEDESK_PROFILE=shell.write("centre.toml", text))


def faults(shell, *expected):
    """Each phrase is in a fault of its own, and every fault says how to mend it."""
    said = shell("doctor", code=1)
    found = [part.split("\n  ok")[0] for part in said.split("  FAULT")[1:]]
    assert all("To fix: " in fault for fault in found), said
    for phrase in expected:
        assert any(phrase in fault for fault in found), said
    assert "could not finish" not in said
    return said


@pytest.mark.parametrize("profile", ["verdugo", "heartland"])
def test_a_sound_set_up_passes_and_is_left_alone(shell, slack, profile):
    set_up(shell, slack, profile)
    shell.set(SLACK_APP_TOKEN=slack.app_token)
    before = shell.export()
    assert shell("doctor").endswith("0 faults, 0 warnings.\n")
    assert shell.export() == before
    assert {call.method for call in slack.calls} == READS


def test_with_nothing_set_up_it_lists_everything_and_creates_nothing(shell):
    shell.set(DATABASE_URL="", PORT="many")
    faults(shell, "PORT", "SLACK_BOT_TOKEN", "SLACK_APP_TOKEN", "CHANNEL", "strikedesk migrate")
    assert list(shell.folder.iterdir()) == []


def test_one_fault_hides_no_other(shell, slack):
    set_up(shell, slack)
    edit_profile(shell, ('one_team_only = ["ALH"]', 'one_team_only = ["ALX"]'))
    shell.set(SLACK_APP_TOKEN="xapp-old")
    slack.scopes.remove("files:write")
    slack.remove_bot(drill.CHANNEL)
    slack.deactivate("UGLNFC")
    del slack.workspace.users["UBRKFC"]
    said = faults(
        shell,
        'limits.one_team_only: "ALX"',
        "Slack refused SLACK_APP_TOKEN",
        "lacks the scope files:write",
        "/invite",
        "Glendale Fire Chief's Slack account, UGLNFC, is deactivated",
        "UBRKFC, is nobody in this workspace",
    )
    assert "6 faults" in said


def test_accounts_that_cannot_do_all_that_a_members_can(shell, slack):
    set_up(shell, slack)
    slack.change_user("UGLNFC", invited=True)
    slack.change_user("UPASFC", guest="multi-channel")
    slack.move_user("UBRKFC", "connect")
    said = faults(shell, "never signed in, so not reached there: Glendale Fire Chief.")
    assert "may not be offered /strike: Pasadena Fire Chief." in said
    assert "is not offered: Burbank Fire Chief." in said
    assert "1 fault, 2 warnings" in said


def test_a_layout_that_slack_rejects_is_named_with_its_field(shell, slack, monkeypatch):
    set_up(shell, slack)
    monkeypatch.setattr(Surface, "most_blocks", 2)
    faults(shell, "the layout of a message (invalid_message: / Value error, 9 blocks")
    slack.fault = lambda method, _: Fault(429) if method == "blocks.validate" else None
    assert "Slack did not check the layouts (ratelimited)" in shell("doctor")


def test_the_samples_have_every_part_that_a_deployment_draws(desk):
    desk.send("planned Park_Fire at Chico")
    desk.slack.open_home(desk.coordinator.id)
    desk.catch_up()
    drawn = [message.blocks for message in desk.slack.workspace.messages.values()]
    drawn.append(desk.slack.home(desk.coordinator.id).blocks)
    drawn += [desk.coordinator.types(words).blocks for words in ("request", "available GLN")]
    assert parts(drawn) <= parts([sample.payload for sample in samples()])


def parts(value):
    """Each type of block or element, with each key that it has."""
    if isinstance(value, list):
        return set().union(*map(parts, value))
    if not isinstance(value, dict):
        return set()
    own = {(value.get("type"), key) for key in value.keys() - {"block_id"}}
    return own | parts(list(value.values()))


def test_the_channel_and_the_bot_token(shell, slack):
    slack.archive(drill.CHANNEL)
    faults(shell, "#strike-teams is archived")
    shell.set(STRIKEDESK_CHANNEL="#strike-teams")
    faults(shell, "an id such as C0123ABC, not a name")
    shell.set(SLACK_BOT_TOKEN=slack.app_token)
    faults(shell, "the token that starts xoxb-")
    slack.fault = lambda *_: Fault(drop=True)
    faults(shell, "could not be reached")


@pytest.mark.parametrize(("revision", "mend"), [("0000", "migrate"), ("9999", "Upgrade Strike")])
def test_a_database_of_another_version_is_not_touched(shell, revision, mend):
    with closing(sqlite3.connect("old.db")) as database:
        database.execute(f"CREATE TABLE alembic_version AS SELECT '{revision}' AS version_num")
    before = (shell.folder / "old.db").read_bytes()
    shell.set(DATABASE_URL="sqlite:///old.db")
    faults(shell, mend)
    assert (shell.folder / "old.db").read_bytes() == before


def test_a_database_that_cannot_be_used(shell):
    shell.set(DATABASE_URL=f"sqlite:///{shell.write('notes.txt', 'Not a database. ' * 100)}")
    faults(shell, "not a database")
    shell.set(DATABASE_URL="sqlite:///absent/desk.db")
    faults(shell, "absent is missing")


def test_no_secret_is_printed(shell, slack):
    with socket.socket() as closed:  # ours, and not listening
        closed.bind(("127.0.0.1", 0))
        shell.set(
            DATABASE_URL=f"postgres://desk:hunter-two@127.0.0.1:{closed.getsockname()[1]}/desk",
            SLACK_APP_TOKEN="xapp-1-misplaced\nline",
            STRIKEDESK_CHANNEL="xoxb-2-misplaced",
            STRIKEDESK_PROFILE=slack.signing_secret,
        )
        said = faults(shell, "could not be opened", "SLACK_APP_TOKEN", "the channel [hidden]")
    for secret in ("hunter-two", "misplaced", slack.signing_secret, slack.bot_token):
        assert secret not in said


def test_an_empty_roster(shell):
    shell("migrate")
    faults(shell, "no units", "no coordinator", "no Area C Coordinator to ask for approvals.relief")


def test_gaps_in_the_roster(shell, slack):
    slack.add_user("UD1", "Dispatcher 1")
    slack.add_user("UA1", "Glendale BC A")
    people = (
        "name,agency,roles,shift,slack_id,phone\n"
        "Dispatcher 1,,coordinator,,UD1,\n"
        "Glendale BC A,GLN,BC,A,UA1,\n"
        "Burbank Fire Chief,BRK,fire chief,,,\n"
    )
    units = "agency,unit\nGLN,E21\nPAS,E31\nMTB,E55\n"
    shell("import", shell.write("people.csv", people), shell.write("units.csv", units))
    shifts = 'name = "Glendale", shifts = { pattern = "AABBCC", anchor = 2026-01-01 } }'
    edit_profile(shell, ('name = "Glendale" }', shifts), ('MTB = { name = "Montebello" }', ""))
    said = faults(
        shell,
        "Glendale has no Fire Chief to ask for approvals.outside_region",
        "Pasadena has no Battalion Chief",
        "agencies that the profile lacks: MTB",
    )
    for warning in (
        "Burbank has no Battalion Chief",
        "Glendale has no Battalion Chief on shift B or C",
        "Neither a Slack account nor a phone number: Burbank Fire Chief",
        "No coordinates, so taken to be at the center: GLN E21, PAS E31 and MTB E55",
        "No admin has a Slack account",
        "Nothing is on the roster for Alhambra",
    ):
        assert f"warning  {warning}" in said


def test_a_warning_alone_is_no_failure(shell, slack):
    set_up(shell, slack)
    shell("import", shell.write("people.csv", "name,email\nGlendale BC C,c@example.org\n"))
    assert "no Slack account has c@example.org" in shell("doctor")
    slack.add_user("UC1", "Glendale BC C", "c@example.org")
    assert "not matched yet: Glendale BC C" in shell("doctor")


def test_twilio_must_be_set_up_wholly_or_not_at_all(shell, slack):
    set_up(shell, slack)
    shell.set(TWILIO_API_URL=slack.twilio_url)
    shell.set(TWILIO_ACCOUNT_SID=slack.twilio_sid, TWILIO_FROM="555 0100")
    assert "2 faults" in faults(shell, "TWILIO_AUTH_TOKEN is not set", "written as +1")
    shell.set(TWILIO_AUTH_TOKEN=slack.twilio_token, TWILIO_FROM="+18185550100")
    faults(shell, "is not one of its numbers")
    shell.set(TWILIO_FROM=slack.twilio_number)
    assert "was delivered" in shell("doctor", "--text", "818-555-0114")
    slack.exchange.numbers[slack.twilio_number].registered = False
    assert "is not registered" in shell("doctor", "--text", "818-555-0114", code=1)
    shell.set(TWILIO_AUTH_TOKEN="wrong-token")
    faults(shell, "Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN")
    slack.refused.clear()


def test_an_old_installation_is_told_what_reinstalling_adds(shell, slack):
    set_up(shell, slack)
    slack.scopes -= {"im:history", "app_mentions:read"}
    assert "read replies in its direct messages and answer a mention" in shell("doctor")
