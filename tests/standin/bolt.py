"""A tiny Bolt app to put behind the stand-in."""

from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from slack_bolt import App, BoltRequest
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError

from tests.standin.kit import actions, button, option, request_form, section

PLACES = ["Chico", "Chino", "Chino Hills", "Corona"]


def web_client(slack):
    return WebClient(slack.bot_token, base_url=slack.api_url, retry_handlers=[])


def error_of(call, **arguments):
    with pytest.raises(SlackApiError) as raised:
        call(**arguments)
    return raised.value.response["error"]


def tiny_bot(slack):
    """Returns the app and the list of payloads it has been sent."""
    app = App(
        client=web_client(slack),
        signing_secret=slack.signing_secret,
        process_before_response=True,
        ignoring_self_events_enabled=False,
    )
    heard = []

    @app.use
    def remember(body, next):
        heard.append(body)
        slack.workspace.touch()
        next()

    @app.command("/strike")
    def command(ack, body, client):
        if body["text"] == "request":
            client.views_open(trigger_id=body["trigger_id"], view=request_form())
            ack()
        else:
            ack(blocks=[section(f"Heard: {body['text']}"), actions(button("Thanks"))])

    @app.action("press")
    def press(ack, body, respond):
        ack()
        if "response_url" in body:
            respond("Noted", replace_original=body["container"]["is_ephemeral"])

    @app.action("value")
    def tick(ack):
        ack()

    @app.options("value")
    def places(ack, body):
        ack(options=[option(p) for p in PLACES if body["value"].lower() in p.lower()])

    @app.view("form")
    def form(ack, view):
        match view["state"]["values"]["incident"]["value"]["value"]:
            case "?":
                ack(response_action="errors", errors={"incident": "Name the fire."})
            case "misplaced":
                ack(response_action="errors", errors={"nowhere": "Lost."})
            case "update" | "push" as action:
                ack(response_action=action, view=request_form() | {"private_metadata": action})
            case "clear":
                ack(response_action="clear")
            case _:
                ack()

    @app.event("app_home_opened")
    def home(event, client):
        blocks = [section("No teams are out."), actions(button("Refresh"))]
        client.views_publish(user_id=event["user"], view={"type": "home", "blocks": blocks})

    @app.event("message")
    @app.event("app_mention")
    def hear(event, client):
        if event.get("text", "").endswith("status") and "bot_id" not in event:
            thread = event.get("thread_ts")
            client.chat_postMessage(channel=event["channel"], thread_ts=thread, text="All home.")

    return app, heard


def in_process(app):
    def receive(body, headers):
        response = app.dispatch(BoltRequest(body=body, headers=headers))
        return response.status, response.body

    return receive


def stopped_clock():
    return SimpleNamespace(now=datetime(2026, 8, 3, 21, 0, tzinfo=UTC))
