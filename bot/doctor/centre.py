"""The profile, the database and the roster."""

from collections.abc import Iterator
from contextlib import closing
from typing import Any

from bot.clock import utc_now
from bot.desk import open_database
from bot.settings import Settings
from operations.base import lines
from operations.base.tx import Tx
from operations.roster.reading import Records, records
from rules.profile import Profile, load_profile
from rules.refusal import Refusal
from rules.roster.health import Finding, general_findings, profile_findings
from rules.wording import counted
from storage.database import DatabaseAway
from storage.inspection import Inspection, describe

SCHEMAS = {
    "absent": Finding("fault", "It is not set up yet.", "Run: strikedesk migrate"),
    "older": Finding("fault", "It needs upgrading.", "Back it up, then run: strikedesk migrate"),
    "later": Finding("fault", "A later Strike Desk wrote it.", "Upgrade Strike Desk."),
    "current": Finding("ok", "Reachable and up to date."),
}


class Centre:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._profile: Profile | None = None
        self.records: Records | None = None
        self.phone_troubles: list[Finding] = []

    def check_profile(self) -> Iterator[Finding]:
        try:
            self._profile = load_profile(self._settings.strikedesk_profile)
        except Refusal as refusal:
            mend = "Correct the file, or STRIKEDESK_PROFILE. docs/profiles.md describes every key."
            yield Finding("fault", str(refusal), mend)
        else:
            yield Finding("ok", f"{self._profile.name}: no mistakes.")

    def check_database(self) -> Iterator[Finding]:
        try:
            open_database(self._settings).close()  # refuses what the bot would, without connecting
            with closing(Inspection(self._settings.database_url.get_secret_value())) as database:
                yield Finding("ok", f"DATABASE_URL names the {describe(database)}")
                if path := database.unwritable():
                    mend = "Create it, let this user write to it, or change DATABASE_URL."
                    yield Finding("fault", f"{path} is missing or cannot be written to.", mend)
                yield SCHEMAS[schema := database.schema()]
                if schema == "current":
                    with database.reading() as session:
                        self.records = records(session)
                        self._read_phone_troubles(session)
        except Refusal as refusal:
            yield Finding("fault", str(refusal), "Correct DATABASE_URL.")
        except DatabaseAway as away:
            mend = "Correct DATABASE_URL, or start the server."
            yield Finding("fault", f"It could not be opened: {away}", mend)

    def _read_phone_troubles(self, session: Any) -> None:
        """What the running bot has found, and nothing has yet shown to be mended."""
        if self._profile and self._settings.has_phones:
            tx = Tx(session, self._profile, utc_now())
            cleared = "This clears when the bot next gets a text through."
            self.phone_troubles += [Finding("fault", text, cleared) for text in lines.faults(tx)]
            self.phone_troubles += [Finding("warning", text) for text in lines.opted_out(tx)]

    def check_roster(self) -> Iterator[Finding]:
        if self.records is None:
            yield Finding("skipped", "It is checked once the database is fixed.")
            return
        units, people = ([each for each in kind if each["active"]] for kind in self.records)
        found = list(general_findings(units, people))
        if self._profile:
            found += profile_findings(self._profile, units, people)
        else:
            found.append(Finding("skipped", "Agencies are checked once the profile is fixed."))
        size = f"{counted(len(units), 'unit')} and {len(people)} people"
        yield from found or [Finding("ok", f"{size}, with every post filled.")]
