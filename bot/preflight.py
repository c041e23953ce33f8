"""Faults that will not pass by themselves, and so stop `run` before it says that it is running.

Slack being slow or down is not one: the bot must still keep its deadlines and use the phone.
"""

import logging
import re
from concurrent.futures import ThreadPoolExecutor, wait

from bot.manifest import SCOPES
from bot.settings import Settings
from rules.refusal import Refusal
from rules.wording import listed
from scheduler import slack

log = logging.getLogger(__name__)

CHANNEL_ID = re.compile(r"[CG][A-Z0-9]+")
# Without any other, one feature is lost, which is no reason to stay down after an upgrade.
ESSENTIAL_SCOPES = ("chat:write", "commands")
PATIENCE_SECONDS = 2
REINSTALL = "Paste the output of strikedesk manifest into the Slack app, and reinstall it."


def check_before_start(settings: Settings) -> None:
    asking = ThreadPoolExecutor(thread_name_prefix="preflight")
    asked = [asking.submit(check, settings) for check in (_bot_token_fault, _app_token_fault)]
    wait(asked, PATIENCE_SECONDS)
    asking.shutdown(wait=False)
    faults = [_channel_fault(settings), *(each.result() for each in asked if each.done())]
    if found := list(filter(None, faults)):
        raise Refusal("\n  ".join(["The bot cannot start:", *found]))


def _channel_fault(settings: Settings) -> str | None:
    """The value is not repeated, since it may be a token pasted on the wrong line."""
    if CHANNEL_ID.fullmatch(settings.strikedesk_channel):
        return None
    return (
        "STRIKEDESK_CHANNEL is not a channel's id. It must be an id such as C0123ABC, not a name "
        "or a link. The id is at the foot of the channel's details in Slack."
    )


def _bot_token_fault(settings: Settings) -> str | None:
    client = slack.client(settings.slack_bot_token.get_secret_value(), settings.slack_api_url)
    try:
        answer = slack.call(client.auth_test)
    except slack.Failure as failure:
        return _wrong_kind(failure, "SLACK_BOT_TOKEN", "xoxb-")
    granted = {name.lower(): value for name, value in answer.headers.items()}.get("x-oauth-scopes")
    if granted is None:
        return None
    lacking = [scope for scope in SCOPES if scope not in re.split(r"[, ]+", granted)]
    text = f"SLACK_BOT_TOKEN lacks the scope {listed(lacking)}. {REINSTALL}"
    if set(lacking) & set(ESSENTIAL_SCOPES):
        return text
    if lacking:
        log.warning("%s", text)
    return None


def _app_token_fault(settings: Settings) -> str | None:
    if not (token := settings.slack_app_token.get_secret_value()):
        return None
    client = slack.client(token, settings.slack_api_url)
    try:
        slack.call(client.apps_connections_open, app_token=token)
    except slack.Failure as failure:
        if failure.error == "missing_scope":
            return (
                "SLACK_APP_TOKEN lacks the scope connections:write (missing_scope). "
                "Make a token that has it, under Basic Information."
            )
        return _wrong_kind(failure, "SLACK_APP_TOKEN", "xapp-")
    return None


def _wrong_kind(failure: slack.Failure, name: str, prefix: str) -> str | None:
    """A token that Slack does not know at all is refused as the service starts."""
    if failure.error != "not_allowed_token_type":
        return None
    return f"Slack refused {name} ({failure}). It must be the token that starts {prefix}."
