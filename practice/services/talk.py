"""Messages that people and other bots write, and the events that any message raises."""

from dataclasses import dataclass

from practice.errors import NotPossibleError
from practice.services import markup
from practice.services.blocks import Json
from practice.services.events import Event, Events
from practice.services.identity import BOT_USER_ID, TEAM_ID
from practice.services.surfaces import Message
from practice.services.workspace import Channel, Workspace

_SUBSCRIPTIONS = {"im": "message.im", "group": "message.groups", "channel": "message.channels"}


@dataclass(frozen=True)
class Written:
    message: Message
    events: list[Event]

    @property
    def heard(self) -> bool:
        """Whether the bot was told, and acknowledged it."""
        return any(event.ack and event.ack.ok for event in self.events)


class Talk:
    def __init__(self, workspace: Workspace, events: Events) -> None:
        self._workspace = workspace
        self._events = events
        workspace.on_bot_message = self._echo

    def write(self, author: str, text: str, channel_id: str, under: Message | None) -> Written:
        with self._workspace.changed:
            self._check_place(author, channel_id, under)
            content = {"text": self._typed(text), "thread_ts": under and under.ts}
            message = self._workspace.post(channel_id, content, author=author)
            return self._written(message, self._posted(message))

    def edit(self, message: Message, text: str) -> Written:
        with self._workspace.changed:
            before = self._current(message)
            after = self._workspace.edit(before, {"text": self._typed(text)})
            return self._written(after, self._changed(before, after))

    def delete(self, message: Message) -> Written:
        with self._workspace.changed:
            before = self._current(message)
            self._workspace.remove(before)
            # The bot's own has already queued its echo.
            return self._written(before, self._deleted(before) if before.author else [])

    def _check_place(self, author: str, channel_id: str, under: Message | None) -> None:
        channel = self._workspace.channels.get(channel_id)
        if channel is None or channel.archived:
            raise NotPossibleError(f"Nothing can be written in {channel_id}.")
        if channel.user and author in self._workspace.users and author != channel.user:
            raise NotPossibleError("That is someone else's DM.")
        if channel.user and not self._workspace.installation.takes_dms:
            raise NotPossibleError("This app does not take messages.")
        if under and (under.thread_ts or under.ts) in self._workspace.locked_threads:
            raise NotPossibleError("That thread is locked.")
        if under and self._current(under).only_for:
            raise NotPossibleError("A message that only you can see has no thread.")

    def _current(self, message: Message) -> Message:
        if message.ts not in self._workspace.messages:
            raise NotPossibleError("That is no longer there.")
        return self._workspace.messages[message.ts]

    def _typed(self, text: str) -> str:
        if not text.strip():
            raise NotPossibleError("There is nothing to send.")
        people = {each.id: each.name for each in self._workspace.users.values()}
        people[BOT_USER_ID] = self._workspace.names[BOT_USER_ID]
        return markup.escape_message(text.strip(), people)

    def _written(self, message: Message, events: list[Event]) -> Written:
        self._workspace.touch()
        return Written(message, events)

    def _echo(self, before: Message | None, after: Message | None) -> None:
        if before and after:
            self._events.queue(self._changed(before, after))
        elif before:
            self._events.queue(self._deleted(before))
        elif after:
            self._events.queue(self._posted(after))

    def _posted(self, message: Message) -> list[Event]:
        body = self._body(message) | {"event_ts": message.ts}
        return self._message_event(message, body) + self._mention(message, body)

    def _changed(self, before: Message, after: Message) -> list[Event]:
        """Editing a message that mentions the bot raises the mention again."""
        notice = self._notice("message_changed", before)
        edited = self._body(after) | {"edited": {"user": after.writer, "ts": notice["ts"]}}
        self._workspace.last_edits[after.ts] = edited["edited"]
        changed = self._message_event(after, notice | {"message": edited})
        return changed + self._mention(after, edited | {"event_ts": notice["ts"]})

    def _deleted(self, message: Message) -> list[Event]:
        notice = self._notice("message_deleted", message)
        return self._message_event(message, notice | {"deleted_ts": message.ts})

    def _notice(self, subtype: str, before: Message) -> Json:
        ts = self._workspace.stamp()
        about = {"subtype": subtype, "hidden": True, "previous_message": self._body(before)}
        return {"type": "message", "ts": ts, "event_ts": ts} | about

    def _body(self, message: Message) -> Json:
        person = self._workspace.users.get(message.writer)
        if person is None:
            return message.payload | {"team": TEAM_ID}
        if person.team_id == TEAM_ID:
            return message.payload | ({"team": person.stated_team} if person.stated_team else {})
        return message.payload | dict.fromkeys(("team", "user_team", "source_team"), person.team_id)

    def _message_event(self, message: Message, body: Json) -> list[Event]:
        channel = self._channel(message)
        if not channel.has_bot:
            return []
        place = {"channel": channel.id, "channel_type": channel.kind}
        return self._events.new(_SUBSCRIPTIONS[channel.kind], body | place)

    def _mention(self, message: Message, body: Json) -> list[Event]:
        channel = self._channel(message)
        if channel.user or not channel.has_bot or BOT_USER_ID not in message.pings:
            return []
        return self._events.new(
            "app_mention", body | {"type": "app_mention", "channel": channel.id}
        )

    def _channel(self, message: Message) -> Channel:
        return self._workspace.channels[message.channel]
