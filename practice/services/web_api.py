"""The Web API methods that the bot calls."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from practice.errors import SlackError
from practice.services import metadata, validation
from practice.services.blocks import Json
from practice.services.history import History
from practice.services.identity import APP_ID, BOT_ID, BOT_USER_ID, TEAM_ID
from practice.services.surfaces import File, Message
from practice.services.workspace import User, Workspace

BOT_TOKEN = "xoxb-practice"
APP_TOKEN = "xapp-practice"
UPDATE_CHARACTERS = 4000
USERS_PAGE = 200
ALT_CHARACTERS = 1000


@dataclass
class Upload:
    name: str
    length: int
    content: bytes | None = None
    alt_text: str = ""


def parse_arguments(arguments: Json) -> Json:
    """Unpack the arguments that a form-encoded call carries as JSON text."""
    parsed = dict(arguments)
    for name in ("blocks", "view", "files", "metadata", "message"):
        if isinstance(parsed.get(name), str):
            try:
                parsed[name] = json.loads(parsed[name])
            except ValueError:
                raise SlackError("invalid_arguments", f"{name} is not JSON") from None
    return parsed


class WebApi:
    def __init__(self, workspace: Workspace, url: str, socket_url: Callable[[], str]) -> None:
        self._workspace = workspace
        self._url = url
        self._uploads: dict[str, Upload] = {}
        history = History(workspace)
        # A conversation's scope depends on its kind, so those methods check their own.
        self._methods: dict[str, tuple[str | None, Callable[[Json], Json]]] = {
            "apps.connections.open": (None, lambda _: {"url": socket_url()}),
            "auth.test": (None, self._auth_test),
            "blocks.validate": (None, validation.validate),
            "chat.delete": ("chat:write", self._delete_message),
            "chat.postEphemeral": ("chat:write", self._post_ephemeral),
            "chat.postMessage": ("chat:write", self._post_message),
            "chat.update": ("chat:write", self._update_message),
            "conversations.history": (None, history.of_channel),
            "conversations.info": (None, self._channel_info),
            "conversations.open": ("im:write", self._open_dm),
            "conversations.replies": (None, history.of_thread),
            "files.completeUploadExternal": ("files:write", self._complete_upload),
            "files.getUploadURLExternal": ("files:write", self._start_upload),
            "users.info": ("users:read", self._user_info),
            "users.list": ("users:read", self._list_users),
            "users.lookupByEmail": ("users:read.email", self._user_by_email),
            "views.open": (None, self._open_view),
            "views.publish": (None, self._publish_view),
            "views.push": (None, self._push_view),
            "views.update": (None, self._update_view),
        }
        self.scopes = workspace.installation.scopes

    def call(self, method: str, token: str, args: Json) -> Json:
        if method not in self._methods:
            raise SlackError("unknown_method", method)
        if token not in (BOT_TOKEN, APP_TOKEN):
            raise SlackError("invalid_auth" if token else "not_authed")
        if (token == APP_TOKEN) != (method == "apps.connections.open"):
            raise SlackError("not_allowed_token_type")
        scope, handler = self._methods[method]
        if scope:
            self._workspace.installation.require(scope)
        if token == APP_TOKEN and "connections:write" not in self.granted(token):
            raise SlackError("missing_scope", "connections:write")
        return {"ok": True} | handler(args)

    def granted(self, token: str) -> list[str]:
        return sorted(
            self._workspace.installation.app_scopes if token == APP_TOKEN else self.scopes
        )

    def receive_upload(self, file_id: str, content: bytes) -> None:
        upload = self._uploads.get(file_id)
        if upload is None or upload.length != len(content):
            raise SlackError("invalid_upload", "unknown file, or not the length announced")
        upload.content = content

    def _auth_test(self, _: Json) -> Json:
        bot = {"user": "strikedesk", "user_id": BOT_USER_ID, "bot_id": BOT_ID, "app_id": APP_ID}
        if self._workspace.enterprise_id:
            bot["enterprise_id"] = self._workspace.enterprise_id
        return bot | {"url": f"{self._url}/", "team": "Practice", "team_id": TEAM_ID}

    def _destination(self, args: Json) -> str:
        user = self._workspace.users.get(str(args.get("channel")))
        return self._workspace.writable(user.dm if user else args.get("channel")).id

    def _post_message(self, args: Json) -> Json:
        message = self._workspace.post(self._destination(args), args)
        return _receipt(message, args)

    def _post_ephemeral(self, args: Json) -> Json:
        channel = self._workspace.channel(self._destination(args))
        user = self._workspace.user(args.get("user"))
        if user.deleted or channel.user not in (None, user.id):
            raise SlackError("user_not_in_channel", user.id)
        return {"message_ts": self._workspace.post(channel.id, args, only_for=user.id).ts}

    def _update_message(self, args: Json) -> Json:
        channel = self._workspace.writable(args.get("channel"))
        message = self._workspace.message(channel.id, args.get("ts"))
        if message.author:
            raise SlackError("cant_update_message", "it is not the bot's own")
        if len(args.get("text") or "") > UPDATE_CHARACTERS:
            raise SlackError("msg_too_long")
        window, age = (
            self._workspace.edit_window,
            self._workspace.now().timestamp() - float(message.ts),
        )
        if window is not None and age > window.total_seconds():
            raise SlackError("edit_window_closed")
        if args.get("blocks") and _is_rich(message.blocks) and not _is_rich(args["blocks"]):
            return {"ok": False, "error": "block_mismatch"}  # which the bot cannot foresee
        return _receipt(self._workspace.edit(message, args), args)

    def _delete_message(self, args: Json) -> Json:
        channel = self._workspace.writable(args.get("channel"))
        message = self._workspace.message(channel.id, args.get("ts"))
        if message.author:
            raise SlackError("cant_delete_message", "it is not the bot's own")
        self._workspace.remove(message)
        return {"channel": channel.id, "ts": message.ts}

    def _channel_info(self, args: Json) -> Json:
        channel = self._workspace.channel(args.get("channel"))
        self._workspace.installation.require("groups:read" if channel.private else "channels:read")
        if channel.private and not channel.has_bot:
            raise SlackError("channel_not_found", channel.id)
        return {
            "channel": {
                "id": channel.id,
                "name": channel.name,
                "is_channel": channel.user is None,
                "is_im": channel.user is not None,
                "is_private": channel.private,
                "is_ext_shared": False,
                "is_archived": channel.archived,
                "is_member": channel.has_bot,
            }
        }

    def _open_dm(self, args: Json) -> Json:
        users = args.get("users")
        user = self._workspace.user(",".join(users) if isinstance(users, list) else users)
        if user.deleted:
            raise SlackError("user_disabled", user.id)
        return {"channel": {"id": user.dm}}

    def _start_upload(self, args: Json) -> Json:
        length = _whole_number(args, "length")
        if not args.get("filename") or not length:
            raise SlackError("invalid_arguments", "a file needs a name and a length above 0")
        if len(alt_text := args.get("alt_txt", "")) > ALT_CHARACTERS:
            raise SlackError("alt_txt_too_large")
        file_id = self._workspace.new_id("F")
        self._uploads[file_id] = Upload(args["filename"], length, alt_text=alt_text)
        return {"file_id": file_id, "upload_url": f"{self._url}/upload/{file_id}"}

    def _complete_upload(self, args: Json) -> Json:
        files, alt_texts = {}, []
        for entry in args.get("files") or [{}]:
            upload = self._uploads.pop(entry.get("id", ""), None)
            if upload is None or upload.content is None:
                raise SlackError("file_not_found", str(entry.get("id")))
            title = entry.get("title") or upload.name
            files[entry["id"]] = File(upload.name, title, upload.content)
            alt_texts.append(upload.alt_text)
        if args.get("channel_id"):
            channel = self._workspace.writable(args["channel_id"])
            content = {"text": args.get("initial_comment"), "thread_ts": args.get("thread_ts")}
            shared = tuple(files.values())
            self._workspace.post(channel.id, content, files=shared, alt_texts=tuple(alt_texts))
        return {"files": [{"id": key, "title": file.title} for key, file in files.items()]}

    def profile(self, user: User) -> Json:
        standing = {
            "is_restricted": user.guest is not None,
            "is_ultra_restricted": user.guest == "single-channel",
        }
        profile = {"real_name": user.name, "display_name": user.name}
        if user.team_id == TEAM_ID:
            profile["phone"] = user.phone or ""
            if user.email and "users:read.email" in self.scopes:
                profile["email"] = user.email
        if user.invited:
            standing["is_invited_user"] = True
        names = {"name": user.name, "real_name": user.name, "profile": profile}
        return (
            {
                "id": user.id,
                "team_id": user.team_id,
                "deleted": user.deleted,
                "is_bot": False,
            }
            | names
            | standing
        )

    def _members(self) -> list[User]:
        return [user for user in self._workspace.users.values() if user.team_id == TEAM_ID]

    def _user_info(self, args: Json) -> Json:
        return {"user": self.profile(self._workspace.user(args.get("user")))}

    def _list_users(self, args: Json) -> Json:
        members = self._members()
        start = _whole_number(args, "cursor")
        end = start + min(_whole_number(args, "limit") or USERS_PAGE, USERS_PAGE)
        return {
            "members": [self.profile(user) for user in members[start:end]],
            "response_metadata": {"next_cursor": str(end) if end < len(members) else ""},
        }

    def _user_by_email(self, args: Json) -> Json:
        email = str(args.get("email")).lower()
        for user in self._members():
            if user.email and user.email.lower() == email and not user.deleted:
                return {"user": self.profile(user)}
        return {"ok": False, "error": "users_not_found"}  # an answer, not the bot's mistake

    def _open_view(self, args: Json) -> Json:
        user = self._workspace.spend_trigger(args.get("trigger_id"))
        return {"view": self._workspace.open_modal(user, args.get("view")).payload}

    def _push_view(self, args: Json) -> Json:
        user = self._workspace.spend_trigger(args.get("trigger_id"))
        return {"view": self._workspace.push_modal(user, args.get("view")).payload}

    def _update_view(self, args: Json) -> Json:
        field = "id" if args.get("view_id") else "external_id"
        _, view = self._workspace.find_view(field, args.get("view_id") or args.get("external_id"))
        if args.get("hash") not in (None, view.payload["hash"]):
            raise SlackError("hash_conflict")
        return {"view": self._workspace.update_view(view.key, args.get("view")).payload}

    def _publish_view(self, args: Json) -> Json:
        user = self._workspace.user(args.get("user_id"))
        return {"view": self._workspace.publish_home(user.id, args.get("view")).payload}


def _is_rich(blocks: list[Json]) -> bool:
    return any(isinstance(block, dict) and block.get("type") == "rich_text" for block in blocks)


def _receipt(message: Message, args: Json) -> Json:
    receipt = {"channel": message.channel, "ts": message.ts, "message": message.payload}
    return receipt | metadata.warnings(args.get("metadata"))


def _whole_number(args: Json, name: str) -> int:
    text = str(args.get(name) or 0)
    if not text.isdecimal():
        raise SlackError("invalid_arguments", f"{name} is not a whole number")
    return int(text)
