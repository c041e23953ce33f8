"""Gets a command, click or event to the bot, and brings back its acknowledgment."""

import hashlib
import hmac
import http.client
import json
import time
from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, Literal, NamedTuple
from urllib.parse import urlencode, urlsplit

from practice.services.blocks import Json
from practice.services.workspace import Workspace

if TYPE_CHECKING:
    from practice.services.sockets import Sockets

SIGNING_SECRET = "practice-signing-secret"
ACK_SECONDS = 3.0

Kind = Literal["slash_commands", "interactive", "events_api"]
Receiver = Callable[[str, dict[str, str]], tuple[int, str]]


class Ack(NamedTuple):
    """`ok` is whether the bot answered properly and in time; if not, `body["error"]` says why."""

    ok: bool
    body: Json


class Retry(NamedTuple):
    number: int
    reason: str


def over_http(url: str) -> Receiver:
    address = urlsplit(url)

    def post(body: str, headers: dict[str, str]) -> tuple[int, str]:
        with closing(http.client.HTTPConnection(address.netloc, timeout=ACK_SECONDS)) as link:
            link.request("POST", address.path or "/", body.encode(), headers)
            response = link.getresponse()
            return response.status, response.read().decode()

    return post


class Delivery:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.receiver: Receiver | None = None
        self.sockets: Sockets | None = None
        self.last_gesture: tuple[Kind, Json] | None = None

    def socket_url(self) -> str:
        if self.sockets is None:
            from practice.services.sockets import Sockets

            self.sockets = Sockets(self._workspace)
        return self.sockets.url

    def send(self, kind: Kind, payload: Json, retry: Retry | None = None) -> Ack:
        if kind != "events_api" and "trigger_id" in payload:
            self.last_gesture = kind, payload
        if self.sockets and self.sockets.live():
            body = self.sockets.send(kind, payload, ACK_SECONDS, retry)
            return Ack(False, {"error": "operation_timeout"}) if body is None else Ack(True, body)
        if (receiver := self.receiver) is None:
            return Ack(False, {"error": "dispatch_failed"})
        started = time.monotonic()
        try:
            status, text = receiver(*_signed(kind, payload, retry))
        except TimeoutError:
            return Ack(False, {"error": "operation_timeout"})
        except (OSError, http.client.HTTPException):
            return Ack(False, {"error": "dispatch_failed"})
        if time.monotonic() - started > ACK_SECONDS:
            return Ack(False, {"error": "operation_timeout"})
        if status != 200:
            return Ack(False, {"error": "dispatch_failed", "status": status})
        return Ack(True, _ack_body(text))


def _signed(kind: Kind, payload: Json, retry: Retry | None) -> tuple[str, dict[str, str]]:
    if kind == "events_api":
        body, content_type = json.dumps(payload), "application/json"
    else:
        fields = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
        body, content_type = urlencode(fields), "application/x-www-form-urlencoded"
    stamp = str(int(time.time()))
    digest = hmac.new(SIGNING_SECRET.encode(), f"v0:{stamp}:{body}".encode(), hashlib.sha256)
    headers = {
        "content-type": content_type,
        "x-slack-request-timestamp": stamp,
        "x-slack-signature": f"v0={digest.hexdigest()}",
    }
    if retry:
        headers |= {"x-slack-retry-num": str(retry.number), "x-slack-retry-reason": retry.reason}
    return body, headers


def _ack_body(text: str) -> Json:
    try:
        body = json.loads(text or "{}")
    except ValueError:
        body = None
    return body if isinstance(body, dict) else {"text": text}
