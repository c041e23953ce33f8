"""The Socket Mode connection: made as soon as Slack allows, and made again whenever it is lost."""

import logging
import socket
import threading
import time
from contextlib import suppress

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk.errors import SlackApiError

from rules.refusal import Refusal
from scheduler.slack import Failure

log = logging.getLogger(__name__)

PING_SECONDS = 3  # the SDK also reconnects at this interval, and after four missed pongs
REJECTED = {"invalid_auth", "not_authed", "not_allowed_token_type", "token_revoked"}


class Socket:
    def __init__(self, app: App, token: str, threads: int) -> None:
        handler = SocketModeHandler(app, token, concurrency=threads, ping_interval=PING_SECONDS)
        self._client = handler.client

    def connect(self) -> None:
        """Needed only until it first returns: from then on the SDK keeps the connection up."""
        try:
            self._client.connect_to_new_endpoint()
        except SlackApiError as refused:
            if (error := str(refused.response.get("error"))) in REJECTED:
                raise Refusal(f"Slack refused SLACK_APP_TOKEN ({error}).") from None
            raise Failure(f"HTTP {refused.response.status_code}") from None
        except Exception as error:
            raise Failure(type(error).__name__) from None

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
        threading.Thread(target=self._client.close, name="closing", daemon=True).start()
        if (session := self._client.current_session) and (link := session.sock):
            with suppress(OSError):
                link.shutdown(socket.SHUT_RDWR)  # so that Slack turns to another process now
