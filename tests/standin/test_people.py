"""Commands, clicks and forms, as a real Bolt app receives them."""

import threading
from datetime import timedelta
from wsgiref.simple_server import make_server

import pytest
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk.webhook import WebhookClient
from websockets.sync.client import connect

from practice.errors import NotPossibleError
from tests.standin.bolt import in_process, tiny_bot
from tests.standin.kit import actions, button, choice, option, section


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("/strike A&B <!channel>", "A&amp;B &lt;!channel&gt;"),
        ("ask @glendale fire chief now", "ask <@U2|Glendale Fire Chief> now"),
        ("ask <@U2> or <@U1|desk>, not @nobody", "ask <@U2> or <@U1|desk>, not @nobody"),
        ("/strike", ""),
    ],
)
def test_a_command_is_escaped_as_slack_does(slack, heard, typed, sent):
    assert slack.command("U1", typed).ok
    assert heard[-1]["text"] == sent


def test_an_answer_is_private_and_can_be_clicked(slack, heard):
    slack.command("U1", "status")
    [answer] = slack.private("U1")
    assert (answer.shown, answer.buttons) == ("Heard: status\nThanks", ["Thanks"])
    assert slack.messages("C1") == slack.private("U2") == []
    assert slack.click("U1", answer, "Thanks").ok
    assert [(m.shown, m.edits) for m in slack.private("U1")] == [("Noted", 1)]
    assert "message" not in heard[-1]


def test_a_button_on_an_old_snapshot_still_arrives(slack, web, heard):
    web.chat_postMessage(channel="U2", text="?", blocks=[actions(button("Approve", value="7"))])
    [old] = slack.dms("U2")
    web.chat_update(channel=old.channel, ts=old.ts, text="Too late")
    slack.click("U2", old, "Approve")
    assert heard[-1]["actions"][0]["value"] == "7"
    with pytest.raises(NotPossibleError, match="Approve"):
        slack.click("U2", slack.dms("U2")[0], "Approve")


def test_buttons_with_one_label_are_told_apart_by_nearby_text(slack, web, heard):
    rows = [section(unit, accessory=button("Release", value=unit)) for unit in ("E11", "E21")]
    web.chat_postMessage(channel="C1", text="Out", blocks=rows)
    [message] = slack.messages("C1")
    with pytest.raises(NotPossibleError, match="near="):
        slack.click("U1", message, "Release")
    slack.click("U1", message, "Release", near="E21")
    assert heard[-1]["actions"][0]["value"] == "E21"


def test_checkboxes_toggle_and_travel_with_the_next_click(slack, web, heard):
    boxes = choice("checkboxes", "E11", "E21", initial_options=[option("E11")])
    web.chat_postMessage(
        channel="U2", text="?", blocks=[actions(boxes, button("Save"), block_id="b")]
    )
    for label in ("E21", "E11", "Save"):
        slack.click("U2", slack.dms("U2")[0], label)
    assert heard[-1]["state"]["values"]["b"]["value"]["selected_options"] == [option("E21")]


def test_a_response_url_takes_five_posts_within_half_an_hour(slack, heard, clock):
    slack.command("U1", "one")
    slack.command("U1", "two")
    first, second = (WebhookClient(body["response_url"]) for body in heard)
    assert [first.send(text="More").status_code for _ in range(6)] == [200] * 5 + [404]
    clock.now += timedelta(minutes=31)
    assert second.send(text="Late").body == "expired_url"


def test_a_form_is_filled_in_by_its_labels(slack, heard):
    slack.command("U1", "request")
    assert slack.modal("U1").values["Need"] == "Planned"
    assert slack.options("U1", "Place", "chin") == ["Chino", "Chino Hills"]
    assert slack.options("U1", "Place", "c") == []
    assert slack.submit("U1", {"Incident": "A&B", "Place": "Chino", "Engines": ["E11", "E31"]}).ok
    values = {key: each["value"] for key, each in heard[-1]["view"]["state"]["values"].items()}
    assert values["incident"]["value"] == "A&B"
    assert values["place"]["selected_option"] == option("Chino")
    assert values["need"]["selected_option"] == option("Planned")
    assert values["type"]["selected_option"] is None
    assert values["engines"]["selected_options"] == [option("E11"), option("E31")]
    assert slack.modal("U1") is None


def test_errors_keep_the_form_open_with_what_was_typed(slack, heard):
    slack.command("U1", "request")
    assert not slack.submit("U1", {"Incident": "?"}).ok
    assert list(slack.modal("U1").errors) == ["Place"]
    assert len(heard) == 1
    slack.submit("U1", {"Place": "Chico"})
    assert slack.modal("U1").errors == {"Incident": "Name the fire."}
    assert not slack.submit("U1", {"Incident": "misplaced"}).ok
    assert slack.refused[0][:2] == ("ack.view_submission", "invalid_errors")


def test_forms_update_stack_three_deep_and_clear(slack, heard):
    slack.command("U1", "request")
    slack.submit("U1", {"Incident": "update", "Place": "Chico"})
    assert slack.modal("U1").payload["private_metadata"] == "update"
    pushes = [slack.submit("U1", {"Incident": "push", "Place": "Chico"}).ok for _ in range(3)]
    assert pushes == [True, True, False]
    slack.close("U1")
    assert slack.modal("U1").payload["private_metadata"] == "push"
    slack.submit("U1", {"Incident": "clear"})
    assert slack.modal("U1") is None


def test_a_click_on_home_has_no_channel_or_response_url(slack, heard):
    slack.open_home("U1")
    assert slack.click("U1", slack.home("U1"), "Refresh").ok
    assert not {"channel", "response_url"} & heard[-1].keys()


def test_a_bot_that_is_away_or_rejects_the_signature_gives_no_ack(slack):
    assert slack.command("U1", "status") == (False, {"error": "dispatch_failed"})
    receive = in_process(tiny_bot(slack)[0])
    slack.deliver_to(lambda body, headers: receive(body + "x", headers))
    assert slack.command("U1", "status").body["status"] == 401


def test_delivery_over_signed_http(slack):
    with make_server("127.0.0.1", 0, SlackRequestHandler(tiny_bot(slack)[0])) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        slack.deliver_to_url(f"http://127.0.0.1:{server.server_port}/slack/events")
        assert slack.command("U1", "status").ok
    assert "Heard: status" in slack.private("U1")[0].shown


def test_delivery_over_socket_mode_survives_a_dropped_line(slack):
    handler = SocketModeHandler(tiny_bot(slack)[0], slack.app_token, ping_interval=0.2)
    handler.connect()
    try:
        slack.wait_for_socket()
        assert slack.command("U1", "request").ok
        slack.drop_sockets()
        slack.wait_for_socket()
        assert slack.submit("U1", {"Incident": "?", "Place": "Chico"}).ok
        assert slack.modal("U1").errors == {"Incident": "Name the fire."}
    finally:
        handler.client.auto_reconnect_enabled = False
        slack.drop_sockets()  # or closing waits out the client's three-second read
        handler.close()


def test_a_silenced_socket_stops_answering_pings(slack, web):
    url = web.apps_connections_open(app_token=slack.app_token)["url"]
    with connect(url, proxy=None, close_timeout=0) as line:
        slack.wait_for_socket()
        assert line.ping().wait(5)
        slack.silence_sockets()
        assert not line.ping().wait(0.1)
        assert not slack.command("U1", "status").ok
