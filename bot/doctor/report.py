"""Running every check, whatever became of those before it, and printing the findings."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from pydantic import SecretStr

from bot.doctor.centre import Centre
from bot.doctor.phone import Phone
from bot.doctor.settings import read_settings, settings_findings
from bot.doctor.workspace import Workspace
from bot.serving.logs import HIDDEN, TOKEN
from bot.settings import Settings
from rules.refusal import Refusal
from rules.roster.health import Finding
from rules.wording import counted
from storage.database import passwords

MARKS = {"ok": "ok", "warning": "warning", "fault": "FAULT", "skipped": "skipped"}
INDENT = " " * 11
SHORTEST_SECRET = 4  # hiding anything shorter would garble the report, and so give it away


@dataclass(frozen=True)
class Report:
    text: str
    faults: int


def examine(text_to: str | None = None) -> Report:
    settings, mistakes = read_settings()
    centre, workspace = Centre(settings), Workspace(settings)
    phone = Phone(settings)
    # In this order, since later checks use what earlier ones have read.
    checks: dict[str, list[Callable[[], Iterator[Finding]]]] = {
        "Settings": [lambda: settings_findings(settings, mistakes)],
        "Profile": [centre.check_profile],
        "Database": [centre.check_database],
        "Slack": [
            workspace.check_bot_token,
            workspace.check_app_token,
            workspace.check_channel,
            workspace.check_blocks,
        ],
        "Phone": [
            phone.check_account,
            lambda: iter(centre.phone_troubles),
            lambda: phone.try_text(text_to),
        ],
        "Roster": [centre.check_roster, lambda: workspace.check_accounts(centre.records)],
    }
    lines, levels = [], []
    for heading, steps in checks.items():
        lines.append(heading)
        for finding in (finding for step in steps for finding in _guarded(step)):
            levels.append(finding.level)
            lines.append(f"  {MARKS[finding.level]:9}" + finding.text.replace("\n", f"\n{INDENT}"))
            lines += [f"{INDENT}To fix: {finding.mend}"] if finding.mend else []
    faults, warnings = levels.count("fault"), levels.count("warning")
    lines += ["", f"{counted(faults, 'fault')}, {counted(warnings, 'warning')}."]
    return Report(_without_secrets("\n".join(lines), settings), faults)


def _guarded(check: Callable[[], Iterator[Finding]]) -> Iterator[Finding]:
    try:
        yield from check()
    except Exception as error:
        text = f"A check could not finish ({type(error).__name__}: {str(error)[:200]})."
        yield Finding("fault", text, "Fix the other faults and run it again.")


def _without_secrets(text: str, settings: Settings) -> str:
    """A driver's error may quote one, or one may have been pasted into the wrong setting."""
    secrets = [value.get_secret_value() for _, value in settings if isinstance(value, SecretStr)]
    with suppress(Refusal):
        secrets += passwords(settings.database_url.get_secret_value())
    for secret in sorted(secrets, key=len, reverse=True):
        if len(secret) >= SHORTEST_SECRET and not secret.startswith("sqlite:"):
            text = text.replace(secret, HIDDEN)
    return TOKEN.sub(HIDDEN, text)
