"""The bot's HTTP routes, and the server that carries them."""

import logging
import socket
import threading
from contextlib import suppress
from typing import Any

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from slack_bolt import App
from slack_bolt.adapter.flask import SlackRequestHandler
from waitress import create_server, wasyncore

from bot.serving.health import Health
from bot.serving.metrics import registry
from rules.refusal import Refusal

LARGEST_REQUEST = 1 << 20
THREADS = 16


def web_app(health: Health, events: App | None, stopping: threading.Event) -> Flask:
    """In Socket Mode there is no `events`, and so no way in over HTTP."""
    app, collectors = Flask(__name__, static_folder=None), registry(health)

    @app.before_request
    def turn_away() -> ResponseReturnValue | None:
        return ({"healthy": False, "problems": ["stopping"]}, 503) if stopping.is_set() else None

    @app.get("/healthz")
    def healthz() -> ResponseReturnValue:
        problems = health.problems()
        more = {"warnings": warnings} if (warnings := health.warnings()) else {}
        return {"healthy": not problems, "problems": problems, **more}, 503 if problems else 200

    @app.get("/metrics")
    def metrics() -> Response:
        return Response(generate_latest(collectors), content_type=CONTENT_TYPE_LATEST)

    if events:
        slack = SlackRequestHandler(events)

        @app.post("/slack/events")
        def receive() -> ResponseReturnValue:
            try:
                return slack.handle(request)
            except (ValueError, TypeError, AttributeError):  # Bolt parses before it verifies
                return {"error": "invalid request"}, 401

    return app


class WebServer:
    def __init__(self, app: Flask, host: str, port: int) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listener = socket.create_server((host, port), family=family)
        except OSError as error:
            cause = str(error.strerror).partition(" (")[0]
            raise Refusal(f"Cannot listen on {host}:{port} ({cause}). Set HOST or PORT.") from None
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of any burst
        self._open: dict[int, Any] = {}
        self._server = create_server(
            app, self._open, sockets=[listener], threads=THREADS,
            max_request_body_size=LARGEST_REQUEST, asyncore_use_poll=True,
        )  # fmt: skip
        self._thread = threading.Thread(target=self._server.run, name="web", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._server.task_dispatcher.shutdown(timeout=0.5)
        if self._thread.is_alive():  # its sockets may be closed only by its own thread
            with suppress(OSError):  # the loop may have woken, and closed the trigger, already
                self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._open))
            self._thread.join(0.5)
        else:
            wasyncore.close_all(self._open)
