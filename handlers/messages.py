"""Slack's messages in: whatever is written in the bot's DM, and whatever mentions it."""

import re
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from slack_bolt import App

from handlers.conversation import respond
from handlers.hearing import LONGEST_COMMAND
from handlers.parsing.typed import plain
from handlers.passing_on import refusal_in_words
from handlers.replies import Replies, refusal
from handlers.short_replies import Declined
from operations.base import receipts
from operations.base.access import identify, is_coordinator
from operations.base.tx import Heard, Tx
from operations.desk import Desk
from operations.overview.asked import message_at
from operations.teams.meant import own_questions
from operations.teams.objection import own_yeses
from rules.refusal import Refusal
from scheduler.stamps import stamped
from storage.tables import CENTRE, Outbox
from views.blocks import Message

Event = dict[str, Any]
WRITTEN_BY_HAND = (None, "file_share", "thread_broadcast", "me_message")
_LEADING_MENTION = re.compile(r"^\s*<@\w+(\|[^>]*)?>[:,]?")
_SLASH = re.compile(r"^\s*/?strike\b(?! team)", re.IGNORECASE)


@dataclass(frozen=True)
class Written:
    user: str
    channel: str
    ts: str
    thread_ts: str | None
    text: str
    in_dm: bool
    is_an_edit: bool  # and then `ts` is the edit's

    @property
    def key(self) -> str:
        return f"message/{self.channel}/{self.ts}"


@dataclass(frozen=True)
class Messages:
    desk: Desk
    replies: Replies
    changes: Executor

    def register(self, app: App) -> None:
        app.event("message")(self.in_a_dm)
        app.event("app_mention")(self.mentioned)

    def in_a_dm(self, body: Event) -> None:
        event = body["event"]
        if event.get("channel_type") != "im":
            return
        if _is_reworded(event):
            body = {**body, "event": {**event["message"], "channel": event["channel"]}}
        self._take(_written(body, in_dm=True))

    def mentioned(self, body: Event) -> None:
        if "edited" not in body["event"]:
            self._take(_written(body, in_dm=False))

    def missed(self, post: Event) -> None:
        """From a DM's history. It is heard before this returns, unless it is a repeat."""
        if written := _written({"event": post}, in_dm=True):
            self.changes.submit(self._hear, written).result()

    def _take(self, written: Written | None) -> None:
        if written:
            self.changes.submit(self._hear, written)

    def _hear(self, written: Written) -> None:
        try:
            message = self._answer(written)
        except Exception as error:
            message = refusal(error)
        if message:
            to = None if written.in_dm else written.user
            self.replies.write(written.channel, written.thread_ts, to, message)

    def _answer(self, written: Written) -> Message | None:
        """None for a repeat, and for most edits."""
        try:
            with self.desk.change() as tx:
                if not receipts.is_first(tx, written.key):
                    return None
                if written.is_an_edit:
                    return _refuse_an_edit(tx, written)
                under = _recognize(tx, written)
                return stamped(tx, respond(tx, written.text, under))
        except Refusal as refused:
            return self._refuse(written, refused)

    def _refuse(self, written: Written, refused: Refusal) -> Message | None:
        with self.desk.change() as tx:  # the first was rolled back, receipt and all
            if not receipts.is_first(tx, written.key):
                return None
            with suppress(Refusal):  # which is then the one that they are given
                _recognize(tx, written)
            return stamped(tx, refusal(refusal_in_words(tx, written.text, refused)))


def _is_reworded(event: Event) -> bool:
    """A message also changes when it gets a reply or a link's preview."""
    if event.get("subtype") != "message_changed" or "edited" not in event["message"]:
        return False
    return bool(event["message"].get("text") != event.get("previous_message", {}).get("text"))


def _written(body: Event, in_dm: bool) -> Written | None:
    event = body["event"]
    is_a_persons = event.get("user") and not event.get("bot_id")
    if not (is_a_persons and event.get("subtype") in WRITTEN_BY_HAND):
        return None
    thread_ts = event.get("thread_ts")
    return Written(
        event["user"], event["channel"], event.get("edited", event)["ts"],
        None if thread_ts == event["ts"] else thread_ts,  # one with replies names itself
        _words(body, in_dm), in_dm, "edited" in event,
    )  # fmt: skip


def _refuse_an_edit(tx: Tx, written: Written) -> Message | None:
    """None is acted on, but a chief who turns "yes" into "no" must not think that it was."""
    try:
        _recognize(tx, written)
    except Refusal:
        return None
    if is_coordinator(tx) or not (own_yeses(tx) or own_questions(tx)):
        return None
    refused = Declined("An edit is not acted on. Write it as a new message.", {})
    return stamped(tx, refusal(refusal_in_words(tx, written.text, refused)))


def _recognize(tx: Tx, written: Written) -> Outbox | None:
    """Sets who wrote, when and about what. Returns the message that they replied to."""
    tx.actor = identify(tx, written.user)
    under = message_at(tx, written.channel, written.thread_ts) if written.thread_ts else None
    topic = tx.subject(under.subject) if under and under.subject != CENTRE else None
    at = datetime.fromtimestamp(float(written.ts), UTC)
    tx.heard = Heard(
        at,
        topic,
        in_other_thread=bool(written.thread_ts and not under),
        overtaken=receipts.is_overtaken(tx, tx.actor, at),
    )
    return under


def _words(body: Event, in_dm: bool) -> str:
    text = body["event"].get("text") or ""
    own = [each["user_id"] for each in body.get("authorizations") or () if each.get("is_bot")]
    if own:
        text = re.sub(rf"<@{re.escape(own[0])}(\|[^>]*)?>[:,]?", " ", text)
    elif not in_dm:
        text = _LEADING_MENTION.sub("", text)
    return _SLASH.sub("", plain(text[: 2 * LONGEST_COMMAND])).strip()
