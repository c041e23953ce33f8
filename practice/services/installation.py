"""What the app was granted when it was last installed. A newer manifest changes nothing."""

from practice.errors import SlackError
from practice.services.blocks import Json

EVENT_SCOPES = {
    "app_home_opened": None,
    "app_mention": "app_mentions:read",
    "message.channels": "channels:history",
    "message.groups": "groups:history",
    "message.im": "im:history",
    "user_change": "users:read",
}
_METHOD_SCOPES = (
    *("chat:write", "commands", "files:write", "im:write", "users:read", "users:read.email"),
    *("channels:read", "groups:read"),
)


class Installation:
    """Until a manifest is installed: every scope, and every event but a channel's own talk."""

    def __init__(self) -> None:
        self.scopes = {*_METHOD_SCOPES, *filter(None, EVENT_SCOPES.values())}
        self.app_scopes = {"connections:write"}
        self.events = EVENT_SCOPES.keys() - {"message.channels", "message.groups"}
        self.takes_dms = True

    def install(self, manifest: Json) -> None:
        scopes = set(manifest["oauth_config"]["scopes"]["bot"])
        events = set(manifest["settings"].get("event_subscriptions", {}).get("bot_events", ()))
        for event in events:
            if event not in EVENT_SCOPES:
                raise SlackError("invalid_manifest", f"the stand-in has no event {event}")
            if EVENT_SCOPES[event] not in {None, *scopes}:
                raise SlackError("invalid_manifest", f"{event} needs {EVENT_SCOPES[event]}")
        self.scopes.clear()  # in place, since others hold the same set
        self.scopes.update(scopes)
        self.events = events
        tabs = manifest.get("features", {}).get("app_home", {})
        read_only = tabs.get("messages_tab_read_only_enabled", True)
        self.takes_dms = tabs.get("messages_tab_enabled", False) and not read_only

    def hears(self, event: str) -> bool:
        return event in self.events and EVENT_SCOPES[event] in {None, *self.scopes}

    def require(self, scope: str) -> None:
        if scope not in self.scopes:
            raise SlackError("missing_scope", scope)
