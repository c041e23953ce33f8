"""Reading what chiefs wrote while nobody listened. Slack offers a message for only five minutes."""

import logging
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from slack_sdk import WebClient

from operations.desk import Desk
from operations.overview.asked import conversations_about_approvals
from scheduler import slack
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

LOOK_SECONDS = 1
FURTHEST_BACK = timedelta(days=1)
REST_SECONDS = 15
PAGE = 200

Post = dict[str, Any]


class MissedMessages:
    """Once at the start, and again after each break in the connection."""

    def __init__(self, desk: Desk, client: WebClient, hear: Callable[[str, Post], None]) -> None:
        self._desk, self._client, self._hear = desk, client, hear
        self._unread: dict[str, str] | None = None  # each DM, and from when; None until listed
        self._resting_until = desk.clock()

    def look(self, is_listening: bool = True) -> None:
        if not is_listening:
            self._unread = None
        elif self._desk.clock() >= self._resting_until:
            try:
                self._read_all()
            except (slack.Failure, DatabaseAway) as trouble:
                log.warning("Could not yet look for missed messages: %s", trouble)
                asked = trouble.retry_after if isinstance(trouble, slack.Failure) else None
                self._resting_until = self._desk.clock() + timedelta(seconds=asked or REST_SECONDS)

    def _read_all(self) -> None:
        if self._unread is None:
            with self._desk.glance() as tx:
                self._unread = conversations_about_approvals(tx)
        for channel, asked_ts in list(self._unread.items()):
            for post in self._read(channel, asked_ts):
                self._hear(channel, post)
            del self._unread[channel]

    def _read(self, channel: str, asked_ts: str) -> list[Post]:
        """Oldest first, with the replies in threads."""
        earliest = f"{(self._desk.clock() - FURTHEST_BACK).timestamp():.6f}"
        where = {"channel": channel, "oldest": max(asked_ts, earliest, key=float)}
        try:
            posts = list(_pages(self._client.conversations_history, **where))
            for parent in [post for post in posts if post.get("reply_count")]:
                posts += _pages(self._client.conversations_replies, ts=parent["ts"], **where)
        except slack.Failure as failure:
            if not (failure.permanent or failure.error == "missing_scope"):
                raise
            log.warning("Missed messages in %s cannot be read: %s", channel, failure)
            return []
        return sorted(posts, key=lambda post: float(post["ts"]))


def _pages(method: Callable[..., Any], **where: str) -> Iterator[Post]:
    cursor = None
    while True:
        page = slack.call(method, inclusive=True, limit=PAGE, cursor=cursor, **where)
        yield from page["messages"] or ()
        if not (cursor := (page["response_metadata"] or {}).get("next_cursor")):
            return
