"""The bot's HTTP routes."""

from collections.abc import Callable

from flask import Flask, request
from flask.typing import ResponseReturnValue
from slack_bolt.adapter.flask import SlackRequestHandler

from bot.wiring import Bot

LARGEST_REQUEST = 1 << 20


def web_app(bot: Bot, takes_events: bool, problems: Callable[[], list[str]]) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST

    @app.get("/healthz")
    def health() -> ResponseReturnValue:
        found = problems()
        return {"healthy": not found, "problems": found}, 503 if found else 200

    if takes_events:
        slack = SlackRequestHandler(bot.app)
        app.post("/slack/events")(lambda: slack.handle(request))
    return app
