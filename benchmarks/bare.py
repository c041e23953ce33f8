"""The baseline: a Bolt app that acks and answers one fixed line, served just as the bot is."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection

from flask import Flask, request
from slack_bolt import Ack, App, Respond
from slack_bolt.adapter.flask import SlackRequestHandler
from slack_bolt.authorization import AuthorizeResult

from bot.serving.web import WebServer
from bot.wiring import thread_pool
from practice.standin import StandIn
from trials.rig import FORKS


@contextmanager
def bare_app() -> Iterator[str]:
    """Gives the address that takes its commands."""
    hear, tell = FORKS.Pipe(duplex=False)
    process = FORKS.Process(target=_serve, args=(tell,), daemon=True)
    process.start()
    tell.close()
    try:
        yield f"{hear.recv()}/slack/events"
    finally:
        process.kill()
        process.join()


def _serve(ready: Connection) -> None:
    app = App(
        signing_secret=StandIn.signing_secret,
        authorize=lambda team_id: AuthorizeResult(enterprise_id=None, team_id=team_id),
        process_before_response=True,
    )
    replies = thread_pool("replies")

    @app.command("/strike")
    def command(ack: Ack, respond: Respond) -> None:
        ack()
        replies.submit(respond, "One fixed line.")

    app.event("message")(lambda: None)  # the bot's last edits can be echoed here

    routes, slack = Flask(__name__), SlackRequestHandler(app)
    routes.post("/slack/events")(lambda: slack.handle(request))
    server = WebServer(routes, "127.0.0.1", 0)
    server.start()
    ready.send(server.url)
    threading.Event().wait()
