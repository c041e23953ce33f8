"""The settings, judged without calling anything."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import ValidationError

from bot.settings import Settings
from rules.roster.health import Finding

WHERE_FOUND = {
    "SLACK_BOT_TOKEN": "It is under OAuth & Permissions, once the Slack app is installed.",
    "SLACK_APP_TOKEN": "Make one under Basic Information, with the scope connections:write.",
    "STRIKEDESK_CHANNEL": "The channel's id is at the foot of its details in Slack.",
    "TWILIO_ACCOUNT_SID": "It starts AC, and is in the Twilio console.",
    "TWILIO_AUTH_TOKEN": "It is in the Twilio console, beside the account's SID.",
    "TWILIO_FROM": "It is the account's phone number, written as +18185550100.",
}


def read_settings() -> tuple[Settings, list[Finding]]:
    """A wrong setting falls back on its default, so that everything else is still checked."""
    given: dict[str, Any] = {}
    mistakes: list[Finding] = []
    while True:
        try:
            return Settings(**given), mistakes
        except UnicodeDecodeError:
            mistakes.append(Finding("fault", ".env is not in UTF-8.", "Save it again as UTF-8."))
            given["_env_file"] = None
        except ValidationError as error:
            wrong = {str(e["loc"][0]): e["msg"] for e in error.errors()}
            for name, why in wrong.items():
                mend = f"Correct it in .env. {WHERE_FOUND.get(name.upper(), '')}".strip()
                mistakes.append(Finding("fault", f"{name.upper()}: {why}.", mend))
                given[name] = Settings.model_fields[name].default


def settings_findings(settings: Settings, mistakes: Sequence[Finding]) -> Iterator[Finding]:
    found = [*mistakes]
    for name in settings.missing():
        if not any(mistake.text.startswith(f"{name}:") for mistake in mistakes):
            mend = f"Put it in .env. {WHERE_FOUND.get(name.split()[0], '')}".strip()
            found.append(Finding("fault", f"{name} is not set.", mend))
    how = "Socket Mode" if settings.slack_app_token else "HTTP"
    phone = "on" if settings.twilio_from else "off"
    yield from found or [Finding("ok", f"Complete, for {how}. Texts and calls are {phone}.")]
