"""Calls to Slack, with each failure sorted by what should be done about it."""

import logging
import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from http.client import HTTPException
from typing import Any

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError
from slack_sdk.web import SlackResponse

from operations.delivery.outbox import HOME, Claim
from operations.delivery.undelivered import NO_ACCOUNT
from operations.desk import Clock
from views.blocks import Message, escape
from views.content import Content, Files, Home

TIMEOUT_SECONDS = 8
LONGEST_REST = 3600  # seconds, whatever Retry-After says

THROTTLED = {"ratelimited", "rate_limited", "message_limit_exceeded"}
BAD_BLOCKS = {
    *("invalid_blocks", "invalid_blocks_format", "invalid_arguments", "invalid_attachments"),
    *("msg_blocks_too_long", "msg_too_long"),
}
GONE = {
    *("message_not_found", "cant_update_message", "edit_window_closed"),
    *("thread_not_found", "cannot_reply_to_message"),
}
DEAD_ENDS = (
    *(NO_ACCOUNT, "channel_not_found", "not_in_channel", "is_archived", "is_inactive"),
    *("restricted_action", "ekm_access_denied", "no_permission", "access_denied"),
    *("app_access_restricted", "messages_tab_disabled", "slack_connect_", "cannot_dm_bot"),
    *("user_not_found", "user_disabled", "user_not_visible"),
)
PASSING = {
    *("service_unavailable", "request_timeout", "team_added_to_org", "org_login_required"),
    *("fatal_error", "internal_error"),
    # The installation is at fault, not the message, which must still go once that is mended.
    *("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"),
    *("missing_scope", "not_allowed_token_type", "accesslimited"),
}


@dataclass
class Failure(Exception):  # noqa: N818
    error: str
    permanent: bool = False
    retry_after: int | None = None  # seconds for which this method is closed
    until: datetime | None = None  # the same, as a time

    @property
    def is_dead_end(self) -> bool:
        return self.error.startswith(DEAD_ENDS)

    @property
    def is_gone(self) -> bool:
        """The message to be edited, or replied to."""
        return self.error in GONE

    def __str__(self) -> str:
        return self.error


def tls(url: str) -> ssl.SSLContext | None:
    return _tls() if url.lower().startswith("https:") else None


@cache
def _tls() -> ssl.SSLContext:
    """Shared, or every call would read and parse all the system's certificates again."""
    return ssl.create_default_context()


def client(token: str, api_url: str) -> WebClient:
    """The SDK's own retries are off, because they can post twice."""
    # It also logs each passing fault as an error, which the callers here log once, with its cause.
    logging.getLogger("slack_sdk.web.base_client").setLevel(logging.CRITICAL)
    return WebClient(token, api_url, TIMEOUT_SECONDS, ssl=tls(api_url), retry_handlers=[])


def call(method: Callable[..., SlackResponse], **arguments: Any) -> SlackResponse:
    try:
        return method(**arguments)
    except SlackApiError as refused:
        response = refused.response
        status, data = response.status_code, response.data
        error = str(data.get("error")) if isinstance(data, dict) else "unreadable answer"
        headers = {name.lower(): str(value) for name, value in response.headers.items()}
        asked = headers.get("retry-after", "")
        wait = min(max(int(asked), 1), LONGEST_REST) if asked.isdecimal() else None
        if status == 429 or error in THROTTLED:
            raise Failure("ratelimited", retry_after=wait or 1) from None
        if status != 200 or " " in error:  # for a body that is not JSON, the SDK gives a sentence
            raise Failure(f"HTTP {status}", retry_after=wait) from None
        raise Failure(error, permanent=error not in PASSING) from None
    except (OSError, HTTPException, SlackClientError, ValueError) as lost:
        raise Failure(type(lost).__name__) from None


def say(method: Callable[..., SlackResponse], message: Message, **where: Any) -> SlackResponse:
    """Posts or edits a message. If Slack rejects its blocks, it goes again as plain text."""
    try:
        return call(method, text=message.text, blocks=message.blocks, **where)
    except Failure as failure:
        if failure.error not in BAD_BLOCKS:
            raise
        return call(method, text=message.as_plain_text()[:3900], blocks=[], **where)


class Line:
    """Carries outbox rows to Slack, and calls no method that Slack has asked it to rest."""

    def __init__(self, client: WebClient, clock: Clock) -> None:
        self._client, self._clock = client, clock
        self._resting: dict[str, datetime] = {}

    def send(self, claim: Claim, content: Content) -> tuple[str, str]:
        """Returns where it now stands: its channel and its timestamp."""
        if claim.address == NO_ACCOUNT:
            raise Failure(NO_ACCOUNT, permanent=True)
        to, client = claim.address, self._client
        if isinstance(content, Home):
            with self._calling("views.publish"):
                call(client.views_publish, user_id=to, view=content.view)
            return to, HOME
        if isinstance(content, Files):
            with self._calling("files"):
                self._upload(to, content)
            return to, "files"
        if claim.channel and claim.ts:
            with self._calling("chat.update"):
                say(client.chat_update, content, channel=claim.channel, ts=claim.ts, parse="none")
            return claim.channel, claim.ts
        return self.post(to, content, claim.thread_ts)

    def post(self, to: str, message: Message, thread_ts: str | None = None) -> tuple[str, str]:
        with self._calling("chat.postMessage"):
            posted = say(
                self._client.chat_postMessage, message,
                channel=to, thread_ts=thread_ts, unfurl_links=False, mrkdwn=False,
            )  # fmt: skip
        return posted["channel"], posted["ts"]

    def _upload(self, user: str, content: Files) -> None:
        dm = call(self._client.conversations_open, users=user)["channel"]["id"]
        uploads = [
            {"filename": f.name, "title": f.title, "file": f.content, "alt_txt": f.alt_text or None}
            for f in content.files
        ]
        comment = escape(content.headline)
        call(
            self._client.files_upload_v2, channel=dm, file_uploads=uploads, initial_comment=comment
        )

    @contextmanager
    def _calling(self, method: str) -> Iterator[None]:
        if (until := self._resting.get(method)) and until > self._clock():
            raise Failure("ratelimited", until=until)
        try:
            yield
        except Failure as failure:
            if failure.retry_after is not None:
                failure.until = self._clock() + timedelta(seconds=failure.retry_after)
                self._resting[method] = failure.until
            # An app that may not upload can still post, and so can say why there is no file.
            failure.permanent |= method == "files" and failure.error == "missing_scope"
            raise
