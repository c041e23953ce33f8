"""Where Slack's documents differ from what one would guess."""

import ssl
from datetime import timedelta
from urllib.error import URLError

import pytest

from bot.manifest import manifest
from bot.training import drill
from practice.faults import Fault
from scheduler import slack
from scheduler.directory import Closures
from tests.stories.delivery.trouble import FAR, calls, expect_refusals, fail, mend, seconds_pass
from views.blocks import Message, context, section

CHIEF = "UGLNFC"
LINES = [f"Line {number}" for number in range(8)]


def old_manifest():
    old = manifest()
    old["settings"]["event_subscriptions"]["bot_events"] = ["app_home_opened"]
    return old


def posted(desk, message):
    slack.Line(desk.bot.client, desk.clock).post(drill.CHANNEL, message)
    return desk.channel.messages()[-1]


def test_a_deactivation_outlives_a_restart_and_a_reactivation_brings_the_question(desk):
    desk.slack.deactivate(CHIEF)
    desk.restart()
    desk.open(FAR)
    desk.coordinator.sees("Not reached: Glendale Fire Chief", "the account is deactivated")
    assert not calls(desk, channel=CHIEF)
    desk.slack.change_user(CHIEF, deleted=False)
    desk.catch_up()
    assert desk.member(CHIEF).count("Approval needed") == 1
    assert "Glendale was not reached" not in desk.card().shown


@pytest.mark.parametrize("origin", ["member", "connect"])
@pytest.mark.parametrize(
    ("closed", "said"), [("deleted", "is deactivated"), ("invited", "never signed in")]
)
def test_without_the_event_a_closed_account_is_found_by_looking(desk, origin, closed, said):
    desk.slack.install(old_manifest())
    desk.slack.move_user(CHIEF, origin)
    job = Closures(desk.bot.desk, desk.bot.client)
    job.look()
    desk.slack.change_user(CHIEF, **{closed: True})
    job.look()
    assert len(calls(desk, "users.list")) == 1
    desk.wait(minutes=10)
    job.look()
    desk.open(FAR)
    desk.coordinator.sees("Not reached: Glendale Fire Chief", said)


def test_old_news_of_a_deactivation_keeps_nothing_from_someone_who_is_back(desk):
    desk.slack.deactivate(CHIEF)
    desk.slack.install(old_manifest())
    desk.slack.change_user(CHIEF, deleted=False)
    desk.open(FAR)
    desk.member(CHIEF).sees("Approval needed")


def test_a_guest_is_asked_and_can_press(desk):
    desk.slack.change_user(CHIEF, guest="single-channel")
    desk.open(FAR)
    desk.member(CHIEF).clicks("Approve")
    assert ("GLN", "approved") in desk.request().asked


@pytest.mark.parametrize("error", ["update_failed", "external_channel_migrating", "new_this_year"])
def test_a_card_catches_up_after_an_edit_fails(desk, error, caplog):
    desk.send()
    fail(desk, Fault(error=error), "chat.update")
    desk.coordinator.types("cancel R1")
    seconds_pass(desk, 3)
    mend(desk)
    desk.wait(seconds=16)
    assert "canceled" in desk.card().shown
    assert error in caplog.text


@pytest.mark.parametrize(("error", "tries"), [("new_this_year", 3), ("update_failed", 5)])
def test_only_an_unknown_error_is_given_up_in_the_end(desk, monkeypatch, error, tries):
    monkeypatch.setattr(slack, "UNKNOWN_TRIES", 3)
    fail(desk, Fault(error=error), channel=CHIEF)
    desk.open(FAR)
    seconds_pass(desk, 12)
    assert min(len(calls(desk, channel=CHIEF)), 5) == tries
    assert desk.coordinator.count("could not be sent", error) == (tries == 3)


def test_a_card_that_may_no_longer_be_edited_is_replaced(desk):
    desk.slack.workspace.edit_window = timedelta(minutes=1)
    desk.open()
    for step, state in (("fill", "dispatched"), ("cancel", "canceled")):
        desk.skip(minutes=2)
        desk.coordinator.types(f"{step} R1")
        assert state in desk.card().shown  # which also fails if there are two
    expect_refusals(desk, "edit_window_closed")


def test_a_locked_thread_is_not_a_dead_channel(desk):
    desk.open()
    desk.slack.workspace.locked_threads.add(desk.card().ts)
    desk.coordinator.types("fill R1")
    assert desk.channel.sees("dispatched to Canyon Fire").thread_ts is None
    assert not desk.coordinator.count("Not reached")
    expect_refusals(desk, "restricted_action_thread_locked")


def test_the_log_names_the_field_that_slack_rejects(desk, caplog):
    broken = {"type": "header", "text": {"type": "plain_text", "text": "x" * 151}}
    assert posted(desk, Message("Hello", section("a_b", "c"), broken)).shown.startswith(
        "Hello\na_b\nc"
    )
    assert "invalid_blocks: /blocks/2/header/text" in caplog.text
    expect_refusals(desk, "invalid_blocks")


def test_the_log_names_a_used_up_quota_and_a_missing_scope(desk, caplog):
    fail(desk, Fault(error="message_limit_exceeded"), times=1)
    desk.open(FAR)
    assert "message_limit_exceeded" in caplog.text
    desk.slack.scopes.remove("chat:write")
    desk.wait(minutes=1)
    assert "missing_scope: it needs chat:write" in caplog.text
    expect_refusals(desk, "missing_scope")


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (
            URLError(ssl.SSLCertVerificationError(1, "certificate verify failed")),
            "SSLCertVerificationError: certificate verify failed",
        ),
        (ValueError("Invalid header value b'Bearer xoxb-secret'"), "ValueError"),
    ],
)
def test_a_failed_connection_names_its_cause_and_never_the_token(error, said):
    def method():
        raise error

    with pytest.raises(slack.Failure) as raised:
        slack.call(method)
    assert str(raised.value) == said


@pytest.mark.parametrize("title", ["", "Units", "A*B"])
@pytest.mark.parametrize(
    "typed", ["plain", "*a* _b_ `c` :fire:", "> quoted", "<!channel> <@UGLNFC> @here &amp;"]
)
def test_every_line_is_shown_as_typed_and_pings_nobody(desk, title, typed):
    shown = posted(desk, Message("Hello", section(typed, *LINES, title=title), context("a\nb")))
    assert shown.shown.splitlines() == list(filter(None, ["Hello", title, typed, *LINES, "a", "b"]))
    assert shown.pings == set()


def test_a_message_that_had_rich_text_can_be_edited_to_have_none(desk):
    first = posted(desk, Message("Hello", section("a_b", "c")))
    slack.say(desk.bot.client.chat_update, Message("Bye"), channel=first.channel, ts=first.ts)
    assert desk.channel.messages()[-1].shown.strip() == "Bye"
