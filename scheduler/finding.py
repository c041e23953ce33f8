"""Looking for a post that may already be in Slack, by the label that it was given."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from slack_sdk import WebClient
from slack_sdk.web import SlackResponse

from operations.delivery.outbox import Claim

EVENT_TYPE = "strikedesk_post"
PAGE, MOST_PAGES = 200, 5
SKEW_SECONDS = 300  # between Slack's clock and ours

Call = Callable[..., SlackResponse]


class Found(NamedTuple):
    channel: str
    ts: str
    digest: str


def label(claim: Claim, digest: str) -> dict[str, Any]:
    """A row's id alone may be used again after a restore, or for a card that was deleted."""
    tried = claim.tried_at.isoformat() if claim.tried_at else ""
    payload = {"row": claim.row, "tried": tried, "digest": digest}
    return {"event_type": EVENT_TYPE, "event_payload": payload}


def find_post(call: Call, client: WebClient, claim: Claim) -> Found | None:
    channel, wanted = claim.address, label(claim, "")["event_payload"]
    if claim.is_a_dm:
        channel = call(client.conversations_open, users=channel)["channel"]["id"]
    for message in _messages(call, client, claim, channel):
        payload = (message.get("metadata") or {}).get("event_payload") or {}
        if all(payload.get(key) == wanted[key] for key in ("row", "tried")):
            return Found(channel, message["ts"], payload.get("digest", ""))
    return None


def _messages(
    call: Call, client: WebClient, claim: Claim, channel: str
) -> Iterator[dict[str, Any]]:
    """A channel is read from its newest, and a thread from its oldest."""
    asked: dict[str, Any] = {"channel": channel, "limit": PAGE, "include_all_metadata": True}
    if claim.thread_ts:
        asked["ts"] = claim.thread_ts
    method = client.conversations_replies if claim.thread_ts else client.conversations_history
    since = claim.tried_at.timestamp() - SKEW_SECONDS if claim.tried_at else 0
    for _ in range(MOST_PAGES):
        page = call(method, **asked)
        messages = page["messages"] or []
        yield from messages
        asked["cursor"] = (page["response_metadata"] or {}).get("next_cursor")
        is_past_it = not claim.thread_ts and messages and float(messages[-1]["ts"]) < since
        if is_past_it or not asked["cursor"]:
            return
