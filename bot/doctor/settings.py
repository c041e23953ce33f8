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
}


def read_settings() -> tuple[Settings, list[Finding]]:
    """A wrong setting falls back on its default, so that everything else is still checked."""
    given: dict[str, Any] = {}
    mistakes = []
    while True:
        try:
            return Settings(**given), mistakes
        except UnicodeDecodeError:
            mistakes.append(Finding("fault", ".env is not in UTF-8.", "Save it again as UTF-8."))
            given["_env_file"] = None
        except ValidationError as error:
            wrong = {str(e["loc"][0]): e["msg"] for e in error.errors()}
            for name, why in wrong.items():
                mend = "Correct it in .env or the environment, or leave it out."
                mistakes.append(Finding("fault", f"{name.upper()}: {why}.", mend))
                given[name] = Settings.model_fields[name].default


def settings_findings(settings: Settings, mistakes: Sequence[Finding]) -> Iterator[Finding]:
    found = [*mistakes]
    for name in settings.missing():
        where = WHERE_FOUND.get(name.split()[0], "")
        found.append(Finding("fault", f"{name} is not set.", f"Put it in .env. {where}".strip()))
    how = "Socket Mode" if settings.slack_app_token else "HTTP"
    yield from found or [Finding("ok", f"Complete, for {how}.")]
