"""Reading a conversation back: `conversations.history` and `conversations.replies`."""

from decimal import Decimal, InvalidOperation

from practice.errors import SlackError
from practice.services.blocks import Json
from practice.services.surfaces import Message
from practice.services.workspace import Workspace

HISTORY_PAGE = 100
LARGEST_PAGE = 999
_CURSOR = "from:"


class History:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def of_channel(self, args: Json) -> Json:
        """Newest first, without replies. Given only `oldest`, paging starts from that end."""
        posts = _within([m for m in self._readable(args) if not m.thread_ts], args)
        if _moment(args, "latest") or not _moment(args, "oldest"):
            posts.reverse()
        page, more = _page(posts, args, HISTORY_PAGE)
        page.sort(key=lambda message: Decimal(message.ts), reverse=True)
        return {"messages": [self._payload(message, args) for message in page]} | more

    def of_thread(self, args: Json) -> Json:
        """The parent, whatever the range, and then its replies, oldest first."""
        messages = self._readable(args)
        parent = self._workspace.message(args["channel"], args.get("ts"), "thread_not_found")
        replies = _within([m for m in messages if m.thread_ts == parent.ts], args)
        page, more = _page(replies, args, LARGEST_PAGE)
        return {"messages": [self._payload(message, args) for message in (parent, *page)]} | more

    def _readable(self, args: Json) -> list[Message]:
        channel = self._workspace.channel(args.get("channel"))
        self._workspace.installation.require(f"{channel.scope_family}:history")
        if not channel.has_bot:
            raise SlackError("channel_not_found" if channel.private else "not_in_channel")
        everything = self._workspace.messages.values()
        return [m for m in everything if m.channel == channel.id and not m.only_for]

    def _payload(self, message: Message, args: Json) -> Json:
        payload = message.payload
        if message.metadata and not _flag(args, "include_all_metadata"):
            payload["metadata"] = {"event_type": message.metadata["event_type"]}
        if edited := self._workspace.last_edits.get(message.ts):
            payload["edited"] = edited
        if replies := self._workspace.replies(message.ts):
            payload |= {"thread_ts": message.ts, "reply_count": len(replies)}
            payload["latest_reply"] = replies[-1].ts
        return payload


def _flag(args: Json, name: str) -> bool:
    return str(args.get(name)).lower() in ("1", "true")


def _moment(args: Json, name: str) -> Decimal:
    try:
        moment = Decimal(str(args.get(name) or 0))
    except InvalidOperation:
        raise SlackError(f"invalid_ts_{name}") from None
    if not moment.is_finite() or moment < 0:
        raise SlackError(f"invalid_ts_{name}")
    return moment


def _within(messages: list[Message], args: Json) -> list[Message]:
    oldest, latest = _moment(args, "oldest"), _moment(args, "latest") or Decimal("Infinity")
    if _flag(args, "inclusive"):
        return [message for message in messages if oldest <= Decimal(message.ts) <= latest]
    return [message for message in messages if oldest < Decimal(message.ts) < latest]


def _page(messages: list[Message], args: Json, usual: int) -> tuple[list[Message], Json]:
    """A cursor names a message, so that a post made between two pages shifts nothing."""
    cursors = [_CURSOR + message.ts for message in messages]
    if args.get("cursor") and args["cursor"] not in cursors:
        raise SlackError("invalid_cursor")
    if not (limit := str(args.get("limit") or 0)).isdecimal():
        raise SlackError("invalid_arguments", "limit is not a whole number")
    start = cursors.index(args["cursor"]) if args.get("cursor") else 0
    end = start + min(int(limit) or usual, LARGEST_PAGE)
    if end >= len(messages):
        return messages[start:], {"has_more": False}
    more = {"has_more": True, "response_metadata": {"next_cursor": cursors[end]}}
    return messages[start:end], more
