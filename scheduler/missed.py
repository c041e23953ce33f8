"""Reading what chiefs wrote while nobody listened. Slack offers a message for only five minutes."""

import logging
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from slack_sdk import WebClient

from operations.desk import Desk
from operations.overview.deciders import deciders
from scheduler import slack
from scheduler.inbox import Inbox
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

LOOK_SECONDS = 1
FURTHEST_BACK = timedelta(days=1)
REST_SECONDS = 15
PAGE = 200

Post = dict[str, Any]


class MissedMessages:
    """Once at the start, and again after each break in the connection."""

    def __init__(
        self, desk: Desk, client: WebClient, hear: Callable[[Post], None], inbox: Inbox | None
    ) -> None:
        self._desk, self._client, self._hear, self._inbox = desk, client, hear, inbox
        self._unread: dict[str, datetime] | None = None  # whose, and from when; None until listed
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
                self._unread = deciders(tx)
        found: dict[str, list[Post]] = {}
        try:
            for user, since in self._unread.items():
                found[user] = self._written_by(user, since)
        finally:
            self._hear_in_order([post for posts in found.values() for post in posts])
            self._unread = {user: at for user, at in self._unread.items() if user not in found}

    def _written_by(self, user: str, since: datetime) -> list[Post]:
        """In their DM and its threads."""
        oldest = f"{max(since, self._desk.clock() - FURTHEST_BACK).timestamp():.6f}"
        try:
            channel = slack.call(self._client.conversations_open, users=user)["channel"]["id"]
            where = {"channel": channel, "oldest": oldest}
            posts = list(_pages(self._client.conversations_history, **where))
            for parent in [post for post in posts if post.get("reply_count")]:
                posts += _pages(self._client.conversations_replies, ts=parent["ts"], **where)
        except slack.Failure as failure:
            if not (failure.permanent or failure.error == "missing_scope"):
                raise
            log.warning("Messages missed from %s cannot be read: %s", user, failure)
            return []
        return [{**post, "channel": channel} for post in posts if post.get("user") == user]

    def _hear_in_order(self, posts: list[Post]) -> None:
        """Among the texts, as if the bot had never been away."""
        for post in sorted(posts, key=_written_at):
            if self._inbox:
                self._inbox.poll(until=_written_at(post))
            self._hear(post)


def _written_at(post: Post) -> datetime:
    return datetime.fromtimestamp(float(post.get("edited", post)["ts"]), UTC)


def _pages(method: Callable[..., Any], **where: str) -> Iterator[Post]:
    cursor = None
    while True:
        page = slack.call(method, inclusive=True, limit=PAGE, cursor=cursor, **where)
        yield from page["messages"] or ()
        if not (cursor := (page["response_metadata"] or {}).get("next_cursor")):
            return
