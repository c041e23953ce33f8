"""Words in the bot's DM, and mentions in the channel."""

import pytest

from bot.manifest import SCOPES, manifest
from bot.training import drill
from tests.stories.replies.kit import CORONA, outcome


def test_a_whole_deployment_with_no_slash_command(desk):
    dispatcher = desk.coordinator
    assert "waiting for approval" in dispatcher.writes(f"request {CORONA}")
    for agency in ("BRK", "GLN", "PAS"):
        assert "Approved" in desk.fire_chief(agency).writes("Yes")
    assert "is dispatched" in dispatcher.mentions("fill", under=desk.card())
    assert "Acknowledged for Glendale" in desk.bc("GLN").writes("copy, thanks")
    assert "backfilled" in desk.bc("GLN").writes("done")
    assert "by 15:30" in desk.bc("PAS").writes("1530")
    leader = desk.leader()
    for words in ("10-4", "we're rolling", "on scene"):
        leader.writes(words)
    desk.skip_to("07:30")
    assert "can send: E21, E26" in desk.bc("GLN", "B").writes("21 and 26")
    assert "Report received" in leader.writes("all well")
    for words in ("released", "back in quarters"):
        leader.writes(words)
    assert desk.request().state == "home"


def test_with_two_things_open_the_buttons_are_shown_and_a_thread_settles_it(desk):
    desk.open(CORONA)
    desk.open("immediate Park Fire at Chico")
    chief = desk.fire_chief("BRK")
    assert "more than one thing" in chief.writes("yes")
    assert len(chief.reply.buttons) == 4
    assert "Denied" in chief.writes("no", under=chief.sees("Approval needed", "Park Fire"))
    assert (outcome(desk, "BRK"), outcome(desk, "BRK", "R2")) == ("pending", "denied")


def test_a_yes_written_before_the_question_changed_is_not_recorded(desk):
    desk.open(CORONA)
    chief = desk.fire_chief("GLN")
    chief.writes("yes", held=True)
    desk.wait(minutes=1)
    desk.coordinator.types("swap R1 E22 E26")
    assert "question has changed" in chief.is_heard()
    assert outcome(desk, "GLN") == "pending"
    desk.wait(minutes=1)
    assert "Approved" in chief.writes("yes")


@pytest.mark.parametrize("words", ["ok", ":+1:", "22", "yes if they are back by six", "yes no"])
def test_what_is_not_plainly_an_answer_records_none(desk, words):
    desk.open(CORONA)
    chief = desk.fire_chief("GLN")
    assert chief.writes(words)
    assert chief.reply.buttons
    assert outcome(desk, "GLN") == "pending"


def test_a_question_back_goes_to_the_desk_as_text(desk):
    desk.open(CORONA)
    said = desk.fire_chief("GLN").writes("how long will they be gone, <!channel>?")
    assert "passed to the desk" in said
    passed = desk.coordinator.sees("Glendale Fire Chief", "how long will they be gone")
    assert not passed.pings


def test_a_late_yes_is_told_so_and_the_desk_hears_of_it(desk):
    desk.open(CORONA)
    desk.wait(minutes=31)
    assert "Too late" in desk.fire_chief("GLN").writes("yes")
    desk.coordinator.sees("Glendale Fire Chief", 'wrote: "yes"')


def test_a_short_word_with_nothing_asked_changes_nothing(desk):
    logged = desk.events()
    assert "Nothing is waiting" in desk.bc("GLN").writes("none")
    assert desk.events() == [*logged, "passed on"]


def test_a_form_is_offered_as_a_button(desk):
    desk.coordinator.writes("request")
    assert "Incident" in desk.coordinator.clicks("Open the form", desk.coordinator.reply).shown


def test_repeats_edits_bots_and_other_talk_are_left_alone(desk):
    desk.coordinator.writes("request planned Oak Fire at Ojai")
    desk.restart()
    assert desk.coordinator.is_heard() is None
    assert desk.coordinator.mentions("nonsense")
    assert desk.coordinator.is_heard() is None
    desk.slack.edit(desk.coordinator.written.message, "cancel R1")
    desk.slack.write_as_bot("cancel R1", drill.CHANNEL)
    assert desk.coordinator.writes("cancel R1", channel_id=drill.CHANNEL) is None
    assert [request["state"] for request in desk.export()["requests"]] == ["open"]


@pytest.mark.parametrize("origin", ["sibling", "connect", "enterprise", "unstated"])
def test_a_chief_in_another_workspace_is_admitted_by_the_roster(desk, origin):
    desk.slack.move_user("UGLNFC", origin)
    desk.open(CORONA)
    assert "Approved" in desk.fire_chief("GLN").clicks("Approve")


def test_an_installation_with_the_old_manifest_still_works(desk):
    old = manifest()
    old["oauth_config"]["scopes"]["bot"] = list(SCOPES)
    old["settings"]["event_subscriptions"]["bot_events"] = ["app_home_opened"]
    desk.slack.install(old)
    desk.send(CORONA)
    assert desk.bc("GLN").writes("copy") is None
    assert "Acknowledged" in desk.bc("GLN").clicks("Acknowledge")
