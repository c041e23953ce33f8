"""The practice room: one web page onto the stand-in, with a clock that can be moved."""

import math
import mimetypes
import socket
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime, time, timedelta, tzinfo
from io import BytesIO
from typing import Any, Literal, Self
from zoneinfo import ZoneInfo

from flask import Flask, Response, abort, request, send_file
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, PositiveInt, ValidationError
from waitress import create_server, wasyncore

from practice.errors import NotPossibleError
from practice.gestures import (
    Command,
    Gesture,
    Gestures,
    Keys,
    OnSurface,
    Press,
    Search,
    Text,
    Write,
)
from practice.screen import Screen
from practice.services.blocks import Json
from practice.services.delivery import Ack
from practice.services.server import HOST
from practice.standin import StandIn

MORNING = time(7, 30)
LONGEST_MOVE = timedelta(days=31)
REQUEST_BYTES = 1_000_000

_TROUBLE = {
    "operation_timeout": "The bot did not answer within three seconds.",
    "dispatch_failed": "The bot could not be reached, or did not take that.",
}


@dataclass(frozen=True)
class Step:
    text: str
    user_id: str | None = None
    command: str | None = None
    minutes: int | None = None
    writes: str | None = None  # in their DM; or in the channel, if it starts with "@"
    texts: str | None = None


@dataclass(frozen=True)
class Suggestion:
    title: str
    steps: Sequence[Step]


class ClockMove(BaseModel):
    minutes: PositiveInt | Literal["morning"]


class Read(Gesture):
    up_to: float


def minutes_to_morning(now: datetime, zone: tzinfo) -> int:
    today = now.astimezone(zone).date()
    mornings = (datetime.combine(today + timedelta(days), MORNING, zone) for days in (0, 1))
    # Timestamps, because subtracting two local times ignores a clock change between them.
    waits = (morning.timestamp() - now.timestamp() for morning in mornings)
    return math.ceil(next(wait for wait in waits if wait > 0) / 60)


class Room:
    def __init__(
        self,
        slack: StandIn,
        title: str,
        timezone: str | tzinfo,
        channel_id: str,
        first_user: str,
        advance: Callable[[int], object],
        suggestions: Sequence[Suggestion] = (),
        port: int = 0,
    ) -> None:
        self._slack = slack
        self._zone = ZoneInfo(timezone) if isinstance(timezone, str) else timezone
        self._advance = advance
        self._moving = threading.Lock()
        self._screen = Screen(slack, self._zone, channel_id)
        self._gestures = Gestures(slack, channel_id)
        self._about = {
            "title": title,
            "channel": slack.workspace.channels[channel_id].name,
            "user": first_user,
            "bot": slack.workspace.names[slack.bot_user_id],
            "suggestions": [asdict(suggestion) for suggestion in suggestions],
        }
        self._listener = socket.create_server((HOST, port))
        port = self._listener.getsockname()[1]
        self.url = f"http://{HOST}:{port}"
        self._connections: dict[int, Any] = {}

    def start(self) -> Self:
        self._server = create_server(
            self._app(), map=self._connections, sockets=[self._listener], threads=8
        )
        self._thread = threading.Thread(target=self._server.run, name="room", daemon=True)
        self._thread.start()
        return self

    def stop(self) -> None:
        # waitress has no stop: its loop ends once it has no connections left to watch.
        self._server.task_dispatcher.shutdown()
        with suppress(OSError):  # the loop may have woken, and closed the trigger, already
            self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._connections))
        self._thread.join()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _app(self) -> Flask:
        app = Flask(__name__)
        app.config.update(MAX_CONTENT_LENGTH=REQUEST_BYTES, TRUSTED_HOSTS=[HOST, "localhost"])
        app.before_request(_refuse_other_sites)
        app.after_request(_confine)
        app.register_error_handler(NotPossibleError, lambda error: ({"problem": str(error)}, 409))
        app.register_error_handler(ValidationError, _not_understood)
        app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
        app.add_url_rule("/api/about", "about", lambda: self._about)
        app.add_url_rule("/api/screen", view_func=self._show)
        app.add_url_rule("/files/<ts>/<int:index>", view_func=self._file)
        app.add_url_rule("/api/<gesture>", view_func=self._act, methods=["POST"])
        return app

    def _show(self) -> ResponseReturnValue:
        if request.args.get("version") == self._screen.version():
            return "", 204
        return self._screen.of(request.args.get("user", ""))

    def _act(self, gesture: str) -> Json:
        body = request.get_json()
        match gesture:
            case "command":
                return _outcome(self._gestures.command(Command.model_validate(body)))
            case "write":
                return _outcome(self._gestures.write(Write.model_validate(body)))
            case "text":
                self._gestures.text(Text.model_validate(body))
            case "keys":
                self._gestures.keys(Keys.model_validate(body))
            case "press":
                return _outcome(self._gestures.press(Press.model_validate(body)))
            case "submit":
                return _outcome(self._gestures.submit(OnSurface.model_validate(body)))
            case "close":
                return _outcome(self._gestures.close(OnSurface.model_validate(body)))
            case "home":
                return _outcome(self._slack.open_home(Gesture.model_validate(body).user))
            case "search":
                options = self._gestures.search(Search.model_validate(body))
                return {"options": self._screen.drawn(options)}
            case "read":
                read = Read.model_validate(body)
                self._screen.mark_read(self._slack.client.person(read.user).id, read.up_to)
            case "clock":
                self._move_clock(ClockMove.model_validate(body))
            case _:
                abort(404)
        return {}

    def _move_clock(self, move: ClockMove) -> None:
        with self._moving:
            if move.minutes == "morning":
                self._advance(minutes_to_morning(self._slack.now(), self._zone))
            elif move.minutes > LONGEST_MOVE / timedelta(minutes=1):
                raise NotPossibleError(f"The clock moves {LONGEST_MOVE.days} days at most.")
            else:
                self._advance(move.minutes)

    def _file(self, ts: str, index: int) -> Response:
        message = self._slack.workspace.messages.get(ts)
        if message is None or index >= len(message.files):
            abort(404)
        file = message.files[index]
        kind = mimetypes.guess_type(file.name)[0] or ""
        # Only a PDF or a PNG is shown as itself; an uploaded page must never run as this one.
        shown_as = "text/plain" if kind.startswith("text/") else "application/octet-stream"
        mimetype = kind if kind in ("application/pdf", "image/png") else shown_as
        return send_file(BytesIO(file.bytes), mimetype, download_name=file.name)


def _refuse_other_sites() -> None:
    """Anyone may be anyone here, so no other site's page may reach it through the browser."""
    own = f"http://{request.host}"
    if request.headers.get("Origin", own) != own:
        abort(403)


def _confine(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    if response.mimetype == "text/html":
        response.headers["Content-Security-Policy"] = "default-src 'self'; frame-ancestors 'none'"
    return response


def _not_understood(error: ValidationError) -> ResponseReturnValue:
    first = error.errors()[0]
    return {"problem": f"{'.'.join(map(str, first['loc']))}: {first['msg']}."}, 400


def _outcome(ack: Ack) -> Json:
    if ack.ok or ack.body["error"] == "incomplete":  # the form itself shows what is missing
        return {}
    error = ack.body["error"]
    return {"problem": _TROUBLE.get(error, f"Slack would refuse the bot's answer: {error}.")}
