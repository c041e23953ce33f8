"""Calls to Slack, with each failure sorted by what should be done about it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from http.client import HTTPException
from typing import Any

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError
from slack_sdk.web import SlackResponse

from operations.desk import Clock
from operations.outbox import NO_ACCOUNT, Claim
from views.blocks import Message, escape
from views.content import Content, Files, Home

TIMEOUT_SECONDS = 8  # two calls must fit in a sender's lease

THROTTLED = {"ratelimited", "rate_limited", "message_limit_exceeded"}
BAD_BLOCKS = {"invalid_blocks", "invalid_blocks_format", "msg_blocks_too_long", "invalid_arguments"}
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
    retry_after: float | None = None  # seconds for which this method is closed

    def __str__(self) -> str:
        return self.error


def client(token: str, api_url: str) -> WebClient:
    """The SDK's own retries are off, because they can post twice."""
    return WebClient(token, base_url=api_url, timeout=TIMEOUT_SECONDS, retry_handlers=[])


def call(method: Callable[..., SlackResponse], **arguments: Any) -> SlackResponse:
    try:
        return method(**arguments)
    except SlackApiError as refused:
        response = refused.response
        status, data = response.status_code, response.data
        error = str(data.get("error")) if isinstance(data, dict) else "unreadable answer"
        if status == 429 or error in THROTTLED:
            headers = {name.lower(): value for name, value in response.headers.items()}
            wait = str(headers.get("retry-after", ""))
            raise Failure("ratelimited", retry_after=int(wait) if wait.isdigit() else 1) from None
        if status != 200 or " " in error:  # for a body that is not JSON, the SDK gives a sentence
            raise Failure(f"HTTP {status}") from None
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

    def __init__(self, client: WebClient, channel: str, clock: Clock) -> None:
        self._client, self._channel, self._clock = client, channel, clock
        self._resting: dict[str, datetime] = {}

    def send(self, claim: Claim, content: Content) -> tuple[str, str]:
        """Returns where it now stands: its channel and its timestamp."""
        if claim.address == NO_ACCOUNT:
            raise Failure(NO_ACCOUNT, permanent=True)
        to, client = claim.address or self._channel, self._client
        if isinstance(content, Home):
            with self._calling("views.publish"):
                call(client.views_publish, user_id=to, view=content.view)
            return to, "home"
        if isinstance(content, Files):
            with self._calling("files"):
                self._upload(to, content)
            return to, "files"
        if claim.ts:
            with self._calling("chat.update"):
                say(client.chat_update, content, channel=to, ts=claim.ts)
            return to, claim.ts
        with self._calling("chat.postMessage"):
            posted = say(
                client.chat_postMessage, content,
                channel=to, thread_ts=claim.thread_ts, unfurl_links=False, mrkdwn=False,
            )  # fmt: skip
        return posted["channel"], posted["ts"]

    def _upload(self, user: str, content: Files) -> None:
        dm = call(self._client.conversations_open, users=user)["channel"]["id"]
        uploads = [{"filename": f.name, "title": f.title, "file": f.content} for f in content.files]
        comment = escape(content.headline)
        call(
            self._client.files_upload_v2, channel=dm, file_uploads=uploads, initial_comment=comment
        )

    @contextmanager
    def _calling(self, method: str) -> Iterator[None]:
        now = self._clock()
        if (left := (self._resting.get(method, now) - now).total_seconds()) > 0:
            raise Failure("ratelimited", retry_after=left)
        try:
            yield
        except Failure as failure:
            if failure.retry_after is not None:
                self._resting[method] = self._clock() + timedelta(seconds=failure.retry_after)
            raise
