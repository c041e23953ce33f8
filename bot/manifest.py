"""The Slack app manifest."""

from typing import Any

SCOPES = (
    *("chat:write", "commands", "files:write", "im:write", "users:read", "users:read.email"),
    *("channels:read", "groups:read"),  # for doctor, to check a public or a private channel
)
# The bot works without these. Each gives what it adds, to end "Reinstalling lets it ...".
FURTHER_SCOPES = {
    "im:history": "read replies in its direct messages",
    "app_mentions:read": "answer a mention",
    "channels:history": "check that a post arrived before sending it again",
    "groups:history": "check that a post arrived before sending it again",
}
EVENTS = ("app_home_opened", "user_change", "message.im", "app_mention")


def manifest(public_url: str | None = None) -> dict[str, Any]:
    """For Socket Mode; or, given the bot's public address, for HTTP."""
    events = f"{public_url.rstrip('/')}/slack/events" if public_url else None

    def route(*keys: str) -> dict[str, str]:
        return dict.fromkeys(keys, events) if events else {}

    command = {
        "command": "/strike",
        "description": "Request, fill and release strike teams",
        "usage_hint": "request | status | next | help",
        "should_escape": True,
    }
    return {
        "display_information": {
            "name": "Strike Desk",
            "description": "Sends mutual-aid strike teams, and keeps their clocks",
        },
        "features": {
            "bot_user": {"display_name": "Strike Desk", "always_online": True},
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,  # or /strike cannot be typed there
            },
            "slash_commands": [command | route("url")],
        },
        "oauth_config": {"scopes": {"bot": [*SCOPES, *FURTHER_SCOPES]}},
        "settings": {
            "socket_mode_enabled": not events,
            "interactivity": {"is_enabled": True}
            | route("request_url", "message_menu_options_url"),
            "event_subscriptions": {"bot_events": list(EVENTS)} | route("request_url"),
            "token_rotation_enabled": False,
        },
    }
