"""The Socket Mode connection: made as soon as Slack allows, and made again whenever it is lost."""

import logging
import socket
import threading
import time
from contextlib import suppress
from functools import partial

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk.errors import SlackApiError
from slack_sdk.socket_mode.builtin.connection import Connection

from rules.refusal import Refusal
from scheduler.slack import Failure, unreachable

log = logging.getLogger(__name__)

_QUIET = log.getChild("closing")
_QUIET.disabled = True
MEND_SECONDS = 1
PING_SECONDS = 3  # the SDK also reconnects at this interval, and after four missed pongs
REJECTED = {"invalid_auth", "not_authed", "not_allowed_token_type", "token_revoked"}


class Socket:
    def __init__(self, app: App, token: str, threads: int) -> None:
        handler = SocketModeHandler(app, token, concurrency=threads, ping_interval=PING_SECONDS)
        self._client = handler.client
        self._client.on_message_listeners.append(self._prepare_for_refresh)

    def _prepare_for_refresh(self, _frame: str) -> None:
        """The SDK ignores a new socket until the old one closes, which waits out a read."""
        if (session := self._client.current_session) and "close" not in vars(session):
            vars(session)["close"] = partial(_close_at_once, session)

    def connect(self) -> None:
        """Needed only until it first returns: from then on the SDK keeps the connection up."""
        try:
            self._client.connect_to_new_endpoint()
        except SlackApiError as refused:
            if (error := str(refused.response.get("error"))) in REJECTED:
                raise Refusal(f"Slack refused SLACK_APP_TOKEN ({error}).") from None
            raise Failure(f"HTTP {refused.response.status_code}") from None
        except Exception as error:
            raise unreachable(error) from None

    def is_up(self) -> bool:
        """A socket that has gone silent still looks connected, so it must also answer pings."""
        session = self._client.current_session
        if session is None or not session.is_active():
            return False
        return time.time() - (session.last_ping_pong_time or 0) < 3 * PING_SECONDS

    def mend(self) -> None:
        """Left alone, the SDK spins on a dropped socket until five pings have failed."""
        session = self._client.current_session
        if session and session.is_active() and session.consecutive_check_state_error_count:
            session.disconnect()

    def close(self) -> None:
        """Returns at once. The SDK's own close waits for reads, and for calls to Slack."""
        self._client.auto_reconnect_enabled = False
        self._client.logger = _QUIET  # a frame cut short here is no fault: Slack sends it again
        threading.Thread(target=self._client.close, name="closing", daemon=True).start()
        if session := self._client.current_session:
            _hang_up(session)  # so that Slack turns to another process now


def _hang_up(session: Connection) -> None:
    if link := session.sock:
        with suppress(OSError):
            link.shutdown(socket.SHUT_RDWR)


def _close_at_once(session: Connection) -> None:
    _hang_up(session)
    session.disconnect()
