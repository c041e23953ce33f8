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
from urllib.error import URLError

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError
from slack_sdk.web import SlackResponse

from operations.delivery.outbox import HOME, Claim
from operations.delivery.undelivered import NO_ACCOUNT
from operations.desk import Clock
from rules.roster.accounts import Account
from scheduler.finding import Found, find_post, label
from views.blocks import Message, blank_rich_text, escape
from views.content import Content, Files, Home

log = logging.getLogger(__name__)

TIMEOUT_SECONDS = 8
LONGEST_REST = 3600  # seconds, whatever Retry-After says
QUOTA_REST = 60  # seconds, when the workspace has used up its messages and no wait is given
UNKNOWN_TRIES = 200  # a quarter of an hour for an urgent message, and about an hour for the rest
LONGEST_CAUSE = 500
PATIENCE = timedelta(minutes=1)  # after which a duplicate is better than a wait
LAST_LOOKS = 5

# Each completes "Slack said", in what the coordinators are told.
DEACTIVATED = "that the account is deactivated"
NEVER_JOINED = "that they have never signed in"

THROTTLED = {"ratelimited", "rate_limited", "message_limit_exceeded"}
BAD_BLOCKS = {
    *("invalid_blocks", "invalid_blocks_format", "invalid_arguments", "invalid_attachments"),
    *("msg_blocks_too_long", "msg_too_long"),
}
GONE = {"message_not_found", "cant_update_message", "thread_not_found", "cannot_reply_to_message"}
NO_REPLIES = {"restricted_action_thread_locked", "restricted_action_non_threadable_channel"}
DEAD_ENDS = (
    *(NO_ACCOUNT, "channel_not_found", "not_in_channel", "is_archived", "is_inactive"),
    *("restricted_action", "ekm_access_denied", "no_permission", "access_denied"),
    *("app_access_restricted", "messages_tab_disabled", "slack_connect_", "cannot_dm_bot"),
    *("user_not_found", "user_disabled", "user_not_visible", DEACTIVATED, NEVER_JOINED),
)
# Sending the same thing again cannot help. Any error that is listed nowhere is tried again.
REFUSALS = {
    *(*BAD_BLOCKS, *GONE, "edit_window_closed", "block_mismatch", "cant_delete_message"),
    *("no_text", "too_many_attachments", "markdown_text_conflict", "metadata_too_large"),
    *("invalid_metadata_format", "invalid_metadata_schema", "view_too_large", "not_enabled"),
    *("file_uploads_disabled", "file_uploads_except_images_disabled", "file_type_not_allowed"),
    *("file_upload_size_restricted", "storage_limit_reached", "posting_to_channel_denied"),
}
PASSING = {
    *("service_unavailable", "request_timeout", "team_added_to_org", "org_login_required"),
    *("fatal_error", "internal_error", "update_failed", "external_channel_migrating"),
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
    cause: str = ""  # whatever more Slack, or the network, had to say
    unknown: bool = False  # Slack gave an error that is listed nowhere here

    @property
    def is_dead_end(self) -> bool:
        return self.error.startswith(DEAD_ENDS)

    @property
    def is_gone(self) -> bool:
        """The message to be edited, or replied to."""
        return self.error in GONE

    def __str__(self) -> str:
        return f"{self.error}: {self.cause}" if self.cause else self.error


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
        response = method(**arguments)
    except SlackApiError as refused:
        raise _sorted(refused.response) from None
    except (OSError, HTTPException, SlackClientError, ValueError) as lost:
        raise unreachable(lost) from None
    if (warning := response.get("warning")) and not warning.endswith("_charset"):
        log.warning("Slack took a call, with the warning %s. %s", warning, _cause(response.data))
    return response


def unreachable(error: Exception) -> Failure:
    """Only the network's own words are kept, since other errors may quote the token."""
    reason = error.reason if isinstance(error, URLError) else error
    cause = str(reason)[:LONGEST_CAUSE] if isinstance(error, OSError) else ""
    return Failure(type(reason if isinstance(reason, OSError) else error).__name__, cause=cause)


def _sorted(response: SlackResponse) -> Failure:
    status, data = response.status_code, response.data
    error = str(data.get("error")) if isinstance(data, dict) else "unreadable answer"
    headers = {name.lower(): str(value) for name, value in response.headers.items()}
    asked = headers.get("retry-after", "")
    wait = min(max(int(asked), 1), LONGEST_REST) if asked.isdecimal() else None
    if error == "message_limit_exceeded":
        log.warning("Slack is taking no more messages from this workspace for now (%s)", error)
        return Failure(error, retry_after=wait or QUOTA_REST)
    if status == 429 or error in THROTTLED:
        return Failure("ratelimited", retry_after=wait or 1)
    if status != 200 or " " in error:  # for a body that is not JSON, the SDK gives a sentence
        return Failure(f"HTTP {status}", retry_after=wait)
    permanent = error in REFUSALS or error.startswith(DEAD_ENDS)
    return Failure(
        error, permanent, cause=_cause(data), unknown=not permanent and error not in PASSING
    )


def _cause(data: object) -> str:
    """Slack names the field at fault, or the scope, in one of three places."""
    if not isinstance(data, dict):
        return ""
    causes = [*(data.get("response_metadata") or {}).get("messages", ())]
    for each in data.get("errors") or ():
        causes.append(
            f"{each.get('pointer')} {each.get('message')}" if isinstance(each, dict) else each
        )
    if data.get("needed"):
        causes.append(f"it needs {data['needed']}")
    return "; ".join(map(str, causes))[:LONGEST_CAUSE]


def account_of(member: dict[str, Any]) -> Account:
    return Account(
        member["id"],
        member.get("profile", {}).get("email"),
        deactivated=bool(member.get("deleted")),
        invited=bool(member.get("is_invited_user")),
        guest=bool(member.get("is_restricted") or member.get("is_ultra_restricted")),
    )


def look_up(client: WebClient, slack_id: str) -> Account:
    return account_of(call(client.users_info, user=slack_id)["user"])


def say(method: Callable[..., SlackResponse], message: Message, **where: Any) -> SlackResponse:
    """Posts or edits a message. If Slack rejects its blocks, it goes again as plain text."""
    try:
        return _draw(method, message, where)
    except Failure as failure:
        if failure.error not in BAD_BLOCKS:
            raise
        log.warning("Slack rejected a message's blocks, so it goes as plain text (%s)", failure)
        return call(method, text=message.as_plain_text()[:3900], blocks=[], **where)


def _draw(
    method: Callable[..., SlackResponse], message: Message, where: dict[str, Any]
) -> SlackResponse:
    try:
        return call(method, text=message.text, blocks=message.blocks, **where)
    except Failure as failure:
        if failure.error != "block_mismatch":
            raise
    # A message that has had rich text must keep some.
    return call(method, text=message.text, blocks=[*message.blocks, blank_rich_text()], **where)


class Line:
    """Carries outbox rows to Slack, and calls no method that Slack has asked it to rest."""

    def __init__(self, client: WebClient, clock: Clock) -> None:
        self._client, self._clock = client, clock
        self._resting: dict[str, datetime] = {}
        self.can_look = True  # as far as is known, the app has the history scopes

    def send(self, claim: Claim, content: Content) -> tuple[str, str]:
        """Returns where it now stands: its channel and its timestamp."""
        try:
            return self._send(claim, content)
        except Failure as failure:
            failure.permanent |= failure.unknown and claim.attempts + 1 >= UNKNOWN_TRIES
            raise

    def _send(self, claim: Claim, content: Content) -> tuple[str, str]:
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
            return self._edit(claim, content, claim.channel, claim.ts)
        if claim.closed:
            self._refuse_if_closed(to)
        return self.post(to, content, claim.thread_ts, label(claim, content.digest))

    def _edit(self, claim: Claim, message: Message, channel: str, ts: str) -> tuple[str, str]:
        try:
            with self._calling("chat.update"):
                say(self._client.chat_update, message, channel=channel, ts=ts, parse="none")
        except Failure as failure:
            if failure.error != "edit_window_closed":
                raise
            replacement = self.post(claim.address, message, claim.thread_ts)
            self._withdraw(channel, ts)
            return replacement
        return channel, ts

    def _withdraw(self, channel: str, ts: str) -> None:
        try:
            with self._calling("chat.delete"):
                call(self._client.chat_delete, channel=channel, ts=ts)
        except Failure as failure:
            log.warning(
                "An outdated message in %s cannot be edited or deleted: %s", channel, failure
            )

    def _refuse_if_closed(self, user: str) -> None:
        """Asks again, so that old news never keeps a message from someone who is back."""
        with self._calling("users.info"):
            account = look_up(self._client, user)
        if account.is_closed:
            raise Failure(DEACTIVATED if account.deactivated else NEVER_JOINED, permanent=True)

    def find(self, claim: Claim) -> Found | None:
        """The post of an earlier try. None if there is none, or if that cannot be learned.

        A passing failure is raised, for as long as the message can wait.
        """
        is_patient = claim.tried_at is not None and self._clock() < claim.tried_at + PATIENCE
        for tries_left in reversed(range(1 if is_patient else LAST_LOOKS)):
            try:
                with self._calling("conversations.history"):
                    found, self.can_look = find_post(call, self._client, claim), True
                    return found
            except Failure as failure:
                if failure.error == "missing_scope" or failure.permanent:
                    self.can_look = failure.error != "missing_scope"
                    break
                if is_patient:
                    raise
                if not tries_left:
                    log.warning("Could not look for a post, so it may go twice: %s", failure)
        return None

    def post(
        self,
        to: str,
        message: Message,
        thread_ts: str | None = None,
        metadata: dict[str, Any] | None = None,
    ) -> tuple[str, str]:
        """A reply that its thread will not take goes to the channel itself."""
        try:
            return self._post(to, message, thread_ts, metadata)
        except Failure as failure:
            if not thread_ts or failure.error not in NO_REPLIES:
                raise
            log.warning("A thread in %s takes no replies (%s), so one went outside it", to, failure)
            return self._post(to, message, None, metadata)

    def _post(
        self, to: str, message: Message, thread_ts: str | None, metadata: dict[str, Any] | None
    ) -> tuple[str, str]:
        with self._calling("chat.postMessage"):
            posted = say(
                self._client.chat_postMessage, message,
                channel=to, thread_ts=thread_ts, metadata=metadata,
                unfurl_links=False, mrkdwn=False,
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
