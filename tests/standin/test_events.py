"""What people write, as a real Bolt app is told of it."""

import json
from datetime import timedelta

import pytest
from slack_bolt.adapter.socket_mode import SocketModeHandler

from practice.errors import NotPossibleError, SlackError
from tests.standin.bolt import tiny_bot
from tests.standin.kit import actions, button, manifest

BOT = "U0PRACTICEBOT"


def events(heard):
    return [body["event"] for body in heard]


def test_a_dm_is_heard_at_the_top_or_in_a_thread(slack, heard, clock):
    first = slack.write("U2", "A&B 👍 @coordinator status")
    [answer] = slack.dms("U2")
    slack.write("U2", "yes", under=answer)
    top, reply = events(heard)
    assert first.heard
    assert (top["user"], top["channel"], top["channel_type"]) == ("U2", "DU2", "im")
    assert top["text"] == "A&amp;B :+1: <@U1> status"
    assert float(top["ts"]) == clock.now.timestamp()
    assert (top.get("thread_ts"), reply["thread_ts"]) == (None, answer.ts)
    assert [m.author for m in slack.transcript("DU2")] == ["U2", None, "U2"]


def test_in_the_channel_only_a_mention_is_heard_and_in_a_dm_it_is_a_message(slack, heard):
    talk = slack.write("U1", "Lunch?", "C1")
    slack.write("U2", "@strike desk fill", under=talk.message)
    slack.write("U2", "@Strike Desk fill")
    mention, dm = events(heard)
    assert not talk.heard
    assert (mention["type"], mention["text"]) == ("app_mention", f"<@{BOT}> fill")
    assert (mention["thread_ts"], dm["type"]) == (talk.message.ts, "message")


def test_an_app_that_hears_the_channel_gets_a_mention_twice(slack, heard):
    scopes = ["channels:history", "app_mentions:read"]
    slack.install(manifest(scopes, ["message.channels", "app_mention"]))
    slack.mention("U1", "fill")
    assert [event["type"] for event in events(heard)] == ["message", "app_mention"]


def test_an_old_installation_is_told_nothing(slack, heard):
    slack.install(manifest())
    assert slack.write("U1", "yes").events == slack.mention("U1", "fill").events == heard == []
    with pytest.raises(SlackError, match="im:history"):
        slack.install(manifest(events=["message.im"]))
    slack.install(manifest() | {"features": {}})
    with pytest.raises(NotPossibleError, match="does not take messages"):
        slack.write("U1", "yes")


def test_the_bots_own_dms_come_back_once_its_call_has_returned(slack, web, heard):
    posted = web.chat_postMessage(channel="U2", text="Approve?")
    web.chat_update(channel="DU2", ts=posted["ts"], text="Approved")
    web.chat_postMessage(channel="C1", text="Filled")
    web.chat_postEphemeral(channel="DU2", user="U2", text="Noted")
    assert (heard == [], slack.deliver_events()) == (True, 2)
    post, edit = events(heard)
    assert (post["user"], post["bot_id"], "subtype" in post) == (BOT, "B0PRACTICE", False)
    assert (edit["subtype"], "user" in edit) == ("message_changed", False)
    assert (edit["previous_message"]["text"], edit["message"]["text"]) == ("Approve?", "Approved")


def test_edits_deletions_and_other_bots(slack, heard):
    said = slack.write("U2", "yes").message
    slack.edit(said, "no")
    slack.delete(said)
    slack.write_as_bot("yes", "DU2")
    slack.edit(slack.write("U1", "fill", "C1").message, "@Strike Desk fill")
    _, edit, deletion, other, mention = events(heard)
    assert (edit["message"]["ts"], edit["message"]["text"]) == (said.ts, "no")
    assert (deletion["subtype"], deletion["deleted_ts"]) == ("message_deleted", said.ts)
    assert (other["subtype"], "user" in other) == ("bot_message", False)
    assert (mention["type"], mention["edited"]["user"]) == ("app_mention", "U1")


def test_a_held_event_keeps_its_time_and_a_repeat_its_id(slack, heard, clock):
    written, then = slack.write("U2", "yes", held=True), clock.now.timestamp()
    clock.now += timedelta(minutes=9)
    assert heard == []
    slack.deliver(slack.deliver(written))
    assert heard[0] == heard[1]
    assert float(heard[0]["event"]["ts"]) == heard[0]["event_time"] == then


def test_an_event_that_is_not_taken_is_tried_three_times_more(slack, clock):
    tries = []

    def not_found(body, headers):
        tries.append((json.loads(body)["event_id"], headers.get("x-slack-retry-num")))
        return 404, ""

    slack.deliver_to(not_found)
    slack.write("U2", "yes")
    sent = []
    for minutes in (0, 1, 4, 1, 60):
        clock.now += timedelta(minutes=minutes)
        sent.append(slack.deliver_events())
    assert sent == [1, 1, 0, 1, 0]
    assert tries == [(tries[0][0], number) for number in (None, "1", "2", "3")]


def test_over_a_socket_echoes_come_by_themselves(slack):
    app, heard = tiny_bot(slack)
    handler = SocketModeHandler(app, slack.app_token)
    handler.connect()
    try:
        slack.wait_for_socket()
        assert slack.write("U2", "status").heard
        slack.wait_until(lambda: len(heard) == 2)
        assert [event["text"] for event in events(heard)] == ["status", "All home."]
    finally:
        handler.client.auto_reconnect_enabled = False
        slack.drop_sockets()
        handler.close()


@pytest.mark.parametrize(
    ("origin", "team", "has_commands"),
    [
        ("sibling", "T0SIBLING", False),
        ("connect", "T0OUTSIDE", False),
        ("enterprise", "E0PRACTICE", True),
        ("unstated", None, True),
    ],
)
def test_a_click_names_the_team_that_its_person_comes_from(
    slack, web, heard, origin, team, has_commands
):
    slack.move_user("U2", origin)
    web.chat_postMessage(channel="U2", text="?", blocks=[actions(button("Approve"))])
    slack.click("U2", slack.dms("U2")[0], "Approve")
    slack.write("U2", "yes")
    click, said = heard
    assert click["user"].get("team_id") == said["event"].get("team") == team
    assert click["team"]["id"] == said["team_id"] == slack.team_id
    assert ("U2" in [user["id"] for user in web.users_list()["members"]]) == has_commands
    if not has_commands:
        with pytest.raises(NotPossibleError, match="not offered"):
            slack.command("U2", "status")


def test_a_command_or_a_form_can_come_twice(slack, heard):
    slack.command("U1", "status")
    assert slack.redeliver().ok
    assert heard[0] == heard[1]
    slack.command("U1", "request")
    slack.submit("U1", {"Incident": "Park Fire", "Place": "Chico"})
    slack.redeliver()
    assert heard[-1] == heard[-2]
    assert heard[-1]["type"] == "view_submission"
